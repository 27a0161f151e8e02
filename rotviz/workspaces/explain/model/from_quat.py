"""From a quaternion, which is also the way through for the conversions that have no safe direct one."""

import math

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.quaternion import canonical
from rotviz.core.rotation import Rotation
from rotviz.model.algebra.formula import ONE, TWO, Formula, atan2, cross_sign, matrix, norm, symbol, wrap
from rotviz.model.algebra.precision import NOISE, UNIT_TOLERANCE
from rotviz.model.algebra.symbols import AXIS, QUAT, THETA, angle_symbol
from rotviz.model.algebra.worksheet import Equation, Worksheet
from rotviz.model.pose import Numbers, Pose
from rotviz.workspaces.explain.model.outcomes import canonical_gimbal, euler_results, matrix_result


def give_quat(sheet: Worksheet, pose: Pose) -> Rotation:
    if not any(pose.quat):
        sheet.caveat = "A zero quaternion is no rotation: these are the last valid numbers."
        sheet.give(QUAT, pose.rotation.as_quat(order="wxyz"))
        return pose.rotation
    give_unit(sheet, tuple(sheet.in_quat_order(QUAT)), tuple(sheet.in_quat_order(pose.quat)), "quaternion")
    return Rotation.from_quat(pose.quat, order="wxyz")


def give_unit(sheet: Worksheet, names: tuple[Formula, ...], typed: Numbers, what: str) -> None:
    """Give the sheet a unit vector, with a step that normalises it if it was typed at another length."""
    if abs(math.hypot(*typed) - 1) <= UNIT_TOLERANCE:
        sheet.give(names, typed)
        return
    raw, length = [symbol(f"{name.key}′", f"{{{name.latex}}}'") for name in names], symbol("ℓ", r"\ell")
    sheet.give(raw, typed)
    measured = sheet.let(length, norm(*raw))
    scaled = [sheet.let(name, part / length) for name, part in zip(names, raw, strict=True)]
    sheet.step("Normalise", f"The typed {what}, marked ′, is not of length 1.", [measured], scaled)


def quat_to_matrix(sheet: Worksheet, rotation: Rotation) -> None:
    w, *vector = QUAT
    x, y, z = vector
    products = ([x.squared, y.squared, z.squared], [x * y, x * z, y * z], [w * x, w * y, w * z])
    columns = [[Equation(None, each, each.evaluate(sheet.values)) for each in three] for three in products]
    sheet.step("Products", "Nine products are all that it takes: no sine or cosine.", *columns)

    def entry(row: int, column: int) -> Formula:
        if row == column:
            first, second = (part.squared for axis, part in enumerate(vector) if axis != row)
            return ONE - TWO * (first + second)
        sign = cross_sign(row, column) * (-1 if sheet.notation.transposed else 1)
        pair = vector[min(row, column)] * vector[max(row, column)]
        return TWO * (pair + (w * vector[3 - row - column]).with_sign(sign))

    formula = matrix([[entry(row, column) for column in range(3)] for row in range(3)])
    caption = "Turning each world axis v by q v q* gives the body's three axes."
    sheet.step("Matrix", caption, [matrix_result(sheet, formula, rotation)])
    sheet.branches.append(
        "One formula serves every pose. Each term has two factors of q, so −q gives the same."
    )


def quat_to_axis_angle(sheet: Worksheet, pose: Pose) -> None:
    w, *vector = QUAT
    quat = np.array([sheet.values[part.key] for part in QUAT])
    length = math.hypot(*quat[1:])
    is_turn = length > NOISE
    # A conversion that came this way has settled the sign already, and so has a panel past a half turn.
    sign = 1 if sheet.branches or pose.angle > 180 else _note_canonical_sign(sheet, quat)
    axis, angle = sign * quat[1:] / (length or 1), math.degrees(2 * math.atan2(length, sign * quat[0]))
    sine = symbol("s")
    size = sheet.let(sine, norm(*vector))
    turned = sheet.result(THETA, TWO * atan2(sine, w.with_sign(sign)), angle)
    parts = [
        sheet.result(name, part.with_sign(sign) / sine, value) if is_turn else sheet.result(name, None, kept)
        for name, part, value, kept in zip(AXIS, vector, axis, pose.direction, strict=True)
    ]
    caption = "The vector part points along the axis n, and its length s is sin(θ/2)."
    sheet.step("Angle and axis", caption, [size, turned, *parts])
    if not is_turn:
        turn = "No turn" if angle < 180 else "A whole turn"
        sheet.branches.append(f"{turn}: with s = 0 any axis will do, so the last is kept.")
    elif abs(quat[0]) < NOISE:
        sheet.branches.append("A half turn: n and −n are both right.")
    else:
        sheet.branches.append("Neither no turn nor a half turn: the axis is unique.")


def _note_canonical_sign(sheet: Worksheet, quat: Floats) -> int:
    """Return the sign that makes this quaternion the canonical one of q and −q."""
    sign = 1 if canonical(quat) @ quat > 0 else -1
    if quat[0] == 0:
        sheet.branches.append("w = 0, so the first non-zero part is made positive.")
    elif abs(quat[0]) < NOISE:
        sheet.branches.append("w = 0 but for rounding, so either sign will do.")
    elif sign < 0:
        sheet.branches.append("w was negative, so all four signs are flipped.")
    else:
        sheet.branches.append("w > 0, so the signs stay.")
    return sign


def quat_to_euler(sheet: Worksheet, rotation: Rotation) -> None:
    """Write out the method of `euler_from_quat`, with its two complex numbers as points of a plane."""
    convention, gimbal = sheet.notation.convention, canonical_gimbal(sheet, rotation)
    i, j, _ = convention.factors
    w, qi, qj, qk = QUAT[0], QUAT[1 + i], QUAT[1 + j], QUAT[4 - i - j].with_sign(convention.parity)
    a, b, c, d = points = [symbol(letter) for letter in "abcd"]
    parts = (w, qi, qj, qk) if convention.is_proper else (w + qj, qi + qk, w - qj, qi - qk)
    coordinates = [sheet.let(name, part) for name, part in zip(points, parts, strict=True)]

    sum_size, gap_size = symbol("ρ₁", r"\rho_{1}"), symbol("ρ₂", r"\rho_{2}")
    half_sum, half_gap = angle_symbol("σ"), angle_symbol("δ")
    polar = [sheet.let(sum_size, norm(a, b)), sheet.let(gap_size, norm(c, d))]
    outer, middle, inner = convention.outer_to_inner
    inner_sign = 1 if convention.is_proper else convention.parity
    if not gimbal.is_locked:
        polar += [sheet.let(half_sum, atan2(b, a)), sheet.let(half_gap, atan2(d, c))]
        difference = half_sum - half_gap if inner_sign > 0 else half_gap - half_sum
        formulas = {outer: wrap(half_sum + half_gap), inner: wrap(difference)}
        source = "Directions σ and δ of step {} give the outer angles"
    elif polar[0].value > polar[1].value:
        polar.append(sheet.let(half_sum, atan2(b, a)))
        formulas = {0: wrap(TWO * half_sum).with_sign(1 if convention.intrinsic else inner_sign)}
        source = "Direction σ of step {} alone gives one outer angle"
    else:
        polar.append(sheet.let(half_gap, atan2(d, c)))
        formulas = {0: wrap(TWO * half_gap).with_sign(1 if convention.intrinsic else -inner_sign)}
        source = "Direction δ of step {} alone gives one outer angle"
    height, helpers = symbol("h"), []
    if convention.is_proper:
        formulas[middle] = TWO * atan2(gap_size, sum_size)
    else:
        helpers.append(
            sheet.let(height, TWO * (w * qj + (qi * QUAT[4 - i - j]).with_sign(convention.parity)))
        )
        formulas[middle] = atan2(height, sum_size * gap_size)
    caption = "q splits into two points, (a, b) and (c, d). At the lock, one is the origin."
    sheet.step("Two points", caption, coordinates, polar)
    half = "180°" if sheet.notation.degrees else "π"
    caption = f"{source.format(len(sheet.steps))}, wrapped to ±{half}."
    sheet.step("Angles", caption, [*helpers, *euler_results(sheet, formulas, gimbal)])
