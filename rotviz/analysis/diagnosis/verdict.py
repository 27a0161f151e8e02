"""Decides what a search's findings amount to."""

from dataclasses import dataclass, replace

from rotviz.analysis.diagnosis.correction import ONE_MISTAKE
from rotviz.analysis.diagnosis.fitting import WORTH
from rotviz.analysis.diagnosis.movement import TUMBLE, Weakness, find_missing_movement, is_easy_to_match
from rotviz.analysis.diagnosis.ranking import Family, group_families, list_explanations, list_not_ruled_out
from rotviz.analysis.diagnosis.result import Diagnosis, Verdict, format_gap, leave_undecided
from rotviz.analysis.diagnosis.search import Finding
from rotviz.core.rotation import Rotation

# In score: a rival is as likely as the best, a runner-up is worth listing, and a twin worth a mention.
_RIVAL, _RUNNER_UP, _TWIN = 0.55 * WORTH, 1.5 * WORTH, 2.8 * WORTH
_SAME_MAP_DEGREES = 6.0
_NOTABLE_SHARE = 0.1
_CONFIRMING_DEGREES = 10.0  # chance seldom brings two sensors this near at once


@dataclass(frozen=True)
class Wording:
    subject: str
    witnesses: tuple[str, ...]  # one for each constraint
    if_unexplained: str
    if_ambiguous: str = TUMBLE

    def distance(self, finding: Finding) -> str:
        pairs = zip(finding.medians, self.witnesses, strict=True)
        gaps = (f"{format_gap(median)} from {witness}" for median, witness in pairs)
        subject = self.subject.capitalize()
        if finding.correction.delay.seconds:
            subject = f"The clocks hardly overlap. With them aligned, {self.subject}"
        return f"{subject} is typically {' and '.join(gaps)}"

    def agreement(self, finding: Finding) -> str:
        witnesses, gaps = " and ".join(self.witnesses), " and ".join(map(format_gap, finding.medians))
        return f"As it is, {self.subject} agrees with {witnesses}, typically to {gaps}"


def best_of(findings: list[Finding]) -> Finding | None:
    return min((finding for finding in findings if finding.fits), key=lambda f: f.score, default=None)


def conclude(findings: list[Finding], wording: Wording) -> Diagnosis:
    untouched, best = _find_untouched(findings), best_of(findings)
    if not best:
        return replace(_report_unexplained(untouched, wording), contradicted=True)
    near = [finding for finding in findings if finding.fits and finding.score <= best.score + _TWIN]
    found, weakness = _group_near(near, best), _find_weakness(best)
    is_flat = bool(weakness and weakness.is_flat)
    contradicted = _is_contradicted(untouched, best, is_flat=is_flat)
    if weakness and is_flat and contradicted and (square := _find_lone_square(found)):
        found = _group_near([finding for finding in near if not finding.correction.placement.fitted], square)
        fault = _report_decided(untouched, square, found[:1], wording)
        return fault.add_unseen(f"{weakness.unseen} {weakness.advice}")
    likeliest = [found[0], *(family for family in found[1:] if _is_rival(family, best))]
    if not weakness and len(likeliest) == 1:
        return _report_decided(untouched, best, found, wording)

    reason, advice, unseen, _ = weakness or Weakness(
        "the evidence is not varied enough", wording.if_ambiguous
    )
    if clean := _find_uncorrected(near, best):
        summary = (
            f"{wording.agreement(clean)}; but {reason}, so mistakes could hide.{_describe_strays(clean)}"
        )
        hidden = list_not_ruled_out(likeliest, wording.subject)
        return Diagnosis(Verdict.UNDECIDED, summary, hidden, advice, fits_as_it_is=True, unseen=unseen)
    summary = f"{wording.distance(untouched)}, but {reason}, which leaves the cause open."
    told = list_explanations(found if weakness else likeliest, wording.subject)
    return Diagnosis(Verdict.UNDECIDED, summary, told, advice, unseen=unseen, contradicted=contradicted)


def _group_near(near: list[Finding], best: Finding) -> list[Family]:
    return group_families(near, _SAME_MAP_DEGREES + 2 * best.residual_deg, best.evidence.visible)


def _report_decided(untouched: Finding, best: Finding, found: list[Family], wording: Wording) -> Diagnosis:
    strays = _describe_strays(best)
    if not best.correction.mistakes:
        summary = f"{wording.distance(best)}, and no known mistake fits better.{strays}"
        return Diagnosis(Verdict.CONSISTENT, summary, fits_as_it_is=True)
    listed = [family for family in found if family.leader.score <= best.score + _RUNNER_UP]
    left = f" Correcting it leaves {' and '.join(map(format_gap, best.medians))}."
    summary = f"{wording.distance(untouched)}.{left * (best.medians != untouched.medians)}{strays}"
    return Diagnosis(Verdict.FAULT, summary, list_explanations(listed, wording.subject))


def _find_untouched(findings: list[Finding]) -> Finding:
    """Return the log as it stands, in the view that suits it best."""
    return min((f for f in findings if not f.correction.mistakes), key=lambda f: f.score, default=findings[0])


def _find_lone_square(found: list[Family]) -> Finding | None:
    """Return the best correction that has no fitted angles, if every different one fits clearly worse.

    That settles even a car's flat motion, where its slight swaying tells against the others.
    """
    kin = [each for each in (found[0].leader, *found[0].members) if isinstance(each, Finding)]
    square = best_of([finding for finding in kin if not finding.correction.placement.fitted])
    if not square or any(not finding.correction.mistakes for finding in kin):
        return None
    others = [family.leader for family in found[1:] if isinstance(family.leader, Finding)]
    bar = square.misfit + WORTH
    return square if all(other.misfit > bar for other in others) else None


def _is_contradicted(untouched: Finding, best: Finding, *, is_flat: bool) -> bool:
    """Tell whether the log is further from a witness than noise and a sound rig's misalignment explain."""
    # On flat ground, or with fitted angles, a correction can soak up the pull of a bend, which is no fault.
    allowed = untouched.evidence.thresholds.misalignment * (
        4 if is_flat or best.correction.placement.fitted else 2
    )
    pairs = zip(untouched.medians, best.medians, strict=True)
    is_far = any(before**2 > after**2 + allowed**2 for before, after in pairs)
    return is_far or not untouched.fits or bool(untouched.correction.mistakes)


def _find_uncorrected(near: list[Finding], best: Finding) -> Finding | None:
    """Return the finding that changes nothing, if it is about as likely as the best."""
    return best_of([f for f in near if not f.correction.mistakes and f.score <= best.score + _RIVAL])


def _report_unexplained(untouched: Finding, wording: Wording) -> Diagnosis:
    distance = wording.distance(untouched)
    if weakness := find_missing_movement(_correct_rotations(untouched), 0.0):
        return leave_undecided(
            f"{distance}. No known mistake explains it, and as logged {weakness.reason}.", weakness.advice
        )
    if max(untouched.medians) <= untouched.evidence.thresholds.limit:
        distance += ", but far off at times"
    return leave_undecided(f"{distance}. No known mistake explains it.", wording.if_unexplained)


def _find_weakness(best: Finding) -> Weakness | None:
    """Say why the movement cannot vouch for this finding, and what would."""
    rotations, thresholds = _correct_rotations(best), best.evidence.thresholds
    if weakness := find_missing_movement(rotations, thresholds.movement * best.residual_deg):
        return weakness
    if not best.evidence.varies_beyond(best.medians):
        return Weakness("the sensors show too little movement for their noise")
    is_confirmed = len(best.medians) > 1 and max(best.medians) < _CONFIRMING_DEGREES
    is_unconfirmed_fit = best.correction.placement.fitted and not is_confirmed
    if is_unconfirmed_fit and is_easy_to_match(rotations, thresholds.movement_to_fit * best.residual_deg):
        return Weakness(
            "fitted angles could match so short a movement by chance", TUMBLE.replace("A ", "A longer ", 1)
        )
    return None


def _correct_rotations(finding: Finding) -> Rotation:
    return finding.correction.rotations(finding.evidence.values)


def _is_rival(family: Family, best: Finding) -> bool:
    other = family.leader
    assert isinstance(other, Finding)
    if best.correction.mistakes:
        return other.score <= best.score + _RIVAL
    # To call data consistent, every single mistake must fit clearly worse than none.
    return (
        other.correction.cost <= ONE_MISTAKE and other.misfit <= best.misfit + best.evidence.thresholds.doubt
    )


def _describe_strays(finding: Finding) -> str:
    share = finding.strays
    return f" Even so, about {share:.0%} of the samples are far off." * (share >= _NOTABLE_SHARE)
