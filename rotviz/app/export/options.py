"""What can be asked of an export. Free of Qt, so that the command line can list it."""

from dataclasses import dataclass, field
from enum import Enum

FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF drawing", ".gif": "GIF animation"}
SIDE_RANGE = (200, 8000)
_SIZES = {".png": (1600, 1200), ".svg": (900, 750), ".pdf": (900, 750), ".gif": (560, 500)}


class Inset(Enum):
    """What a figure can hold beside the view, by its word on the command line."""

    EULER = "euler"
    QUAT = "quat"
    AXIS_ANGLE = "axis-angle"
    MATRIX = "matrix"
    FORMULA = "formula"
    PLOTS = "plots"


@dataclass
class Choices:
    """What the last export was saved with, so that a series of figures comes out alike."""

    suffix: str = ".png"
    sizes: dict[str, tuple[int, int]] = field(default_factory=_SIZES.copy)  # by suffix
    transparent: bool = False
    insets: frozenset[Inset] = frozenset()
