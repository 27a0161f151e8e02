"""From text to findings, and on to the choice among them."""

import re
from collections.abc import Iterator

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form
from rotviz.formats.numbers import counted
from rotviz.formats.paste.algebra import with_sums_labelled
from rotviz.formats.paste.arithmetic import refuse_if_operand, with_arithmetic_done
from rotviz.formats.paste.calls import call_finding
from rotviz.formats.paste.choice import chosen
from rotviz.formats.paste.finding import Evidence, Finding, refusal
from rotviz.formats.paste.fitting import fitted
from rotviz.formats.paste.labels import topic, words
from rotviz.formats.paste.limits import check_limits
from rotviz.formats.paste.matrices import labelled_vectors
from rotviz.formats.paste.named import named_finding
from rotviz.formats.paste.noise import without_noise
from rotviz.formats.paste.records import with_keys
from rotviz.formats.paste.runs import Run, runs_in
from rotviz.formats.paste.shapes import shape_finding
from rotviz.formats.paste.spelling import respelled
from rotviz.formats.paste.tables import untabled, with_decimal_points
from rotviz.formats.paste.turns import axes_with_angles, product_finding
from rotviz.formats.reading import Reading

_DECLARATION = (
    r"(?i)\b(?:\w*units?|order|sequence|convention|format|degrees)\b"
    r"[\"']? ?[:=] ?[\"']?[A-Za-z][-\w ]{0,30}"
)


def read_anything(text: str, form: Form | None) -> Reading:
    text = without_noise(respelled(text))
    check_limits(text)
    pointed = with_decimal_points(text)
    notes = () if pointed == text else ("Took commas within numbers for decimal or thousands marks.",)
    runs = with_arithmetic_done(runs_in(with_sums_labelled(untabled(pointed))))
    if not runs:
        raise NotARotationError("no-numbers", "Found no numbers in the text.")
    runs = _with_declarations(runs, text)
    findings = list(_findings(runs))
    if not findings:
        raise NotARotationError("count", _why_none(runs))
    if form:
        findings = _fitting(findings, form)
    return chosen(findings, sum(len(run.numbers) for run in runs), notes)


def _with_declarations(runs: list[Run], text: str) -> list[Run]:
    """A field such as `"unit": "deg"` is a remark on every run, wherever it stands."""
    declared = {found[0] for found in re.finditer(_DECLARATION, text)}
    kinds = {words(declaration)[0] for declaration in declared}
    remark = " ".join(sorted(declared)) if len(kinds) == len(declared) else ""
    return [run._replace(declared=remark) for run in runs]


def _findings(plain: list[Run]) -> Iterator[Finding]:
    runs = with_keys(plain)
    yield from filter(None, [product_finding(plain)])
    yield from axes_with_angles(runs)
    yield from filter(None, (labelled_vectors(runs[start : start + 3]) for start in range(len(runs))))
    has_strays = any(map(_is_stray, runs))
    for run in runs:
        if not (finding := _finding(run)):
            continue
        if run.is_record and finding.evidence == Evidence.NAMES:
            refuse_if_operand(run)
        if has_strays and finding.options and finding.evidence < Evidence.SHAPE and not topic(run.before):
            message = f"Found {_count(runs)}, with words between them."
            finding = refusal(Evidence.COUNT, "count", message)
        covers = 0 if run.keys or not finding.notes else len(run.numbers)
        yield finding._replace(notes=run.notes + finding.notes, covers=covers)


def _finding(run: Run) -> Finding | None:
    about = topic(run.before)
    if about == "rate" or (run.shape == (1,) and not run.keys):
        return None
    if finding := call_finding(run):
        return finding
    if run.keys:
        return named_finding(run)
    is_vector = about == "vector" and len(run.numbers) <= 4 and "quat" not in run.before.lower()
    return None if is_vector else shape_finding(run)


def _is_stray(run: Run) -> bool:
    """Unlabelled numbers too few to be anything: a word has probably cut them off from the rest."""
    return len(run.numbers) < 3 and not words(run.before) and run.numbers[0].value < 1e3


def _fitting(findings: list[Finding], form: Form) -> list[Finding]:
    """Those that the form fits. Bare numbers count only if the text has nothing better."""
    floor = min(max(finding.evidence for finding in findings), Evidence.HINT)
    attempts = [fitted(finding, form) for finding in findings if finding.evidence >= floor]
    return [attempt for attempt in attempts if attempt.options] or attempts


def _why_none(runs: list[Run]) -> str:
    if any(topic(run.before) in ("rate", "vector") for run in runs):
        return f"Found {_count(runs)}, labelled as a position, a rate or the like, and none as a rotation."
    return f"Found {_count(runs)}, but no 3, 4 or 9 that belong together as a rotation."


def _count(runs: list[Run]) -> str:
    return counted(sum(len(run.numbers) for run in runs), "number")
