"""What to check of a rotation's numbers, applied to the ones that the panels hold."""

import math
from dataclasses import dataclass
from enum import Enum

from rotviz.formats.numbers import brief
from rotviz.model.algebra.precision import NOISE, UNIT_TOLERANCE, number_text
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose


class Grade(Enum):
    MET = "✓"
    TOLERATED = "!"  # still denotes a rotation, though not in the usual form
    FAILED = "✗"


@dataclass(frozen=True)
class Check:
    key: str
    rule: str
    reading: str
    grade: Grade
    number: str = ""  # the field whose number it reads out


def list_checks(pose: Pose, notation: Notation) -> list[Check]:
    report, w = pose.matrix_report, pose.quat[0]
    det, skew, is_rotation = report.determinant, report.orthogonality, report.is_rotation
    norm, length = math.hypot(*pose.quat), math.hypot(*pose.axis)
    return [
        Check("det", "det R = 1", _near_one(det), _grade(det - 1, is_rotation)),
        Check("orthogonality", "‖RᵀR − I‖ = 0", _size(skew), _grade(skew, is_rotation)),
        Check("norm", "‖q‖ = 1", _near_one(norm), _grade(norm - 1, norm > 0)),
        Check(
            "sign", "usually w ≥ 0", number_text(w), Grade.MET if w > -NOISE else Grade.TOLERATED, "quat.w"
        ),
        Check("axis", "‖axis‖ = 1", _near_one(length), _grade(length - 1, length > 0 or pose.angle == 0)),
        Check(
            "angle",
            f"usually 0 to {'180°' if notation.degrees else 'π'}",
            notation.angle_text(pose.angle, 2),
            Grade.MET if 0 <= pose.angle <= 180 + 1e-11 else Grade.TOLERATED,
            "axis.angle",
        ),
    ]


def _grade(error: float, is_rotation: bool) -> Grade:
    if abs(error) <= UNIT_TOLERANCE:
        return Grade.MET
    return Grade.TOLERATED if is_rotation else Grade.FAILED


def _size(error: float) -> str:
    if math.isnan(error):
        return "too large"
    return "0" if error <= UNIT_TOLERANCE else brief(error, 2)


def _near_one(value: float) -> str:
    """Format a value that should be 1, never rounding it to 1."""
    gap = abs(value - 1)
    if gap <= UNIT_TOLERANCE:
        return "1"
    if gap < 1e-4:
        return f"1 {'+' if value > 1 else '−'} {brief(gap, 2)}"
    return "too large" if math.isnan(value) else number_text(value)
