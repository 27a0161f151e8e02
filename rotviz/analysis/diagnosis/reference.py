"""Diagnoses a log against a reference: another record of the same movement."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rotviz.analysis.diagnosis.alignment import Alignment, align
from rotviz.analysis.diagnosis.clock import (
    delay_of,
    drift_of,
    likely_lags,
    refine_delay,
    speeds_of,
    tick_for,
)
from rotviz.analysis.diagnosis.constraints import Constraint, Poses
from rotviz.analysis.diagnosis.correction import UNTURNED, Correction, Delay, Drift
from rotviz.analysis.diagnosis.evidence import Evidence, Thresholds, separation_mismatch, up_of
from rotviz.analysis.diagnosis.misreadings import list_misreadings
from rotviz.analysis.diagnosis.movement import LEAST_SAMPLES, MOST_ROWS, fresh_rows, sample_by_pose
from rotviz.analysis.diagnosis.pairing import Trajectory, are_timed, read_clocks
from rotviz.analysis.diagnosis.result import Diagnosis, Verdict, leave_undecided
from rotviz.analysis.diagnosis.search import Finding, report_progress, search
from rotviz.analysis.diagnosis.sensors import share_mount
from rotviz.analysis.diagnosis.verdict import Wording, best_of, conclude
from rotviz.core.arrays import Floats, Integers
from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.logs import Track, open_log
from rotviz.formats.logs.track import Cut
from rotviz.formats.numbers import brief, counted
from rotviz.formats.progress import Progress

_REACH_SECONDS = 0.4
_SAME_CLOCK_SECONDS = 0.002
_ENOUGH_SECONDS = 2.0  # of overlap; a sliver fits anything
_RESTART_SECONDS = 1.0  # a smaller step back is rows arriving out of order
_AS_GOOD = 0.25  # in misfit
_WORDING = Wording(
    "the log",
    ("the reference",),
    "Check that both record the same movement, and that neither drifts or is reset.",
)


@dataclass(frozen=True, kw_only=True)
class ReferenceEvidence(Evidence):
    thresholds = Thresholds(noise=0.02, misalignment=0.75, limit=12.0, share=0.7, movement=2.0, doubt=0.2)

    true: Rotation

    @property
    def visible(self) -> Floats:
        return UNTURNED

    def mismatch(self, quats: Floats) -> Floats:
        return separation_mismatch(quats, self.true, self.thresholds.noise)

    def constraints(self, rotations: Rotation) -> list[Constraint]:
        return [Poses(rotations.as_matrix(), self.true.as_matrix())]


def diagnose_against(
    track: Track, reference: Track, progress: Progress | None = None, cut: Cut | None = None
) -> Diagnosis:
    """Check a track against a reference, by time or else by row. May raise `CancelledError`."""
    if cut:
        stride = (len(track) - 1) // MOST_ROWS + 1 if are_timed(track, reference) else 1
        diagnosis = diagnose_against(cut(slice(None, None, stride)), reference, progress)
        return diagnosis.add_unseen(f"Only one sample in {stride} was compared.") if stride > 1 else diagnosis
    diagnosis = _diagnose(track, reference, progress)
    if diagnosis.verdict is Verdict.CONSISTENT or not (
        diagnosis.verdict is Verdict.FAULT or reference.question
    ):
        return diagnosis
    # A log is not blamed for what may be a wrong assumption about its reference.
    advice = "State the reference's form, and diagnose again."
    for title, rival in _other_readings(reference):
        if _count_mistakes(found := _diagnose(track, rival, progress)) < _count_mistakes(diagnosis):
            agree = "agree" if found.verdict is Verdict.CONSISTENT else "differ by a simpler mistake"
            summary = f"The two {agree} if the reference is read as {rival.form.name} ({title})"
            return replace(
                leave_undecided(f"{summary}, which its file leaves open.", advice), fit=diagnosis.fit
            )
    if reference.question:
        return replace(
            diagnosis, verdict=Verdict.UNDECIDED, advice=f"{reference.question} {advice}", contradicted=False
        )
    return diagnosis


def _other_readings(reference: Track) -> Iterator[tuple[str, Track]]:
    if reference.question:
        ways = [(reading.title, options) for reading, options in reference.question.answers.items()][1:]
    else:
        ways = [way for assumption in reference.assumptions for way in assumption.alternatives]
    for title, options in ways:
        # The alternatives for the time have no form.
        if reference.source and options.form:
            with suppress(NotARotationError):
                yield title, open_log(reference.source, options).tracks[0]


def _count_mistakes(diagnosis: Diagnosis) -> float:
    """Count the mistakes that a diagnosis lays on the log."""
    if diagnosis.verdict is Verdict.FAULT:
        return len(diagnosis.explanations[0].causes)
    return 0 if diagnosis.verdict is Verdict.CONSISTENT else math.inf


def _diagnose(track: Track, reference: Track, progress: Progress | None) -> Diagnosis:
    report_progress(progress, 0.0)
    timed = are_timed(track, reference)
    if not timed and len(track) != len(reference):
        counts = f"The log has {counted(len(track), 'row')} and the reference {len(reference)}"
        return leave_undecided(
            f"{counts}, and no time to pair them by.", "Give both a clock, or the same rows."
        )
    pair = _TrackPair(track, reference)
    if not (views := pair.views(progress)):
        return leave_undecided(
            "The log and the reference share too few samples.", "Record both for some seconds."
        )
    findings = search(views, progress, (0.3, 0.8))
    fit = align(track, reference, _rough_fit(findings))
    if fit and (retimed := pair.retime(fit)):
        findings = [*_refute(findings, fit), *search([retimed], progress, (0.8, 1.0))]
    report_progress(progress, 1.0)
    diagnosis = _place_sensors(replace(conclude(findings, _WORDING), fit=fit), track)
    if track.accelerometer is not None or track.gyroscope is not None:
        diagnosis = diagnosis.add_unseen("The log's own sensors are judged only without a reference.")
    if timed:
        diagnosis = _warn_of_restart(diagnosis, track, "the log")
        diagnosis = _warn_of_restart(diagnosis, reference, "the reference")
    return diagnosis


def _rough_fit(findings: list[Finding]) -> Correction:
    """Choose where the alignment starts. The numbers are reread only if that makes them fit."""
    plain = min((f for f in findings if not f.correction.misreading.mistakes), key=lambda f: f.score)
    best = best_of(findings) or min(findings, key=lambda f: f.score)
    is_better = best.misfit < plain.misfit - _AS_GOOD * (1 if best.fits else 3)
    return (best if is_better or (best.fits and not plain.fits) else plain).correction


def _refute(findings: list[Finding], fit: Alignment) -> Iterator[Finding]:
    """Rule out the findings that read the log as the fit does, but lack its delay or drift."""
    for finding in findings:
        correction = finding.correction
        is_elsewhere = (
            correction.delay.seconds and abs(correction.delay.seconds - fit.delay_s) > _REACH_SECONDS
        )
        is_rival = is_elsewhere or correction.misreading != fit.correction.misreading
        yield finding if is_rival and correction.mistakes else replace(finding, fits=False)


def _place_sensors(diagnosis: Diagnosis, track: Track) -> Diagnosis:
    """Leave the sensors where they are in each correction whose mount they turn out not to share."""

    def place(correction: Correction) -> Correction:
        return replace(correction, mounts_sensors=share_mount(track, correction))

    told = tuple(replace(each, correction=place(each.correction)) for each in diagnosis.explanations)
    fit = diagnosis.fit and replace(diagnosis.fit, correction=place(diagnosis.fit.correction))
    return replace(diagnosis, explanations=told, fit=fit)


def _warn_of_restart(diagnosis: Diagnosis, track: Track, name: str) -> Diagnosis:
    """Allow for a clock that restarts, since a shift can suit one side of it only."""
    assert track.times is not None
    back = -float(np.diff(track.times).min())
    if back < _RESTART_SECONDS:
        return diagnosis
    diagnosis = diagnosis.add_remark(
        f"The clock of {name} goes back by {brief(back, 3)} s, so some rows cannot be paired."
    )
    if diagnosis.verdict is Verdict.FAULT and diagnosis.explanations[0].correction.delay.seconds:
        advice = f"Cut {name} where its clock goes back, and diagnose one part."
        return replace(diagnosis, verdict=Verdict.UNDECIDED, advice=advice)
    return diagnosis


class _TrackPair:
    """A log and its reference, to be paired at any lag.

    Times count from each track's first sample; a lag takes the log's onto the reference's.
    """

    def __init__(self, track: Track, reference: Track) -> None:
        own, true, self.stated_lag = read_clocks(track, reference)
        self.track, self.timed, self.up = track, are_timed(track, reference), up_of(reference.world)
        self.rows = fresh_rows(track, own)[:: (len(track) - 1) // MOST_ROWS + 1].copy()
        true_rows = fresh_rows(reference, true)
        self.times = own[self.rows]
        self.true = Trajectory(true[true_rows], reference.rotations[true_rows])

    def views(self, progress: Progress | None) -> list[ReferenceEvidence]:
        """Pair the tracks with the clocks as they are, and set right in each way that fits about best."""
        if min(len(self.times), len(self.true.times)) < LEAST_SAMPLES:
            return []
        views = [self._view(self.stated_lag, Delay(), Drift())]
        if self.timed:
            shifted = (
                lag for lag in self._lags(progress) if abs(lag - self.stated_lag) > _SAME_CLOCK_SECONDS
            )
            views += [self._view(lag, delay_of(lag - self.stated_lag), Drift()) for lag in shifted]
        return [view for view in views if view]

    def retime(self, fit: Alignment) -> ReferenceEvidence | None:
        """Pair the tracks without the delay and the drift, if the fit puts either beyond doubt."""
        if not (fit.is_late or fit.is_drifting):
            return None
        delay = delay_of(fit.delay_s) if fit.is_late else Delay()
        drift = drift_of(fit.drift_deg_per_min or 0.0, fit.up) if fit.is_drifting else Drift()
        return self._view(self.stated_lag + delay.seconds, delay, drift)

    def _lags(self, progress: Progress | None) -> list[float]:
        tick = tick_for(self.times, self.true.times)
        report_progress(progress, 0.1)
        guesses = likely_lags(self.track, self.rows, self.times, speeds_of(self.true, tick), tick)
        report_progress(progress, 0.2)
        shift = self.true.times[0] - self.times[0]
        settled = sorted(filter(None, (self._refine_lag(guess + shift, tick) for guess in guesses)))
        lags: list[float] = []
        for mismatch, lag in settled:
            if mismatch <= settled[0][0] + _AS_GOOD and all(
                abs(lag - other) > _REACH_SECONDS for other in lags
            ):
                lags.append(lag)
        return lags

    def _refine_lag(self, lag: float, tick: float) -> tuple[float, float] | None:
        """Return the best lag near this one, after its mismatch.

        Reading and lag each help to find the other.
        """
        if len(chosen := self._match_rows(lag)) < LEAST_SAMPLES:
            return None
        chosen = chosen[:: max(1, len(chosen) // 60)]
        times, noise = self.times[chosen], ReferenceEvidence.thresholds.misalignment / 4
        readings = list_misreadings(self.track.form).reread(self.track.values[self.rows[chosen]])

        def mismatch(quats: Floats, at: float) -> Floats:
            return separation_mismatch(quats, self.true.at(times + at), noise)

        for reach in (max(_REACH_SECONDS, 2 * tick), max(_REACH_SECONDS / 4, tick)):
            best = readings[np.argmin(mismatch(readings, lag))]
            lag = refine_delay(lag, reach, partial(mismatch, best))
        return float(mismatch(best, lag)), lag

    def _match_rows(self, lag: float) -> Integers:
        """Positions among the fresh rows, each the nearest in time to a sample of the reference."""
        times, stamps = self.times + lag, self.true.times
        after = np.searchsorted(times, stamps).clip(1, len(times) - 1)
        nearest = after - (stamps - times[after - 1] < times[after] - stamps)
        paired = times[nearest]
        usable = (abs(paired - stamps) <= np.median(np.diff(stamps))) & (
            paired.clip(*stamps[[0, -1]]) == paired
        )
        shorter = min(np.ptp(times), np.ptp(stamps))
        if not usable.any() or np.ptp(paired[usable]) < min(_ENOUGH_SECONDS, shorter / 4):
            return np.empty(0, np.int64)
        return np.unique(nearest[usable][sample_by_pose(self.true.rotations[usable])])

    def _view(self, lag: float, delay: Delay, drift: Drift) -> ReferenceEvidence | None:
        if len(chosen := self._match_rows(lag)) < LEAST_SAMPLES:
            return None
        values, true = self.track.values[self.rows[chosen]], self.true.at(self.times[chosen] + lag)
        true = drift.after(self.times[chosen]).inv() @ true
        return ReferenceEvidence(
            form=self.track.form, values=values, up=self.up, delay=delay, drift=drift, true=true
        )
