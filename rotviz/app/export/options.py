"""What can be asked of an export. Free of Qt, so that the command line can list it."""

from enum import Enum

FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF drawing", ".gif": "GIF animation"}
SIDE_RANGE = (200, 8000)


class Inset(Enum):
    """What a figure can hold beside the view, by its word on the command line."""

    EULER = "euler"
    QUAT = "quat"
    AXIS_ANGLE = "axis-angle"
    MATRIX = "matrix"
    FORMULA = "formula"
    PLOTS = "plots"
