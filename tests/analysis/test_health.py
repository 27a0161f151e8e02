from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Reference

from rotviz import Rotation
from rotviz.analysis.health import MOST_OF_A_KIND, EventKind, check_health
from rotviz.analysis.statistics import measure_spread
from rotviz.core.euler import Convention
from rotviz.formats.forms import FORMS
from rotviz.formats.logs import Track

TIMES = np.arange(400) / 100


def turning(axis="z", degrees_a_second=20):
    return Reference.from_euler(axis, TIMES[:, None] * degrees_a_second + 10, degrees=True).as_quat()


def track_of(quats, times=TIMES):
    form = FORMS["quat:xyzw"]
    return Track("", form, quats, form.read(quats), np.arange(len(quats)), times)


def found(*arguments, convention=None):
    return [event[:3] for event in check_health(track_of(*arguments), convention).events]


def test_steady_motion_is_healthy_however_fast_short_or_scaled():
    assert found(turning()) == found(turning("z", 2000)) == found(turning() * 16384, None) == []
    assert found(turning()[:1], TIMES[:1]) == found(turning()[:2], TIMES[:2]) == []


def test_faults_of_the_quaternion_are_located():
    q = turning()
    q[20:30] *= 1.05
    q[100:] *= -1
    q[150] = q[250]
    q[300:340] = q[300]
    assert found(q) == [
        (EventKind.NORM_DRIFT, 20, 29),
        (EventKind.SIGN_FLIP, 99, 100),
        (EventKind.JUMP, 149, 151),
        (EventKind.FROZEN, 300, 339),
        (EventKind.JUMP, 339, 340),
    ]


def test_a_wild_jump_is_not_called_the_same_rotation():
    q = turning()
    q[200:] = (Reference.from_quat(q[200:]) * Reference.from_euler("x", 190, degrees=True)).as_quat()
    assert q[199] @ q[200] < 0
    assert found(q) == [(EventKind.JUMP, 199, 200)]


def test_faults_of_time_are_located_and_a_gap_is_no_jump():
    times = TIMES.copy()
    times[10:13], times[50] = times[10], times[47]
    kept = np.r_[:200, 300:400]
    assert found(turning()[kept], times[kept]) == [
        (EventKind.REPEATED_TIME, 10, 12),
        (EventKind.BACKWARD_TIME, 49, 50),
        (EventKind.GAP, 199, 200),
    ]


def test_the_lock_is_that_of_the_convention():
    assert found(turning("y", 40)) == [(EventKind.NEAR_LOCK, 188, 212), (EventKind.BRANCH_FLIP, 200, 201)]
    assert found(turning("y", 40), convention=Convention.named("intrinsic-zxy")) == []


def test_the_list_is_bounded_but_the_count_is_not():
    events, counts = check_health(track_of(turning() * np.resize([1, -1], 400)[:, None]))
    assert (len(events), counts) == (MOST_OF_A_KIND, {EventKind.SIGN_FLIP: 399})


def test_spread_is_about_the_body_axes_of_the_mean():
    centre = Reference.from_rotvec([1, 2, -0.5])
    strays = Reference.from_rotvec([[3, 0, 0], [-3, 0, 0], [0, 0, 4], [0, 0, -4]], degrees=True)
    result = measure_spread(len(strays), Rotation.from_scipy(centre * strays).__getitem__)
    assert result.mean.angle_to(Rotation.from_scipy(centre)) < 1e-12
    assert (result.rms_degrees, result.largest_degrees) == pytest.approx((12.5**0.5, 4))
    assert result.about_axes_degrees == pytest.approx((4.5**0.5, 0, 8**0.5), abs=1e-9)


def test_the_jitter_of_arrival_is_no_fault_but_a_silence_is():
    steps = np.full(len(TIMES), 0.001)
    steps[50], steps[51:60], steps[200] = 0.04, 0, 2
    track = track_of(turning(), np.cumsum(steps))
    assert check_health(track).counts == {EventKind.GAP: 2, EventKind.REPEATED_TIME: 1}
    assert check_health(replace(track, is_timed_by_arrival=True)).counts == {EventKind.GAP: 1}
