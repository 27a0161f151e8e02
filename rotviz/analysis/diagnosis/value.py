"""One value, and what it should have been."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from rotviz.analysis.diagnosis.correction import ONE_MISTAKE, Correction, Misreading, Placement
from rotviz.analysis.diagnosis.misreadings import misreadings
from rotviz.analysis.diagnosis.placements import square_placements
from rotviz.analysis.diagnosis.ranking import Candidate, explanations, families, not_ruled_out
from rotviz.analysis.diagnosis.result import Diagnosis, Verdict, leave_undecided
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import Form
from rotviz.formats.numbers import brief
from rotviz.formats.reading import Reading

# A cause is named only where so good a fit would arise by chance less often than this.
_MOST_CHANCE = 0.01
# It is called a fault only where it, or any simpler cause, would fit fewer unrelated poses than this.
_MOST_FLUKES = 0.0025
# Costs: of about two mistakes, of an equivalent worth a mention, and of how much dearer a rival may be.
_MOST_COST, _MOST_EQUIVALENT_COST, _RIVAL_COST = 2.5, 3.5, 0.5
_MOST_TRIALS = 24
_ANY_ROUNDING = 0.025  # radians: more than a reading is ever uncertain by
_ADVICE = "Try a pose that is turned differently about each of the three axes, such as by 70°, 25° and 50°."
_IF_ROUGH = "Type the expected value exactly, record a log, or take the guided check."
_UNEXPLAINED = "no usual mistake explains it. Some mounting would, but one fits any single pose."

_Kind = tuple[tuple[str, ...], ...]


def diagnose_value(
    value: Reading, expected: Reading, *, tolerance_deg: float = 0.0, name: str = "the value"
) -> Diagnosis:
    """Explain why a value is not `expected`, which was posed to within `tolerance_deg`."""
    slack = expected.uncertainty + math.radians(tolerance_deg)
    apart = float(value.rotation.angle_to(expected.rotation))
    agrees = apart <= value.uncertainty + slack
    fitting = list(_find_corrections(value, expected.rotation, slack))
    found = families((candidate for candidate, _ in fitting), within_deg=1e-3)
    if agrees:
        hidden = not_ruled_out((f for f in found if f.leader.score <= ONE_MISTAKE), name)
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
        return leave_undecided(f"{gap}, and {_UNEXPLAINED}", "Record a log, or take the guided check.")
    best = found[0].leader
    likeliest = [f for f in found if f.leader.score <= best.score + _RIVAL_COST]
    told = explanations(likeliest, name)
    is_rare = _chance(best.correction, allowed[best] / apart) < _MOST_CHANCE
    if not is_rare or _chance_of_match(best.correction, allowed[best]) > _MOST_FLUKES:
        summary = f"{gap}. A usual mistake fits, but so rough a pose could fit it by chance."
        return Diagnosis(Verdict.UNDECIDED, summary, told, _IF_ROUGH)
    if len(told) > 1:
        return Diagnosis(Verdict.UNDECIDED, f"{gap}, and this pose leaves the cause open.", told, _ADVICE)
    return Diagnosis(Verdict.FAULT, f"{gap}, and the cause is found.", told)


def _find_corrections(value: Reading, expected: Rotation, slack: float) -> Iterator[tuple[Candidate, float]]:
    """Return the cheapest corrections that close the gap, each with the radians that it may leave."""
    readings, places = misreadings(value.form, rare=False), square_placements()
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


def _chance(correction: Correction, nearness: float) -> float:
    """Return the share that would fit such a trial, of all rotations as near as these two."""
    readings, places = _attempts(correction.form)
    return readings[_kind(correction.misreading)] * places[_kind(correction.placement)] * nearness**3


def _chance_of_match(correction: Correction, radians: float) -> float:
    """Bound the share of all rotations that a correction this simple would match by chance."""
    costs = misreadings(correction.form, rare=False).costs
    trials = np.searchsorted(square_placements().costs, correction.cost + 1e-9 - costs).sum() - 1
    return float(trials * (radians - math.sin(radians)) / math.pi)


def _kind(part: Misreading | Placement) -> _Kind:
    return tuple(mistake.causes for mistake in part.mistakes)


@cache
def _attempts(form: Form) -> tuple[Counter[_Kind], Counter[_Kind]]:
    """Return how many misreadings and placements of each kind are tried."""
    readings, places = misreadings(form, rare=False).all, square_placements().all
    return Counter(map(_kind, readings)), Counter(map(_kind, places))
