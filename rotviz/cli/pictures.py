"""Running the commands that need Qt."""

import gc
import os
import sys
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from rotviz.app.application import application
from rotviz.app.preflight import CannotStartError
from rotviz.cli.arguments import path_ending_in
from rotviz.cli.outcome import DONE, fail, report
from rotviz.core.errors import NotARotationError
from rotviz.formats.reading import AmbiguousError

if TYPE_CHECKING:
    from rotviz.app.window import MainWindow


def add_screenshot(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--screenshot",
        type=path_ending_in(".png"),
        metavar="PNG",
        help="save a picture of the window and exit",
    )


def run_in_window(prepare: Callable[["MainWindow"], None], screenshot: Path | None = None) -> int:
    """Open the window and `prepare` it; then wait until it closes, or save its picture."""

    def run() -> int:
        from rotviz.app import launch

        window = launch.open_window(remembers=not screenshot)
        gc.freeze()
        gc.enable()
        questions: list[AmbiguousError] = []
        window.store.asked.connect(lambda question, _: questions.append(question))
        prepare(window)
        if screenshot:
            launch.save_screenshot(window, screenshot)
            window.close()
            if questions:
                return report(questions[-1])
            if (notice := window.store.state.notice).is_problem:
                return fail(notice.text)
        else:
            launch.survive_errors(window)
            launch.wait_until_closed(window)
        return DONE

    # Starting makes many objects and next to no garbage. Searching them would take a tenth of its time.
    gc.disable()
    try:
        return run_with_qt(run)
    finally:
        gc.enable()


def without_display(action: Callable[[], int]) -> int:
    """Run what paints into a file, and opens no window."""
    # Elsewhere Qt's usual platform needs no display, and only that one finds the system's fonts.
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return run_with_qt(action)


def run_with_qt(action: Callable[[], int]) -> int:
    """Turn what keeps Qt from starting, or a file from being read or written, into one line and status 1."""
    try:
        application()
        return action()
    except (CannotStartError, NotARotationError) as error:
        return fail(error)
