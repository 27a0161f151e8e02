"""Whether two readings are the same rotation, and if not, the simplest reason why."""

import math
from dataclasses import dataclass

from rotviz.analysis.diagnosis import Explanation, diagnose_value
from rotviz.core.angles import wrap_degrees
from rotviz.core.arrays import Floats
from rotviz.core.gimbal import Gimbal
from rotviz.formats.forms import Kind
from rotviz.formats.numbers import brief
from rotviz.formats.reading import Reading

_NEGLIGIBLE_DEGREES = 1e-9
_ALIGNED = 0.99  # the cosine between two axes that differ by rounding alone


@dataclass(frozen=True)
class Comparison:
    """Turning A by `angle_deg` about `axis`, a direction in the world, gives B."""

    same: bool
    angle_deg: float
    axis: tuple[float, ...]
    summary: str
    explanations: tuple[Explanation, ...] = ()  # simplest first


def compare(a: Reading, b: Reading, names: tuple[str, str] = ("A", "B")) -> Comparison:
    """Compare two rotations. They are the same if their numbers' rounding can account for the gap."""
    axis, angle = (b.rotation @ a.rotation.inv()).as_axis_angle()
    degrees, direction = math.degrees(angle), tuple(axis.tolist())
    if degrees <= _NEGLIGIBLE_DEGREES:
        return Comparison(True, degrees, direction, f"The same rotation.{_why_unlike(a, b, names)}")
    if angle <= a.uncertainty + b.uncertainty and not _digits_differ(a, b):
        summary = f"The same rotation, to within the rounding of the numbers ({brief(degrees, 2)}°)."
        return Comparison(True, degrees, direction, summary + _why_unlike(a, b, names))
    explanations = _explanations(a, b, names)
    about = ", ".join(brief(round(component, 4)) for component in direction)
    summary = f"Different rotations: {brief(degrees)}° apart, about ({about})."
    return Comparison(False, degrees, direction, summary, explanations)


def _digits_differ(a: Reading, b: Reading) -> bool:
    """Tell whether no one value rounds to both, as with 30.1° and 30.2°, however near they are."""
    if not (a.form == b.form and a.form.convention and a.rounding and b.rounding):
        return False
    slacks = [p + q for p, q in zip(a.rounding, b.rounding, strict=True)]
    gaps = [abs(p - q) for p, q in zip(a.values, b.values, strict=True)]
    # Far larger gaps are another triple, which says nothing either way.
    return max(gaps) < 10 * max(slacks) and any(gap > 0.999 * s for gap, s in zip(gaps, slacks, strict=True))


def _explanations(a: Reading, b: Reading, names: tuple[str, str]) -> tuple[Explanation, ...]:
    """Explain the gap with either side as the mistaken one. Each set of causes is listed once."""
    diagnoses = diagnose_value(a, b, name=names[0]), diagnose_value(b, a, name=names[1])
    found = [
        each for diagnosis in diagnoses if not diagnosis.fits_as_it_is for each in diagnosis.explanations
    ]
    simplest: dict[tuple[str, ...], Explanation] = {}
    for explanation in sorted(found, key=lambda explanation: explanation.correction.cost):
        simplest.setdefault(explanation.causes, explanation)
    fewest = min(map(len, simplest), default=0)
    return tuple(explanation for causes, explanation in simplest.items() if len(causes) == fewest)


def _why_unlike(a: Reading, b: Reading, names: tuple[str, str]) -> str:
    """Why the numbers of one rotation look different, as a sentence to append."""
    if a.form.kind is b.form.kind is Kind.QUAT and _direction(a, 4) @ _direction(b, 4) < 0:
        return " The quaternions are q and −q."
    if a.form.kind is b.form.kind is Kind.AXIS_ANGLE:
        alignment = _direction(a, 3) @ _direction(b, 3)
        if alignment < -_ALIGNED:
            return " The axes point opposite ways, and the angles make up for it."
        if alignment < _ALIGNED:
            return " With no turn, any axis will do."
    one, other = _gimbal(a), _gimbal(b)
    if one and other and one.convention == other.convention:
        gaps = [abs(p - q) for p, q in zip(one.angles, other.angles, strict=True)]
        if max(gaps) > 180 and all(abs(wrap_degrees(gap)) < 2 for gap in gaps):
            return " The angles differ by whole turns."
        is_at_lock = one.is_locked and other.is_locked and max(gaps) > _NEGLIGIBLE_DEGREES
        is_near_lock = (
            one.lock_distance < 1 and max(gaps) > 2 and max(one.other_triple().travel_to(other)) > 2
        )
        if is_at_lock or is_near_lock:
            return " At gimbal lock only the sum or difference of the outer angles matters."
    others = [name for name, g in zip(names, (one, other), strict=True) if g and _is_other_triple(g)]
    return f" {others[0]} is its other Euler triple." if len(others) == 1 else ""


def _direction(reading: Reading, count: int) -> Floats:
    vector = reading.form.standard(reading.values)[:count]
    return vector / (math.hypot(*vector) or 1)


def _gimbal(reading: Reading) -> Gimbal | None:
    """Return the angles as intrinsic, so that twin conventions compare angle by angle."""
    form = reading.form
    if not form.convention:
        return None
    angles = form.standard(reading.values) * (1 if form.degrees else 180 / math.pi)
    outer, middle, inner = (float(angles[index]) for index in form.convention.outer_to_inner)
    convention = form.convention if form.convention.intrinsic else form.convention.twin
    return Gimbal(convention, (outer, middle, inner))


def _is_other_triple(gimbal: Gimbal) -> bool:
    middle = wrap_degrees(gimbal.angles[1])
    return middle < 0 if gimbal.convention.is_proper else abs(middle) > 90
