"""The gimbal's maths and its animations, under all 24 conventions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Oracle

from rotviz import Rotation
from rotviz.core.euler import CONVENTIONS, Convention
from rotviz.core.gimbal import Gimbal
from rotviz.model.named_poses import NAMED_POSES, locked_gimbal
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.scene.drawing.rings import rings_of
from rotviz.workspaces.gimbal.model.flyby import BODY_RATE, Flyby, FlybyPlan
from rotviz.workspaces.gimbal.model.lock_demo import LockDemo
from rotviz.workspaces.gimbal.model.lock_text import lock_status
from rotviz.workspaces.gimbal.model.turn_request import TURN_DEGREES, TurnAttempt, TurnRequest


@pytest.fixture(params=CONVENTIONS, ids=lambda each: each.name)
def convention(request):
    return request.param


def test_rates_give_the_asked_turn_by_finite_differences(convention):
    gimbal, spin, tick = Gimbal(convention, (25.0, 70.0, -130.0)), np.array([0.3, -0.5, 0.8]), 1e-4
    rates = gimbal.rates_for(spin)
    before, after = (
        Gimbal(convention, tuple(gimbal.angles + way * tick * rates)).rotation for way in (-1, 1)
    )
    assert (after @ before.inv()).as_rotvec(degrees=True) / (2 * tick) == pytest.approx(spin, abs=1e-7)
    assert gimbal.volume == pytest.approx(abs(np.linalg.det(gimbal.joint_axes)))
    assert abs(gimbal.rates_for(gimbal.lost_direction)).max() == pytest.approx(1 / gimbal.volume)


@pytest.mark.parametrize("pole", [0, 1])
def test_at_the_lock_one_direction_is_lost_and_one_angle_is_spare(convention, pole):
    gimbal = locked_gimbal(Notation(convention), pole)
    assert gimbal.rates_for(gimbal.lost_direction) is None
    reachable = gimbal.joint_axes @ [1, 2, 3]
    assert gimbal.joint_axes @ gimbal.rates_for(reachable) == pytest.approx(reachable)
    assert gimbal.spun_to(-100).rotation.angle_to(gimbal.rotation) < 1e-14
    assert gimbal.other_triple().rotation.angle_to(gimbal.rotation) < 1e-14
    outer, middle, inner = rings_of(gimbal, Notation(convention))
    assert abs(outer.frame[:, 2] @ middle.frame[:, 2]) == pytest.approx(1)
    assert abs(outer.pivot @ inner.pivot) == pytest.approx(1)


def test_each_ring_carries_the_pins_of_the_next_and_the_inner_one_the_body(convention):
    gimbal = Gimbal(convention, (25.0, 70.0, -130.0))
    outer, middle, inner = rings_of(gimbal, Notation(convention))
    assert outer.pivot == pytest.approx(np.eye(3)[convention.factors[0]])
    assert [*outer.carried, *middle.carried] == pytest.approx([*middle.pivot, *inner.pivot])
    assert np.abs(gimbal.rotation.as_matrix().T @ inner.frame).max(axis=0) == pytest.approx(1)


def test_smooth_motion_goes_on_through_the_pole_and_typed_values_are_canonical():
    pose = Pose.identity(Notation().convention)
    for pitch in range(0, 121, 10):
        pose = pose.with_rotation(
            Rotation.from_euler("intrinsic-zyx", [30, pitch, 10], degrees=True), smooth=True
        )
        assert pose.gimbal.angles == pytest.approx((30, pitch, 10))
    assert pose.with_quat(pose.quat).gimbal.angles == pytest.approx((-150, 60, -170))


def test_the_demo_shows_what_it_says(convention):
    demo = LockDemo(Notation(convention))
    first_ring, third_ring = demo.at(7).pose, demo.at(11).pose
    assert first_ring.gimbal != third_ring.gimbal
    assert first_ring.rotation.angle_to(third_ring.rotation) < 1e-12
    spinning = [demo.at(time).pose for time in (13.1, 15, 17, 20)]
    assert len({pose.gimbal for pose in spinning[:3]}) == 3
    assert all(
        pose.rotation.angle_to(spinning[0].rotation) < 1e-12 and pose.gimbal.is_locked for pose in spinning
    )


def test_the_flyby_is_steady_misses_as_planned_and_plots_true_rates(convention):
    flyby = Flyby(Notation(convention), FlybyPlan(miss=5))
    curves = flyby.curves
    turned = Rotation.from_euler(convention.name, curves.angles, degrees=True)
    assert turned[1:].angle_to(turned[:-1], degrees=True) / np.diff(curves.times) == pytest.approx(BODY_RATE)
    assert flyby.at(4).pose.gimbal.lock_distance == pytest.approx(5)
    assert curves.rates[1:-1] == pytest.approx(
        np.gradient(curves.angles, curves.times, axis=0)[1:-1], abs=0.05
    )
    named = next(d for d in flyby.notation.dials if f"the {d.name} ring needs" in flyby.at(4).caption.text)
    assert (
        abs(curves.rates).max() == abs(curves.rates[:, named.index]).max() == pytest.approx(flyby.peak_rate)
    )


@pytest.mark.parametrize(("miss", "lags"), [(30, False), (3, True), (0, True)])
def test_a_slow_gimbal_falls_behind_only_near_the_pole(convention, miss, lags):
    plan = FlybyPlan(miss, ring_limit=45, limited=True)
    flyby = Flyby(Notation(convention), plan)
    moment = flyby.at(5.5)
    assert (moment.pose.rotation.angle_to(moment.ghost, degrees=True) > 5) == lags
    assert ("behind" in flyby.at(flyby.duration).caption.text) == lags
    assert abs(flyby.curves.rates).max() < 45.001
    assert Flyby(flyby.notation, replace(plan, limited=False)).at(4).ghost is None


def test_through_the_pole_a_slow_gimbal_lags_as_it_does_just_beside_it(convention):
    def worst_lag(miss):
        flyby = Flyby(Notation(convention), FlybyPlan(miss, limited=True))
        return max(
            m.pose.rotation.angle_to(m.ghost, degrees=True) for m in map(flyby.at, np.arange(4, 8, 0.1))
        )

    assert worst_lag(0) == pytest.approx(worst_lag(0.001), abs=1)


@pytest.mark.parametrize("yaw", [0, 1e-4, 1, 30])
@pytest.mark.parametrize("triple", [lambda gimbal: gimbal, Gimbal.other_triple])
def test_a_turn_that_only_just_misses_the_pole_swings_the_rings_round(yaw, triple):
    gimbal = triple(Gimbal(Notation().convention, (yaw, 80.0, 0.0)))
    attempt = TurnAttempt(Pose(gimbal).with_gimbal(gimbal), TurnRequest(1), Notation())
    end = (Oracle.from_euler("Y", TURN_DEGREES, degrees=True) * gimbal.rotation.to_scipy()).as_euler(
        "ZYX", degrees=True
    )
    assert gimbal.travel_to(attempt.at(attempt.duration).pose.gimbal)[0] == pytest.approx(
        abs(end[0] - yaw) if yaw else 0, abs=1e-6
    )


def test_a_turn_is_made_off_the_lock_and_only_by_the_ghost_on_it(convention):
    locked = locked_gimbal(Notation(convention))
    for gimbal, made in ((locked.with_angle(1, locked.angles[1] + 2), TURN_DEGREES), (locked, 0)):
        start = Pose(gimbal).with_gimbal(gimbal)
        end = TurnAttempt(start, TurnRequest(), Notation(convention)).at(TurnAttempt.duration)
        assert end.pose.rotation.angle_to(start.rotation, degrees=True) == pytest.approx(made)
        assert (end.ghost is None) == bool(made)


def test_aircraft_words_appear_only_where_they_apply():
    def with_pitch(world):
        return {
            c.name for c in CONVENTIONS if "pitch" in (dial.name for dial in Notation(c, world=world).dials)
        }

    assert with_pitch("z-up") == with_pitch("z-down") == {"intrinsic-zyx", "extrinsic-xyz"}
    assert with_pitch("y-up") == {"intrinsic-yxz", "extrinsic-zxy"}


def test_the_status_uses_a_presets_own_signs():
    unreal = Notation().of_system("unreal")
    gimbal = Gimbal(Convention(True, "zyx"), (30.0, 90.0, 10.0))
    assert lock_status(gimbal, unreal) == "Locked: only yaw + roll = 20° matters"
    wrapped = Gimbal(Notation().convention, (-170, 90, 170))
    assert lock_status(wrapped, Notation()) == "Locked: only yaw − roll = 20° (mod 360°) matters"


@pytest.mark.parametrize(
    ("world", "nose", "up"), [("z-up", 0, [0, 0, 1]), ("z-down", 0, [0, 0, -1]), ("y-up", 2, [0, 1, 0])]
)
def test_named_poses_mean_the_same_in_every_world(world, nose, up):
    notation = Notation(world=world)
    pose = NAMED_POSES["Nose straight up"](Pose.identity(notation.convention), notation)
    assert pose.rotation.as_matrix()[:, nose].tolist() == up
