"""`rotviz render`: draw a rotation or a saved scene into a file, with no display."""

import argparse
import re
import sys
from dataclasses import replace
from pathlib import Path

from rotviz.app.export.options import FORMATS, Inset
from rotviz.cli.arguments import Parser, read_value
from rotviz.cli.outcome import DONE, fail, print_lines, run_reporting
from rotviz.cli.pictures import without_display
from rotviz.model.entry import apply_reading, describe, notation_for
from rotviz.model.notation import Notation, Notations
from rotviz.model.pose import Pose
from rotviz.model.state import State
from rotviz.saving import check_writable

_INSET_WORDS = ", ".join(inset.value for inset in Inset)
_LACKING = {
    Inset.FORMULA: "a formula needs a scene that was saved with one on show",
    Inset.PLOTS: "plots need a scene that was saved with a log on show, and no number covered",
}


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="rotviz render",
        description="Draw a rotation, or a scene saved as .rotviz, into a file. Needs no display.",
    )
    parser.add_value(required=False, metavar="VALUE|SCENE")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=".png, .svg or .pdf; .gif plays the scene's log, or else the lock demo",
    )
    parser.add_argument(
        "--size", type=_size, default=(900, 750), metavar="WxH", help="in pixels (default 900x750)"
    )
    parser.add_argument(
        "--include", type=_insets, default=frozenset(), metavar="LIST", help=f"any of {_INSET_WORDS}"
    )
    parser.add_argument(
        "--at", type=_seconds, metavar="SECONDS", help="the moment of the scene's log (default: as saved)"
    )
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--transparent", action="store_true", help="leave out the background")
    arguments = parser.parse(argv)
    suffix, words = arguments.output.suffix.lower(), arguments.value
    scene = Path(words[0]) if len(words) == 1 and words[0].lower().endswith(".rotviz") else None
    if suffix not in FORMATS:
        parser.error(f"FILE must end in one of {', '.join(FORMATS)}")
    if suffix == ".gif" and ((words and not scene) or arguments.transparent):
        parser.error(
            "a .gif plays a scene's log or the lock demo, so it takes no VALUE and cannot be transparent"
        )
    if suffix != ".gif" and not words:
        parser.error("VALUE or SCENE is required")
    if scene and arguments.form:
        parser.error("a scene states its own form, so it takes no --from")
    return run_reporting(lambda: _render_scene(scene, arguments) if scene else _render_value(arguments))


def _render_value(arguments: argparse.Namespace) -> int:
    notation = notation_for(arguments.form, Notation()) if arguments.form else Notation()
    state = State(Notations(notation), Pose.identity(notation.convention))
    if arguments.value:
        reading = read_value(arguments)
        state = apply_reading(state, reading)
        print_lines([describe(reading)], sys.stderr)
    return _write(state, arguments)


def _render_scene(path: Path, arguments: argparse.Namespace) -> int:
    from rotviz.workspaces.documents import read_document, state_from_document
    from rotviz.workspaces.scenes import load_savings

    state = state_from_document(read_document(path))
    # The window carries on without a missing model or lesson; a script must not get the wrong figure.
    if state.notice.is_problem:
        return fail(state.notice.text)
    check_writable(arguments.output, [path])
    for saving in load_savings():
        state = saving.show_links(state, arguments.at)
    return _write(state, arguments)


def _write(state: State, arguments: argparse.Namespace) -> int:
    duration = state.playback.animation.duration if state.playback else None
    if arguments.at is not None and (duration is None or arguments.at > duration):
        lasts = "there is no log" if duration is None else f"the log lasts {duration:g} s"
        return fail(f"Nothing is at {arguments.at:g} s: {lasts}.")

    def write() -> int:
        from rotviz.app.export.job import ExportJob, with_animation
        from rotviz.app.export.page import available_insets

        shown = replace(state, view=replace(state.view, dark=arguments.dark))
        shown = with_animation(shown) if arguments.output.suffix.lower() == ".gif" else shown
        if lacking := arguments.include - available_insets(shown):
            return fail(f"Cannot include that: {'; '.join(sorted(_LACKING[inset] for inset in lacking))}.")
        width, height = arguments.size
        ExportJob(shown, width, height, arguments.transparent, insets=arguments.include).write(
            arguments.output
        )
        return DONE

    return without_display(write)


def _size(text: str) -> tuple[int, int]:
    if sides := re.fullmatch(r"(\d{1,9})[x×](\d{1,9})", text.strip().lower()):
        return int(sides[1]), int(sides[2])
    raise argparse.ArgumentTypeError("write the size as WIDTHxHEIGHT, such as 1600x1200")


def _insets(text: str) -> frozenset[Inset]:
    try:
        return frozenset(Inset(word.strip()) for word in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"list, with commas, any of {_INSET_WORDS}") from None


def _seconds(text: str) -> float:
    if re.fullmatch(r"\d{1,9}(\.\d*)?", text.strip()):
        return float(text)
    raise argparse.ArgumentTypeError("write the seconds since the log's start, such as 12.5")
