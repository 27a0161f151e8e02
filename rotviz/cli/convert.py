"""`rotviz convert`: one rotation in another form."""

import math
import sys
from argparse import Namespace

from rotviz.cli.arguments import Parser, read_value
from rotviz.cli.outcome import DONE, json_numbers, print_json, print_lines, run_reporting, wxyz
from rotviz.core.rotation import Rotation
from rotviz.formats.digits import drop_noise
from rotviz.formats.forms import FORMS, Form
from rotviz.formats.numbers import exact
from rotviz.formats.reading import Reading
from rotviz.formats.systems import list_caveats, world_of, world_of_reading
from rotviz.formats.worlds import WORLDS


def main(argv: list[str]) -> int:
    parser = Parser(prog="rotviz convert", description="Print a rotation in another form, or in all of them.")
    parser.add_value()
    parser.add_form("--to", "target", "the form to print; without it, every representation")
    parser.add_frame()
    parser.add_json()
    options = parser.parse(argv)
    return run_reporting(lambda: _convert(options), as_json=options.json)


def _convert(options: Namespace) -> int:
    reading, target = read_value(options), options.target or FORMS["quat:wxyz"]
    rotation, notes = _change_frame(reading, target, options.frame)
    notes += list_caveats(reading.form, target)
    remark, about_fit = "", {}
    if target.board:
        fit = target.board.nearest(rotation)
        is_exact, degrees = fit.remainder_angle <= reading.uncertainty, math.degrees(fit.remainder_angle)
        values = [fit.number]
        notes += [note for note in target.board.notes_on(fit.number) if note not in notes]
        about_fit = {"exact": is_exact, "remainder_deg": degrees, "remainder_wxyz": wxyz(fit.remainder)}
        if not is_exact:
            notes.append(fit.describe())
            # On standard output too, so that a script cannot take the nearest number for the rotation.
            remark = f"  # only the nearest: {degrees:.3g} degrees remain"
    else:
        values = drop_noise(target, target.write(rotation)).tolist()
    if not all(map(math.isfinite, values)):
        notes.append("The Gibbs vector of a half turn is infinite.")

    account = [f"Read as {reading.form.name} ({reading.title}).", *notes]
    if options.json:
        numbers = values if target.board else json_numbers(values)
        content = {"read_as": reading.form.name, "wxyz": wxyz(rotation), "values": numbers, "notes": notes}
        print_json(content | about_fit)
    elif options.target:
        # Standard output holds the numbers alone, for a script to use.
        print_lines(account, sys.stderr)
        print_lines([" ".join(map(exact, values)) + remark])
    else:
        from rotviz.formats.summary import summarise

        print_lines([*account, "", *summarise(rotation)])
    return DONE


def _change_frame(reading: Reading, target: Form, frame: str | None) -> tuple[Rotation, list[str]]:
    """Return the rotation on the axes that the user asks for, and the notes so far. Ask if that is open."""
    rotation, notes = reading.rotation, list(reading.notes)
    start, end = world_of_reading(reading), world_of(target)
    if not (end or frame):
        return rotation, notes
    # Imported here, so that a conversion without axes does not wait for their tables.
    from rotviz.formats.frames import NO_CHANGE, FrameChange, check_axes, frame_change_named, mount_change

    def adapt(change: FrameChange) -> FrameChange:
        is_mount = reading.is_mount or target.board
        return mount_change(change, keeps_sensor=reading.is_by_directions) if is_mount else change

    check_axes(rotation, FORMS["quat:wxyz"] if target.board else target, start, end, frame, adapt)
    if end and not (start or frame) and not end.has_axes_of(WORLDS["z-up"]):
        notes.append(f"No frame was changed. For the same pose on “{end.title}” axes, add --frame.")
    if change := frame_change_named(frame or NO_CHANGE):
        change = adapt(change)
        notes += change.doubts_about(start)
        rotation = change.apply(rotation)
        notes.append(f"Changed frames, {change.title}, so this is a different rotation. {change.explanation}")
    return rotation, notes
