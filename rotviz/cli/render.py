"""`rotviz render`: draw a rotation into a file, with no display."""

import argparse
import os
import re
import sys
from pathlib import Path

from rotviz.cli.arguments import Parser, read_value
from rotviz.cli.outcome import DONE, print_lines, reported
from rotviz.cli.pictures import needing_qt
from rotviz.model.entry import apply_reading, describe, notation_for
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import State, View

_SUFFIXES = (".png", ".svg", ".pdf", ".gif")


def main(argv: list[str]) -> int:
    parser = Parser(prog="rotviz render", description="Draw a rotation into a file. Needs no display.")
    parser.add_value(required=False)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=".png, .svg or .pdf; .gif plays the lock demo",
    )
    parser.add_argument(
        "--size", type=_size, default=(900, 750), metavar="WxH", help="in pixels (default 900x750)"
    )
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--transparent", action="store_true", help="leave out the background")
    arguments = parser.parse(argv)
    suffix = arguments.output.suffix.lower()
    if suffix not in _SUFFIXES:
        parser.error(f"FILE must end in one of {', '.join(_SUFFIXES)}")
    if suffix == ".gif" and (arguments.value or arguments.transparent):
        parser.error("a .gif plays the lock demo, so it takes no VALUE and cannot be transparent")
    if suffix != ".gif" and not arguments.value:
        parser.error("VALUE is required")
    return reported(lambda: _render(arguments))


def _render(arguments: argparse.Namespace) -> int:
    notation = notation_for(arguments.form, Notation()) if arguments.form else Notation()
    state = State(notation, Pose.identity(notation.convention), View(dark=arguments.dark))
    if arguments.value:
        reading = read_value(arguments)
        state = apply_reading(state, reading)
        print_lines([describe(reading)], sys.stderr)

    def write() -> int:
        from rotviz.app.export.job import ExportJob

        width, height = arguments.size
        ExportJob(state, width, height, arguments.transparent).write(arguments.output)
        return DONE

    # Elsewhere Qt's usual platform needs no display, and only that one finds the system's fonts.
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return needing_qt(write)


def _size(text: str) -> tuple[int, int]:
    if sides := re.fullmatch(r"(\d{1,9})[x×](\d{1,9})", text.strip().lower()):
        return int(sides[1]), int(sides[2])
    raise argparse.ArgumentTypeError("write the size as WIDTHxHEIGHT, such as 1600x1200")
