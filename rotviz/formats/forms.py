"""Forms: the named ways to write a rotation down as a list of numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from operator import attrgetter

import numpy as np
from numpy.typing import ArrayLike

from rotviz.core.arrays import Floats
from rotviz.core.errors import NotARotationError
from rotviz.core.euler import CONVENTIONS, Convention
from rotviz.core.matrix import ROUNDING_LIMIT
from rotviz.core.rotation import Rotation
from rotviz.formats.boards import EXACT, Board
from rotviz.formats.numbers import counted

UNIT_WORDS = {"deg": "degrees", "rad": "radians"}
_NICKNAMES = {"intrinsic-zyx": " (yaw, pitch, roll)", "extrinsic-xyz": " (roll, pitch, yaw)"}


class Kind(Enum):
    MATRIX = "matrix"
    QUAT = "quat"
    EULER = "euler"
    AXIS_ANGLE = "axis-angle"
    ROTVEC = "rotvec"
    GIBBS = "gibbs"
    MRP = "mrp"
    BOARD = "board"  # the number of one of an autopilot's mounts


@dataclass(frozen=True)
class Form:
    """A kind of numbers and how they are listed.

    The standard listing is a matrix by rows, a quaternion w first, angles in the order of the convention's
    letters, and x, y, z before an angle. Listed number i is standard number `listing[i]`, times `signs[i]`.
    A transposed matrix is one listed by columns.
    """

    name: str
    title: str
    kind: Kind
    labels: tuple[str, ...]
    listing: tuple[int, ...]
    degrees: bool | None = None  # None where the form has no angle
    convention: Convention | None = None
    signs: tuple[int, ...] = ()  # empty where all are +1
    system: str | None = None  # the key of a preset's system
    transposed: bool = False  # its printed rows are our columns, where `matrix:columns` only stores them so
    board: Board | None = None

    @property
    def unit(self) -> str | None:
        return None if self.degrees is None else "deg" if self.degrees else "rad"

    @property
    def omits_w(self) -> bool:
        """Whether it lists only a unit quaternion's x, y and z, with w ≥ 0 understood, as Android does."""
        return self.kind is Kind.QUAT and 0 not in self.listing

    def lists_like(self, other: "Form") -> bool:
        """Tell whether both write the same numbers, whatever they call them."""
        fields = attrgetter("kind", "convention", "degrees", "listing", "signs")
        return bool(fields(self) == fields(other))

    def standard(self, values: ArrayLike) -> Floats:
        """Return the listed numbers in the standard listing, in this form's own unit."""
        return self._standard_view(values).copy()

    def listed(self, standard: ArrayLike) -> Floats:
        """Return numbers of the standard listing as this form lists them."""
        numbers = np.asarray(standard, dtype=np.float64)
        if self.omits_w:
            numbers = Rotation.from_quat(numbers, order="wxyz").as_quat(order="wxyz")
        return self._apply_signs(numbers[..., list(self.listing)])

    def read(self, values: ArrayLike) -> Rotation:
        """Make rotations from one list of numbers or a batch of them."""
        numbers, degrees = self._standard_view(values), bool(self.degrees)
        match self.kind:
            case Kind.MATRIX:
                return Rotation.from_matrix(numbers.reshape(*numbers.shape[:-1], 3, 3))
            case Kind.QUAT:
                return Rotation.from_quat(numbers, order="wxyz")
            case Kind.EULER:
                assert self.convention
                return Rotation.from_euler(self.convention.name, numbers, degrees)
            case Kind.AXIS_ANGLE:
                return Rotation.from_axis_angle(numbers[..., :3], numbers[..., 3], degrees)
            case Kind.ROTVEC:
                return Rotation.from_rotvec(numbers, degrees)
            case Kind.GIBBS:
                return Rotation.from_gibbs(numbers)
            case Kind.MRP:
                return Rotation.from_mrp(numbers)
            case Kind.BOARD:
                return self._board_for(is_single=numbers.ndim == 1).rotation(numbers[0])

    def write(self, rotation: Rotation) -> Floats:
        """Return the canonical numbers of one rotation or a batch, as this form lists them.

        A board form refuses a rotation that it has no number for; its `board` gives the nearest.
        """
        return self.listed(self._standard_numbers(rotation))

    def write_signed(self, rotation: Rotation) -> Floats:
        """Like `write`, but keep a quaternion's sign: making w positive would plant sign flips in a log."""
        if self.kind is Kind.QUAT:
            return self.listed(rotation.as_quat(order="wxyz", canonical=False))
        return self.write(rotation)

    def _board_for(self, *, is_single: bool) -> Board:
        assert self.board
        if not is_single:
            raise NotARotationError("conflict", f"{self.name} numbers one fixed mount, not a log's samples.")
        return self.board

    def _standard_view(self, values: ArrayLike) -> Floats:
        """Like `standard`, but copy only what must change, since the batch may be a whole log."""
        listed = np.asarray(values, dtype=np.float64)
        if listed.shape[-1:] != (len(self.listing),):
            found = listed.shape[-1] if listed.ndim else 1
            message = f"{self.name} takes {counted(len(self.listing), 'number')}, but found {found}."
            raise NotARotationError("count", message)
        numbers = self._apply_signs(listed)
        if list(self.listing) != sorted(self.listing):
            numbers = numbers[..., np.argsort(self.listing)]
        return _with_w(numbers) if self.omits_w else numbers

    def _apply_signs(self, listed: Floats) -> Floats:
        return listed * self.signs + 0.0 if self.signs else listed

    def _standard_numbers(self, rotation: Rotation) -> Floats:
        degrees = bool(self.degrees)
        match self.kind:
            case Kind.MATRIX:
                matrix = rotation.as_matrix()
                return matrix.reshape(*matrix.shape[:-2], 9)
            case Kind.QUAT:
                return rotation.as_quat(order="wxyz")
            case Kind.EULER:
                assert self.convention
                return rotation.as_euler(self.convention.name, degrees)
            case Kind.AXIS_ANGLE:
                axis, angle = rotation.as_axis_angle(degrees)
                return np.concatenate([axis, np.asarray(angle)[..., None]], axis=-1)
            case Kind.ROTVEC:
                return rotation.as_rotvec(degrees)
            case Kind.GIBBS:
                return rotation.as_gibbs()
            case Kind.MRP:
                return rotation.as_mrp()
            case Kind.BOARD:
                fit = self._board_for(is_single=rotation.single).nearest(rotation)
                if fit.remainder_angle > EXACT:
                    raise NotARotationError("unknown-board", fit.describe())
                return np.array([float(fit.number)])


def _with_w(vector: Floats) -> Floats:
    with np.errstate(over="ignore"):
        squared = (vector * vector).sum(axis=-1, keepdims=True)
    if np.any(squared > (1 + ROUNDING_LIMIT) ** 2):
        raise NotARotationError("not-unit", "x, y and z of a unit quaternion cannot be longer than 1.")
    return np.concatenate([np.sqrt(np.maximum(1 - squared, 0)), vector], axis=-1)


def _plain_forms() -> Iterator[Form]:
    xyz, three, four = ("x", "y", "z"), (0, 1, 2), (0, 1, 2, 3)
    entries = tuple(f"r{row}{column}" for row in "123" for column in "123")
    by_columns = (0, 3, 6, 1, 4, 7, 2, 5, 8)
    yield Form("matrix", "Matrix by rows", Kind.MATRIX, entries, tuple(range(9)))
    yield Form(
        "matrix:columns", "Matrix by columns", Kind.MATRIX, tuple(entries[i] for i in by_columns), by_columns
    )
    yield Form("quat:wxyz", "Quaternion, w first", Kind.QUAT, ("w", *xyz), four)
    yield Form("quat:xyzw", "Quaternion, w last", Kind.QUAT, (*xyz, "w"), (1, 2, 3, 0))
    for unit, word in UNIT_WORDS.items():
        degrees = unit == "deg"
        for convention in CONVENTIONS:
            name = f"euler:{convention.name}:{unit}"
            nickname = _NICKNAMES.get(convention.name, "")
            title = f"{convention.kind.capitalize()} {convention.axes.upper()}{nickname}, {word}"
            yield Form(name, title, Kind.EULER, tuple(convention.axes), three, degrees, convention)
        title = f"Axis and angle, {word}"
        yield Form(f"axis-angle:{unit}", title, Kind.AXIS_ANGLE, (*xyz, "angle"), four, degrees)
        yield Form(f"rotvec:{unit}", f"Rotation vector, {word}", Kind.ROTVEC, xyz, three, degrees)
    yield Form("gibbs", "Gibbs vector", Kind.GIBBS, xyz, three)
    yield Form("mrp", "Modified Rodrigues parameters", Kind.MRP, xyz, three)


FORMS = {form.name: form for form in _plain_forms()}


def euler_form(convention: Convention, *, degrees: bool) -> Form:
    return FORMS[f"euler:{convention.name}:{'deg' if degrees else 'rad'}"]


def meaning(form: Form) -> str:
    """Spell out what a form's numbers are, so that no convention is left to guess."""
    listed = ", ".join(form.labels)
    match form.kind:
        case Kind.MATRIX if form.transposed:
            return "the transposed matrix, by rows"
        case Kind.MATRIX:
            return f"the matrix by {'rows' if form.listing[1] == 1 else 'columns'}"
        case Kind.QUAT:
            order = " ".join("wxyz"[index] for index in form.listing)
            return f"quaternion {order}" + ("" if form.labels[0] in "wx" else f", called {listed}")
        case Kind.EULER:
            assert form.convention
            signs = form.signs or (1, 1, 1)
            names = form.labels if len(set(form.labels)) == 3 else ("first", "second", "third")
            angles = {
                i: "−" * (sign < 0) + name for i, sign, name in zip(form.listing, signs, names, strict=True)
            }
            turns = (f"R{form.convention.axes[i]}({angles[i]})" for i in form.convention.outer_to_inner)
            return f"{', '.join(names)} in {UNIT_WORDS[form.unit or '']}: {'·'.join(turns)}"
        case Kind.AXIS_ANGLE:
            return f"axis x, y, z, then the angle in {UNIT_WORDS[form.unit or '']}"
        case Kind.ROTVEC:
            return f"axis times angle in {UNIT_WORDS[form.unit or '']}"
        case Kind.GIBBS:
            return "axis times tan(angle/2)"
        case Kind.MRP:
            return "axis times tan(angle/4)"
        case Kind.BOARD:
            assert form.board
            return f"a mount by its number, 0 to {len(form.board.names) - 1}, as in {form.board.parameter}"
