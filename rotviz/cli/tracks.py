"""What `log`, `live` and `diagnose` share: the options for reading a track, and words for what was read."""

import csv
from argparse import Namespace
from pathlib import Path

from rotviz.cli.arguments import Parser, as_argument_type, read_option
from rotviz.formats.frames import NO_CHANGE, frame_change_named
from rotviz.formats.interpret.options import TIME_UNITS
from rotviz.formats.logs import LogOptions, Track
from rotviz.formats.logs.axes import NewAxes


def add_reading(parser: Parser) -> None:
    """Add the options that `log_options` takes."""
    parser.add_form("--from", "form", "how the numbers are written, where the labels do not say")
    parser.add_argument(
        "--columns",
        type=lambda names: tuple(next(csv.reader([names]), ())),
        default=(),
        metavar="LIST",
        help="the columns in the order of the form, by name or by number from 1, as in 2*-1,3*0.1,4",
    )
    parser.add_argument("--time-unit", choices=list(TIME_UNITS), help="of the time column")
    parser.add_argument(
        "--rate",
        type=as_argument_type(lambda text: LogOptions(rate=float(text)).rate),
        metavar="HZ",
        help="samples a second, in place of any time",
    )
    parser.add_argument(
        "--gyro-unit",
        type=as_argument_type(lambda name: LogOptions(gyro_unit=name).gyro_unit),
        metavar="UNIT",
        help="of a raw gyroscope: rad/s, deg/s, or its counts per deg/s",
    )
    parser.add_encoding()


def add_other_files(parser: Parser) -> None:
    parser.add_argument(
        "--with",
        dest="with_files",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="another file of the same recording, such as the gyroscope's; joined by time",
    )


def add_new_axes(parser: Parser) -> None:
    """Add the options that `new_axes` takes."""
    parser.add_argument(
        "--mount", metavar="VALUE", help="how the sensor is turned on the body, which is taken out"
    )
    parser.add_frame()


def log_options(arguments: Namespace, track: str | None = None) -> LogOptions:
    return LogOptions(
        track,
        arguments.form,
        arguments.columns,
        time_unit=arguments.time_unit,
        rate=arguments.rate,
        encoding=arguments.encoding,
        gyro_unit=arguments.gyro_unit,
        with_files=tuple(getattr(arguments, "with_files", ())),
    )


def new_axes(arguments: Namespace) -> NewAxes:
    mount = None if arguments.mount is None else read_option("--mount", "mount", arguments.mount)
    return NewAxes(mount, frame_change_named(arguments.frame or NO_CHANGE))


def describe_origin(track: Track) -> str:
    return "estimated from raw sensors" if track.is_estimated else f"read as {track.form.name}"
