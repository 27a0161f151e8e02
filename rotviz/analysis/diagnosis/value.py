"""Diagnoses one value against what it should have been."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from rotviz.analysis.diagnosis.correction import IN_ORDER, ONE_MISTAKE, Correction, Misreading, Placement
from rotviz.analysis.diagnosis.misreadings import list_misreadings
from rotviz.analysis.diagnosis.placements import square_placements
from rotviz.analysis.diagnosis.ranking import Candidate, group_families, list_explanations, list_not_ruled_out
from rotviz.analysis.diagnosis.result import Diagnosis, Explanation, Verdict, leave_undecided
from rotviz.analysis.diagnosis.slips import ANGLE_FIRST, INVERSE, SIGN, Outcome, Slip, differ_in_signs
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import FORMS, Form, Kind
from rotviz.formats.numbers import brief
from rotviz.formats.reading import Reading, reading_from_rotation

# A cause is named only where so good a fit would arise by chance less often than this.
_MOST_CHANCE = 0.01
# It is called a fault only where it, or any simpler cause, would fit fewer unrelated poses than this.
_MOST_FLUKES = 0.0025
# Costs: of about two mistakes, of an equivalent worth a mention, and of how much dearer a rival may be.
_MOST_COST, _MOST_EQUIVALENT_COST, _RIVAL_COST = 2.5, 3.5, 0.5
_MOST_TRIALS = 24
# A measured value may miss a mistake by this many degrees, or by less where the mistakes of one kind are so
# many that they would match more than this share of all rotations.
_MEASURING_DEGREES, _MOST_MATCHES = 2.5, 2e-4
# Any but an inverse must fit better where chance matches crowd together: so many mistakes keep a small
# rotation small, and turns about one axis have only one angle to match.
_RIVALS_WHEN_SMALL, _FLAT_DEGREES = 150, 0.5
_ANY_ROUNDING = 0.025  # radians: more than a reading is ever uncertain by
_ADVICE = "Try a pose that is turned differently about each of the three axes, such as by 70°, 25° and 50°."
_IF_OPEN = "Record a log, or take the guided check."
_IF_ROUGH = "Type the expected value exactly, record a log, or take the guided check."
_UNEXPLAINED = "no usual mistake explains it. Some mounting would, but one fits any single pose."

_Kind = tuple[tuple[str, ...], ...]


class Match(NamedTuple):
    score: float  # lower is likelier: the mistakes' cost, and 1 for each factor of ten that the fit is loose
    explanation: Explanation


def diagnose_value(
    value: Reading, expected: Reading, *, tolerance_deg: float = 0.0, name: str = "the value"
) -> Diagnosis:
    """Explain why a value is not `expected`, which was posed to within `tolerance_deg`."""
    value = _as_numbers(value)
    slack = expected.uncertainty + math.radians(tolerance_deg)
    apart = float(value.rotation.angle_to(expected.rotation))
    agrees = apart <= value.uncertainty + slack
    fitting = list(_find_corrections(value, expected.rotation, slack))
    found = group_families((candidate for candidate, _ in fitting), within_deg=1e-3)
    if agrees:
        hidden = list_not_ruled_out((f for f in found if f.leader.score <= ONE_MISTAKE), name)
        if not hidden:
            return Diagnosis(Verdict.CONSISTENT, "They agree.", fits_as_it_is=True)
        summary = "They agree, but this pose would hide some mistakes."
        return Diagnosis(Verdict.UNDECIDED, summary, hidden, _ADVICE, fits_as_it_is=True)

    allowed = dict(fitting)
    # A pose set by hand is too rough to single out one of many mistakes, but those that fit are still leads.
    found = [
        f
        for f in found
        if (
            f.leader.score <= _MOST_COST
            and _chance(f.leader.correction, allowed[f.leader] / apart) < _MOST_CHANCE
        )
        or (tolerance_deg and f.leader.score <= ONE_MISTAKE)
    ]
    gap = f"They are {brief(math.degrees(apart))}° apart"
    if not found:
        # No real sensor is right to its last digit.
        if near := () if tolerance_deg else match_mistakes(value, expected, name):
            leads = tuple(each for score, each in near if score <= near[0].score + _RIVAL_COST)
            return Diagnosis(Verdict.UNDECIDED, f"{gap}, and a usual mistake nearly fits.", leads, _IF_OPEN)
        return leave_undecided(f"{gap}, and {_UNEXPLAINED}", _IF_OPEN)
    best = found[0].leader
    likeliest = [f for f in found if f.leader.score <= best.score + _RIVAL_COST]
    told = list_explanations(likeliest, name)
    is_rare = _chance(best.correction, allowed[best] / apart) < _MOST_CHANCE
    if not is_rare or _chance_of_match(best.correction, allowed[best]) > _MOST_FLUKES:
        summary = f"{gap}. A usual mistake fits, but so rough a pose could fit it by chance."
        return Diagnosis(Verdict.UNDECIDED, summary, told, _IF_ROUGH)
    if len(told) > 1:
        return Diagnosis(Verdict.UNDECIDED, f"{gap}, and this pose leaves the cause open.", told, _ADVICE)
    return Diagnosis(Verdict.FAULT, f"{gap}, and the cause is found.", told)


def match_mistakes(
    value: Reading, expected: Reading, name: str, within_deg: float | None = None, *, in_angles: bool = False
) -> list[Match]:
    """Find the usual mistakes that take a measured value to `expected`, or to within `within_deg` of it.

    By default the remainder may be as large as leaves chance matches rare.
    `in_angles` tries only the commonest slips in Euler angles, one at a time.
    """
    value, find = _as_numbers(value), _find_angle_slips if in_angles else _find_corrections
    apart = float(value.rotation.angle_to(expected.rotation))
    reach = math.radians(_MEASURING_DEGREES if within_deg is None else within_deg)
    is_flat = _share_an_axis(value.rotation, expected.rotation)
    wordings: dict[Correction, tuple[str, str]] = {}
    likely = []
    for candidate, allowed in find(value, expected.rotation, expected.uncertainty + reach):
        correction, rounding = candidate.correction, allowed - reach
        gap = max(math.radians(candidate.residual_deg), rounding)
        is_loose = gap > rounding
        is_rare = _chance(correction, gap / apart) < _MOST_CHANCE and (
            not is_loose or _is_telling(correction, gap, apart, is_flat=is_flat)
        )
        if correction.mistakes and (is_rare or (within_deg and gap < apart / 2)):
            how_well = f"agree to within {brief(candidate.residual_deg, 2)}°" if is_loose else "agree"
            wordings[correction] = how_well, " So loose a fit could be chance." * (not is_rare)
            likely.append(replace(candidate, score=correction.cost + round(math.log10(gap / rounding), 2)))
    found = [f for f in group_families(likely, within_deg=1e-3) if f.leader.correction.cost <= _MOST_COST]
    matches = []
    for family, told in zip(found, list_explanations(found, name), strict=False):
        how_well, caveat = wordings[told.correction]
        summary = told.summary.replace("agree", how_well, 1) + caveat
        matches.append(Match(family.leader.score, replace(told, summary=summary)))
    return matches


def match_slips(value: Reading, expected: Rotation, worked: Iterable[Outcome], slack: float) -> list[Slip]:
    """Name the single slips that lead to a student's wrong answer, likeliest first and one for each cause.

    `worked` are those of the exercise's own working. The answer may miss one by `slack` radians.
    """
    tolerance = value.uncertainty + slack
    found = [slip for slip, rotation in worked if rotation.angle_to(value.rotation) <= tolerance]
    misread = _try_misreadings(_slips_by_hand(value.form), value, expected, slack)
    found += [Slip.from_misreading(candidate.correction.misreading) for candidate, _ in misread]
    if any(slip.cause == "not-inverted" for slip in found):
        found = [slip for slip in found if slip != INVERSE]
    if value.form.kind is Kind.AXIS_ANGLE and any(value.values[1:]):
        angle_last = value.form.read(np.roll(value.values, -1))
        found += [ANGLE_FIRST] * bool(angle_last.angle_to(expected) <= tolerance)
    # Many a slip changes only signs, so that is said where nothing more can be.
    if not found and not value.form.convention:
        form = FORMS["matrix" if value.form.kind is Kind.MATRIX else "quat:wxyz"]
        found += [SIGN] * differ_in_signs(form.write(value.rotation), form.write(expected), tolerance / 2)
    return [slip for place, slip in enumerate(found) if all(slip.cause != s.cause for s in found[:place])]


def _is_telling(correction: Correction, gap: float, apart: float, *, is_flat: bool) -> bool:
    """Tell whether unrelated rotations would seldom miss a mistake like this by as few radians as `gap`."""
    if correction.causes == ("inverse",):
        return True
    keeps_small = np.array_equal(correction.placement.world, correction.placement.mount.T)
    return (
        _count_attempts(correction) * _share_within(gap) <= _MOST_MATCHES
        and not (keeps_small and _RIVALS_WHEN_SMALL * (gap / apart) ** 3 > _MOST_CHANCE)
        and not (is_flat and math.degrees(gap) > _FLAT_DEGREES)
    )


def _share_an_axis(one: Rotation, other: Rotation) -> bool:
    """Tell whether both turn about the same one of x, y and z alone, as a ground vehicle's poses do."""
    turns = np.abs([one.as_rotvec(degrees=True), other.as_rotvec(degrees=True)]) > _MEASURING_DEGREES
    return bool(turns[0].sum() == 1 and np.array_equal(*turns))


def _as_numbers(value: Reading) -> Reading:
    """Give a board's rotation in place of its number, which cannot be misread as angles can."""
    return reading_from_rotation(value.rotation, FORMS["quat:wxyz"]) if value.form.board else value


def _find_corrections(value: Reading, expected: Rotation, slack: float) -> Iterator[tuple[Candidate, float]]:
    """Return the cheapest corrections that close the gap, each with the radians that it may leave."""
    readings, places = list_misreadings(value.form, rare=False), square_placements()
    count = int(np.searchsorted(readings.costs, _MOST_COST))
    unplaced = Rotation.from_matrix(places.worlds.mT @ expected.as_matrix() @ places.mounts.mT)
    closeness = np.abs(readings.undone(np.array(value.values))[:count] @ unplaced.as_quat(order="wxyz").T)
    rows, columns = np.nonzero(closeness >= math.cos(min(slack + _ANY_ROUNDING, math.pi) / 2))
    costs = readings.costs[rows] + places.costs[columns]
    # The floor is for the cosine, which cannot tell smaller angles from zero.
    gaps = 2 * np.arccos(np.minimum(closeness[rows, columns], 1)) - 1e-7
    left = _MOST_TRIALS
    for index in np.argsort(costs, kind="stable"):
        if costs[index] > _MOST_EQUIVALENT_COST or not left:
            return
        correction = Correction(value.form, readings.all[rows[index]], places.all[columns[index]])
        tolerance = replace(value, form=correction.misreading.form).uncertainty + slack
        if gaps[index] > tolerance:
            continue
        left -= 1
        if (residual := float(correction.rotations(value.values).angle_to(expected))) <= tolerance:
            yield Candidate(correction, math.degrees(residual), correction.cost), tolerance


def _find_angle_slips(value: Reading, expected: Rotation, slack: float) -> Iterator[tuple[Candidate, float]]:
    return _try_misreadings(_commonest_slips(value.form), value, expected, slack)


def _try_misreadings(
    slips: Iterable[Misreading], value: Reading, expected: Rotation, slack: float
) -> Iterator[tuple[Candidate, float]]:
    for slip in slips:
        residual = float(slip.undo(value.values).angle_to(expected))
        if residual <= (tolerance := replace(value, form=slip.form).uncertainty + slack):
            yield Candidate(Correction(value.form, slip), math.degrees(residual), slip.cost), tolerance


@cache
def _commonest_slips(form: Form) -> list[Misreading]:
    """List the cheapest single mistakes of unit, order, sequence and sign in a form's angles."""
    single = [m for m in list_misreadings(form, rare=False).all if len(m.mistakes) == 1 and m.form != form]
    cheapest = {_kind(slip): slip.cost for slip in reversed(single)}
    return [slip for slip in single if slip.cost == cheapest[_kind(slip)]]


@cache
def _slips_by_hand(form: Form) -> list[Misreading]:
    """List the single mistakes that need no program: no change of hands, and w moved only where it shows."""
    return [
        each
        for each in list_misreadings(form, rare=False).all
        if len(each.mistakes) == 1
        and each.mirror is None
        and (each.shuffle == IN_ORDER or form.kind is Kind.QUAT)
        and (_kind(each) != (("sequence",),) or each in _commonest_slips(form))
    ]


def _chance(correction: Correction, nearness: float) -> float:
    """Return the share that would fit such a trial, of all rotations as near as these two."""
    return _count_attempts(correction) * nearness**3


def _count_attempts(correction: Correction) -> int:
    """Count the corrections that are tried for the same causes."""
    readings, places = _attempts(correction.form)
    return readings[_kind(correction.misreading)] * places[_kind(correction.placement)]


def _share_within(radians: float) -> float:
    """Return the share of all rotations that are this near to a given one."""
    return (radians - math.sin(radians)) / math.pi


def _chance_of_match(correction: Correction, radians: float) -> float:
    """Bound the share of all rotations that a correction this simple would match by chance."""
    costs = list_misreadings(correction.form, rare=False).costs
    trials = np.searchsorted(square_placements().costs, correction.cost + 1e-9 - costs).sum() - 1
    return float(trials * _share_within(radians))


def _kind(part: Misreading | Placement) -> _Kind:
    return tuple(mistake.causes for mistake in part.mistakes)


@cache
def _attempts(form: Form) -> tuple[Counter[_Kind], Counter[_Kind]]:
    """Return how many misreadings and placements of each kind are tried."""
    readings, places = list_misreadings(form, rare=False).all, square_placements().all
    return Counter(map(_kind, readings)), Counter(map(_kind, places))
