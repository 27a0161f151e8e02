"""Settles what a header leaves open by the accelerometer and the gyroscope beside the rotation."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rotviz.core.arrays import Flags, Floats, Integers
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import UNIT_WORDS
from rotviz.formats.logs.angles import in_words
from rotviz.formats.logs.candidate import UNIT_SUBJECTS, Candidate, Columns, Doubt, Rival, lengths
from rotviz.formats.logs.sensors import sensors_of
from rotviz.formats.logs.soundness import sound_rows
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.timing import timing_of
from rotviz.formats.logs.track import LogOptions
from rotviz.formats.logs.units import in_unit, unit_of

_LEAST_ROWS, _MOST_ROWS = 10, 400
_SPAN_SECONDS = 0.2
# A witness speaks only if its best reading is within the first misfit. It then refutes any reading that is
# three times as far off and the second besides. Gravity's are in degrees, the gyroscope's in parts of a turn.
_GRAVITY, _TURNS = (15.0, 3.0), (0.35, 0.15)
_MARGIN = 3.0

Rotations = Callable[[Integers], Rotation]  # of some rows


def with_sensors_heard(table: Table, candidate: Candidate, peers: list[Candidate]) -> Candidate:
    """Drops the readings that the sensors refute. Named yaw, pitch and roll are left to diagnosis."""
    doubts = [
        doubt
        for doubt in candidate.doubts
        if doubt.is_toss_up
        or doubt.subject == "order"
        or (doubt.subject == "sequence" and "x" in candidate.keys)
    ]
    accelerometer, gyroscope = sensors_of(table, candidate, peers) if doubts else ((), ())
    if not (accelerometer or gyroscope):
        return candidate
    readings = candidate.readings(doubts)
    rows = np.flatnonzero(np.all([sound_rows(r.form, table.block(r.columns)) for r in readings], axis=0))

    def rotations(reading: Candidate) -> Rotations:
        return lambda some: reading.form.read(
            table.numbers[some][:, reading.columns] * reading.factors(table)
        )

    ways = list(map(rotations, readings))
    verdicts = {
        "accelerometer": _unrefuted(_gravity_misfits(table, rows, accelerometer, ways), *_GRAVITY),
        "gyroscope": _unrefuted(_turn_misfits(table, rows, gyroscope, ways), *_TURNS),
    }
    heard = {name: places for name, places in verdicts.items() if places and len(places) < len(readings)}
    left = [reading for place, reading in enumerate(readings) if all(place in p for p in heard.values())]
    if not (heard and left):
        return candidate
    best = left[0]
    unit = f", in {UNIT_WORDS[best.form.unit]}" if best.form.unit else ""
    names = " and the ".join(heard)
    note = f"Going by the {names}, took {table.labels(best.columns)} for {in_words(best.form)}{unit}."
    remaining = [doubt for doubt in candidate.doubts if doubt not in doubts]
    remaining = [
        d._replace(rivals=tuple(r._replace(form=in_unit(r.form, best.form.unit)) for r in d.rivals))
        if d.subject == "sequence"
        else d
        for d in remaining
    ]
    remaining += filter(None, (_among(doubt, left) for doubt in doubts))
    by_column = dict(zip(candidate.columns, candidate.keys, strict=False))
    keys = tuple(by_column[column] for column in best.columns if column in by_column)
    return replace(best, keys=keys, doubts=tuple(remaining), notes=(*candidate.notes, note))


def _among(doubt: Doubt, left: list[Candidate]) -> Doubt | None:
    """Narrows a doubt to the readings that are left, of which the first is taken."""
    best, is_of_unit = left[0], doubt.subject in UNIT_SUBJECTS

    def layout(reading: Candidate) -> object:
        return in_unit(reading.form, "deg"), reading.columns

    def unit(reading: Candidate) -> object:
        return reading.form.unit, reading.scale

    same = layout if is_of_unit else unit
    rivals = tuple(Rival(r.form, r.columns, scale=r.scale) for r in left[1:] if same(r) == same(best))
    return doubt._replace(text="The sensors fit other readings too.", rivals=rivals) if rivals else None


def _unrefuted(misfits: list[float], limit: float, slack: float) -> list[int]:
    best = min(misfits, default=np.inf)
    return [place for place, misfit in enumerate(misfits) if best < limit and misfit < _MARGIN * best + slack]


def _gravity_misfits(table: Table, rows: Integers, columns: Columns, ways: list[Rotations]) -> list[float]:
    """Gives the mean angle, in degrees, between the accelerometer's reading in the world and the z axis."""
    if not columns:
        return []
    rows = _thinned(rows[_are_usable(table.block(columns)[rows])])
    if len(rows) < _LEAST_ROWS:
        return []
    forces = table.block(columns)[rows]
    cosines = (np.abs(way(rows).apply(forces)[:, 2]) / lengths(forces) for way in ways)
    return [float(np.degrees(np.arccos(np.minimum(each, 1)).mean())) for each in cosines]


def _turn_misfits(table: Table, rows: Integers, columns: Columns, ways: list[Rotations]) -> list[float]:
    """Gives how far the faster turns are from the gyroscope's, in its stated unit or the one that suits."""
    if not columns or (timing := timing_of(table, slice(None), (), LogOptions())).stamps is None:
        return []
    rows = rows[(np.abs(table.block(columns)[rows]) < 1e9).all(axis=1) & np.isfinite(timing.stamps[rows])]
    if len(rows) < 2 * _LEAST_ROWS:
        return []
    rates, steps = table.block(columns)[rows], np.diff(timing.stamps[rows]) * timing.tick
    totals = np.cumsum(np.vstack([np.zeros(3), (rates[1:] + rates[:-1]) / 2 * steps[:, None]]), axis=0)
    span = int(np.clip(_SPAN_SECONDS / max(float(np.median(steps)), 1e-6), 1, _LEAST_ROWS * 5))
    turns = totals[span:] - totals[:-span]
    sizes = lengths(turns)
    starts = (
        _thinned(np.flatnonzero((sizes > 0) & (sizes >= np.quantile(sizes, 0.7)))) if len(sizes) else rows[:0]
    )
    if len(starts) < _LEAST_ROWS / 2:
        return []
    stated = unit_of(table.names[columns[0]])
    units = [stated.factor_to("rad")] if stated else [1.0, np.pi / 180]
    logged = [(way(rows[starts]).inv() @ way(rows[starts + span])).as_rotvec() for way in ways]
    return [
        min(float(np.median(lengths(each / unit - turns[starts]) / sizes[starts])) for unit in units)
        for each in logged
    ]


def _are_usable(forces: Floats) -> Flags:
    sizes = lengths(forces)
    return np.asarray((sizes > 1e-9) & (sizes < 1e9))


def _thinned(rows: Integers) -> Integers:
    return rows[:: len(rows) // _MOST_ROWS + 1]
