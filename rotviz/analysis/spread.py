"""The mean of a stretch of rotations, and how far they stray from it."""

from typing import NamedTuple

import numpy as np

from rotviz.core.rotation import Rotation


class Spread(NamedTuple):
    samples: int
    mean: Rotation
    rms_degrees: float  # of the angle between each rotation and the mean
    largest_degrees: float
    about_axes_degrees: tuple[float, float, float]  # the root mean square about the mean body's x, y and z


def spread(rotations: Rotation) -> Spread:
    """Measure the spread of a batch that is not empty, such as `track.rotations[first : last + 1]`."""
    mean = rotations.mean()
    squares = (mean.inv() @ rotations).as_rotvec(degrees=True) ** 2
    x, y, z = np.sqrt(squares.mean(axis=0)).tolist()
    squared_angles = squares.sum(axis=1)
    return Spread(
        len(rotations),
        mean,
        float(np.sqrt(squared_angles.mean())),
        float(np.sqrt(squared_angles.max())),
        (x, y, z),
    )
