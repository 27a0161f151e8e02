"""One rotation in every representation, as lines for a terminal."""

from collections.abc import Iterable

from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import FORMS
from rotviz.formats.numbers import brief

_SHOWN = (
    "quat:wxyz",
    "quat:xyzw",
    "euler:intrinsic-zyx:deg",
    "euler:intrinsic-zyx:rad",
    "axis-angle:deg",
    "rotvec:rad",
    "gibbs",
    "mrp",
    "matrix",
)
_NAME_WIDTH = max(map(len, _SHOWN))


def summarise(rotation: Rotation) -> list[str]:
    lines = []
    for name in _SHOWN:
        form = FORMS[name]
        values = form.write(rotation).tolist()
        if name == "matrix":
            lines += [_line(name if row == 0 else "", values[row : row + 3]) for row in (0, 3, 6)]
        else:
            lines.append(_line(name, values))
        if (
            form.convention
            and form.degrees
            and (gimbal := Gimbal.canonical(form.convention, rotation)).is_locked
        ):
            survivor = f"yaw {'+' if gimbal.coupling > 0 else '−'} roll = {brief(gimbal.surviving_angle, 9)}°"
            lines[-1] += f"   (locked: only {survivor} matters)"
    return lines


def _line(name: str, values: Iterable[float]) -> str:
    return f"{name:{_NAME_WIDTH}}" + "".join(
        f" {value:z14.9f}" if abs(value) < 1000 else f" {value:14.7e}" for value in values
    )
