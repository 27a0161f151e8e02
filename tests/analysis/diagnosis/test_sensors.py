from dataclasses import replace

import numpy as np
import pytest
from analysis.diagnosis.planting import (
    ENU_TO_NED,
    FAULTS,
    disturbed,
    error_left,
    quats,
    sensors,
    track_of,
    tumble,
)
from scipy.spatial.transform import Rotation as Reference

from rotviz.analysis.diagnosis import diagnose_alone

TIMES = np.arange(0, 15, 0.02)
POSE = tumble(np.random.default_rng(3))
HALF_TURN = Reference.from_euler("x", 180, degrees=True)


@pytest.fixture
def rng():
    return np.random.default_rng(4)


def logged(rotations, rng, pose=POSE, **more):
    return track_of(quats(disturbed(rotations, rng)), TIMES, **sensors(pose, TIMES, rng) | more)


@pytest.mark.parametrize(
    "name",
    ["w last read as w first", "conjugate", "y up", "crooked mount", "sequence"],
)
def test_a_planted_fault_is_named_and_cured(name, rng):
    noisy = disturbed(POSE(TIMES), rng, stale=0.1, jumps=0.04)
    track = FAULTS[name].plant(noisy, TIMES, rng, **sensors(POSE, TIMES, rng))
    diagnosis = diagnose_alone(track)
    best = diagnosis.explanations[0]
    assert (diagnosis.verdict, best.causes) == ("fault", (FAULTS[name].causes,))
    assert error_left(best.correction.of_track(track), POSE, tilt_only=True) < 1.5


@pytest.mark.parametrize("missing", ["accelerometer", "gyroscope"])
def test_either_sensor_is_enough(missing, rng):
    assert diagnose_alone(logged(POSE(TIMES), rng, **{missing: None})).verdict == "consistent"
    assert diagnose_alone(logged(POSE(TIMES).inv(), rng, **{missing: None})).explanations[0].causes == (
        "inverse",
    )


def test_neither_a_clock_nor_every_row_is_needed(rng):
    track = logged(POSE(TIMES).inv(), rng)
    track.accelerometer[::2] = track.gyroscope[1::2] = np.nan
    assert diagnose_alone(replace(track, times=None)).explanations[0].causes == ("inverse",)


def test_heading_is_not_judged(rng):
    diagnosis = diagnose_alone(logged(Reference.from_euler("z", 1) * POSE(TIMES), rng))
    assert diagnosis.verdict == "consistent"
    assert "nothing about heading" in diagnosis.unseen


@pytest.mark.parametrize(
    ("world", "verdict"), [(None, "consistent"), ("z-down", "consistent"), ("z-up", "undecided")]
)
def test_z_down_is_not_blamed(world, verdict, rng):
    track = logged(ENU_TO_NED * POSE(TIMES) * HALF_TURN, rng, lambda t: POSE(t) * HALF_TURN, world=world)
    assert diagnose_alone(track).verdict == verdict


def test_acceleration_without_gravity_is_set_aside(rng):
    diagnosis = diagnose_alone(logged(POSE(TIMES), rng, accelerometer=rng.normal(size=(len(TIMES), 3))))
    assert diagnosis.verdict == "consistent"
    assert "its gyroscope" in diagnosis.summary


def test_an_orientation_that_lags_its_sensors(rng):
    track = logged(POSE(TIMES - 0.4), rng)
    (best, *_) = diagnose_alone(track).explanations
    assert best.causes == ("time-offset",)
    assert best.correction.delay.seconds == pytest.approx(-0.4, abs=0.03)
    assert diagnose_alone(best.correction.of_track(track)).verdict == "consistent"


@pytest.mark.parametrize("delay", [0.26, 0.3, -0.34])
def test_a_lag_is_resolved_between_slow_rows_that_are_stale_at_times(delay, rng):
    times = np.arange(0, 30, 0.04)
    late = disturbed(POSE(times - delay), rng, stale=0.15, jumps=0.03)
    (best, *_) = diagnose_alone(track_of(quats(late), times, **sensors(POSE, times, rng))).explanations
    assert best.correction.delay.seconds == pytest.approx(-delay, abs=0.015)
    assert ("lags its sensors, is advanced" if delay > 0 else "leads its sensors, is delayed") in best.summary


def test_slight_movement_does_not_hide_that_many_samples_are_far_off(rng):
    def level(times):
        return Reference.from_rotvec(np.outer(np.sin(times), [0, 0, 2]))

    forces = sensors(level, TIMES, rng)["accelerometer"]
    forces[::5] = forces[::5, ::-1]
    diagnosis = diagnose_alone(track_of(quats(level(TIMES)), accelerometer=forces))
    assert (diagnosis.verdict, diagnosis.fits_as_it_is) == ("undecided", True)
    assert "of the samples are far off" in diagnosis.summary


def test_rest_is_undecided(rng):
    diagnosis = diagnose_alone(logged(POSE(0 * TIMES), rng, lambda times: POSE(0 * times)))
    assert diagnosis.verdict == "undecided"
    assert "three axes" in diagnosis.advice


def test_a_stuck_accelerometer_is_no_mount(rng):
    track = track_of(
        POSE(TIMES).as_euler("ZYX"), TIMES, "euler:intrinsic-zyx:rad", accelerometer=np.ones((len(TIMES), 3))
    )
    assert diagnose_alone(track).verdict == "undecided"


def test_another_movement_is_undecided(rng):
    diagnosis = diagnose_alone(logged(tumble(rng)(TIMES), rng))
    assert (diagnosis.verdict, diagnosis.explanations) == ("undecided", ())


@pytest.mark.parametrize("filler", [None, 0.0, np.nan])
def test_no_evidence_is_undecided(filler, rng):
    columns = None if filler is None else np.full((len(TIMES), 3), filler)
    assert (
        diagnose_alone(logged(POSE(TIMES), rng, accelerometer=columns, gyroscope=columns)).verdict
        == "undecided"
    )


@pytest.mark.parametrize(("spoil", "causes"), [(lambda r: r, []), (Reference.inv, [("inverse",)])])
def test_a_gyroscope_that_contradicts_the_log_is_never_left_out(spoil, causes, rng):
    diagnosis = diagnose_alone(logged(spoil(POSE(TIMES)), rng, gyroscope=rng.normal(size=(len(TIMES), 3))))
    assert (diagnosis.verdict, diagnosis.wrong) == ("undecided", True)
    assert [explanation.causes for explanation in diagnosis.explanations] == causes
    assert "gyroscope contradicts it" in diagnosis.summary


@pytest.mark.parametrize(
    ("world", "body"), [(Reference.identity(),) * 2, (ENU_TO_NED, HALF_TURN)], ids=["z up", "z down"]
)
def test_a_clean_log_at_rest_is_not_accused(world, body, rng):
    def level(times):
        return Reference.from_euler("z", 0.7 + 0 * times[:, None]) * body

    diagnosis = diagnose_alone(logged(world * level(TIMES), rng, level))
    assert (diagnosis.verdict, diagnosis.fits_as_it_is) == ("undecided", True)
    assert diagnosis.summary.startswith("As it is, the log agrees with its accelerometer")
    assert "turns too little for its gyroscope" in diagnosis.summary
    assert {explanation.summary.split(":")[0] for explanation in diagnosis.explanations} == {"Not ruled out"}


def test_a_common_slip_on_a_square_mount_beats_an_odd_order(rng):
    track = logged((POSE(TIMES) * Reference.from_euler("z", 90, degrees=True)).inv(), rng)
    diagnosis = diagnose_alone(track)
    best, other = diagnosis.explanations
    assert (diagnosis.verdict, diagnosis.fits_as_it_is) == ("fault", False)
    assert (best.causes, other.causes) == (("inverse", "mount"), ("order",))
    assert error_left(best.correction.of_track(track), POSE) < 1.5
    assert error_left(other.correction.of_track(track), POSE, tilt_only=True) < 1.5
    assert "differs from answer 1 only in heading, by 90°" in other.summary


@pytest.mark.parametrize(
    ("sensor", "seed"), [("accelerometer", 2), ("accelerometer", 5), ("gyroscope", 0), ("gyroscope", 5)]
)
def test_a_short_record_of_another_movement_is_not_fitted_into_a_fault(sensor, seed):
    rng, times = np.random.default_rng(seed), np.arange(0, 4, 0.04)
    one, other = tumble(rng), tumble(rng)
    track = track_of(quats(one(times)), times, **{sensor: sensors(other, times, rng)[sensor]})
    diagnosis = diagnose_alone(track)
    assert diagnosis.verdict == "undecided"
    assert "by chance" in diagnosis.summary


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("garbage", [np.inf, 1e300])
def test_garbage_in_the_sensor_columns_is_skipped(garbage, rng):
    track = logged(POSE(TIMES), rng)
    track.accelerometer[::7] = track.gyroscope[::9] = garbage
    diagnosis = diagnose_alone(track)
    assert diagnosis.verdict == "consistent"
    assert "from its gyroscope" in diagnosis.summary


def test_two_sensors_that_fit_loosely_vouch_for_nothing():
    rng, times = np.random.default_rng([5, 9]), np.arange(0, 4, 0.04)
    one = tumble(rng)
    track = track_of(quats(one(times)), times, **sensors(one, times, rng))
    assert "by chance" in diagnose_alone(replace(track, **sensors(tumble(rng), times, rng))).summary


def test_two_sensors_vouch_for_a_mount_that_one_cannot(rng):
    times = TIMES[:200]
    track = FAULTS["crooked mount"].plant(POSE(times), times, rng, **sensors(POSE, times, rng, shake=1.5))
    assert diagnose_alone(track).verdict == "fault"
    assert "by chance" in diagnose_alone(replace(track, gyroscope=None)).summary
