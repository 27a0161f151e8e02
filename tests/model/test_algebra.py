"""The mathematics behind Hamilton's product, q v q*, the written product and the blends."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation as Oracle
from scipy.spatial.transform import Slerp

from rotviz.core.gimbal import Gimbal
from rotviz.model.animation import Playback
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import State
from rotviz.workspaces.compose.model import product_sheet
from rotviz.workspaces.compose.model.chain import Link, Turns
from rotviz.workspaces.compose.model.plays import make_both_orders
from rotviz.workspaces.explain.model.quaternion_sheets import write_product, write_sandwich
from rotviz.workspaces.explain.model.sandwich import Sandwich
from rotviz.workspaces.interpolate.model.blend_sheet import write_blend
from rotviz.workspaces.interpolate.model.interpolation import Ends, Interpolation, Method

NOTATION = Notation()
REST = Pose.identity(NOTATION.convention)
quick = settings(max_examples=60, derandomize=True, deadline=None)
numbers = st.integers(-20, 20).map(lambda tenths: tenths / 10)
vectors = st.tuples(numbers, numbers, numbers).filter(any)
quats = st.tuples(numbers, numbers, numbers, numbers).filter(any)
angles = st.integers(-48, 48).map(lambda steps: 15.0 * steps) | st.floats(-720, 720)
gimbals = st.tuples(angles, angles, angles).map(lambda each: Gimbal(NOTATION.convention, each))
poses = st.one_of(
    st.builds(REST.with_axis_angle, vectors, angles), quats.map(REST.with_quat), gimbals.map(REST.with_gimbal)
)


def near(expected):
    return pytest.approx(np.asarray(expected), abs=1e-8)


def values(sheet, step):
    return [equation.value for equation in sheet.steps[step].equations]


def times(p, q):
    """Multiply by way of the 2 × 2 complex matrices that behave as quaternions do."""
    left, right = (np.array([[w + 1j * x, y + 1j * z], [-y + 1j * z, w - 1j * x]]) for w, x, y, z in (p, q))
    return (left @ right)[0].view(float)


@quick
@given(quats, quats)
def test_every_step_of_the_product_comes_to_hamiltons(p, q):
    sheet = write_product(p, REST.with_quat(q), NOTATION)
    assert values(sheet, 1)[0] == near(times(p, q))
    assert np.array(values(sheet, 2)) == near(times(p, q))
    assert np.array(values(sheet, 3)) == near([times(p, q), times(q, p), [0, *2 * np.cross(p[1:], q[1:])]])


@quick
@given(vectors, poses)
def test_the_sandwich_uses_the_panels_q_and_turns_as_the_body_does(vector, pose):
    sandwich = Sandwich.from_pose(np.array(vector), pose)
    q, v = np.array(pose.quat) / np.linalg.norm(pose.quat), [0, *vector]
    turned = [0, *pose.rotation.to_scipy().apply(vector)]
    assert np.array(sandwich.stages) == near([v, times(q, v), turned])
    assert np.array(sandwich.negate().stages) == near([v, -times(q, v), turned])
    for each in (sandwich, sandwich.negate()):
        sheet = write_sandwich(each, pose, NOTATION)
        assert np.array(values(sheet, 2)) == near([q, v, times(q, v), turned])
        assert np.array(values(sheet, 3)) == near([times(q, v), -times(q, v), turned, turned])


@quick
@given(vectors, poses, st.floats(0, 2))
def test_the_two_turns_add_across_the_axis_and_cancel_along_it(vector, pose, progress):
    sandwich = Sandwich.from_pose(np.array(vector), pose, progress)
    first, second = (math.radians(share * sandwich.angle / 2) for share in sandwich.shares)
    now = sandwich.product(progress)
    if np.linalg.norm(sandwich.across) > 1e-4:
        assert sandwich.point_across(now) == near(1j * cmath.rect(1, first + second))
    if np.linalg.norm(sandwich.along) > 1e-4:
        start = 1j * np.sign(sandwich.axis @ vector)
        assert sandwich.point_along(now) == near(start * cmath.rect(1, first - second))


@quick
@given(st.lists(st.tuples(vectors, angles, st.booleans()), min_size=1, max_size=4), st.booleans())
def test_the_written_factors_multiply_to_the_whole_chain(turns, by_rows):
    whole = Oracle.identity()
    for axis, degrees, about_body in turns:
        turn = Oracle.from_rotvec(np.array(axis) / np.linalg.norm(axis) * degrees, degrees=True)
        whole = whole * turn if about_body else turn * whole
    notation = NOTATION.of_system("unreal") if by_rows else NOTATION
    sheet = product_sheet.write_product(tuple(Link(*turn) for turn in turns), notation)
    left, right, product = values(sheet, 0)
    assert left @ right == near(product)
    assert product == near(whole.as_matrix().T if by_rows else whole.as_matrix())
    p, q, forward, backward = values(sheet, 1)
    assert np.array([forward, backward]) == near([times(p, q), times(q, p)])
    assert Oracle.from_quat(forward, scalar_first=True).approx_equal(whole)


@quick
@given(st.lists(st.tuples(vectors, angles, st.booleans()), min_size=2, max_size=4), st.floats(0, 13))
def test_both_orders_are_written_as_the_two_bodies_come_to_stand(turns, time):
    state = State().with_parts(Turns(tuple(Link(*turn) for turn in turns)))
    play = make_both_orders(state[Turns].chain, state.notation)
    state = replace(state, playback=Playback(play, time, play.at(time), running=False))
    sheet, count = product_sheet.sheet_from_state(state), len(play.turns_begun(time))
    for order, matrix, quat in zip((turns, turns[::-1]), values(sheet, 0), values(sheet, 1), strict=True):
        whole = Oracle.identity()
        for axis, degrees, about_body in order[:count]:
            turn = Oracle.from_rotvec(np.array(axis) / np.linalg.norm(axis) * degrees, degrees=True)
            whole = whole * turn if about_body else turn * whole
        assert matrix == near(whole.as_matrix())
        assert Oracle.from_quat(quat, scalar_first=True).approx_equal(whole)


@quick
@given(gimbals, gimbals, st.floats(0, 1))
def test_each_blends_formula_comes_to_the_pose_on_show(start, end, share):
    ways = {method: Interpolation(NOTATION, Ends(start, end), method) for method in Method}
    results = {method: values(write_blend(way, share), 0) for method, way in ways.items()}
    for method in (Method.SLERP, Method.LONG_WAY, Method.NLERP):
        assert results[method][-1] == pytest.approx(np.array(ways[method].pose_at(share).quat), abs=1e-5)
    assert np.array(results[Method.EULER]) == near(ways[Method.EULER].pose_at(share).gimbal.angles)
    assert results[Method.MATRIX][-1].ravel() == near(ways[Method.MATRIX].pose_at(share).matrix)
    if ways[Method.SLERP].angle < 179:
        expected = Slerp([0, 1], Oracle.concatenate([start.rotation.to_scipy(), end.rotation.to_scipy()]))
        assert Oracle.from_quat(results[Method.SLERP][-1], scalar_first=True).approx_equal(expected(share))
