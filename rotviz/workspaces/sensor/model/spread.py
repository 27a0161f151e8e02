"""A stretch's mean and spread in words."""

from rotviz.analysis.statistics import Spread
from rotviz.core.gimbal import Gimbal
from rotviz.model.notation import Notation


def describe_spread(spread: Spread, notation: Notation) -> str:
    angle, mean = notation.angle_text, Gimbal.canonical(notation.convention, spread.mean)
    # A line may break between the angles, but not between a name and its number.
    angles = ", ".join(
        each.replace(" ", "\N{NO-BREAK SPACE}") for each in notation.gimbal_text(mean).split(", ")
    )
    about = ", ".join(angle(each, 2) for each in spread.about_axes_degrees)
    return (
        f"Mean of {spread.samples:,} sample{'s' * (spread.samples != 1)}: {angles}. "
        f"Spread {angle(spread.rms_degrees, 2)} rms ({about} about x, y, z), "
        f"{angle(spread.largest_degrees, 2)} at most."
    )
