"""The exercises, one function for each topic.

Homework is marked again from its seed, so neither the order of a function's throws nor what it picks from
may ever change. A better exercise is a new topic.
"""

from itertools import combinations, product

import numpy as np
from msgspec import convert
from msgspec.structs import replace

from rotviz.analysis.diagnosis.slips import (
    IN_RADIANS,
    INVERSE,
    NOT_HALVED,
    Outcome,
    Slip,
    work_angle_slips,
    work_quaternion_slips,
)
from rotviz.core.angles import wrap_degrees
from rotviz.core.euler import Convention
from rotviz.core.gimbal import Triple
from rotviz.core.rotation import Rotation
from rotviz.core.transform import vector_from_array
from rotviz.formats.forms import FORMS, Kind, euler_form
from rotviz.model.document.schema import (
    ExplainRecord,
    InterpolateRecord,
    NotationRecord,
    TurnRecord,
    word_from_member,
)
from rotviz.workspaces.learn.model.dice import Dice
from rotviz.workspaces.learn.model.exercise import Exercise, Written
from rotviz.workspaces.learn.model.schema import StepScene

QUAT, MATRIX, AXIS_ANGLE = FORMS["quat:wxyz"], FORMS["matrix"], FORMS["axis-angle:deg"]
ANGLES = FORMS["euler:intrinsic-zyx:deg"]
_ZYX = "intrinsic ZYX angles (yaw, pitch, roll)"
_ANY_BUT_MATRIX = frozenset({Kind.QUAT, Kind.EULER, Kind.AXIS_ANGLE, Kind.ROTVEC})
_ROW_BY_ROW = "The bottom left entry is −sin(pitch). The first column gives yaw, and the last row roll."
_REVERSED = Slip("product-order", "The factors have changed places. Rotations do not commute.")
# Degrees: well above what a marker allows, and no round number that noise could fall on either side of.
_LEAST_APART = 6.1


def ask_quaternion(dice: Dice) -> Exercise | None:
    # At 60°, 90° and 120° two slips, or a slip and the key, have the same numbers.
    axis = dice.axis((1, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1), (3, 4, 0), (1, 2, 2))
    degrees = dice.signed(30, 40, 50, 70, 80, 100, 110, 130, 140, 150)
    given = Written("turn", AXIS_ANGLE, (*axis, degrees))
    key, slips = Written.from_rotation("q", QUAT, given.rotation), tuple(work_quaternion_slips(axis, degrees))
    hint = "q = (cos θ/2, n sin θ/2), where n is the unit axis. You can type cos(20 deg) as it is."
    exercise = Exercise(
        "Write this turn as a unit quaternion.", (given,), key, hint, _explain(given, key), slips
    )
    return _keep_if_distinct(exercise)


def ask_axis_angle(dice: Dice) -> Exercise:
    axis = dice.axis((1, 0, 0), (1, 1, 0), (1, 1, 1), (3, 4, 0), (1, 2, 2))
    degrees = dice.pick((60, 90, 120, 180, 240, 270, 300))
    key = Written("turn", AXIS_ANGLE, (*axis, degrees))
    given = Written("q", QUAT, tuple(key.rotation.as_quat(order="wxyz", canonical=False).tolist()))
    question = "About which axis does this quaternion turn, and by how many degrees?"
    hint = "w = cos θ/2, and (x, y, z) points along the axis, which may have any length."
    return Exercise(
        question, (given,), key, hint, _explain(given, key), tuple(work_angle_slips(axis, degrees))
    )


def ask_matrix(dice: Dice) -> Exercise | None:
    axis, degrees = dice.turn()
    key = Written("turn", AXIS_ANGLE, (*axis, degrees))
    given = Written.from_rotation("R", MATRIX, key.rotation)
    question = "Which rotation is this matrix? Give its axis and its angle."
    hint = "The trace is 1 + 2 cos θ, and the axis points along (r32 − r23, r13 − r31, r21 − r12)."
    return _keep_if_distinct(
        Exercise(question, (given,), key, hint, _explain(given, key), (), _ANY_BUT_MATRIX)
    )


def ask_axis_angle_to_matrix(dice: Dice) -> Exercise:
    axis, degrees = dice.turn()
    given = Written("turn", AXIS_ANGLE, (*axis, degrees))
    key = Written.from_rotation("R", MATRIX, given.rotation)
    hint = "Each column is where a body axis ends up. R = I cos θ + [n]× sin θ + n nᵀ (1 − cos θ)."
    swapped = Slip("sine-cosine", "The two have changed places: the cosines are on the diagonal.")
    slips = (
        Outcome(swapped, Rotation.from_axis_angle(axis, 90 - degrees, degrees=True)),
        Outcome(IN_RADIANS, Rotation.from_axis_angle(axis, degrees)),
        _transpose(key),
    )
    return Exercise("Write this turn as a matrix.", (given,), key, hint, _explain(given, key), slips)


def ask_quaternion_to_matrix(dice: Dice) -> Exercise:
    given = Written.from_rotation("q", QUAT, dice.rotation())
    key = Written.from_rotation("R", MATRIX, given.rotation)
    hint = "r11 = 1 − 2(y² + z²), r21 = 2(xy + wz) and r12 = 2(xy − wz). The rest follow round x, y, z."
    slips = next(work_angle_slips(*_find_axis_and_degrees(given.rotation))), _transpose(key)
    return Exercise("Write this quaternion as a matrix.", (given,), key, hint, _explain(given, key), slips)


def ask_euler_to_matrix(dice: Dice) -> Exercise:
    given = Written("angles", ANGLES, dice.angles(30, 45, 60, 90, 120))
    key, hint = Written.from_rotation("R", MATRIX, given.rotation), "R = Rz(yaw)·Ry(pitch)·Rx(roll)."
    question = f"Write these {_ZYX} as a matrix."
    slips = _reverse_turns(given), _take_as_radians(given), _transpose(key)
    return Exercise(question, (given,), key, hint, _explain(given, key), slips)


def ask_euler_to_quaternion(dice: Dice) -> Exercise:
    given = Written("angles", ANGLES, dice.angles(60, 90, 120))
    key = Written.from_rotation("q", QUAT, given.rotation)
    hint = "Write each turn as a quaternion of its half angle, and multiply: q = qz(yaw) qy(pitch) qx(roll)."
    unhalved = Outcome(NOT_HALVED, ANGLES.read(np.multiply(given.values, 2)))
    slips = unhalved, _reverse_turns(given), _take_as_radians(given)
    return Exercise(
        f"Write these {_ZYX} as a unit quaternion.", (given,), key, hint, _explain(given, key), slips
    )


def ask_matrix_to_euler(dice: Dice) -> Exercise:
    key = Written("angles", ANGLES, dice.angles(30, 45, 60, 90, 120, 135, 150))
    given = Written.from_rotation("R", MATRIX, key.rotation)
    question = f"Find the {_ZYX} of this matrix."
    return Exercise(question, (given,), key, _ROW_BY_ROW, _explain(given, key), _miss_quadrants(key))


def ask_quaternion_to_euler(dice: Dice) -> Exercise:
    key = Written("angles", ANGLES, dice.angles(60, 90, 120))
    given = Written.from_rotation("q", QUAT, key.rotation)
    hint = (
        "sin(pitch) = 2(wy − xz), yaw = atan2(2(wz + xy), 1 − 2(y² + z²)), "
        "and roll = atan2(2(wx + yz), 1 − 2(x² + y²))."
    )
    question = f"Find the {_ZYX} of this quaternion."
    return Exercise(question, (given,), key, hint, _explain(given, key), _miss_quadrants(key))


def ask_product(dice: Dice) -> Exercise | None:
    left, right = (
        Written.from_rotation("p", QUAT, dice.rotation()),
        Written.from_rotation("q", QUAT, dice.rotation()),
    )
    p, q = left.rotation, right.rotation
    hint = "Multiply out, with i i = −1, i j = k, j k = i and k i = j. Swapped, each changes its sign."
    exercise = Exercise(
        "Multiply these quaternions: what is p q?",
        (left, right),
        Written.from_rotation("p q", QUAT, p @ q),
        hint,
        _explain_product(left, right),
        (Outcome(_REVERSED, q @ p),),
    )
    return _keep_if_distinct(exercise) if exercise.key.is_exact else None


def ask_inverse(dice: Dice) -> Exercise | None:
    rotation = dice.rotation() @ dice.rotation()
    if dice.pick((True, False)):
        given, key = (
            Written.from_rotation("q", QUAT, rotation),
            Written.from_rotation("q⁻¹", QUAT, rotation.inv()),
        )
        hint, solution = "Turn as far about the opposite axis.", _explain_product(key, given)
        same = Slip("not-inverted", "Yours is the same rotation again. Negating all four changes nothing.")
    else:
        given, key = (
            Written.from_rotation("R", MATRIX, rotation),
            Written.from_rotation("R⁻¹", MATRIX, rotation.inv()),
        )
        hint, solution = "RᵀR = I.", _compose(rotation, rotation.inv())
        same = Slip("not-inverted", "Yours is the same rotation again.")
    question = f"Which {'unit quaternion' if given.form is QUAT else 'matrix'} undoes this one?"
    legend = "The product of the two is no turn at all."
    exercise = Exercise(question, (given,), key, hint, solution, (Outcome(same, rotation),), legend=legend)
    return exercise if given.is_exact and _are_apart(rotation, rotation.inv()) else None


def ask_vector(dice: Dice) -> Exercise | None:
    turn, vector = dice.rotation(), dice.axis((1, 0, 0), (1, 2, 0), (2, 2, 0), (1, 2, 3), (2, 0, 4))
    given, turned = Written.from_rotation("q", QUAT, turn), turn.apply(vector)
    axis, degrees = _find_axis_and_degrees(turn)
    key = Written("q v q*", None, tuple(turned.tolist()))
    if np.allclose(turned, vector) or not key.is_exact:
        return None
    slips = Outcome(INVERSE, turn.inv()), next(work_angle_slips(axis, degrees))
    return Exercise(
        "Where does q take the vector v?",
        (given, Written("v", None, vector)),
        key,
        "Work out q v q*. Or find the axis: the part of v along it stays, and the rest turns by θ.",
        StepScene(
            pose=given.stated, workspace="explain", explain=ExplainRecord(topic="sandwich", probe=vector)
        ),
        slips,
    )


def ask_picture(dice: Dice) -> Exercise | None:
    angles = dice.signed(0, 45, 90, 135), dice.signed(0, 45), dice.signed(0, 45, 90)
    if sum(map(bool, angles)) < 2:
        return None
    key = Written("angles", ANGLES, angles)
    return Exercise(
        f"Read the {_ZYX} from the picture. Each is a multiple of 45°.",
        (key,),
        key,
        "The nose alone gives yaw and pitch. With z up, positive pitch lowers it. Orbit to see from above.",
        replace(_compose_angles(key, "chain"), compose_as="matrices"),
        is_pictured=True,
        legend="A is the yaw, B the pitch and C the roll.",
    )


def ask_extrinsic(dice: Dice) -> Exercise:
    axes = "".join(dice.shuffle(*"xyz"))
    convention = Convention(dice.pick((True, False)), axes)
    first, third = map(dice.signed, dice.shuffle(20, 45, 70, 90, 120, 150)[:2])
    given = Written(
        f"{convention.kind[:3]}.",
        euler_form(convention, degrees=True),
        (first, dice.signed(15, 30, 60), third),
    )
    key = Written(
        f"{convention.twin.kind[:3]}.", euler_form(convention.twin, degrees=True), given.values[::-1]
    )
    question = (
        f"These are {convention.title} angles. Give the same rotation as {convention.twin.title} angles."
    )
    hint = "Turns about the body's own axes come to the same as turns about the world's in the reverse order."
    return Exercise(
        question,
        (given,),
        key,
        hint,
        _compose_angles(key, "euler-both-ways"),
        legend="Both ways end in one pose.",
    )


def ask_frames(dice: Dice) -> Exercise | None:
    one, other = (
        Written.from_rotation("a", QUAT, dice.rotation()),
        Written.from_rotation("b", QUAT, dice.rotation()),
    )
    a, b = one.rotation, other.rotation
    slips = (
        Outcome(Slip("inverse", "Yours is A as seen from B."), b.inv() @ a),
        Outcome(
            Slip("product-order", "Yours is b a⁻¹: the turn from A to B on the world's axes."), b @ a.inv()
        ),
        Outcome(Slip("not-inverted", "Yours is a b. Going from the world into A takes a⁻¹."), a @ b),
    )
    exercise = Exercise(
        "The frames A and B have the orientations a and b in the world. What is B's orientation in A?",
        (one, other),
        Written.from_rotation("a⁻¹ b", QUAT, a.inv() @ b),
        "A vector goes from B to the world by b, and from there into A by a⁻¹.",
        _explain_product(Written.from_rotation("a⁻¹", QUAT, a.inv()), other),
        slips,
        legend="In the formulas, p is a⁻¹ and q is b.",
    )
    is_distinct = _are_apart(exercise.key.rotation, *(each.rotation for each in slips))
    return exercise if is_distinct and exercise.key.is_exact else None


def ask_ned(dice: Dice) -> Exercise:
    yaw, pitch, roll = dice.signed(20, 30, 60, 110, 150), dice.signed(10, 25, 40), dice.signed(5, 15, 35)
    given = Written("ENU", ANGLES, (yaw, pitch, roll))
    key = Written("NED", ANGLES, (wrap_degrees(90 - yaw), -pitch, roll))
    question = (
        f"These {_ZYX} are of a forward-left-up body in an east-north-up world. "
        "Give the same pose as forward-right-down in north-east-down."
    )
    swap, flip = (Rotation.from_axis_angle(axis, 180, degrees=True) for axis in ((1, 1, 0), (1, 0, 0)))
    slips = (
        Outcome(Slip("world-frame", "The same numbers are another pose on other axes."), given.rotation),
        Outcome(
            Slip("world-frame", "Yaw now counts from north, not from east."),
            ANGLES.read((-yaw, -pitch, roll)),
        ),
    )
    hint = "Yaw counted from east toward north, and now from north toward east. y changes wings; x stays."
    solution = replace(_compose(swap, given.rotation, flip), notation=NotationRecord(world="z-down"))
    legend = "A changes the world's axes, B is the given pose, and C changes the body's axes."
    return Exercise(question, (given,), key, hint, solution, slips, legend=legend)


def ask_lock(dice: Dice) -> Exercise:
    key = Written("angles", ANGLES, (dice.signed(30, 45, 60, 90, 120, 135, 150), dice.signed(90), 0.0))
    given = Written.from_rotation("R", MATRIX, key.rotation)
    question = f"This matrix is at the gimbal lock. Find any {_ZYX} for it."
    hint = "The bottom left entry is −sin(pitch). Choose roll = 0, and the middle column gives yaw."
    return Exercise(question, (given,), key, hint, _explain(given, key), _miss_quadrants(key))


def ask_slerp(dice: Dice) -> Exercise | None:
    def pick_quaternion(name: str) -> Written:
        sizes = dice.pick(((1, 0, 0, 0), (0.5, 0.5, 0.5, 0.5), (0.5**0.5, 0.5**0.5, 0, 0)))
        return Written(name, QUAT, tuple(map(dice.signed, dice.shuffle(*sizes))))

    start, end = pick_quaternion("p"), pick_quaternion("q")
    p, q = np.array(start.values), np.array(end.values)
    if not np.isclose(abs(p @ q), 0.5):
        return None
    near = q * np.sign(p @ q)
    long_way = Slip("long-way", "Where p·q is negative, go to −q instead. It is the same pose, and nearer.")
    way = InterpolateRecord(start=start.stated, end=end.stated, t=0.5, show_formula=True)
    return Exercise(
        "Slerp goes from p to q the short way. Which unit quaternion lies halfway?",
        (start, end),
        Written.from_rotation("mid", QUAT, QUAT.read(p + near)),
        "Halfway lies p + q, divided by its length. First check the sign of p·q.",
        StepScene(workspace="interpolate", interpolate=way),
        (Outcome(long_way, QUAT.read(p - near)),),
    )


def _keep_if_distinct(exercise: Exercise) -> Exercise | None:
    """Keep an exercise only if its key and each of its slips give a different rotation."""
    key, quat = exercise.key.rotation, QUAT.write(exercise.key.rotation)
    others = [key, key.inv(), *(each.rotation for each in exercise.slips)]
    misplaced = (QUAT.read(np.roll(quat, places)) for places in (1, -1))
    return exercise if all(_are_apart(each, *others) for each in misplaced) else None


def _are_apart(*rotations: Rotation) -> bool:
    return all(one.angle_to(other, degrees=True) > _LEAST_APART for one, other in combinations(rotations, 2))


def _find_axis_and_degrees(rotation: Rotation) -> tuple[Triple, float]:
    axis, degrees = rotation.as_axis_angle(degrees=True)
    return vector_from_array(axis), float(degrees)


def _reverse_turns(angles: Written) -> Outcome:
    slip = Slip("product-order", "Yours is roll, pitch, yaw from left to right. Yaw's factor comes first.")
    return Outcome(slip, Rotation.from_euler("extrinsic-zyx", angles.values, degrees=True))


def _take_as_radians(angles: Written) -> Outcome:
    return Outcome(IN_RADIANS, ANGLES.read(np.degrees(angles.values)))


def _transpose(matrix: Written) -> Outcome:
    slip = Slip("inverse", "Yours is the transpose: the body's axes belong in the columns, not in the rows.")
    return Outcome(slip, matrix.rotation.inv())


def _miss_quadrants(angles: Written) -> tuple[Outcome, ...]:
    """List what an arc tangent or an arc sine makes of a yaw or a roll beyond ±90°."""
    slip = Slip("sign", "An angle is in the wrong quadrant. Use atan2, which heeds both entries' signs.")
    choices = ((each, each - 180, 180 - each) if abs(each) > 90 else (each,) for each in angles.values)
    return tuple(Outcome(slip, ANGLES.read(each)) for each in product(*choices) if each != angles.values)


def _explain(given: Written, key: Written) -> StepScene:
    assert given.form
    assert key.form
    explain = ExplainRecord(source=word_from_member(given.form.kind), target=word_from_member(key.form.kind))
    scene = StepScene(pose=given.stated, workspace="explain", explain=explain)
    has_axis = {given.form.kind, key.form.kind} != {Kind.EULER, Kind.MATRIX}
    return scene if has_axis else replace(scene, hide=("rotation-axis",))


def _explain_product(left: Written, right: Written) -> StepScene:
    w, x, y, z = left.values
    explain = ExplainRecord(topic="product", step=3, p_wxyz=(w, x, y, z))
    return StepScene(pose=right.stated, workspace="explain", explain=explain)


def _compose(*factors: Rotation) -> StepScene:
    """Multiply matrices from left to right."""
    turns = (
        TurnRecord(axis=axis, angle_deg=degrees, about="body")
        for axis, degrees in map(_find_axis_and_degrees, factors)
    )
    return StepScene(workspace="compose", compose=tuple(turns), compose_as="matrices")


def _compose_angles(angles: Written, play: str) -> StepScene:
    """Make the three turns one after the other."""
    convention = angles.form and angles.form.convention
    assert convention
    about = "body" if convention.intrinsic else "world"
    turns = (
        convert({"axis": axis, "angle_deg": degrees, "about": about}, TurnRecord)
        for axis, degrees in zip(convention.axes, angles.values, strict=True)
    )
    return StepScene(pose=angles.stated, play=play, workspace="compose", compose=tuple(turns))
