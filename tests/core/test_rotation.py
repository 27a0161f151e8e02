import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation as Oracle
from scipy.spatial.transform import Slerp

from rotviz import Rotation
from rotviz.core.euler import CONVENTIONS

quats = st.lists(st.floats(-1, 1), min_size=4, max_size=4).filter(lambda q: np.linalg.norm(q) > 1e-3)
rotations = quats.map(lambda q: Rotation.from_quat(q, order="wxyz"))
# More than one chunk, and not a whole number of them.
PEER = Oracle.random(17_001, rng=0)
MANY = Rotation.from_scipy(PEER)


def test_every_representation_agrees_with_scipy():
    np.testing.assert_allclose(MANY.as_matrix(), PEER.as_matrix(), atol=1e-14)
    np.testing.assert_allclose(MANY.as_quat(order="xyzw"), PEER.as_quat(canonical=True), atol=1e-14)
    np.testing.assert_allclose(MANY.as_rotvec(degrees=True), PEER.as_rotvec(degrees=True), atol=1e-12)
    np.testing.assert_allclose(MANY.as_mrp(), PEER.as_mrp(), atol=1e-14)
    assert Rotation.from_gibbs(MANY.as_gibbs()).angle_to(MANY).max() < 1e-14
    for convention in CONVENTIONS:
        letters = convention.axes.upper() if convention.intrinsic else convention.axes
        np.testing.assert_allclose(
            MANY[:200].as_euler(convention.name), PEER[:200].as_euler(letters), atol=1e-12
        )


def test_algebra_agrees_with_scipy():
    vectors, weights = np.random.default_rng(0).normal(size=(len(MANY), 3)), np.arange(1, 21)
    assert (MANY @ MANY[::-1].inv()).to_scipy().approx_equal(PEER * PEER[::-1].inv()).all()
    for ours, theirs, given_vectors in [
        (MANY, PEER, vectors),
        (MANY[3], PEER[3], vectors),
        (MANY, PEER, vectors[0]),
    ]:
        np.testing.assert_allclose(ours.apply(given_vectors), theirs.apply(given_vectors), atol=1e-14)
    np.testing.assert_allclose(MANY.angle_to(MANY[0]), (PEER * PEER[0].inv()).magnitude(), atol=1e-14)
    assert MANY[:20].mean(weights).to_scipy().approx_equal(PEER[:20].mean(weights))
    fractions = np.linspace(0, 1, 7)
    assert MANY[0].slerp(MANY[1], fractions).to_scipy().approx_equal(Slerp([0, 1], PEER[:2])(fractions)).all()


@given(rotations, rotations, rotations)
def test_group_laws(a, b, c):
    assert ((a @ b) @ c).angle_to(a @ (b @ c)) < 5e-15
    assert (a @ a.inv()).angle_to(Rotation.identity()) == 0
    assert a.angle_to(b) == pytest.approx((c @ a).angle_to(c @ b), abs=5e-15)


@given(rotations)
def test_a_matrix_rounded_to_two_decimals_gives_its_nearest_rotation(rotation):
    rounded = rotation.as_matrix().round(2)
    left, _, right = np.linalg.svd(rounded)
    for found in (Rotation.from_matrix(rounded), Rotation.nearest_to(3 * rounded)):
        np.testing.assert_allclose(found.as_matrix(), left @ right, atol=1e-13)


def test_signs():
    negative = Rotation.from_quat([0.5, 0.5, 0.5, -0.5], order="xyzw")
    assert negative.as_quat(order="wxyz").tolist() == [0.5, -0.5, -0.5, -0.5]
    assert negative.as_quat(order="wxyz", canonical=False).tolist() == [-0.5, 0.5, 0.5, 0.5]
    half_turn = Rotation.from_quat([0, 0, -1, 0], order="wxyz")
    assert str(half_turn.as_quat(order="wxyz").tolist()) == "[0.0, 0.0, 1.0, 0.0]"
    assert half_turn.as_gibbs().tolist() == [0, np.inf, 0]


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Rotation.from_matrix(np.diag([1, 1, -1])), "Reflection"),
        (lambda: Rotation.from_matrix(1.02 * np.eye(3)), "Scale: a rotation times 1.02"),
        (lambda: Rotation.from_matrix(1e200 * np.eye(3)), "Scale"),
        (lambda: Rotation.from_matrix([[1, 0.1, 0], [0, 1, 0], [0, 0, 1]]), "Shear: columns x and y"),
        (lambda: Rotation.from_matrix([np.eye(3), np.zeros((3, 3))]), "index 1.*Zero"),
        (lambda: Rotation.from_matrix(np.eye(4)), r"3×3.*\(4, 4\)"),
        (lambda: Rotation.from_quat([0, 0, 0, 0], order="wxyz"), "zero"),
        (lambda: Rotation.from_quat([1, 0, 0, 0], order="wzyx"), "order"),
        (lambda: Rotation.from_rotvec([[0, 0, 0], [np.nan, 0, 0]]), "NaN.*index 1"),
        (lambda: Rotation.from_axis_angle([0, 0, 0], 1), "axis is zero"),
        (lambda: Rotation.from_euler("ZYX", [0, 0, 0]), "ambiguous.*intrinsic-zyx.*extrinsic-zyx"),
        (lambda: Rotation.from_euler("intrinsic-zzx", [0, 0, 0]), "no Euler convention"),
        (lambda: MANY[:2] @ MANY[:3], "2 and 3"),
        (lambda: MANY[:0].mean(), "at least one"),
        (lambda: MANY[:3].mean([1, 2]), "weight for each rotation: 3, not 2"),
        (lambda: MANY[:2].mean([1, -2]), "negative"),
        (lambda: Rotation.from_rotvec(np.ma.masked_equal([[0, 0, 1], [-999, 0, 0]], -999)), "masked"),
    ],
)
def test_what_is_no_rotation_is_refused_by_name(build, words):
    with pytest.raises(ValueError, match=words):
        build()


def test_a_batch_is_indexed_as_an_array_with_one_axis():
    is_large = MANY.magnitude() > 3
    assert MANY[np.where(is_large)].approx_equal(PEER[is_large]).all()
    for index in (np.s_[0, 1], np.s_[:, 0], None):
        with pytest.raises(IndexError, match="one axis"):
            MANY[index]


def test_numbers_in_place_of_a_rotation_are_refused_by_name():
    with pytest.raises(TypeError, match="apply"):
        MANY[0] @ np.ones(3)
    with pytest.raises(TypeError, match="SciPy Rotation, not list"):
        Rotation.from_scipy([0, 0, 0, 1])


def test_it_behaves_as_a_value():
    source = np.array([1.0, 0, 0, 0])
    rotation = Rotation.from_quat(source, order="wxyz")
    source[1] = rotation.as_quat(order="wxyz", canonical=False)[1] = 9
    assert pickle.loads(pickle.dumps(rotation)).as_rotvec().tolist() == [0, 0, 0]
    assert MANY[:0].as_matrix().shape == (0, 3, 3)
    assert MANY[:1].as_euler("INTRINSIC-ZYX").shape == (1, 3)


def test_importing_loads_neither_qt_nor_scipy():
    code = "import rotviz, sys; sys.exit(bool({'PySide6', 'scipy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
