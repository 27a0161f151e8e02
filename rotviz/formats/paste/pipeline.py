"""From text to findings, and on to the choice among them."""

from collections.abc import Iterator
from dataclasses import replace

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form
from rotviz.formats.interpret.known import Description, describe, find_known_header
from rotviz.formats.interpret.labels import declarations_in, words
from rotviz.formats.limits import check_pasted_text
from rotviz.formats.numbers import counted
from rotviz.formats.paste.algebra import label_sums
from rotviz.formats.paste.arithmetic import apply_arithmetic, refuse_if_operand
from rotviz.formats.paste.axes import read_directions, read_remap
from rotviz.formats.paste.board_settings import read_board
from rotviz.formats.paste.calls import find_call
from rotviz.formats.paste.choice import choose_reading
from rotviz.formats.paste.engine_prints import drop_scale, find_engine, on_engine_axes
from rotviz.formats.paste.finding import Evidence, Finding, finding_from_fault
from rotviz.formats.paste.fitting import fit_to_form
from rotviz.formats.paste.labelled import find_labelled, find_vectors, messages_from_runs
from rotviz.formats.paste.matrices import find_labelled_vectors
from rotviz.formats.paste.noise import remove_noise
from rotviz.formats.paste.products import product_reading
from rotviz.formats.paste.runs import Run, find_topic, runs_from_text
from rotviz.formats.paste.scripts.following import read_script
from rotviz.formats.paste.shapes import find_by_shape
from rotviz.formats.paste.spelling import respell
from rotviz.formats.paste.tables import label_table_cells, replace_decimal_commas
from rotviz.formats.paste.tilt import drop_acceleration_units, read_tilt
from rotviz.formats.paste.turns import find_axis_angles, find_elementary_turns
from rotviz.formats.paste.unknown_calls import find_blend, find_unknown_call, refuse_call
from rotviz.formats.reading import AmbiguousError, Reading
from rotviz.formats.spelling import plain_text


def read_anything(text: str, form: Form | None) -> Reading:
    return product_reading(text, form, read_one) or read_one(text, form)


def read_one(text: str, form: Form | None) -> Reading:
    """Read a rotation that is written out, and refuse a product or an inverse."""
    plain = plain_text(text).replace("\r\n", "\n").replace("\r", "\n")
    if reading := read_board(plain, form):
        return reading
    if reading := read_script(plain, form):
        return _refuse_other_form(reading, form)
    if reading := read_remap(plain) or read_directions(plain):
        return _refuse_other_form(reading, form)
    runs, _, notes = _runs(_label_known_rows(text))
    if not (findings := list(_findings(runs, describe(plain[:4000]), form))):
        unitless = drop_acceleration_units(text)
        if reading := read_tilt(runs if unitless == text else _runs(unitless)[0]):
            return _refuse_other_form(replace(reading, notes=reading.notes + notes), form)
        unknown = next(filter(None, map(find_unknown_call, runs)), "")
        raise refuse_call(unknown) if unknown else NotARotationError("count", _why_none(runs))
    if engine := find_engine(plain):
        findings = list(map(drop_scale, findings))
    reading = choose_reading(
        _keep_fitting(findings, form) if form else findings, sum(len(run.numbers) for run in runs), notes
    )
    return on_engine_axes(reading, engine, form) if engine else reading


def read_code(line: str) -> Reading | None:
    """Read a line that states its form by code or algebra, and not by labels alone."""
    try:
        # A line that only sets one angle is a labelled number, of a message that other lines complete.
        if line.rstrip(" ;").endswith(")") and (reading := read_script(line, None)):
            return reading
        runs, text, _ = _runs(line)
        is_sum = label_sums(text) != text
        stated = [
            f
            for f in _findings(runs, Description(), None)
            if f.evidence is Evidence.NAMES and (is_sum or not f.is_fitted)
        ]
        return (
            choose_reading(stated, 0, ())
            if stated and all(len(finding.options) == 1 for finding in stated)
            else None
        )
    except (NotARotationError, AmbiguousError):
        return None


def read_numbers(text: str) -> list[float]:
    """Read every number of a text, in its order, where they need not be a rotation's."""
    numbers = [number for run in _runs(text)[0] for number in run.numbers]
    if fault := next((number.fault for number in numbers if number.fault), None):
        raise fault
    return [number.value for number in numbers]


def _refuse_other_form(reading: Reading, form: Form | None) -> Reading:
    if form and form != reading.form:
        raise NotARotationError("conflict", f"{reading.title} cannot be read as {form.name}.")
    return reading


def _label_known_rows(text: str) -> str:
    """Put the names before the cells, in a format that has no header."""
    rows = text.strip().splitlines()
    if not (rows and (names := find_known_header(rows[0]))):
        return text
    named = (zip(names, row.split(","), strict=False) for row in rows)
    return "\n".join(" ".join(f"{n}={cell}" for n, cell in row if n != "." and cell) for row in named)


def _runs(text: str) -> tuple[list[Run], str, tuple[str, ...]]:
    """Return the runs, the text in one spelling, and a note if that changed its commas."""
    text = remove_noise(respell(text))
    check_pasted_text(text)
    pointed = replace_decimal_commas(text)
    notes = () if pointed == text else ("Took commas within numbers for decimal or thousands marks.",)
    if not (runs := apply_arithmetic(runs_from_text(label_sums(label_table_cells(pointed))))):
        raise NotARotationError("no-numbers", "Found no numbers in the text.")
    declared = declarations_in(text)
    return [run._replace(declared=declared) for run in runs], text, notes


def _findings(plain: list[Run], description: Description, form: Form | None) -> Iterator[Finding]:
    messages = messages_from_runs(plain)
    vectors = [run for message in messages for run in find_vectors(message)]
    merged = {number.start for run in vectors for number in run.numbers}
    labelled = {field.number.start for message in messages for field in message}
    runs = sorted(
        [*(r for r in plain if r.numbers[0].start not in merged), *vectors], key=lambda r: r.numbers[0].start
    )

    yield from filter(None, [find_elementary_turns(plain)])
    turns = list(find_axis_angles(runs))
    yield from turns
    yield from filter(None, (find_labelled_vectors(runs[start : start + 3]) for start in range(len(runs))))
    # What a call has explained needs no labels.
    explained = {number.start for finding in turns for option in finding.options for number in option.numbers}
    has_strays = any(map(_is_stray, runs))
    for run in runs:
        if not (finding := _find_in_run(run, is_labelled=run.numbers[0].start in labelled)):
            continue
        explained |= {number.start for number in run.numbers}
        if run.keys:
            refuse_if_operand(run)
        if (
            has_strays
            and finding.options
            and finding.evidence < Evidence.SHAPE
            and not find_topic(run.before)
        ):
            finding = finding_from_fault(
                Evidence.COUNT, "count", f"Found {_count(runs)}, with words between them."
            )
        covers = len(run.numbers) if finding.notes and not run.keys else 0
        yield finding._replace(notes=run.notes + finding.notes, covers=covers)
    rest = ([field for field in message if field.number.start not in explained] for message in messages)
    yield from find_labelled([message for message in rest if message], description, form)


def _find_in_run(run: Run, *, is_labelled: bool) -> Finding | None:
    about = find_topic(run.before)
    if about == "rate" or run.shape == (1,):
        return None
    if blend := find_blend(run):
        return Finding((), Evidence.NAMES, fault=refuse_call(blend))
    if finding := find_call(run):
        return finding
    is_vector = about == "vector" and len(run.numbers) <= 4 and "quat" not in run.before.lower()
    if is_vector or is_labelled:
        return None
    finding = find_by_shape(run)
    if not (unknown := find_unknown_call(run)):
        return finding
    if finding.options and finding.evidence >= Evidence.SHAPE:
        return finding._replace(notes=(*finding.notes, f"Read what {unknown}() is given, not its result."))
    return Finding((), Evidence.HINT, fault=refuse_call(unknown))


def _is_stray(run: Run) -> bool:
    """Tell unlabelled numbers too few to be anything, which a word has probably cut off from the rest."""
    return len(run.numbers) < 3 and not words(run.before) and run.numbers[0].value < 1e3


def _keep_fitting(findings: list[Finding], form: Form) -> list[Finding]:
    """Keep the findings that the form fits. Bare numbers count only if there is nothing better."""
    floor = min(max(finding.evidence for finding in findings), Evidence.HINT)
    attempts = [fit_to_form(finding, form) for finding in findings if finding.evidence >= floor]
    return [attempt for attempt in attempts if attempt.options] or attempts


def _why_none(runs: list[Run]) -> str:
    if any(find_topic(run.before) in ("rate", "vector") for run in runs):
        return f"Found {_count(runs)}, labelled as a position, a rate or the like, and none as a rotation."
    return f"Found {_count(runs)}, but no 3, 4 or 9 that belong together as a rotation."


def _count(runs: list[Run]) -> str:
    return counted(sum(len(run.numbers) for run in runs), "number")
