"""Which rows of numbers denote a rotation, and why the others do not."""

import numpy as np

from rotviz.core.arrays import Flags, Floats
from rotviz.core.errors import NotARotationError
from rotviz.core.matrix import ROUNDING_LIMIT
from rotviz.formats.forms import Form, Kind
from rotviz.formats.logs.candidate import are_rotation_matrices, lengths
from rotviz.formats.numbers import brief

# A quaternion this many times longer or shorter than its peers is garbled. Less is drift.
_GARBLED = 1.5
_ABSURD = 1e15


def sound_rows(form: Form, values: Floats) -> Flags:
    sizes = lengths(values)
    sound: Flags = sizes < _ABSURD
    if form.omits_w:
        return sizes <= 1 + ROUNDING_LIMIT / 2
    if form.kind is Kind.QUAT:
        usual = usual_length(sizes)
        return sound & (sizes > usual / _GARBLED) & (sizes < usual * _GARBLED)
    if form.kind is Kind.MATRIX:
        sound[sound] = are_rotation_matrices(form.standard(values[sound]))
    if form.kind is Kind.AXIS_ANGLE:
        sound &= values[:, :3].any(axis=1) | (values[:, 3] == 0)
    return sound


def is_near_in_length(length: float, usual: float) -> bool:
    return usual / _GARBLED < length < usual * _GARBLED


def usual_length(sizes: Floats) -> float:
    some = sizes[:: max(len(sizes) // 10_007, 1)]
    some = some[(some > 1e-9) & (some < _ABSURD)]
    return float(np.sort(some)[len(some) // 2]) if len(some) else 1.0


def flaw(form: Form, values: Floats, labels: list[str]) -> NotARotationError:
    """Of one row that is not sound."""
    if not (finite := np.isfinite(values)).all():
        return NotARotationError("nan", f"has no number for {labels[int(np.argmin(finite))]}")
    if np.abs(values).max() >= _ABSURD / 3:
        return NotARotationError("too-large", "has a number far too large for a rotation")
    try:
        form.read(values)
    except NotARotationError as error:
        return NotARotationError(error.cause, f"is no rotation. {error.message.removesuffix('.')}")
    return NotARotationError("not-unit", f"has a quaternion of length {brief(float(np.linalg.norm(values)))}")
