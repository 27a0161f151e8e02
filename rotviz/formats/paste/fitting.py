"""Fits a finding to the form that the user gave, without overruling what the text itself says."""

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form, Kind
from rotviz.formats.paste.finding import Finding, Option, flight_names
from rotviz.formats.paste.number import Row
from rotviz.formats.paste.values import reading_of


def fitted(finding: Finding, form: Form) -> Finding:
    """The finding with `form` as its one option, or with the fault that forbids that."""
    if finding.fault:
        return finding
    try:
        numbers, notes = _arranged(finding, form)
    except NotARotationError as error:
        return finding._replace(options=(), fault=error)
    return finding._replace(options=(Option(form, numbers),), notes=finding.notes + notes, assumptions=())


def _arranged(finding: Finding, form: Form) -> tuple[Row, tuple[str, ...]]:
    own = finding.options[0]
    for option in finding.options:
        if option.form == form:
            return option.numbers, ()
    if finding.keys:
        return _by_keys(finding, form)
    if finding.binding:
        return _agreeing(finding, form), ()
    written = tuple(sorted(own.numbers, key=lambda number: number.start))
    if own.form.kind is Kind.MATRIX or (own.form.kind is form.kind and len(finding.options) == 1):
        written = own.numbers
    if len(written) != len(form.listing):
        raise NotARotationError(
            "count", f"Found {len(written)} numbers, but {form.name} takes {len(form.listing)}."
        )
    return written, ()


def _agreeing(finding: Finding, form: Form) -> Row:
    own = finding.options[0]
    if own.form.kind is form.kind and len(own.numbers) == len(form.listing):
        given = reading_of(form, own.numbers).rotation
        if any(reading_of(*option).rotation.angle_to(given) < 1e-12 for option in finding.options):
            return own.numbers
    raise _conflict(f"The text itself says {own.form.name}", form)


def _by_keys(finding: Finding, form: Form) -> tuple[Row, tuple[str, ...]]:
    by_key = dict(zip(finding.keys, finding.options[0].numbers, strict=True))
    written = sorted(by_key, key=lambda key: by_key[key].start)
    for wanted in _namings(form):
        if sorted(wanted) == sorted(by_key):
            note = f"Followed the labels, which are not in the order of {form.name}."
            return tuple(by_key[key] for key in wanted), () if list(wanted) == written else (note,)
    if set(by_key) == set("xyz") and len(form.listing) == 3:
        note = f"Took {', '.join(written)} as they come, for {', '.join(form.labels)}."
        return tuple(by_key[key] for key in written), (note,)
    raise _conflict(f"The numbers are labelled {', '.join(written)}", form)


def _namings(form: Form) -> list[tuple[str, ...]]:
    """What a text might call the form's numbers, in the form's order."""
    namings = [tuple("yaw" if label == "azimuth" else label for label in form.labels)]
    if form.kind is Kind.QUAT:
        namings.append(tuple("wxyz"[index] for index in form.listing))
    elif names := flight_names(form):
        namings.append(names)
    return namings


def _conflict(said: str, form: Form) -> NotARotationError:
    return NotARotationError("conflict", f"{said}, which contradicts {form.name}.")
