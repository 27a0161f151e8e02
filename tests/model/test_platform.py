"""The stable platform: the rings' product, their rates, and the error that a flight leaves."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import lsq_linear
from scipy.spatial.transform import Rotation as Oracle

from rotviz.core.euler import CONVENTIONS, Convention
from rotviz.core.gimbal import Gimbal
from rotviz.model.notation import Notation
from rotviz.workspaces.gimbal.model.flyby import BODY_RATE
from rotviz.workspaces.gimbal.model.platform import PlatformFlight, PlatformPlan, fly
from rotviz.workspaces.gimbal.model.ring_chain import RingChain
from rotviz.workspaces.learn.model.library import built_in_lessons

ZYX = Convention(True, "zyx")
conventions = st.sampled_from(list(CONVENTIONS))
angles = st.floats(-180, 180) | st.sampled_from([0.0, 90.0, -90.0, 180.0])
gimbals = st.builds(Gimbal, conventions, st.tuples(angles, angles, angles))
spins = st.tuples(*[st.floats(-20, 20)] * 3).map(np.array)
few_flights = settings(max_examples=12, deadline=None)


@st.composite
def chains(draw, counts=(3, 4)):
    chain = RingChain.from_gimbal(draw(gimbals))
    if draw(st.sampled_from(counts)) == 3:
        return chain
    return RingChain(chain.with_fourth_ring().axes, np.append(chain.angles, draw(angles)))


def product(axes, degrees):
    total = Oracle.identity()
    for axis, angle in zip(axes, degrees, strict=True):
        total = total * Oracle.from_euler("xyz"[axis], angle, degrees=True)
    return total


def spin_from_rates(chain, rates):
    """Differentiate the product, on the vehicle's axes."""
    before, after = (product(chain.axes, chain.angles + way * 1e-5 * rates) for way in (-1, 1))
    return (before.inv() * after).as_rotvec(degrees=True) / 2e-5


@given(chains())
def test_the_last_frame_is_the_product_of_the_rings_and_neighbouring_axes_are_square(chain):
    assert chain.frames[-1] == pytest.approx(product(chain.axes, chain.angles).as_matrix(), abs=1e-12)
    assert np.diag(chain.joint_axes.T @ chain.joint_axes, 1) == pytest.approx(0, abs=1e-12)


@given(gimbals, st.floats(-90, 90) | st.sampled_from([0.0, 90.0]))
def test_three_rings_and_four_in_any_setting_give_the_pose(gimbal, outer_turn):
    three = RingChain.from_gimbal(gimbal)
    four = three.with_fourth_ring(outer_turn)
    assert three.as_gimbal(gimbal.convention) == gimbal
    assert (three.volume, three.is_locked) == (pytest.approx(gimbal.volume, abs=1e-9), gimbal.is_locked)
    assert four.angles[3] == pytest.approx(three.angles[2] + outer_turn)
    for chain in (three, four):
        assert product(chain.axes, chain.angles).as_matrix() == pytest.approx(
            gimbal.rotation.as_matrix(), abs=1e-9
        )


@given(chains(counts=(4,)))
def test_four_rings_lock_only_where_both_pairs_of_alternate_axes_are_in_line(chain):
    a, b, c, d = chain.joint_axes.T
    assert chain.volume**2 == pytest.approx(1 - (a @ c * (b @ d)) ** 2, abs=1e-12)


@pytest.mark.parametrize("convention", CONVENTIONS, ids=lambda each: each.name)
def test_four_rings_are_free_where_three_lock_and_lock_where_three_are_freest(convention):
    freest = RingChain.from_gimbal(Gimbal(convention, (20.0, 90.0 * convention.is_proper, 30.0)))
    locked = RingChain.from_gimbal(freest.as_gimbal(convention).locked())
    assert (locked.is_locked, locked.with_fourth_ring().volume) == (True, pytest.approx(1))
    assert (freest.volume, freest.with_fourth_ring(90).is_locked) == (pytest.approx(1), True)


@given(chains(), spins, st.floats(15, 180))
def test_no_rates_within_the_limit_cancel_more_of_the_vehicles_turning(chain, spin, limit):
    rates = chain.rates_for(spin, limit)
    jacobian = np.array([spin_from_rates(chain, each) for each in np.eye(len(rates))]).T
    best = lsq_linear(jacobian, spin, (-limit, limit), method="bvls").x
    assert np.abs(rates).max() <= limit
    assert np.linalg.norm(jacobian @ rates - spin) <= np.linalg.norm(jacobian @ best - spin) + 0.01


@given(chains(counts=(4,)).filter(lambda chain: chain.volume > 0.1))
def test_the_spare_motion_climbs_away_from_the_lock_and_turns_nothing(chain):
    rates = chain.rates_for(np.zeros(3), 180)
    assert spin_from_rates(chain, rates) == pytest.approx(0, abs=1e-4)
    before, after = (RingChain(chain.axes, chain.angles + way * 1e-4 * rates).volume for way in (-1, 1))
    # Along a projected gradient, det(J Jᵀ) grows as the square of the speed.
    assert (after**2 - before**2) / 1e-4 == pytest.approx(np.radians(rates @ rates) / 10, abs=1e-6)


@few_flights
@given(conventions, st.floats(2, 30), st.floats(15, 180))
def test_the_platform_is_dragged_only_while_a_motor_is_at_its_limit(convention, miss, limit):
    flight = fly(convention, PlatformPlan(miss, limit), 3)
    needed = BODY_RATE / np.sin(np.radians(miss))
    assert flight.error_left == 0 if needed <= limit else flight.error_left > 0 or needed < 1.2 * limit
    keeps_up = np.abs(flight.rates).max(axis=1) < 0.9 * limit
    assert np.abs(np.diff(flight.errors)[keeps_up[1:] & keeps_up[:-1]]).max(initial=0) < 0.01
    end = flight.at(12)
    true = Oracle.from_matrix(end.vehicle.as_matrix())
    misread = (true * product(end.rings.axes, end.rings.angles).inv()).magnitude()
    assert end.error == pytest.approx(np.degrees(misread), abs=1e-6 if end.error else 0.051)


@few_flights
@given(conventions, st.floats(0, 10))
def test_on_a_close_pass_four_rings_hold_the_platform_without_hurry(convention, miss):
    flight = fly(convention, PlatformPlan(miss, 20), 4)
    assert flight.errors.max() < 0.001
    assert np.abs(flight.rates).max() < 17


@pytest.mark.parametrize("plan", [PlatformPlan(), PlatformPlan(0.5, 180), PlatformPlan(5, 20)])
def test_the_error_is_right_to_the_tenth_that_is_shown(plan):
    assert fly(ZYX, plan, 3).errors == pytest.approx(fly(ZYX, plan, 3, 960).errors[::4], abs=0.02)


def test_straight_through_the_pole_only_the_middle_ring_turns():
    flight = fly(ZYX, PlatformPlan(0, 30), 3)
    assert flight.rates == pytest.approx(np.tile([0, BODY_RATE, 0], (241, 1)), abs=1e-3)


def test_the_pose_is_the_vehicles_and_its_quaternion_never_jumps():
    flight = PlatformFlight(Notation(), PlatformPlan())
    quats = np.array([flight.at(time).pose.quat for time in np.linspace(0, 12, 25)])
    assert np.sum(quats[1:] * quats[:-1], axis=1) == pytest.approx(np.cos(np.radians(7.5 / 2)))


def test_the_figures_that_the_lesson_quotes():
    text = built_in_lessons()["platform"].path.read_text(encoding="utf-8")
    assert f"It ends {fly(ZYX, PlatformPlan(10, 30), 3).error_left:.1f}° off" in text
    assert f"no ring passes {np.ceil(np.abs(fly(ZYX, PlatformPlan(10, 30), 4).rates).max()):g}°/s" in text
    three, four = (fly(ZYX, PlatformPlan(17.5, 120), count) for count in (3, 4))
    assert f"need only {np.abs(three.rates).max():.0f}°/s" in text
    assert (np.abs(four.rates).max(), min(chain.volume for chain in four.chains) < 0.1) == (120, True)
