"""Finds a table's time: a column and its unit, or a counter and a rate."""

import re
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from rotviz.core.arrays import Flags, Floats
from rotviz.core.errors import NotARotationError
from rotviz.formats.interpret.options import AS_FOUND, TIME_UNITS, Alternative, Assumption, LogOptions
from rotviz.formats.interpret.table import Table
from rotviz.formats.interpret.vocabulary import ROTATIONS, words_for
from rotviz.formats.numbers import brief

_SECONDS_IN = {"h": 3600.0, "min": 60.0, **TIME_UNITS}
_COUNTERS, _FRAME_NUMBERS = words_for("counters"), words_for("frame_numbers")
_UNIT_WORDS = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_RATE = re.compile(
    r"(?i)(?:(?:sampl\w*|update|output|data|frame)[ _]?(?:rate|freq\w*)|^\W*(?:frequency|fps|fs|rate))"
    r"(?: ?[(\[]hz[)\]]|_hz)?[\s\":=,;]+(\d+(?:[.,]\d+)?)(?![\d.]| ?[km]s?\b| ?khz)",
    re.MULTILINE,
)
_UNIX_TIMES = (6e8, 4.2e9)
_DAY = 86_400.0
_USUAL_RATES = (10.0, 24.0, 30.0, 50.0, 60.0, 100.0, 200.0, 1000.0)


Stamps = TypeVar("Stamps", float, Floats)


class Timing(NamedTuple):
    stamps: Floats | None = None  # of the chosen rows, NaN where one has none
    tick: float = 1.0  # seconds in a unit of the stamps
    column: int | None = None
    assumptions: tuple[Assumption, ...] = ()
    choices: tuple[Assumption, ...] = ()
    parts: tuple[tuple[int, float], ...] = ()  # further columns of the same clock, each with its seconds
    periods: tuple[float, ...] = ()  # after so many ticks the clock may start afresh
    frames: Floats | None = None  # the rows' numbers, where they have gaps and no rate makes them stamps


def find_column(table: Table, name: str) -> int:
    """Find a column by its heading, or by its number counting from 1."""
    wanted, count = name.strip(), len(table.header)
    for fold in (str, str.casefold):
        if wanted and fold(wanted) in (names := [fold(heading) for heading in table.header]):
            return names.index(fold(wanted))
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= count:
        return int(wanted) - 1
    known = f", or one of {', '.join(filter(None, table.header[:40]))}" if any(table.header) else ""
    raise NotARotationError(
        "no-column", f"There is no column {wanted!r}. Give a number from 1 to {count}{known}."
    )


def find_timing(table: Table, rows: Flags | slice, taken: tuple[int, ...], options: LogOptions) -> Timing:
    if options.rate:
        back = Alternative(AS_FOUND, replace(options, rate=None))
        text = f"Took the rows to be evenly spaced at {_format_rate(options.rate, 6)} Hz, as chosen."
        choice = Assumption(text, (back, *_rates(options)))
        return _timing_from_rate(table, rows, options.rate)._replace(choices=(choice,))
    if options.time_column:
        chosen = find_column(table, options.time_column)
        timing = _timing_from_column(table, rows, chosen, options)
        back = Alternative(AS_FOUND, replace(options, time_column=None))
        choice = Assumption(f"Took {table.heading(chosen)} for the time, as chosen.", (back,))
        return timing._replace(choices=(choice, *timing.choices))
    named = [column for column in table.time_columns if column not in taken]
    splits = [split for column in named if (split := _split_clock(table, rows, column))]
    parts = {column for timing in splits for column, _ in timing.parts}
    if running := [each for each in splits if each.stamps is not None and _advances(each.stamps)]:
        return running[0]
    usable = [column for column in named if column not in parts and _advances(table.numbers[rows, column])]
    if usable:
        best = max(usable, key=lambda column: _rank_clock(table, rows, column)) if usable[1:] else usable[0]
        return _timing_from_column(table, rows, best, options)
    stated = re.search(table.description.rate or _RATE, table.preamble)
    if stated and 1e-6 < (rate := float(stated[1].replace(",", "."))) < 1e9:
        return _timing_from_rate(table, rows, rate, is_stated=True)
    if (column := find_unnamed_time(table, rows, taken)) is not None:
        timing = _timing_from_column(table, rows, column, options)
        guess = Assumption(f"Took {table.heading(column)} for the time, as it keeps rising.", _rates(options))
        return timing._replace(assumptions=(guess, *timing.assumptions))
    text = "The file gives no time or sample rate."
    if stuck := [column for column in named if len(table.sample([column])) > 1]:
        text = (
            f"Left out {table.heading(stuck[0])}, as it does not advance. A spreadsheet may have rounded it."
        )
    elif unread := [column for column in named if not len(table.sample([column]))]:
        text = f"Left out {table.heading(unread[0])}, as it holds neither plain numbers nor clock times."
    return Timing(assumptions=(Assumption(text, _rates(options)),))


def find_log_timing(table: Table, rows: Flags | slice, taken: tuple[int, ...], options: LogOptions) -> Timing:
    """Like `find_timing`, but keep the gaps between frame numbers where there is no clock.

    A stream cannot, as its numbers may yet start afresh.
    """
    timing = find_timing(table, rows, taken, options)
    if (column := _find_gapped_frames(table, rows, taken)) is None:
        return timing
    frames, spaced = table.numbers[rows, column], f"Spaced the rows by {table.heading(column)}"
    if timing.stamps is None:
        (lack,) = timing.assumptions
        told = lack._replace(text=f"{lack.text} {spaced}.")
        return timing._replace(column=column, assumptions=(told,), frames=frames)
    as_found = replace(options, rate=None, time_column=None)
    if not options.rate or find_timing(table, rows, taken, as_found).column not in (None, column):
        return timing
    choice = timing.choices[0]._replace(text=f"{spaced} at {_format_rate(options.rate, 6)} Hz, as chosen.")
    return Timing(frames - np.nanmin(frames), timing.tick, column, choices=(choice,))


def _find_gapped_frames(table: Table, rows: Flags | slice, taken: tuple[int, ...]) -> int | None:
    """Return a column of frame or sample numbers that always rises, and not always by one."""
    for column, label in enumerate(table.labels):
        if label.says(_FRAME_NUMBERS) and not label.is_time and column not in taken:
            cells = table.numbers[rows, column]
            # A few rows may have lost their number, which alone makes no gap.
            places = np.flatnonzero(np.isfinite(cells))
            if 2 * len(places) <= len(cells) or np.abs(cells[places]).max() >= 1e15:
                continue
            if ((surplus := np.diff(cells[places]) - np.diff(places)) >= 0).all() and surplus.any():
                return column
    return None


def find_unnamed_time(table: Table, rows: Flags | slice, taken: tuple[int, ...] = ()) -> int | None:
    """Return one of the first two columns, if it rises steadily and does not just count."""
    is_just_a_pose = len(table.names) == 7 and min(taken, default=0) == 3
    for column, label in enumerate(() if is_just_a_pose else table.labels[:2]):
        is_named = label.text and (not label.is_listed or label.says(ROTATIONS))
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
    return tuple(Alternative(f"{_format_rate(rate, 6)} Hz", replace(options, rate=rate)) for rate in others)


def _format_rate(rate: float, digits: int) -> str:
    return f"{float(f'{rate:.{digits}g}'):,.12g}" if 1 <= rate < 1e12 else brief(rate, digits)


def _steps(stamps: Floats) -> Floats:
    start = stamps[:20_000]
    return np.diff(start[np.abs(start) < 1e100])


def _advances(stamps: Floats) -> bool:
    steps = _steps(stamps)
    if len(stamps) == 1:
        return bool(np.isfinite(stamps[0]))
    return len(steps) + 1 > 0.6 * min(len(stamps), 20_000) and bool(steps.any())


def _rank_clock(table: Table, rows: Flags | slice, column: int) -> tuple[float, bool, bool, int]:
    """Rank a time column.

    The finest clock wins, then the sensor's own stamp, then one whose unit is known.
    """
    steps = _steps(table.numbers[rows, column])
    advancing = round(np.count_nonzero(steps > 0) / max(len(steps), 1), 1)
    label = table.labels[column]
    return float(advancing), "header" in label.words, bool(label.time_unit), -column


def _timing_from_rate(table: Table, rows: Flags | slice, rate: float, *, is_stated: bool = False) -> Timing:
    for column, label in enumerate(table.labels if is_stated else ()):
        if label.says(_COUNTERS) and _advances(counts := table.numbers[rows, column]):
            return Timing(_unwrap(counts, (2.0**16, 2.0**32)), 1 / rate, column)
    text = f"Took the rows to be evenly spaced at the stated {_format_rate(rate, 6)} Hz."
    stamps = np.arange(len(table.numbers), dtype=np.float64)
    stamps = stamps[: len(stamps[rows])] if table.is_of_messages else stamps[rows]
    return Timing(stamps, 1 / rate, None, (Assumption(text),) if is_stated else ())


def _split_clock(table: Table, rows: Flags | slice, first: int) -> Timing | None:
    """Add up a clock that runs over neighbouring columns, as seconds and nanoseconds, or hours to ms."""
    ticks: list[float] = []
    for column in range(first, len(table.labels)):
        tick, label = _SECONDS_IN.get(table.labels[column].time_unit or ""), table.labels[column]
        if not tick or label.words[:-1] != table.labels[first].words[:-1] or (ticks and tick >= ticks[-1]):
            break
        sample = table.sample([column - 1, column]) if ticks else np.zeros((0, 2))
        if ticks and (np.any(sample[:, 0] % 1) or np.any(sample[:, 1] * tick >= ticks[-1] * 1.02)):
            break
        ticks.append(tick)
    if len(ticks) < 2:
        return None
    with np.errstate(all="ignore"):
        stamps = table.numbers[rows, first : first + len(ticks)] @ (np.array(ticks) / ticks[0])
    periods = {3600.0: (24.0,), 60.0: (60.0,)}.get(ticks[0], ())
    parts = tuple(enumerate(ticks[1:], first + 1))
    return Timing(_unwrap(stamps, periods), ticks[0], first, parts=parts, periods=periods)


def _timing_from_column(table: Table, rows: Flags | slice, column: int, options: LogOptions) -> Timing:
    stamps, own = table.numbers[rows, column], table.description.tick
    # Some of Xsens's counters start afresh after a day.
    periods = (3600.0, _DAY) if column in table.clocks else (2.0**32, *([_DAY / own] if own else []))
    stamps = _unwrap(np.where(np.abs(stamps) < 1e30, stamps, np.nan), periods)
    timing = (
        Timing(stamps, 1.0, column)
        if column in table.clocks
        else _settle_unit(table, stamps, column, options)
    )
    return timing._replace(periods=periods)


def _settle_unit(table: Table, stamps: Floats, column: int, options: LogOptions) -> Timing:
    steps = _steps(stamps)
    step = float(np.median(steps[steps > 0])) if np.any(steps > 0) else 0.0
    if unit := options.time_unit:
        tick = TIME_UNITS[unit]
        took = f"Took {table.heading(column)} to be in {_UNIT_WORDS[unit]}, as chosen"
        return Timing(stamps, tick, column, choices=(_assume_unit(took, step, tick, options),))
    if unit := table.labels[column].time_unit:
        return Timing(stamps, _SECONDS_IN[unit], column)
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
    took = f"Took {table.heading(column)} to be in {word}"
    return Timing(stamps, tick, column, (_assume_unit(took, step, tick, options),))


def _likely_unit(step: float, first: float) -> str:
    if step < 1 or (step < 2 and first < 1000):
        return "s"
    if step <= 1500:
        return "ms"
    return "us" if step < 5e5 else "ns"


def _assume_unit(took: str, step: float, tick: float, options: LogOptions) -> Assumption:
    pace = f", which makes {_format_rate(1 / (step * tick), 3)} samples a second" if step > 1e-100 else ""
    others = tuple(
        Alternative(title.capitalize(), replace(options, time_unit=key))
        for key, title in _UNIT_WORDS.items()
        if TIME_UNITS[key] != tick
    )
    return Assumption(f"{took}{pace}.", others)


def _unwrap(stamps: Floats, periods: tuple[float, ...]) -> Floats:
    """Carry a counter past its overflow, or a clock past midnight. Any other step back stays."""
    for period in periods:
        wraps = starts_afresh(stamps[:-1], stamps[1:], period)
        if wraps.any():
            return np.asarray(stamps + period * np.concatenate([[0], np.cumsum(wraps)]))
    return stamps


def starts_afresh(before: Stamps, after: Stamps, period: float) -> Any:
    """Tell whether a clock of that period has run over between two stamps, or between two arrays of them."""
    return (before > 0.98 * period) & (before < period) & (after < 0.02 * period)
