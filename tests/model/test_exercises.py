"""Exercises against SciPy: their keys, their spellings, and the slips that their marker names."""

import hashlib
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation as Oracle

from rotviz.analysis.diagnosis.slips import TITLES
from rotviz.core.errors import NotARotationError
from rotviz.formats.expression import evaluate
from rotviz.model.state import Layer
from rotviz.workspaces.learn.model.marking import mark_answer
from rotviz.workspaces.learn.model.topics import TOPICS, make_exercise
from rotviz.workspaces.scenes import state_from_record

SEEDS = range(12)
SWAP, FLIP = Oracle.from_matrix([[0, 1, 0], [1, 0, 0], [0, 0, -1]]), Oracle.from_euler("x", np.pi)


def letters(form):
    return form.convention.axes.upper() if form.convention.intrinsic else form.convention.axes


def printed(written):
    """What the student sees, read without the product's own rotations."""
    numbers = np.array([evaluate(cell).value for row in written.rows for cell in row])
    match written.form and written.form.kind.value:
        case "quat":
            return Oracle.from_quat(numbers, scalar_first=True)
        case "matrix":
            return Oracle.from_matrix(numbers.reshape(3, 3))
        case "euler":
            return Oracle.from_euler(letters(written.form), numbers, degrees=True)
        case "axis-angle":
            return Oracle.from_rotvec(numbers[:3] / np.linalg.norm(numbers[:3]) * numbers[3], degrees=True)
    return numbers


def solve(topic, exercise):
    return {
        "product": lambda p, q: p * q,
        "inverse": lambda r: r.inv(),
        "vector": lambda r, v: r.apply(v),
        "frames": lambda a, b: a.inv() * b,
        "ned": lambda r: SWAP * r * FLIP,
        "slerp": lambda p, q: p * (p.inv() * q) ** 0.5,
    }.get(topic, lambda r: r)(*map(printed, exercise.givens))


def numbers_of(answer, form):
    match form and form.kind.value:
        case "quat":
            return answer.as_quat(scalar_first=True)
        case "matrix":
            return answer.as_matrix().ravel()
        case "euler":
            return answer.as_euler(letters(form), degrees=True)
        case "axis-angle":
            return [*answer.as_rotvec() / answer.magnitude(), np.degrees(answer.magnitude())]
    return answer


def typed(numbers, decimals=4):
    return " ".join(f"{number:.{decimals}f}" for number in numbers)


def cases(topic):
    return [make_exercise(topic, seed) for seed in SEEDS]


@pytest.mark.filterwarnings("ignore:Gimbal lock")
@pytest.mark.parametrize("topic", TOPICS)
def test_the_answer_to_what_is_printed_counts_at_two_decimals_and_one_a_little_off_does_not(topic):
    nudge = Oracle.from_rotvec(np.array([2, 3, 6]) / 7 * 4, degrees=True)
    for exercise in cases(topic):
        answer, form = solve(topic, exercise), exercise.key.form
        assert mark_answer(exercise, typed(numbers_of(answer, form), 2)).right
        assert mark_answer(exercise, exercise.key.text).right
        near = nudge * answer if form else answer + 0.1
        mark = mark_answer(exercise, typed(numbers_of(near, form)))
        assert (mark.right, mark.mistake) == (False, None)
        assert not form or (mark.off_deg == pytest.approx(4, abs=0.02) and "° off" in mark.message)
        assert "." not in "".join(each.text for each in exercise.givens)
        assert {each.slip.cause for each in exercise.slips} <= set(TITLES)


def test_a_seed_gives_the_same_exercise_for_ever():
    """Homework that is already out is marked from its seeds. Never change a digest: add a topic."""
    digests = {}
    for topic in TOPICS:
        exercises = [make_exercise(topic, seed) for seed in (*range(30), 2**63 - 1)]
        text = " ".join(each.text for exercise in exercises for each in (*exercise.givens, exercise.key))
        digests[topic] = hashlib.sha256(text.encode()).hexdigest()[:8]
        assert len({exercise.key.text for exercise in exercises}) > 12
    assert digests == {
        "picture": "36e92012",
        "quaternion": "903033cc",
        "axis-angle": "4b09ed35",
        "axis-angle-matrix": "8daa5f54",
        "matrix": "514a0875",
        "quaternion-matrix": "249a29de",
        "euler-matrix": "a680f4e5",
        "matrix-euler": "3147066b",
        "euler-quaternion": "71bb2ea1",
        "quaternion-euler": "5a0248f4",
        "extrinsic": "a96e0e70",
        "lock": "a4b327d6",
        "product": "0c2638f7",
        "inverse": "fec28c1a",
        "vector": "9e69f3cf",
        "frames": "700254a8",
        "ned": "7f99791a",
        "slerp": "4b3e976f",
    }


@pytest.mark.parametrize("topic", ["quaternion", "matrix", "product"])
def test_no_two_slips_of_a_fixed_topic_coincide(topic):
    for seed in range(60):
        exercise = make_exercise(topic, seed)
        key = solve(topic, exercise)
        wrong = {"inverse": key.inv(), "order": Oracle.from_quat(key.as_quat(), scalar_first=True)}
        if topic == "product":
            wrong["product-order"] = printed(exercise.givens[1]) * printed(exercise.givens[0])
        if topic == "quaternion":
            *axis, degrees = exercise.givens[0].values
            n, half = np.divide(axis, np.linalg.norm(axis)), np.radians(degrees) / 2
            wrong["half-angle"] = key * key
            wrong["sine-cosine"] = Oracle.from_quat([*n * np.cos(half), np.sin(half)])
            wrong["unit"] = Oracle.from_rotvec(n * degrees)
        for cause, rotation in wrong.items():
            text = "w={:.3f} x={:.3f} y={:.3f} z={:.3f}".format(*rotation.as_quat(scalar_first=True))
            assert [slip.cause for slip in mark_answer(exercise, text).slips] == [cause]
        assert all((a * b.inv()).magnitude() > 0.1 for a, b in combinations([key, *wrong.values()], 2))


def test_every_right_answer_counts():
    for exercise in cases("matrix-euler"):
        yaw, pitch, roll = exercise.key.values
        assert mark_answer(exercise, f"{yaw + 180} {180 - pitch} {roll - 180}").right
        assert mark_answer(exercise, f"roll={roll}°, pitch={pitch}°, yaw={yaw - 360}°").right
        assert mark_answer(exercise, f"{yaw}*pi/180, {pitch}°, {roll}").right
    for exercise in cases("lock"):
        yaw, pitch, _ = exercise.key.values
        assert mark_answer(exercise, f"{yaw + 17 * np.sign(pitch)} {pitch} 17").right
        assert not mark_answer(exercise, f"{yaw - 17 * np.sign(pitch)} {pitch} 17").right
    for exercise in cases("axis-angle"):
        x, y, z, degrees = exercise.key.values
        assert mark_answer(exercise, f"{360 - degrees}° about ({-2 * x}, {-2 * y}, {-2 * z})").right
    for exercise in cases("product"):
        w, x, y, z = exercise.key.values
        for text in (
            typed([-w, -x, -y, -z]),
            f"{w:.3f} {x:+.3f}i {y:+.3f}j {z:+.3f}k",
            f"quat:xyzw {typed([x, y, z, w])}",
        ):
            assert mark_answer(exercise, text).right, text
    for exercise in cases("vector"):
        x, y, z = exercise.key.values
        for text in (
            f"v = [{x:.3f}; {y:.3f}; {z:.3f}]",
            f"({2 * x:.3f}, {2 * y:.3f}, {2 * z:.3f})/2",
            f"z={z:.3f} y={y:.3f} x={x:.3f}",
            f"{x:.3f}i {y:+.3f}j {z:+.3f}k",
            typed([0, x, y, z]),
        ):
            assert mark_answer(exercise, text).right, text


def test_slips_in_angles_matrices_and_vectors_are_named():
    def causes(exercise, numbers):
        return [slip.cause for slip in mark_answer(exercise, typed(numbers, 3)).slips]

    for exercise in cases("ned"):
        yaw, pitch, roll = exercise.key.values
        assert causes(exercise, [yaw, -pitch, roll]) == ["sign"]
        assert causes(exercise, np.radians([yaw, pitch, roll])) == ["unit"]
        assert causes(exercise, [roll, pitch, yaw]) == ["order"]
        assert causes(exercise, exercise.givens[0].values) == ["world-frame"]
    for exercise in cases("extrinsic"):
        assert "order" in causes(exercise, exercise.givens[0].values)
    for exercise in cases("euler-matrix"):
        matrix = np.reshape(exercise.key.values, (3, 3))
        assert "inverse" in causes(exercise, matrix.T.ravel())
        reversed_product = Oracle.from_euler("zyx", exercise.givens[0].values, degrees=True).as_matrix()
        assert causes(exercise, reversed_product.ravel())[0] == "product-order"
        matrix.flat[np.abs(matrix).argmax()] *= -1
        mark = mark_answer(exercise, typed(matrix.ravel()))
        assert (mark.mistake, mark.off_deg, "not a rotation" in mark.message) == ("sign", None, True)
    for exercise in cases("vector"):
        turn, vector = map(printed, exercise.givens)
        assert causes(exercise, turn.inv().apply(vector))[0] == "inverse"
    for exercise in cases("slerp"):
        p, q = (np.array(each.values) for each in exercise.givens)
        assert causes(exercise, p - q * np.sign(p @ q))[0] == "long-way"
        assert causes(exercise, (p + q * np.sign(p @ q)) / 2) == ["length"]


def test_a_calculator_left_in_radians_is_named():
    for topic in ("euler-matrix", "euler-quaternion", "axis-angle-matrix"):
        for exercise in cases(topic):
            given = exercise.givens[0]
            if topic.startswith("euler"):
                wrong = Oracle.from_euler("ZYX", given.values)
            else:
                wrong = Oracle.from_rotvec(printed(given).as_rotvec(degrees=True))
            mark = mark_answer(exercise, typed(numbers_of(wrong, exercise.key.form)))
            assert "unit" in [slip.cause for slip in mark.slips], exercise.prompt


@pytest.mark.parametrize("topic", ["euler-matrix", "quaternion-matrix", "axis-angle-matrix"])
def test_a_transposed_matrix_is_called_that(topic):
    for exercise in cases(topic):
        mark = mark_answer(exercise, typed(solve(topic, exercise).as_matrix().T.ravel()))
        assert mark.right or any("transpose" in slip.advice for slip in mark.slips)


@pytest.mark.parametrize("topic", ["matrix-euler", "quaternion-euler", "lock"])
@pytest.mark.parametrize(("forth", "back"), [(np.tan, np.arctan), (np.sin, np.arcsin)])
def test_an_angle_in_the_wrong_quadrant_is_named(topic, forth, back):
    wide = [each for each in cases(topic) if np.abs(each.key.values).max() > 90]
    assert wide
    for exercise in wide:
        angles = np.degrees(back(forth(np.radians(exercise.key.values))))
        assert "quadrant" in mark_answer(exercise, typed(angles, 1)).message


@pytest.mark.parametrize("topic", ["axis-angle", "matrix"])
def test_an_angle_before_its_axis_is_named(topic):
    for exercise in cases(topic):
        assert "angle last" in mark_answer(exercise, typed(np.roll(exercise.key.values, 1))).message


def test_the_given_rotation_is_not_also_called_the_inverse_of_its_inverse():
    for exercise in cases("inverse"):
        causes = [slip.cause for slip in mark_answer(exercise, typed(exercise.givens[0].values)).slips]
        assert (causes[0], "inverse" in causes) == ("not-inverted", False)


def test_a_degree_sign_that_is_missing_in_one_place_is_named():
    for exercise in cases("quaternion"):
        *axis, degrees = exercise.givens[0].values
        sines = ", ".join(f"{n:.4f}*sin({degrees:g}/2 deg)" for n in np.divide(axis, np.linalg.norm(axis)))
        assert mark_answer(exercise, f"cos({degrees / 2:g}°), {sines}").right
        assert mark_answer(exercise, f"cos({degrees / 2:g}), {sines}").mistake == "unit"


def test_a_slip_is_seldom_named_for_an_unrelated_answer():
    for topic in ("quaternion", "matrix-euler", "euler-matrix"):
        exercise = make_exercise(topic, 1)
        guesses = (typed(numbers_of(each, exercise.key.form)) for each in Oracle.random(60, rng=1))
        assert not any(mark_answer(exercise, guess).slips for guess in guesses)


@pytest.mark.parametrize("topic", [t for t in TOPICS if t not in ("picture", "inverse", "vector", "ned")])
def test_what_is_given_is_no_answer_even_with_its_form_stated(topic):
    for exercise in cases(topic):
        first = exercise.givens[0]
        try:
            assert not mark_answer(exercise, f"{first.form.name} {typed(first.values)}").right
        except NotARotationError as error:
            assert exercise.how_to_answer in error.message  # noqa: PT017


def test_the_working_is_not_left_to_the_marker():
    for exercise in cases("product"):
        p, q = (each.text for each in exercise.givens)
        sums = ["({:.3f} {:+.3f}i {:+.3f}j {:+.3f}k)".format(*each.values) for each in exercise.givens]
        for text in (f"{p} * {q}", "".join(sums), f"inv({q})"):
            with pytest.raises(NotARotationError, match="Work that out first"):
                mark_answer(exercise, text)


@given(st.sampled_from(list(TOPICS)), st.text("0123456789 ,;.-/()[]ijkwxyz=√°e", max_size=30))
def test_any_text_is_marked_or_refused(topic, text):
    try:
        assert mark_answer(make_exercise(topic, 0), text).message
    except NotARotationError as error:
        assert error.message  # noqa: PT017


@pytest.mark.parametrize("topic", TOPICS)
def test_the_worked_solution_is_on_the_exercises_own_numbers(topic):
    for exercise in cases(topic)[:4]:
        state, scene = state_from_record(exercise.solution), exercise.solution
        shown, key = state.pose.rotation.to_scipy(), solve(topic, exercise)
        if scene.explain.topic == "product":
            shown = Oracle.from_quat(scene.explain.p_wxyz, scalar_first=True) * shown
        if topic == "vector":
            assert shown.apply(scene.explain.probe) == pytest.approx(key)
        else:
            assert (shown if topic == "inverse" else shown * key.inv()).magnitude() < 1e-9


def test_a_solution_draws_the_rotations_axis_only_where_its_formulas_have_one():
    for topic, hidden in (("matrix-euler", True), ("euler-matrix", True), ("matrix", False)):
        state = state_from_record(make_exercise(topic, 0).solution)
        assert (Layer.ROTATION_AXIS in state.view.hidden) == hidden


def test_a_right_answer_with_other_numbers_than_the_keys_is_told_why_it_counts():
    product, angles = make_exercise("product", 0), make_exercise("matrix-euler", 0)
    yaw, pitch, roll = angles.key.values
    assert "negative of p q" in mark_answer(product, typed(np.negative(product.key.values))).message
    assert "other angles" in mark_answer(angles, typed([yaw + 180, 180 - pitch, roll + 180])).message
    assert {mark_answer(each, each.key.text).message for each in (product, angles)} == {"Right."}


@pytest.mark.parametrize(("text", "found"), [("1", "1 number"), ("1 0 0", "3 numbers")])
def test_too_few_numbers_are_counted_in_plain_words(text, found):
    with pytest.raises(NotARotationError, match=rf"^Found {found}\. Give w, x, y, z\.$"):
        mark_answer(make_exercise("product", 0), text)
