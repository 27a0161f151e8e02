"""The public value type: one rotation, or a batch of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import ArrayLike

from rotviz.core import axis_angle, quaternion
from rotviz.core.arrays import Floats, components, dot, in_chunks, position_of, unit
from rotviz.core.errors import NotARotationError
from rotviz.core.euler import Convention, euler_from_quat, quat_from_euler
from rotviz.core.matrix import ROUNDING_LIMIT, fit_quat, inspect_matrix, matrix_from_quat, nearest_quat

# A spread of vectors below this share is rounding, and leaves the turn about them open.
_ONE_LINE = 1e-14


class RotationLike(Protocol):
    """A rotviz or a SciPy rotation."""

    def as_matrix(self) -> Any: ...


class Rotation:
    """An immutable, active, right-handed rotation acting on column vectors: `v_world = R v_body`.

    Build one with a `from_…` method. Each takes one item or a batch along a leading axis, and raises
    `ValueError` naming the cause for what is no rotation. Angles are radians unless `degrees` is set.
    A SciPy rotation is taken wherever another one is. One item pairs with each of a batch, and two batches
    pair row by row. Compare with `approx_equal`: `==` only tells whether two are the same object.

    >>> turn = Rotation.from_axis_angle([0, 0, 1], 90, degrees=True)
    >>> turn.apply([1, 0, 0])
    array([0., 1., 0.])
    """

    __slots__ = ("_matrix", "_quat")
    # Without this, numpy would take a batch for a sequence in `array @ rotation`.
    __array_ufunc__ = None
    _quat: Floats
    _matrix: Floats | None

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError(
            "Say which form the numbers are in: Rotation.from_quat(q, order='wxyz'), from_euler, …"
        )

    @classmethod
    def _of(cls, quat: Floats) -> Rotation:
        rotation = object.__new__(cls)
        rotation._quat, rotation._matrix = quat, None
        return rotation

    @classmethod
    def identity(cls) -> Rotation:
        """Return the single rotation that turns nothing."""
        return cls._of(np.array([1.0, 0.0, 0.0, 0.0]))

    @classmethod
    def from_quat(cls, quat: ArrayLike, *, order: str) -> Rotation:
        """Build from Hamilton quaternions, (4,) or (n, 4), of any length but zero.

        `order` is "wxyz" or "xyzw".

        >>> Rotation.from_quat([0, 0, 3, 4], order="xyzw")
        Rotation.from_quat([0.8, 0.0, 0.0, 0.6], order='wxyz')
        """
        order = _checked_order(order)
        given = components(quat, (4,), "quaternion")
        rows = [order.index(letter) for letter in "wxyz"]
        with np.errstate(invalid="ignore"):
            q = _run(lambda piece: unit(piece[rows]), given)
        if np.any(zero := np.isnan(q[0])):
            raise NotARotationError(
                "zero", f"The quaternion{position_of(zero)} is zero, which is no rotation."
            )
        return cls._of(q)

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Rotation:
        """Build from (3, 3) or (n, 3, 3). Entries of two decimals or more give the nearest rotation."""
        given = components(matrix, (3, 3), "matrix")
        fitted = fit_quat(given) if given.ndim == 2 else in_chunks(fit_quat, given)
        if np.any(far := ~(fitted[4] <= ROUNDING_LIMIT)):
            culprit = given if given.ndim == 2 else given[..., np.argmax(far)]
            raise inspect_matrix(culprit).as_error(position_of(far))
        return cls._of(fitted[:4])

    @classmethod
    def nearest_to(cls, matrix: ArrayLike) -> Rotation:
        """Return the rotation nearest to any matrix, (3, 3) or (n, 3, 3), in the Frobenius norm.

        In a tie, as for a mirror or a zero matrix, it is one of the nearest.
        """
        return cls._of(quaternion.canonical(nearest_quat(components(matrix, (3, 3), "matrix"))))

    @classmethod
    def from_euler(cls, convention: str, angles: ArrayLike, degrees: bool = False) -> Rotation:
        """Build from angles, (3,) or (n, 3), in the order of the letters of a name such as "intrinsic-zyx".

        >>> Rotation.from_euler("intrinsic-zyx", [90, 0, 0], degrees=True).as_matrix()[:, 0]
        array([0., 1., 0.])
        """
        formula = partial(quat_from_euler, convention=Convention.named(convention), degrees=degrees)
        return cls._of(_run(formula, components(angles, (3,), "Euler angles")))

    @classmethod
    def from_axis_angle(cls, axis: ArrayLike, angle: ArrayLike, degrees: bool = False) -> Rotation:
        """Build from axes, (3,) or (n, 3), of any length but zero, and angles, () or (n,).

        One axis pairs with many angles, and the other way round.
        """
        axes, angles = _broadcast(components(axis, (3,), "axis"), components(angle, (), "angle")[None])
        missing = ~axes.any(axis=0)
        if np.any(zero := missing & (angles[0] != 0)):
            raise NotARotationError("zero", f"The axis{position_of(zero)} is zero, so it has no direction.")
        formula = partial(axis_angle.quat_from_axis_angle, degrees=degrees)
        return cls._of(_run(formula, axes + missing, angles[0]))

    @classmethod
    def from_rotvec(cls, rotvec: ArrayLike, degrees: bool = False) -> Rotation:
        """Build from axis times angle, (3,) or (n, 3), which OpenCV calls a Rodrigues vector."""
        given = components(rotvec, (3,), "rotation vector")
        with np.errstate(invalid="ignore"):
            q = _run(partial(axis_angle.quat_from_rotvec, degrees=degrees), given)
        if np.any(endless := np.isnan(q[0])):
            raise NotARotationError("too-large", f"The rotation vector{position_of(endless)} is too long.")
        return cls._of(q)

    @classmethod
    def from_gibbs(cls, gibbs: ArrayLike) -> Rotation:
        """Build from axis times tan(angle/2), (3,) or (n, 3)."""
        return cls._of(_run(axis_angle.quat_from_gibbs, components(gibbs, (3,), "Gibbs vector")))

    @classmethod
    def from_mrp(cls, mrp: ArrayLike) -> Rotation:
        """Build from modified Rodrigues parameters: axis times tan(angle/4), (3,) or (n, 3)."""
        return cls._of(_run(axis_angle.quat_from_mrp, components(mrp, (3,), "MRP vector")))

    @classmethod
    def from_scipy(cls, rotation: Any) -> Rotation:
        """Build from a `scipy.spatial.transform.Rotation`, single or a batch along one axis."""
        return as_rotation(rotation)

    @classmethod
    def random(cls, n: int | None = None, rng: int | np.random.Generator | None = None) -> Rotation:
        """Draw one rotation, or a batch of `n`, uniformly. `rng` is a seed or a numpy generator."""
        return cls.from_quat(np.random.default_rng(rng).normal(size=4 if n is None else (n, 4)), order="wxyz")

    @classmethod
    def concatenate(cls, rotations: Iterable[RotationLike]) -> Rotation:
        """Join single rotations and batches into one batch."""
        return cls._of(
            np.hstack([np.empty((4, 0)), *(as_rotation(r)._quat.reshape(4, -1) for r in rotations)])
        )

    @classmethod
    def align_vectors(cls, a: ArrayLike, b: ArrayLike, weights: ArrayLike | None = None) -> Rotation:
        """Return the rotation that best turns `b` into `a`, each (3,) or (n, 3), by least squares.

        A pair counts by its lengths, times any of the `weights` (n,). Where the vectors lie on one line,
        as one pair does, it is the least such turn.

        >>> Rotation.align_vectors([0, 1, 0], [1, 0, 0]).as_rotvec(degrees=True)
        array([ 0.,  0., 90.])
        """
        targets, sources = (components(each, (3,), "vector").reshape(3, -1) for each in (a, b))
        if targets.shape != sources.shape:
            raise ValueError(f"{targets.shape[1]} vectors cannot be paired with {sources.shape[1]}.")
        # Scaled, so that their products can neither overflow nor vanish.
        targets, sources = (each / (np.abs(each).max(initial=0) or 1) for each in (targets, sources))
        profile = targets * _checked_weights(weights, targets.shape[1], "vector") @ sources.T
        left, spread, right = np.linalg.svd(profile)
        if not spread[0]:
            raise NotARotationError("zero", "The vectors are zero or cancel out, so they give no direction.")
        if spread[1] > _ONE_LINE * spread[0]:
            return cls.nearest_to(profile)
        is_one_pair = targets.shape[1] == 1
        start, end = (unit(sources[:, 0]), unit(targets[:, 0])) if is_one_pair else (right[0], left[:, 0])
        return cls._of(quaternion.shortest_arc(start, end))

    def as_quat(self, *, order: str, canonical: bool = True) -> Floats:
        """Return (4,) or (n, 4), of length 1, with the first non-zero of w, x, y, z positive.

        `order` is "wxyz" or "xyzw". `canonical=False` keeps the sign that was given.
        """
        rows = ["wxyz".index(letter) for letter in _checked_order(order)]
        return self._as(lambda q: (quaternion.canonical(q) if canonical else q)[rows])

    def as_matrix(self) -> Floats:
        """Return (3, 3) or (n, 3, 3), whose columns are the body's axes in the world."""
        if not self.single:
            return self._as(matrix_from_quat)
        # A frame asks for the same one many times.
        if self._matrix is None:
            self._matrix = matrix_from_quat(self._quat)
        return self._matrix.copy()

    def as_euler(self, convention: str, degrees: bool = False) -> Floats:
        """Return (3,) or (n, 3): outer angles in [−180°, 180°], and the middle one in [−90°, 90°].

        They are in the order of the letters of `convention`, and the third is 0 at the lock. Where first
        and third axis are the same, the middle is in [0°, 180°].

        >>> Rotation.from_rotvec([0, 0, 90], degrees=True).as_euler("intrinsic-zyx", degrees=True)
        array([90.,  0.,  0.])
        """
        angles = self._as(partial(euler_from_quat, convention=Convention.named(convention)))
        return np.degrees(angles) if degrees else angles

    def as_axis_angle(self, degrees: bool = False) -> tuple[Floats, Floats]:
        """Return unit axes, (3,) or (n, 3), and angles in [0°, 180°]. At angle 0 the axis is x."""
        both = self._as(axis_angle.axis_angle_from_quat)
        angle = both.T[3]
        return both[..., :3], np.degrees(angle) if degrees else angle

    def as_rotvec(self, degrees: bool = False) -> Floats:
        """Return axis times angle, (3,) or (n, 3), no longer than 180°."""
        rotvec = self._as(axis_angle.rotvec_from_quat)
        return np.degrees(rotvec) if degrees else rotvec

    def as_gibbs(self) -> Floats:
        """Return axis times tan(angle/2), (3,) or (n, 3), which is infinite at 180°."""
        return self._as(axis_angle.gibbs_from_quat)

    def as_mrp(self) -> Floats:
        """Return axis times tan(angle/4), (3,) or (n, 3), no longer than 1."""
        return self._as(axis_angle.mrp_from_quat)

    def to_scipy(self) -> Any:
        """Return the same as a `scipy.spatial.transform.Rotation`. SciPy must be installed."""
        from scipy.spatial.transform import Rotation as ScipyRotation

        return ScipyRotation.from_quat(self.as_quat(order="xyzw", canonical=False))

    def __matmul__(self, other: RotationLike) -> Rotation:
        """Compose rotations: `a @ b` does b first, then a."""
        if isinstance(other, np.ndarray | list | tuple):
            raise TypeError("`@` composes two rotations. Turn vectors with `apply`, or use `as_matrix()`.")
        if not hasattr(other, "as_quat"):
            return NotImplemented
        return self._of(_run(quaternion.compose, *_broadcast(self._quat, as_rotation(other)._quat)))

    def __rmatmul__(self, other: RotationLike) -> Rotation:
        return as_rotation(other) @ self if hasattr(other, "as_quat") else NotImplemented

    def __mul__(self, _other: object) -> NoReturn:
        raise TypeError(
            "Compose rotations as `a @ b`, turn vectors with `apply`, and scale an angle with `**`."
        )

    def __pow__(self, exponent: ArrayLike) -> Rotation:
        """Scale the angle, taken in [0°, 180°], by one number or by (n,).

        >>> (Rotation.from_rotvec([0, 0, 90], degrees=True) ** 0.5).magnitude(degrees=True).round(9).item()
        45.0
        """
        quat, factor = _broadcast(self._quat, components(exponent, (), "exponent")[None])
        return self._of(_run(quaternion.power, quat, factor[0]))

    def inv(self) -> Rotation:
        """Return the rotation that undoes this one."""
        return self._of(quaternion.conjugate(self._quat))

    def apply(self, vectors: ArrayLike) -> Floats:
        """Turn finite vectors, (3,) or (n, 3), from the body's coordinates to the world's.

        The result is (3,) for one rotation and one vector, and else (n, 3). `inv().apply` goes back.
        """
        given = components(vectors, (3,), "vector")
        if self.single:
            return given.T @ self.as_matrix().T
        return in_chunks(
            lambda q, v: np.array([dot(row, v) for row in matrix_from_quat(q)]),
            *_broadcast(self._quat, given),
            batch_first=True,
        )

    def angle_to(self, other: RotationLike, degrees: bool = False) -> Floats:
        """Return the size of the smallest turn from this rotation to the other, () or (n,), in [0°, 180°]."""
        angle = _run(quaternion.angle_between, *_broadcast(self._quat, as_rotation(other)._quat))
        return np.degrees(angle) if degrees else angle

    def magnitude(self, degrees: bool = False) -> Floats:
        """Return the angle turned, () or (n,), in [0°, 180°]."""
        return self.angle_to(self.identity(), degrees)

    def approx_equal(self, other: RotationLike, atol: float | None = None, degrees: bool = False) -> Any:
        """Tell whether the other is within `atol`, by default 1e-8 rad: one bool, or (n,)."""
        is_near = self.angle_to(other) <= 1e-8 if atol is None else self.angle_to(other, degrees) <= atol
        return is_near if is_near.ndim else bool(is_near)

    def slerp(self, other: RotationLike, fraction: ArrayLike) -> Rotation:
        """Go the short way to the other rotation at a steady rate: this one at 0, the other at 1.

        `fraction` is () or (n,). Beyond 0 and 1 the turn goes on.

        >>> quarter = Rotation.from_rotvec([0, 0, 90], degrees=True)
        >>> Rotation.identity().slerp(quarter, [0.5, 2]).magnitude(degrees=True)
        array([ 45., 180.])
        """
        fractions = components(fraction, (), "fraction")[None]
        start, end, part = _broadcast(self._quat, as_rotation(other)._quat, fractions)
        return self._of(_run(quaternion.slerp, start, end, part[0]))

    def mean(self, weights: ArrayLike | None = None) -> Rotation:
        """Return the rotation whose matrix is nearest to all of the batch's, in the least-squares sense.

        `weights` are (n,), none negative and not all zero.
        """
        batch = self._quat.reshape(4, -1)
        return self._of(quaternion.mean(batch, _checked_weights(weights, batch.shape[1], "rotation")))

    @property
    def single(self) -> bool:
        """True for one rotation, False for a batch of any length."""
        return self._quat.ndim == 1

    def __len__(self) -> int:
        if self.single:
            raise TypeError("A single rotation has no length.")
        return int(self._quat.shape[1])

    def __bool__(self) -> bool:
        return self.single or len(self) > 0

    def __getitem__(self, index: int | slice | ArrayLike) -> Rotation:
        """Pick one rotation by its index, or a batch by a slice, indices or a mask."""
        if self.single:
            raise TypeError("A single rotation cannot be indexed.")
        # A tuple, such as `np.where` gives, has an index for each axis.
        first, *others = index if isinstance(index, tuple) else (index,)
        if others or (chosen := self._quat[:, first]).ndim > 2:
            raise IndexError("A batch of rotations has one axis.")
        return self._of(chosen)

    def __iter__(self) -> Iterator[Rotation]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        if not self.single:
            return f"<batch of {len(self)} rotations>"
        return f"Rotation.from_quat({self._quat.tolist()}, order='wxyz')"

    def _repr_html_(self) -> str | None:
        # By name, since the painters stand far above this module.
        html: str | None = import_module("rotviz.library.pictures").notebook_html(self)
        return html

    def _as(self, formula: Callable[[Floats], Floats]) -> Floats:
        return formula(self._quat) if self.single else in_chunks(formula, self._quat, batch_first=True)


def of_unit_quat(wxyz: Floats) -> Rotation:
    """Wrap components known to be of unit length, which normalising could only round."""
    return Rotation._of(wxyz)


def as_rotation(value: Any) -> Rotation:
    """Take one of ours or of SciPy's. Bare numbers are refused, as they state no convention."""
    if not hasattr(value, "as_quat"):
        raise TypeError(f"Expected a rotviz or SciPy Rotation, not {type(value).__name__}.")
    return value if isinstance(value, Rotation) else Rotation.from_quat(value.as_quat(), order="xyzw")


def single_rotation(value: Any) -> Rotation:
    rotation = as_rotation(value)
    if not rotation.single and len(rotation) != 1:
        raise ValueError(f"Expected one rotation, not a batch of {len(rotation)}. Pick one, as in batch[0].")
    return rotation if rotation.single else rotation[0]


def _run(formula: Callable[..., Floats], vectors: Floats, *others: Floats) -> Floats:
    return formula(vectors, *others) if vectors.ndim == 1 else in_chunks(formula, vectors, *others)


def _broadcast(*vectors: Floats) -> list[Floats]:
    """Repeat single items, and batches of one, to the length of the other batches."""
    counts = {vector.shape[1] for vector in vectors if vector.ndim == 2}
    if not counts:
        return list(vectors)
    longer = counts - {1} or {1}
    if len(longer) > 1:
        raise ValueError(f"Batches of {' and '.join(map(str, sorted(longer)))} items cannot be paired.")
    count = longer.pop()
    return [np.broadcast_to(v if v.ndim == 2 else v[:, None], (len(v), count)) for v in vectors]


def _checked_weights(weights: ArrayLike | None, count: int, what: str) -> Floats:
    shares = np.ones(count) if weights is None else components(weights, (), "weights").ravel()
    if not count:
        raise ValueError(f"This needs at least one {what}.")
    if len(shares) != count:
        raise ValueError(f"Expected a weight for each {what}: {count}, not {len(shares)}.")
    if np.any(shares < 0) or not np.any(shares):
        raise ValueError("No weight may be negative, and one must be positive.")
    return np.asarray(shares / shares.max())


def _checked_order(order: str) -> str:
    if str(order).lower() not in quaternion.ORDERS:
        raise ValueError(f"The quaternion order is 'wxyz' or 'xyzw', not {order!r}.")
    return order.lower()
