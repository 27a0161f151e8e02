"""Joins a rotation's columns with their time and sensors into a track."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from rotviz.core.arrays import Flags
from rotviz.core.errors import NotARotationError
from rotviz.formats.interpret.interpretation import Interpretation
from rotviz.formats.interpret.options import Assumption, LogOptions
from rotviz.formats.interpret.question import assumption_of, question_about
from rotviz.formats.interpret.sensors import sensors_of
from rotviz.formats.interpret.soundness import about_length, flaw, sound_rows
from rotviz.formats.interpret.table import MOST_LOCATED, Skip, Table
from rotviz.formats.interpret.timing import timing_of
from rotviz.formats.logs.track import Track
from rotviz.formats.worlds import WORLDS

Roles = dict[int, str]


def track_of(
    table: Table,
    found: Interpretation,
    peers: Sequence[Interpretation],
    name: str,
    options: LogOptions,
    path: Path,
) -> tuple[Track, Roles]:
    """Return the track, and what each column that it uses is."""
    for_track = replace(options, track=name)
    form, values = found.form, found.values(table)
    headings = [table.heading(column) for column in found.columns]

    sound = sound_rows(form, values)
    bad = ~sound & ~np.isnan(values).all(axis=1) if table.is_of_messages else ~sound
    if not sound.any():
        row = int(np.argmax(bad))
        error = flaw(form, values[row], headings)
        where = f"{table.line_word.capitalize()} {table.lines[row]}"
        raise NotARotationError(error.cause, f"No row holds a rotation. {where} {error}.")
    skips = [
        Skip(int(table.lines[row]), str(flaw(form, values[row], headings)))
        for row in np.flatnonzero(bad)[:MOST_LOCATED]
    ]

    # Another unit of time must not make the form spread to the other tracks.
    timing = timing_of(
        table, _selection(sound), found.columns, options if options.form or options.columns else for_track
    )
    times, start, timeless = None, None, np.zeros(0, np.int64)
    if (stamps := timing.stamps) is not None:
        is_stamped = np.isfinite(stamps)
        if not is_stamped.any():
            raise NotARotationError("nan", f"{table.heading(timing.column or 0)} holds no time.")
        if not is_stamped.all():
            timeless, stamps = np.flatnonzero(sound)[~is_stamped], stamps[is_stamped]
            sound[timeless] = False
        times, start = (stamps - stamps[0]) * timing.tick, float(stamps[0] * timing.tick)
    skips += [Skip(line, "has no time") for line in table.lines[timeless[:MOST_LOCATED]].tolist()]

    rows = _selection(sound)
    accelerometer, gyroscope = sensors_of(table, found, peers)
    sample = table.nonzero_sample(found.columns)
    assumptions = (
        *map(Assumption, table.assumed),
        *(assumption_of(table, found, doubt, for_track) for doubt in found.doubts),
        *map(Assumption, about_length(form, sample, ", ".join(headings), is_chosen=bool(options.columns))),
        *timing.assumptions,
        *_about_world(table, found),
    )
    notes = (table.description.note, *table.notes, *found.conversions(table), *found.notes)
    track = Track(
        name,
        form,
        values := values[rows],
        form.read(values),
        table.lines[rows],
        times,
        start,
        table.block(accelerometer)[rows] if accelerometer else None,
        table.block(gyroscope)[rows] if gyroscope else None,
        found.world or table.description.world,
        table.faults.count + int(bad.sum()) + len(timeless),
        tuple(sorted(table.faults.first + skips)[:MOST_LOCATED]),
        assumptions,
        tuple(filter(None, notes)),
        path,
        (*(assumption_of(table, found, choice, for_track) for choice in found.choices), *timing.choices),
        table.line_word,
        question=question_about(table, found, for_track),
    )
    roles = dict(zip(found.columns, form.labels, strict=True))
    for sensor, columns in (("accelerometer", accelerometer), ("gyroscope", gyroscope)):
        roles |= {column: f"{sensor} {axis}" for column, axis in zip(columns, "xyz", strict=False)}
    return track, roles | ({} if timing.column is None else {timing.column: "time"})


def _selection(rows: Flags) -> Flags | slice:
    """Return the rows as a slice where possible, as a slice copies nothing."""
    return slice(None) if rows.all() else rows


def _about_world(table: Table, found: Interpretation) -> tuple[Assumption, ...]:
    known = table.description
    if found.world or not (known.world and known.is_world_assumed):
        return ()
    return (Assumption(f"Took the world to be {WORLDS[known.world].title}, the default of {known.title}."),)
