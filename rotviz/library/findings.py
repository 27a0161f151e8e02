"""What `diagnose` and `check_health` return: conclusions that print themselves."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from rotviz.analysis.diagnosis import Diagnosis, Verdict, diagnose_against, diagnose_alone, diagnose_value
from rotviz.analysis.health import Event, EventKind, Health
from rotviz.analysis.statistics import Spread
from rotviz.app.application import application_for_painting
from rotviz.app.preflight import CannotStartError
from rotviz.core.curves import Approach
from rotviz.formats.logs import Track
from rotviz.formats.numbers import counted, fixed
from rotviz.model.notation import Notation
from rotviz.model.shown import rounded_reading
from rotviz.saving import SaveError, save
from rotviz.workspaces.sensor.model.importing import notation_of
from rotviz.workspaces.sensor.model.spread import describe_spread
from rotviz.workspaces.sensor.model.state import Investigation


@dataclass(frozen=True, repr=False)
class Findings(Diagnosis):
    """A diagnosis with what was diagnosed. It prints as text, and shows its report in a notebook."""

    track: Track = field(kw_only=True)
    reference: Track | None = field(kw_only=True)

    @property
    def corrected(self) -> Track | None:
        """The track with the first correction applied; nothing unless the verdict is a fault."""
        return self.explanations[0].correction.of_track(self.track) if self.verdict is Verdict.FAULT else None

    def save_report(self, path: str | PathLike[str]) -> None:
        """Write inputs, verdict, plots and fix as one HTML page. Needs no display."""
        target = Path(path).expanduser()
        if target.suffix.lower() not in (".html", ".htm"):
            raise SaveError(f"The report is a web page, so {target.name} must end in .html.")
        application_for_painting()
        from rotviz.workspaces.sensor.report import report_bytes

        tracks = filter(None, (self.track, self.reference))
        inputs = [file for track in tracks for file in (track.source, *track.other_sources) if file]
        save(target, report_bytes(*self._subject), inputs)

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def _repr_html_(self) -> str | None:
        try:
            application_for_painting()
        except CannotStartError:
            return None
        from rotviz.workspaces.sensor.report import report_body

        return report_body(*self._subject)

    @property
    def _subject(self) -> tuple[Investigation, Diagnosis, Notation]:
        plotted = self.track if len(self.track) > 1 else None
        investigation = Investigation(track=plotted, reference=self.reference, diagnosis=self)
        return investigation, self, notation_of(self.track, Notation())


def diagnose_tracks(track: Track, reference: Track | None) -> Findings:
    """Diagnose by the evidence that there is: its own sensors, a reference, or one expected value."""
    if not reference:
        found = diagnose_alone(track)
    elif len(track) == len(reference) == 1:
        value, expected = (rounded_reading(t.form, tuple(t.values[0].tolist())) for t in (track, reference))
        found = diagnose_value(value, expected)
    else:
        found = diagnose_against(track, reference)
    for name, each in (("the log", track), ("the reference", reference)):
        if each and each.skipped:
            found = found.add_remark(f"Skipped {counted(each.skipped, 'bad row')} of {name}.")
    return Findings(**vars(found), track=track, reference=reference)


@dataclass(frozen=True, repr=False)
class HealthReport:
    """All that the window's Health section shows of a track."""

    track: Track
    events: list[Event]
    counts: dict[EventKind, int]
    spread: Spread
    rest: str
    orders: list[Approach]

    def __repr__(self) -> str:
        lines, track = [Health(self.events, self.counts).summary], self.track
        if track.skipped:
            lines[0] += f" Skipped {counted(track.skipped, 'bad row')}."
        for kind, first, _, text in self.events:
            when = "" if track.times is None else f", {fixed(track.times[first], 2)} s"
            lines.append(f"   {kind.value} at {track.line_word} {track.lines[first]:,}{when}: {text}")
        order, distance = self.orders[0]
        lines += [
            describe_spread(self.spread, notation_of(track, Notation())),
            f"The best order is {order.name}, which stays {fixed(distance, 1)}° from its lock.",
            self.rest,
        ]
        return "\n".join(filter(None, lines))
