"""Takes the noise of floating point out of converted angles."""

from rotviz.core.arrays import Floats
from rotviz.formats.forms import Form

_DECIMALS = 9
_NOISE = 2e-15  # of the rotation's angle, or of one radian where that is less


def drop_noise(form: Form, values: Floats) -> Floats:
    """Write 30 for 29.999999999999996 degrees, if the shorter numbers are the same rotation."""
    if not (form.degrees and abs(values).max() <= 360):
        return values
    shorter, rotation = values.round(_DECIMALS) + 0.0, form.read(values)
    is_same = form.read(shorter).angle_to(rotation) <= _NOISE * min(float(rotation.magnitude()), 1)
    return shorter if is_same else values
