"""Diagnoses a log by its own orientation, accelerometer and gyroscope: two that agree accuse the third."""

from dataclasses import replace

import numpy as np

from rotviz.analysis.axis_names import name_axis
from rotviz.analysis.diagnosis.clock import delay_of, half_span, likely_lags, tick_for
from rotviz.analysis.diagnosis.correction import (
    UNTURNED,
    Correction,
    Delay,
    Drift,
    Misreading,
    Placement,
    SensorFix,
)
from rotviz.analysis.diagnosis.estimated import diagnose_estimated
from rotviz.analysis.diagnosis.evidence import up_of
from rotviz.analysis.diagnosis.fitting import WORTH, Fit
from rotviz.analysis.diagnosis.inertial import Inertial
from rotviz.analysis.diagnosis.movement import LEAST_SAMPLES, MOST_ROWS, TUMBLE, find_liveliest, fresh_rows
from rotviz.analysis.diagnosis.pairing import usable_times
from rotviz.analysis.diagnosis.placements import square_mounts
from rotviz.analysis.diagnosis.result import Diagnosis, Explanation, Verdict, leave_undecided
from rotviz.analysis.diagnosis.search import Finding, report_progress, search
from rotviz.analysis.diagnosis.sensor_faults import (
    find_unit,
    mean_force,
    score_as_read,
    suspect_axes,
    suspect_drift,
    suspect_scales,
)
from rotviz.analysis.diagnosis.verdict import Wording, best_of, conclude
from rotviz.analysis.diagnosis.witnesses import ACCELEROMETER, GYROSCOPE, SensorEvidence
from rotviz.core.arrays import Floats, Integers
from rotviz.formats.channels import Channel
from rotviz.formats.logs import Track
from rotviz.formats.logs.track import Cut
from rotviz.formats.progress import Progress

_ROW_SECONDS = 0.02  # for a log without a clock, where the gyroscope's unknown unit absorbs the rate
# Every filter lags a little, and a lag of many seconds within one file is a coincidence.
_LAGS_SECONDS = (0.05, 3.0)
_Z_DOWN_COST = 0.3
_SELDOM_SECONDS = 0.04  # a hand, or a step, shakes at up to about 12 Hz
_BALANCED = 0.15  # of g: how far from 1 g upward the mean force of a sound log may be
_OTHER_SIGN = "the accelerometer gives gravity itself rather than the push against it"
_SHARED_MOUNT = "A mount that all its sensors share shows only against a reference, or in the guided check."
_NEEDED = "Give a reference log, or one with accelerometer or gyroscope columns, or take the guided check."
_IF_UNEXPLAINED = "Check that the sensor columns belong to this orientation. A reference would tell more."


def diagnose_alone(track: Track, progress: Progress | None = None, cut: Cut | None = None) -> Diagnosis:
    """Check a track against its own accelerometer and gyroscope. May raise `CancelledError`."""
    report_progress(progress, 0.0)
    if len(track) > MOST_ROWS:
        rows = find_liveliest(track.rotations, MOST_ROWS)
        examined = (
            f"Only samples {rows.start + 1:,} to {rows.stop:,} were examined, in which it moves the most."
        )
        return diagnose_alone((cut or track.cut)(rows), progress).add_unseen(examined)
    track = cut(slice(None)) if cut else track
    diagnosis = diagnose_estimated(track) if track.is_estimated else _diagnose_by_sensors(track, progress)
    return _check_upright(track, diagnosis) if diagnosis.fits_as_it_is else diagnosis


def _diagnose_by_sensors(track: Track, progress: Progress | None) -> Diagnosis:
    if track.accelerometer is None and track.gyroscope is None:
        return leave_undecided("The log has nothing to check its orientation against.", _NEEDED)
    if not (views := _list_views(track)):
        return leave_undecided(
            "The log's sensor columns show neither gravity nor turning.", f"{TUMBLE} {_NEEDED}"
        )
    findings = _search(views, progress, (0.2, 0.7))
    return (
        _conclude(track, findings)
        if best_of(findings)
        else _diagnose_by_each_sensor(track, views, findings, progress)
    )


def share_mount(track: Track, correction: Correction) -> bool:
    """Tell whether a log's sensors are on its orientation's axes, and not on the corrected ones."""
    mount, misreading = correction.placement.mount, correction.misreading
    if misreading.mirror is not None:  # which to a rotation is a half turn about that axis
        mount = np.diag(2 * UNTURNED[misreading.mirror] - 1) @ mount
    if len(track) > MOST_ROWS:
        track = track.cut(find_liveliest(track.rotations, MOST_ROWS))
    if (
        track.is_estimated
        or np.allclose(mount, UNTURNED)
        or not (views := _list_views(track, with_lag=False))
    ):
        return True
    fit = Fit(views[0], views[0].constraints(replace(misreading, mirror=None).undo(views[0].values)))
    return fit.misfit_on(UNTURNED) < fit.misfit_on(mount) + WORTH


def _search(
    views: list[SensorEvidence], progress: Progress | None, shares: tuple[float, float]
) -> list[Finding]:
    """Suspect the orientation, and then each sensor's axes."""
    findings = search(views, progress, shares)
    findings += [finding for view in views if not view.delay.seconds for finding in suspect_axes(view)]
    if any(view.cost for view in views):
        # Where the world's z may point either way, so may the accelerometer.
        return [f for f in findings if not any(map(_reverses_gravity, f.correction.sensor_fixes))]
    return findings


def _reverses_gravity(fix: SensorFix) -> bool:
    return fix.channel is ACCELEROMETER and np.array_equal(fix.apply(UNTURNED), -UNTURNED)


def _diagnose_by_each_sensor(
    track: Track, views: list[SensorEvidence], together: list[Finding], progress: Progress | None
) -> Diagnosis:
    """Ask each sensor alone, where nothing satisfies all. That never ends in a clean verdict."""
    if len(views[0].sensors) == 1:
        diagnosis = _conclude(track, together)
        if views[0].sensors == (ACCELEROMETER,) and _is_shaken(track, together[0]):
            return replace(diagnosis, contradicted=False).add_remark("Hard accelerations would do that.")
        return diagnosis
    lone = {
        ACCELEROMETER: _search([view.only(ACCELEROMETER) for view in views], progress, (0.7, 0.85)),
        GYROSCOPE: _search([view.only(GYROSCOPE) for view in views if not view.cost], progress, (0.85, 1.0)),
    }
    telling = [(sensor, best) for sensor, findings in lone.items() if (best := best_of(findings))]
    if len(telling) != 1:
        return _conclude(track, together)
    ((sensor, best),) = telling
    diagnosis, other = _conclude(track, lone[sensor]), GYROSCOPE if sensor is ACCELEROMETER else ACCELEROMETER
    if excuse := _explain_disagreement(track, other, views[0], best):
        diagnosis = diagnosis.add_remark(excuse)
        if diagnosis.verdict is not Verdict.CONSISTENT:
            return diagnosis
        advice = f"A recording with smooth, wide turns, at 50 Hz or more, would test the {other} too."
        return replace(diagnosis, verdict=Verdict.UNDECIDED, advice=advice)
    return replace(
        diagnosis.add_remark(f"But the {other} contradicts it, and no known mistake explains that."),
        verdict=Verdict.UNDECIDED,
        explanations=() if diagnosis.fits_as_it_is else diagnosis.explanations,
        advice=f"Check that the {other}'s columns belong to this orientation, and that it is sound.",
        fits_as_it_is=False,
        contradicted=True,
    )


def _explain_disagreement(track: Track, sensor: Channel, view: SensorEvidence, best: Finding) -> str:
    """Say why a sound sensor could not agree with this finding, if the log shows a reason."""
    if sensor is ACCELEROMETER:
        return "It accelerates too hard for its accelerometer to show its tilt." * _is_shaken(track, best)
    if view.is_too_slow(best):
        return "The sensor turns too little for its gyroscope to tell anything."
    return "The gyroscope is logged too seldom to follow the turns." * _is_undersampled(track)


def _is_undersampled(track: Track) -> bool:
    """Tell whether rows are far apart, and the gyroscope's rate changes by much of itself between them."""
    assert track.gyroscope is not None
    rows = np.flatnonzero((np.abs(track.gyroscope) < 1e12).all(axis=1))
    if track.times is not None and np.ptp(track.times[rows]) < _SELDOM_SECONDS * len(rows):
        return False
    rates = track.gyroscope[rows]
    change, size = (
        np.quantile(np.linalg.norm(each, axis=1), 0.75) for each in (np.diff(rates, axis=0), rates)
    )
    return bool(change > size / 2)


def _is_shaken(track: Track, finding: Finding) -> bool:
    """Tell whether the force is 1 g upward in the long run, however far it strays from that meanwhile."""
    if track.accelerometer is None or (force := mean_force(track, finding)) is None:
        return False
    up = up_of(track.world)
    height = float(force @ up if track.world else abs(force @ up))
    # A wrong tilt shortens the mean, where accelerations leave it whole.
    unit = find_unit(track, ACCELEROMETER, height)
    is_whole = unit is not None and abs(height / unit - 1) < _BALANCED / 3
    return is_whole and bool(np.linalg.norm(np.cross(force, up)) < _BALANCED * height)


def _conclude(track: Track, findings: list[Finding]) -> Diagnosis:
    view, best = findings[0].evidence, best_of(findings)
    assert isinstance(view, SensorEvidence)
    wording = Wording("the log", tuple(f"its {sensor}" for sensor in view.sensors), _IF_UNEXPLAINED)
    if not best:
        return conclude(findings, wording)
    timed = usable_times(track) is not None
    scales, drift = tuple(suspect_scales(track, best, timed=timed)), Drift()
    if timed and len(view.sensors) == 2:
        drift = suspect_drift(best.correction.of_track(track), best.evidence.up)
    diagnosis = conclude(_add_scales_and_drift(findings, best, scales, drift), wording)
    if diagnosis.verdict is Verdict.FAULT and _blames_both_unalike(diagnosis.explanations[0].correction):
        diagnosis = replace(diagnosis, verdict=Verdict.UNDECIDED, advice=TUMBLE, contradicted=True)
        diagnosis = diagnosis.add_remark(
            "But no two of the three agree, so the orientation may be the wrong one."
        )
    if drift.mistakes:
        diagnosis = diagnosis.add_remark("Its heading creeps away from its gyroscope's.")
    for fix in scales:
        or_clock = ", unless the log's clock runs at the wrong rate" * (fix.channel is GYROSCOPE)
        diagnosis = diagnosis.add_remark(f"The {fix.channel} has the wrong scale{or_clock}.")
    if best.evidence.cost:
        diagnosis = diagnosis.add_remark(f"Either the world's z points down, as in NED, or {_OTHER_SIGN}.")
    if ACCELEROMETER not in view.sensors:
        return diagnosis.add_unseen("A gyroscope says nothing about the world's axes; a reference would.")
    return diagnosis.add_unseen("Gravity says nothing about heading or a slow drift; a reference would.")


def _blames_both_unalike(correction: Correction) -> bool:
    """Tell whether each sensor is given a mix-up of its own, which would be two unrelated mistakes."""
    axes = [fix.apply(UNTURNED) for fix in correction.sensor_fixes if "sensor-axes" in fix.mistakes[0].causes]
    return len(axes) == 2 and abs(float(np.vdot(*axes))) < 3


def _add_scales_and_drift(
    findings: list[Finding], best: Finding, scales: tuple[SensorFix, ...], drift: Drift
) -> list[Finding]:
    """Add these to each finding that has the best one's unit, and so refute the log as it stands."""
    if not scales and not drift.mistakes:
        return findings
    amended = [replace(finding, fits=False) for finding in findings if not finding.correction.mistakes]
    for finding in findings:
        correction = finding.correction
        if correction.misreading.form.unit == best.correction.misreading.form.unit:
            correction = replace(correction, drift=drift, sensor_fixes=(*correction.sensor_fixes, *scales))
        amended.append(replace(finding, correction=correction))
    return amended


def _check_upright(track: Track, diagnosis: Diagnosis) -> Diagnosis:
    """Withhold a clean verdict from a sensor that is upside down. Its witnesses all share that mount."""
    up = np.abs(up_of(track.world))
    if np.median(track.rotations[:: len(track) // 1000 + 1].apply(up) @ up) > -0.7:
        return diagnosis.add_unseen(_SHARED_MOUNT)
    if not (views := _list_views(track, with_lag=False)):
        return diagnosis
    told, left = [], min(score_as_read(view, view.form.read(view.values)).residual_deg for view in views)
    for mount, mistakes in square_mounts():
        if np.count_nonzero(np.diag(mount)) == 3 and up @ mount @ up < 0:
            correction = Correction(
                track.form,
                Misreading(track.form),
                Placement(mount=mount, mistakes=mistakes),
                mounts_sensors=True,
            )
            told.append(
                Explanation(f"It is upright if {correction.remedy('the log')}.", left, correction, "the log")
            )
    return replace(
        diagnosis.add_remark(f"But it is mostly upside down: its {name_axis(up)} opposes the world's."),
        verdict=Verdict.UNDECIDED,
        explanations=tuple(told),
        advice="If the body was upright, the sensor is mounted upside down. The guided check tells how.",
        fits_as_it_is=False,
    )


def _list_views(track: Track, *, with_lag: bool = True) -> list[SensorEvidence]:
    """Pair the sensors with the clock as it is or set right, and with z up or down if unknown."""
    clock = usable_times(track)
    times: Floats = np.arange(len(track), dtype=np.float64) * _ROW_SECONDS if clock is None else clock
    rows = fresh_rows(track, times)
    if len(rows) < LEAST_SAMPLES:
        return []
    inertial, up = Inertial(track, times, rows), up_of(track.world)
    views: list[SensorEvidence] = []
    for delay in (
        Delay(),
        *(_find_delays(track, times, rows, inertial) if with_lag and clock is not None else ()),
    ):
        gravity, turns = inertial.gravity(delay.seconds), inertial.turns(delay.seconds)
        values = track.values[np.concatenate([gravity.rows, turns.starts, turns.ends])]
        view = SensorEvidence(
            form=track.form, values=values, up=up, delay=delay, gravity=gravity, turns=turns
        )
        if not view.sensors or (views and view.sensors != views[0].sensors):
            break
        views.append(view)
        if len(gravity.rows) and not track.world:
            views.append(replace(view, up=-up, cost=_Z_DOWN_COST))
    return views


def _find_delays(track: Track, times: Floats, rows: Integers, inertial: Inertial) -> list[Delay]:
    """Return the likeliest delay of the orientation against its gyroscope, unless there is next to none."""
    if track.gyroscope is None:
        return []
    tick = tick_for(times[rows])
    least, most = max(_LAGS_SECONDS[0], tick), _LAGS_SECONDS[1]
    guesses = likely_lags(track, rows, times[rows], inertial.speeds(tick), tick)[:1]
    # A guess is a whole number of ticks, and comes from speeds that were averaged over a span.
    lags = [inertial.refine_lag(guess, half_span(tick)) for guess in guesses if least < abs(guess) < most]
    return [delay_of(lag, spares_sensors=True) for lag in lags if abs(lag) > least]
