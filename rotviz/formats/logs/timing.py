"""Finds a table's time: a column and its unit, or a counter and a rate."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rotviz.core.arrays import Flags, Floats
from rotviz.formats.logs.choosing import column_called
from rotviz.formats.logs.names import COUNTER_WORDS, EULER_WORDS, is_time_name, stated_time_unit, tokens
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.track import AS_FOUND, TIME_UNITS, Alternative, Assumption, LogOptions
from rotviz.formats.numbers import brief

_UNIT_WORDS = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_ANGLES = EULER_WORDS | {"orientation"}
_RATE = re.compile(
    r"(?i)(?:(?:sampl\w*|update|output|data|frame)[ _]?(?:rate|freq\w*)|^\W*(?:frequency|fps|fs|rate))"
    r"(?: ?[(\[]hz[)\]]|_hz)?[\s\":=,;]+(\d+(?:[.,]\d+)?)(?![\d.]| ?[km]s?\b| ?khz)",
    re.MULTILINE,
)
_UNIX_TIMES = (6e8, 4.2e9)
_DAY = 86_400.0
_USUAL_RATES = (10.0, 30.0, 50.0, 100.0, 200.0, 1000.0)


class Timing(NamedTuple):
    stamps: Floats | None = None  # of the chosen rows, NaN where one has none
    tick: float = 1.0  # seconds in a unit of the stamps
    column: int | None = None
    assumptions: tuple[Assumption, ...] = ()
    choices: tuple[Assumption, ...] = ()


def timing_of(table: Table, rows: Flags | slice, taken: tuple[int, ...], options: LogOptions) -> Timing:
    if options.rate:
        back = Alternative(AS_FOUND, replace(options, rate=None))
        text = f"Took the rows to be evenly spaced at {_grouped(options.rate, 6)} Hz, as chosen."
        choice = Assumption(text, (back, *_rates(options)))
        return _counted(table, rows, options.rate)._replace(choices=(choice,))
    if options.time_column:
        chosen = column_called(table, options.time_column)
        timing = _stamped(table, rows, chosen, options)
        back = Alternative(AS_FOUND, replace(options, time_column=None))
        choice = Assumption(f"Took {table.label(chosen)} for the time, as chosen.", (back,))
        return timing._replace(choices=(choice, *timing.choices))
    named = [
        column for column, name in enumerate(table.names) if column in table.clocks or is_time_name(name)
    ]
    usable = [column for column in named if column not in taken and _runs_on(table.numbers[rows, column])]
    if usable:
        best = max(usable, key=lambda column: _merit(table, rows, column)) if usable[1:] else usable[0]
        return _stamped(table, rows, best, options)
    stated = re.search(table.description.rate or _RATE, table.preamble)
    if stated and 1e-6 < (rate := float(stated[1].replace(",", "."))) < 1e9:
        return _counted(table, rows, rate, is_stated=True)
    if (column := unnamed_time(table, rows, taken)) is not None:
        timing = _stamped(table, rows, column, options)
        guess = Assumption(f"Took {table.label(column)} for the time, as it keeps rising.", _rates(options))
        return timing._replace(assumptions=(guess, *timing.assumptions))
    text = "The file gives no time or sample rate."
    if stuck := [column for column in named if len(table.sample([column])) > 1]:
        text = f"Left out {table.label(stuck[0])}, as it does not advance. A spreadsheet may have rounded it."
    elif unread := [column for column in named if not len(table.sample([column]))]:
        text = f"Left out {table.label(unread[0])}, as it holds neither plain numbers nor clock times."
    return Timing(assumptions=(Assumption(text, _rates(options)),))


def unnamed_time(table: Table, rows: Flags | slice, taken: tuple[int, ...] = ()) -> int | None:
    """One of the first two columns, if it rises steadily and does not just count."""
    is_just_a_pose = len(table.names) == 7 and min(taken, default=0) == 3
    for column, name in enumerate(() if is_just_a_pose else table.names[:2]):
        is_named = name and (not name.endswith("]") or not _ANGLES.isdisjoint(tokens(name)))
        if column in taken or column in table.vocabularies or is_named:
            break
        steps = _steps(table.numbers[rows, column])
        if not len(steps) or np.mean(steps >= 0) < 0.95 or np.median(steps) <= 0:
            break
        if not np.all(steps == 1):
            return column
    return None


def _rates(options: LogOptions) -> tuple[Alternative, ...]:
    others = (rate for rate in _USUAL_RATES if rate != options.rate)
    return tuple(Alternative(f"{_grouped(rate, 6)} Hz", replace(options, rate=rate)) for rate in others)


def _grouped(rate: float, digits: int) -> str:
    return f"{float(f'{rate:.{digits}g}'):,.12g}" if 1 <= rate < 1e12 else brief(rate, digits)


def _steps(stamps: Floats) -> Floats:
    start = stamps[:20_000]
    return np.diff(start[np.abs(start) < 1e100])


def _runs_on(stamps: Floats) -> bool:
    steps = _steps(stamps)
    if len(stamps) == 1:
        return bool(np.isfinite(stamps[0]))
    return len(steps) + 1 > 0.6 * min(len(stamps), 20_000) and bool(steps.any()) and not _is_fraction(steps)


def _is_fraction(steps: Floats) -> bool:
    """The nanoseconds of a stamp start afresh every second."""
    return bool(np.count_nonzero(steps < -5e8) > 1 and steps.max() < 1e9)


def _merit(table: Table, rows: Flags | slice, column: int) -> tuple[float, bool, bool, int]:
    """The finest clock wins, then the sensor's own stamp, then one whose unit is known."""
    steps = _steps(table.numbers[rows, column])
    advancing = round(np.count_nonzero(steps > 0) / max(len(steps), 1), 1)
    name = table.names[column]
    return float(advancing), "header" in tokens(name), bool(stated_time_unit(name)), -column


def _counted(table: Table, rows: Flags | slice, rate: float, *, is_stated: bool = False) -> Timing:
    for column, name in enumerate(table.names if is_stated else ()):
        if COUNTER_WORDS.intersection(tokens(name)) and _runs_on(counts := table.numbers[rows, column]):
            return Timing(_unwrapped(counts, (2.0**16, 2.0**32)), 1 / rate, column)
    text = f"Took the rows to be evenly spaced at the stated {_grouped(rate, 6)} Hz."
    stamps = np.arange(len(table.numbers), dtype=np.float64)
    stamps = stamps[: len(stamps[rows])] if table.is_sparse else stamps[rows]
    return Timing(stamps, 1 / rate, None, (Assumption(text),) if is_stated else ())


def _stamped(table: Table, rows: Flags | slice, column: int, options: LogOptions) -> Timing:
    stamps, name = table.numbers[rows, column], table.names[column]
    stamps = np.where(np.abs(stamps) < 1e30, stamps, np.nan)
    if column in table.clocks:
        return Timing(_unwrapped(stamps, (3600.0, _DAY)), 1.0, column)
    # Some of Xsens's counters start afresh after a day.
    stamps = _unwrapped(stamps, (2.0**32, *([_DAY / own] if (own := table.description.tick) else [])))
    steps = _steps(stamps)
    step = float(np.median(steps[steps > 0])) if np.any(steps > 0) else 0.0
    if unit := options.time_unit:
        tick = TIME_UNITS[unit]
        took = f"Took {table.label(column)} to be in {_UNIT_WORDS[unit]}, as chosen"
        return Timing(stamps, tick, column, choices=(_about_unit(took, step, tick, options),))
    if unit := stated_time_unit(name):
        return Timing(stamps, TIME_UNITS[unit], column)
    if table.description.tick:
        return Timing(stamps, table.description.tick, column)
    first = float(stamps[np.argmax(stamps > 0)])
    for tick in TIME_UNITS.values():
        if _UNIX_TIMES[0] < first * tick < _UNIX_TIMES[1] and (step <= 60 or tick < 1):
            return Timing(stamps, tick, column)
    if 3e4 < first < 6e4 and 0 < step < 2e-5:
        tick, word = _DAY, "a spreadsheet's days"
    else:
        unit = _likely_unit(step, first)
        tick, word = TIME_UNITS[unit], _UNIT_WORDS[unit]
    took = f"Took {table.label(column)} to be in {word}"
    return Timing(stamps, tick, column, (_about_unit(took, step, tick, options),))


def _likely_unit(step: float, first: float) -> str:
    if step < 1 or (step < 2 and first < 1000):
        return "s"
    if step <= 1500:
        return "ms"
    return "us" if step < 5e5 else "ns"


def _about_unit(took: str, step: float, tick: float, options: LogOptions) -> Assumption:
    pace = f", which makes {_grouped(1 / (step * tick), 3)} samples a second" if step > 1e-100 else ""
    others = tuple(
        Alternative(title.capitalize(), replace(options, time_unit=key))
        for key, title in _UNIT_WORDS.items()
        if TIME_UNITS[key] != tick
    )
    return Assumption(f"{took}{pace}.", others)


def _unwrapped(stamps: Floats, periods: tuple[float, ...]) -> Floats:
    """Counters overflow and clocks pass midnight. Any other step back is left for the health list."""
    for period in periods:
        wraps = (stamps[:-1] > 0.98 * period) & (stamps[:-1] < period) & (stamps[1:] < 0.02 * period)
        if wraps.any():
            return np.asarray(stamps + period * np.concatenate([[0], np.cumsum(wraps)]))
    return stamps


def with_split_stamps_joined(table: Table) -> Table:
    """ROS keeps seconds and nanoseconds in neighbouring columns. Their sum replaces the first."""
    header = list(table.header)
    for column in range(len(header) - 1):
        whole, part = tokens(header[column]), tokens(header[column + 1])
        units = stated_time_unit(header[column]), stated_time_unit(header[column + 1])
        if whole[:-1] != part[:-1] or units[0] != "s" or units[1] not in ("us", "ns"):
            continue
        rows = table.sample([column, column + 1]) * [1, TIME_UNITS[units[1]]]
        if np.all(rows[:, 0] == rows[:, 0].round()) and np.all(rows[:, 1] < 1):
            with np.errstate(all="ignore"):
                table.numbers[:, column] += table.numbers[:, column + 1] * TIME_UNITS[units[1]]
            table.numbers[:, column + 1] = np.nan
            return replace(table, clocks=table.clocks | {column})
    return table
