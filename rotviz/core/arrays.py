"""Checking input arrays, measuring vectors, and running a formula over a batch."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rotviz.core.errors import NotARotationError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

# A formula's temporaries for this many rows stay in the processor's cache.
_CHUNK = 16_384
# Squares of lengths in this range neither overflow nor lose digits to underflow.
_SAFE_SQUARES = (1e-280, 1e280)


def components(values: ArrayLike, shape: tuple[int, ...], what: str) -> Floats:
    """Check one item of `shape`, or a batch of them, and return a view with the batch axis last."""
    wanted = "×".join(map(str, shape)) + " numbers" if shape else "one number"
    try:
        if np.iscomplexobj(values):
            raise TypeError
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise NotARotationError("count", f"Expected {wanted} for the {what}, all real.") from None
    if np.ma.is_masked(values):
        raise NotARotationError("nan", f"Found masked numbers in the {what}. Leave those rows out.")
    batched = array.ndim == len(shape) + 1
    if array.shape[int(batched) :] != shape:
        message = f"Expected {wanted} for the {what}, or a batch of those, but got shape {array.shape}."
        raise NotARotationError("count", message)
    if batched:
        array = np.moveaxis(array, 0, -1)
    finite = np.isfinite(array)
    if not finite.all():
        culprit = "NaN" if np.isnan(array[~finite]).any() else "an infinite number"
        place = position_of(~finite.all(axis=tuple(range(len(shape)))))
        raise NotARotationError("nan", f"Found {culprit} in the {what}{place}.")
    return array


def position_of(faulty: NDArray[np.bool_] | np.bool_) -> str:
    """Return where the first fault of a batch is, as words to append; nothing for a single item."""
    return f" at index {np.argmax(faulty)}" if faulty.ndim else ""


def dot(a: Floats, b: Floats) -> Floats:
    total: Floats = a[0] * b[0]
    for p, q in zip(a[1:], b[1:], strict=True):
        total += p * q
    return total


def length(vector: Floats) -> Floats:
    with np.errstate(over="ignore"):
        squared = dot(vector, vector)
    if _is_safe(squared):
        return np.sqrt(squared)
    # Scaling by a power of two is exact, so both routes round alike.
    _, exponent = np.frexp(np.abs(vector).max(axis=0))
    scaled = np.ldexp(vector, -exponent)
    with np.errstate(over="ignore"):
        return np.asarray(np.ldexp(np.sqrt(dot(scaled, scaled)), exponent))


def unit(vector: Floats) -> Floats:
    """Return the direction of a non-zero vector of any finite size."""
    with np.errstate(over="ignore"):
        squared = dot(vector, vector)
    if _is_safe(squared):
        return vector / np.sqrt(squared)
    size = length(vector)
    if not _is_safe(size):
        vector = vector / np.abs(vector).max(axis=0)
        size = length(vector)
    return vector / size


def _is_safe(values: Floats) -> bool:
    least, most = (values.min(initial=1), values.max(initial=1)) if values.ndim else (values, values)
    return bool(least > _SAFE_SQUARES[0] and most < _SAFE_SQUARES[1])


def in_chunks(formula: Callable[..., Floats], *batches: Floats, batch_first: bool = False) -> Floats:
    """Run `formula` along the last axis of equally long batches, a cache-sized piece at a time."""
    count = batches[0].shape[-1]
    first = formula(*(batch[..., :_CHUNK] for batch in batches))
    item = first.shape[:-1]
    result = np.empty((count, *item) if batch_first else (*item, count))
    target = np.moveaxis(result, 0, -1) if batch_first else result
    for start in range(0, count, _CHUNK):
        piece = np.s_[..., start : start + _CHUNK]
        found = formula(*(batch[piece] for batch in batches)) if start else first
        # Copied all at once, a vector's few components would make numpy's inner loop very short.
        for component in np.ndindex(item) if len(item) == 1 else [...]:
            target[piece][component] = found[component]
    return result
