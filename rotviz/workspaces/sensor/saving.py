"""The log that a scene names, and what the user has added to it."""

from pathlib import Path

import msgspec
from msgspec import structs

from rotviz.core.rotation import Rotation
from rotviz.formats.encoding import check_encoding
from rotviz.formats.frames import NO_CHANGE, frame_change_named
from rotviz.formats.systems import form_named
from rotviz.formats.writing import with_form_stated
from rotviz.model.document.schema import DocumentRecord, InvestigationRecord, LogRecord
from rotviz.model.entry import read_stated
from rotviz.model.state import State
from rotviz.workspaces.scenes import Saving
from rotviz.workspaces.sensor.model.state import Investigation, LogLink, find_moment


class SensorSaving(Saving):
    def check_links(self, document: DocumentRecord) -> None:
        if document.log:
            _investigation_from_record(document.log, document.investigation)
        elif document.investigation:
            raise ValueError("It has an investigation, but no log.")

    def read_links(self, document: DocumentRecord, state: State) -> State:
        if not document.log:
            return state
        return state.with_parts(_investigation_from_record(document.log, document.investigation))

    def show_links(self, state: State, time: float | None) -> State:
        from rotviz.workspaces.sensor.model.importing import with_log_on_show

        log, time = state[Investigation].linked, state[Investigation].left_at if time is None else time
        return with_log_on_show(state, log, time) if log and state.view.workspace == "sensor" else state

    def write_links(self, state: State, document: DocumentRecord) -> DocumentRecord:
        investigation = state[Investigation]
        if not (log := investigation.log_link):
            return document
        record = (
            _record_from_investigation(investigation, find_moment(state))
            if investigation.source or investigation.linked
            else None
        )
        record = None if record == InvestigationRecord() else record
        return structs.replace(document, log=_record_from_log(log), investigation=record)


def _investigation_from_record(log: LogRecord, record: InvestigationRecord | None) -> Investigation:
    from rotviz.formats.logs.axes import NewAxes
    from rotviz.workspaces.sensor.model.correction_record import correction_from_record

    record = record or InvestigationRecord()
    mount = read_stated(record.mount) if record.mount else None
    return Investigation(
        linked=_log_from_record(log),
        linked_reference=_log_from_record(record.reference) if record.reference else None,
        applied=correction_from_record(record.correction) if record.correction else None,
        axes=NewAxes(mount, frame_change_named(record.frame or NO_CHANGE)) or None,
        zero=Rotation.from_quat(record.zero_wxyz, order="wxyz") if record.zero_wxyz else None,
        left_at=record.time_s,
    )


def _record_from_investigation(investigation: Investigation, time: float) -> InvestigationRecord:
    from rotviz.workspaces.sensor.model.correction_record import record_from_correction

    reference, zero, mount = investigation.reference_link, investigation.zero, investigation.mount
    return InvestigationRecord(
        reference=_record_from_log(reference) if reference else None,
        zero_wxyz=tuple(zero.as_quat(order="wxyz").tolist()) if zero else None,
        correction=record_from_correction(investigation.applied) if investigation.applied else None,
        mount=with_form_stated(mount.form, mount.values) if mount else None,
        frame=investigation.frame.key if investigation.frame else None,
        time_s=time,
    )


def _log_from_record(record: LogRecord) -> LogLink:
    from rotviz.formats.logs import LogOptions

    if record.encoding:
        check_encoding(record.encoding)
    fields = structs.asdict(record)
    fields |= {
        "form": record.form and form_named(record.form),
        "with_files": tuple(map(Path, record.with_files)),
    }
    return LogLink(Path(fields.pop("file")), LogOptions(**fields))


def _record_from_log(log: LogLink) -> LogRecord:
    options = log.options
    names = {"file": str(log.path), "with_files": list(map(str, options.with_files))}
    return msgspec.convert(vars(options) | names | {"form": options.form and options.form.name}, LogRecord)
