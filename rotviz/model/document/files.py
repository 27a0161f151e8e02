"""`.rotviz` documents: the whole scene as readable JSON."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Final

import msgspec
from msgspec import structs

from rotviz.formats.forms import form_named
from rotviz.model.document.links import link_from_path, path_from_link
from rotviz.model.document.loading import FileError, load_record, refusal
from rotviz.model.document.scenes import record_of, state_of
from rotviz.model.document.schema import DocumentRecord, LessonMark, LogRecord
from rotviz.model.lessons.library import find_lesson
from rotviz.model.lessons.progress import Progress
from rotviz.model.mesh_file import MeshError, MeshFile, load_mesh
from rotviz.model.sensor.view import LogLink, SensorView
from rotviz.model.state import Notice, State, Workspace

_VERSION: Final = 2
_LIST_OF_NUMBERS = re.compile(r"\[\n[-+\d.e,\s]+\]")


def document_bytes(state: State, path: Path) -> bytes:
    """Write the scene for a file at `path`, from where it names its other files."""
    view = state.view
    model = view.body.path if isinstance(view.body, MeshFile) else view.missing_model
    progress, log = view.lesson_on_show, view.sensor.log_link
    record = DocumentRecord(
        format="rotviz",
        version=_VERSION,
        scene=record_of(state),
        model_file=str(model) if model else None,
        lesson=LessonMark(name=progress.lesson.name, step=progress.index + 1)
        if progress
        else view.missing_lesson,
        log=_record_from_log(log) if log else None,
    )
    record = _with_files_renamed(record, lambda name: link_from_path(Path(name), path))
    text = json.dumps(msgspec.to_builtins(record), indent=2)
    # A row of numbers reads best on one line.
    return (_LIST_OF_NUMBERS.sub(lambda found: json.dumps(json.loads(found[0])), text) + "\n").encode()


def read_document(path: Path) -> DocumentRecord:
    """Read and check a document. The record names its files by their whole paths."""
    record = _migrated(load_record(path, json.loads, DocumentRecord, "document", newest=_VERSION))
    try:
        state_of(record.scene)
        if record.log:
            _log_from_record(record.log)
        return _with_files_renamed(record, lambda link: str(path_from_link(link, path)))
    except ValueError as error:
        raise refusal(path, "document", error) from None


def opened(record: DocumentRecord) -> State:
    """Open a record's model and lesson. One that is missing is named in the notice, and stays linked."""
    state, missing = state_of(record.scene), []
    view = state.view
    if record.log:
        view = replace(view, sensor=SensorView(linked=_log_from_record(record.log)))
    if record.model_file:
        try:
            view = replace(view, body=load_mesh(Path(record.model_file)))
        except MeshError as error:
            view = replace(view, missing_model=Path(record.model_file))
            missing.append(str(error))
    if record.lesson:
        try:
            lesson = find_lesson(record.lesson.name)
        except FileError as error:
            view = replace(view, missing_lesson=record.lesson)
            missing.append(str(error))
        else:
            progress = Progress(lesson, min(record.lesson.step, len(lesson.steps)) - 1)
            view = replace(view, workspace=Workspace.LESSONS, lesson=progress)
    return replace(state, view=view, notice=Notice(" ".join(missing), bool(missing)))


def _migrated(record: DocumentRecord) -> DocumentRecord:
    """Bring a record up to date: in version 1, naming a log meant showing it."""
    if record.version == 1 and record.log:
        return structs.replace(record, scene=structs.replace(record.scene, workspace="sensor"))
    return record


def _with_files_renamed(record: DocumentRecord, rename: Callable[[str], str]) -> DocumentRecord:
    model, lesson, log = record.model_file, record.lesson, record.log
    # A built-in lesson's name has no suffix.
    if lesson and Path(lesson.name).suffix:
        lesson = structs.replace(lesson, name=rename(lesson.name))
    if log:
        log = structs.replace(log, file=rename(log.file))
    return structs.replace(record, model_file=model and rename(model), lesson=lesson, log=log)


def _log_from_record(record: LogRecord) -> LogLink:
    from rotviz.formats.logs import LogOptions

    form = form_named(record.form) if record.form else None
    options = LogOptions(
        record.track, form, record.columns, record.time_column, record.time_unit, record.rate
    )
    return LogLink(Path(record.file), options)


def _record_from_log(log: LogLink) -> LogRecord:
    options = log.options
    fields = vars(options) | {"file": str(log.path), "form": options.form and options.form.name}
    return msgspec.convert(fields, LogRecord)
