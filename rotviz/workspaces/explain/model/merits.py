"""What each representation is good and bad at."""

from dataclasses import dataclass

from rotviz.formats.forms import Kind


@dataclass(frozen=True)
class Merits:
    strengths: tuple[str, str, str]
    weaknesses: tuple[str, str, str]


MERITS = {
    Kind.EULER: Merits(
        (
            "Three numbers, each easy to picture",
            "Any three angles are a rotation",
            "They match a real gimbal's joints",
        ),
        (
            "At the lock, two angles do one job",
            "24 conventions look just alike",
            "Awkward to chain, and blending them wanders off the short way",
        ),
    ),
    Kind.MATRIX: Merits(
        (
            "Exactly one for each rotation",
            "Shows the body's axes directly",
            "Turns vectors and chains by plain multiplication",
        ),
        (
            "Nine numbers, bound by six conditions",
            "Rounding builds up as scale and shear",
            "Blending entries distorts the body",
        ),
    ),
    Kind.QUAT: Merits(
        ("No pose is singular", "Cheap to chain and to renormalise", "Slerp blends two at a steady rate"),
        (
            "q and −q are the same rotation",
            "Hard to picture from the numbers",
            "Libraries differ on where w goes",
        ),
    ),
    Kind.AXIS_ANGLE: Merits(
        (
            "One turn that a hand can show",
            "The angle is the size of the rotation",
            "Scale the angle for part of the turn",
        ),
        (
            "With no turn, the axis is undefined",
            "At a half turn, two axes are right",
            "Chaining needs another form",
        ),
    ),
}
