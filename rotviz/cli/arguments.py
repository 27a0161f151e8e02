"""Parsing a command line whose values may begin with a minus, and getting the text that it gives."""

import argparse
import re
import sys
from typing import Any, NoReturn

from rotviz.cli.outcome import USAGE, print_json, print_lines
from rotviz.formats.encoding import MAX_BYTES, decode
from rotviz.formats.forms import Form, form_named
from rotviz.formats.frames import frame_change_named


class Parser(argparse.ArgumentParser):
    """Takes `-0.5,0.5` and `-pi/2` for values, and under --json reports wrong usage as JSON too."""

    _wants_json = False

    def add_value(self, *, required: bool = True, metavar: str = "VALUE") -> None:
        """Adds `value`, a list of words, and `form`."""
        self.add_argument(
            "value",
            nargs="+" if required else "*",
            metavar=metavar,
            help="a rotation as text, in one argument or several; - reads standard input",
        )
        self.add_form("--from", "form", "how the numbers are written; `rotviz forms` lists the choices")

    def add_form(self, flag: str, name: str, explanation: str) -> None:
        self.add_argument(flag, dest=name, type=_form, metavar="FORM", help=explanation)

    def add_frame(self) -> None:
        """Adds `frame`, a name for `frame_change_named`, or None if the user has not said."""
        self.add_argument(
            "--frame",
            type=_frame,
            metavar="CHANGE",
            help="describe the same pose on other axes, such as enu-to-ned; or none, to keep the rotation",
        )

    def add_json(self) -> None:
        self.add_argument("--json", action="store_true", help="print one JSON object, whatever the outcome")

    def parse(self, argv: list[str]) -> argparse.Namespace:
        self._wants_json = "--json" in argv
        self.allow_abbrev = False
        return self.parse_intermixed_args([self._shielded(word) for word in argv if word != "--"])

    def error(self, message: str) -> NoReturn:
        if self._wants_json:
            print_json({"error": {"cause": "usage", "message": message}})
        self.exit(USAGE, f"{self.format_usage()}{self.prog}: {message}\n")

    def _print_message(self, message: str, file: Any = None) -> None:
        print_lines(message.splitlines(), file)

    def _shielded(self, word: str) -> str:
        """A leading space keeps argparse from taking a negative value for an option."""
        is_option = re.match(r"--[a-z]", word) or word[:2] in self._option_string_actions
        return f" {word}" if word.startswith("-") and word != "-" and not is_option else word


def text_of(words: list[str]) -> str:
    """The words of VALUE as one text, or standard input for `-`."""
    if words == ["-"]:
        return decode(sys.stdin.buffer.read(MAX_BYTES)) if sys.stdin else ""
    return " ".join(word.strip(" ") for word in words)


def _frame(name: str) -> str:
    try:
        frame_change_named(name)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return name


def _form(name: str) -> Form:
    try:
        return form_named(name)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
