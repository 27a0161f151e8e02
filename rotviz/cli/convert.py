"""`rotviz convert`: one rotation in another form."""

import math
import sys
from argparse import Namespace

from rotviz.cli.arguments import Parser, read_value
from rotviz.cli.outcome import DONE, json_numbers, print_json, print_lines, reported, wxyz
from rotviz.formats.forms import FORMS
from rotviz.formats.frames import NO_CHANGE, AmbiguousAxesError, frame_change_named
from rotviz.formats.numbers import exact
from rotviz.formats.summary import summary
from rotviz.formats.systems import world_of


def main(argv: list[str]) -> int:
    parser = Parser(prog="rotviz convert", description="Print a rotation in another form, or in all of them.")
    parser.add_value()
    parser.add_form("--to", "target", "the form to print; without it, every representation")
    parser.add_frame()
    parser.add_json()
    options = parser.parse(argv)
    return reported(lambda: _convert(options), as_json=options.json)


def _convert(options: Namespace) -> int:
    reading = read_value(options)
    rotation, notes = reading.rotation, list(reading.notes)
    change = frame_change_named(options.frame or NO_CHANGE)
    start, end = world_of(reading.form), options.target and world_of(options.target)
    if start and end and start != end and not options.frame:
        raise AmbiguousAxesError(rotation, options.target, start, end)
    if end and not (start or options.frame) and end.key != "z-up":
        notes.append(f"No frame was changed. For the same pose on “{end.title}” axes, add --frame.")
    if change:
        notes += change.doubts_about(start)
        rotation = change.apply(rotation)
        notes.append(f"Changed frames, {change.title}, so this is a different rotation. {change.explanation}")
    values = (options.target or FORMS["quat:wxyz"]).write(rotation).tolist()
    if not all(map(math.isfinite, values)):
        notes.append("The Gibbs vector of a half turn is infinite.")

    account = [f"Read as {reading.form.name} ({reading.title}).", *notes]
    if options.json:
        numbers = json_numbers(values)
        print_json({"read_as": reading.form.name, "wxyz": wxyz(rotation), "values": numbers, "notes": notes})
    elif options.target:
        # Standard output holds the numbers alone, for a script to use.
        print_lines(account, sys.stderr)
        print_lines([" ".join(map(exact, values))])
    else:
        print_lines([*account, "", *summary(rotation)])
    return DONE
