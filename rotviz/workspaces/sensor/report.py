"""An investigation as one HTML page, which holds its own pictures and no script."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from html import escape
from pathlib import Path
from string import Template

from PySide6.QtGui import QColor, QImage, QPainter

from rotviz.analysis.diagnosis import Correction, Diagnosis, Verdict
from rotviz.analysis.diagnosis.alignment import FIT_FORMULA
from rotviz.analysis.diagnosis.code import write_code
from rotviz.assets import resource
from rotviz.formats.logs import Track
from rotviz.formats.mounts import mount_settings
from rotviz.formats.numbers import brief, counted
from rotviz.formats.worlds import WORLDS
from rotviz.model.notation import Notation
from rotviz.version import __version__
from rotviz.widgets.chart import ChartSheet, stack_height
from rotviz.widgets.images import image_tag
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.sensor.model.curves import list_plots
from rotviz.workspaces.sensor.model.importing import notation_once_corrected
from rotviz.workspaces.sensor.model.replay import Replay, find_mount
from rotviz.workspaces.sensor.model.state import Investigation, Plot, SensorView

_EM, _WIDTH_EMS, _PLOT_EMS = 26, 70, 7  # twice the size on show, for print and dense screens
_AGAINST_REFERENCE = (Plot.ANGLES, Plot.ERROR)
_AGAINST_SENSORS = (Plot.ANGLES, Plot.GRAVITY, Plot.RATES, Plot.GYROSCOPE)


def report_bytes(investigation: Investigation, diagnosis: Diagnosis, notation: Notation) -> bytes:
    page = Template(resource("report.html").read_text(encoding="utf-8"))
    title = escape(f"rotviz: {_name(investigation.track)}")
    body = report_body(investigation, diagnosis, notation)
    return page.substitute(asdict(LIGHT), title=title, body=body, version=__version__).encode(
        errors="replace"
    )


def report_body(investigation: Investigation, diagnosis: Diagnosis, notation: Notation) -> str:
    """Write a diagnosis as HTML. The fix is what has been applied, or else the chosen explanation's."""
    track, chosen = investigation.track, investigation.explanation
    fixed = investigation
    if not diagnosis.is_of_corrected:
        fixed = replace(investigation, applied=chosen.correction if chosen else None, axes=None)
        notation = notation_once_corrected(track, fixed.applied, notation)
    parts = [
        _tag("h1", f"{diagnosis.title}: {_name(track)}" if track and track.source else diagnosis.title),
        *_describe_verdict(diagnosis),
        *_describe_fix(fixed, diagnosis, notation),
        *(_plot_before_and_after(track, fixed, notation) if track else ()),
        *(_describe_input("The log", track) if track else ()),
        *(_describe_input("The reference", fixed.reference) if fixed.reference and diagnosis.fit else ()),
    ]
    return "\n".join(parts)


def plot_track(track: Track, notation: Notation) -> str:
    return _plot(Replay(notation, Investigation(), SensorView(), track), (Plot.ANGLES, Plot.QUATERNION))


def _name(track: Track | None) -> str:
    return (track.source.name if track.source else track.name) if track else "the sensor"


def _describe_verdict(diagnosis: Diagnosis) -> Iterator[str]:
    if diagnosis.verdict is Verdict.FAULT:
        yield f"<p>{_tag('strong', diagnosis.explanations[0].summary)}</p>"
    yield from (_tag("p", text) for text in (diagnosis.summary, diagnosis.advice, diagnosis.unseen) if text)
    if diagnosis.explanations:
        yield _tag("h2", "Not ruled out" if diagnosis.fits_as_it_is else "Explanations, likeliest first")
        sentences = (
            f"{' '.join([each.summary, *each.equivalents])} That leaves {each.residual_text}."
            for each in diagnosis.explanations
        )
        yield f"<ol>{''.join(_tag('li', sentence) for sentence in sentences)}</ol>"
    if diagnosis.fit:
        yield _tag("h2", "What is left once corrected" if diagnosis.is_of_corrected else "Alignment")
        yield _tag("p", f"The best fit of {FIT_FORMULA}.")
        yield _table(diagnosis.fit.rows())


def _describe_fix(fixed: Investigation, diagnosis: Diagnosis, notation: Notation) -> Iterator[str]:
    correction, frame = fixed.applied, fixed.frame
    world = frame.source if frame else WORLDS[notation.world]
    # A mount that is only fitted, or only possible, is nothing to type into a vehicle.
    is_settled = diagnosis.is_of_corrected or diagnosis.verdict is Verdict.FAULT
    mount = find_mount(correction if is_settled else None, fixed.mount)
    if not (correction or mount or frame):
        return
    yield _tag("h2", _title_of_fix(correction, diagnosis, is_settled))
    if frame:
        yield _tag("p", f"The frame is changed from {frame.title}. {frame.explanation}")
    if correction:
        yield _tag("p", f"In it, {correction.remedy('the log')}.")
        for title, language in (("Python", "python"), ("C++ with Eigen", "eigen")):
            yield _tag("h3", title) + _tag("pre", write_code(language, correction).rstrip())
    if mount:
        yield _tag("h2", "The mount as a setting")
        for setting in mount_settings(mount, world):
            yield _tag("h3", setting.title) + _tag("pre", setting.text) + _tag("p", setting.note)


def _title_of_fix(correction: Correction | None, diagnosis: Diagnosis, is_settled: bool) -> str:
    if diagnosis.fit and correction is diagnosis.fit.correction:
        return "The best fit as a correction"
    return "The correction" if is_settled else "One possible correction, which is not established"


def _plot_before_and_after(track: Track, fixed: Investigation, notation: Notation) -> Iterator[str]:
    yield _tag("h2", "Plots")
    as_read = replace(fixed, applied=None, axes=None)
    wanted = _AGAINST_REFERENCE if fixed.reference else _AGAINST_SENSORS
    yield _tag("h3", "As read") + _plot(Replay(notation, as_read, SensorView(), track), wanted)
    if fixed != as_read:
        yield _tag("h3", "Corrected") + _plot(Replay(notation, fixed, SensorView(), track), wanted)


def _plot(replay: Replay, wanted: tuple[Plot, ...]) -> str:
    has_reference = replay.investigation.reference is not None
    charts = tuple(replay.chart(plot) for plot in list_plots(replay.as_read, has_reference) if plot in wanted)
    width, height = _WIDTH_EMS * _EM, round(stack_height(len(charts), _PLOT_EMS, True) * _EM)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.card))
    with QPainter(image) as painter:
        ChartSheet(charts, (0, replay.duration), LIGHT, _EM, width, height, True, True).paint(painter)
    return f"<p>{image_tag(image, '; '.join(chart.title for chart in charts))}</p>"


def _describe_input(title: str, track: Track) -> Iterator[str]:
    yield _tag("h2", title)
    span = "" if track.duration is None else f" in {brief(track.duration, 6)} s"
    files = [path.name for path in (track.source, *track.other_sources) if path]
    rows = [
        ("File", ", ".join(files)),
        ("Track", track.name),
        (
            "Samples",
            f"{len(track):,}{span}" + f"; {counted(track.skipped, 'row')} skipped" * bool(track.skipped),
        ),
        ("Read as", "an estimate from raw sensors" if track.is_estimated else track.form.title),
        ("Beside it", ", ".join(track.channels)),
        *(("Assumed", assumption.text) for assumption in track.assumptions),
        *(("Chosen", choice.text) for choice in track.choices),
        *(("Note", note) for note in track.notes),
    ]
    yield _table(row for row in rows if row[1])


def _table(rows: Iterable[tuple[str, str]]) -> str:
    cells = (f"<tr>{_tag('th', label)}{_tag('td', text)}</tr>\n" for label, text in rows)
    return f"<table>\n{''.join(cells)}</table>"


def _tag(name: str, text: str) -> str:
    """Wrap plain text. A file may quote a path, and the page must not give the user's name away."""
    home = Path.home()
    return f"<{name}>{escape(text.replace(str(home), '~') if home.name else text)}</{name}>"
