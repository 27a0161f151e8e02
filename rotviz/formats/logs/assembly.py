"""Joins a rotation's columns with their time and sensors into a track."""

import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np

from rotviz.core.arrays import Flags, Floats
from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import Kind
from rotviz.formats.logs.candidate import Candidate, Doubt
from rotviz.formats.logs.scale import about_length, count_title, with_scale_judged
from rotviz.formats.logs.sensors import sensors_of
from rotviz.formats.logs.soundness import flaw, sound_rows
from rotviz.formats.logs.table import MOST_LOCATED, Table
from rotviz.formats.logs.timing import timing_of
from rotviz.formats.logs.track import (
    AS_FOUND,
    Alternative,
    AmbiguousLogError,
    Assumption,
    LogOptions,
    Skip,
    Track,
)
from rotviz.formats.logs.units import conversion_notes, with_scale
from rotviz.formats.logs.witnesses import with_sensors_heard
from rotviz.formats.reading import MAX_READINGS, Reading
from rotviz.formats.worlds import WORLDS

Roles = dict[int, str]
_UNKNOWNS = {
    **dict.fromkeys(("unit", "some units", "scale"), "unit"),
    "order": "order",
    "sequence": "sequence",
    "columns": "place",
    "kind": "meaning",
}


def track_of(
    table: Table, candidate: Candidate, peers: list[Candidate], name: str, options: LogOptions, path: Path
) -> tuple[Track, Roles]:
    for_track = replace(options, track=name)
    # Another unit of time must not make the form spread to the other tracks.
    own = options if options.form or options.columns else for_track
    candidate = with_sensors_heard(table, with_scale_judged(table, candidate), peers)
    form, names = candidate.form, [table.names[column] for column in candidate.columns]
    values, factors = table.block(candidate.columns), candidate.factors(table)
    if np.any(factors != 1):
        with np.errstate(over="ignore"):
            values = values * factors + 0.0
    labels = [table.label(column) for column in candidate.columns]
    sound = sound_rows(form, values)
    bad = ~sound & ~np.isnan(values).all(axis=1) if table.is_sparse else ~sound
    if not sound.any():
        row = int(np.argmax(bad))
        error = flaw(form, values[row], labels)
        raise NotARotationError(
            error.cause,
            f"No row holds a rotation. {table.line_word.capitalize()} {table.lines[row]} {error}.",
        )
    skips = [
        Skip(int(table.lines[row]), str(flaw(form, values[row], labels)))
        for row in np.flatnonzero(bad)[:MOST_LOCATED]
    ]

    timing = timing_of(table, _selection(sound), candidate.columns, own)
    times, start, timeless = None, None, np.zeros(0, np.int64)
    if (stamps := timing.stamps) is not None:
        is_stamped = np.isfinite(stamps)
        if not is_stamped.any():
            raise NotARotationError("nan", f"{table.label(timing.column or 0)} holds no time.")
        if not is_stamped.all():
            timeless, stamps = np.flatnonzero(sound)[~is_stamped], stamps[is_stamped]
            sound[timeless] = False
        times, start = (stamps - stamps[0]) * timing.tick, float(stamps[0] * timing.tick)
    skips += [Skip(line, "has no time") for line in table.lines[timeless[:MOST_LOCATED]].tolist()]

    rows = _selection(sound)
    values = values[rows]
    accelerometer, gyroscope = sensors_of(table, candidate, peers)
    assumptions = (
        *map(Assumption, table.assumed),
        *(_assumption(doubt, for_track, candidate.scale) for doubt in candidate.doubts),
        *about_length(
            form, table.sample(candidate.columns), ", ".join(labels), is_chosen=bool(options.columns)
        ),
        *timing.assumptions,
        *_about_world(table, candidate),
    )
    settled = (_choice(choice, for_track, candidate.scale) for choice in candidate.choices)
    notes = (table.description.note, *table.notes, *conversion_notes(form, names), *candidate.notes)
    track = Track(
        name,
        form,
        values,
        form.read(values),
        table.lines[rows],
        times,
        start,
        table.block(accelerometer)[rows] if accelerometer else None,
        table.block(gyroscope)[rows] if gyroscope else None,
        candidate.world or table.description.world,
        table.faults.count + int(bad.sum()) + len(timeless),
        tuple(sorted(table.faults.first + skips)[:MOST_LOCATED]),
        assumptions,
        tuple(filter(None, notes)),
        path,
        (*settled, *timing.choices),
        table.line_word,
        question=_question(table, candidate, for_track),
    )
    roles = dict(zip(candidate.columns, form.labels, strict=True))
    for sensor, columns in (("accelerometer", accelerometer), ("gyroscope", gyroscope)):
        roles |= {column: f"{sensor} {axis}" for column, axis in zip(columns, "xyz", strict=False)}
    return track, roles | ({} if timing.column is None else {timing.column: "time"})


def _selection(rows: Flags) -> Flags | slice:
    """A slice copies nothing."""
    return slice(None) if rows.all() else rows


def _assumption(doubt: Doubt, options: LogOptions, scale: float | None = None) -> Assumption:
    alternatives = (
        Alternative(
            rival.title or rival.form.title,
            replace(
                options,
                form=rival.form,
                columns=with_scale(
                    rival.columns, (rival.scale or scale) if rival.form.kind is Kind.EULER else None
                ),
            ),
        )
        for rival in doubt.rivals
    )
    return Assumption(doubt.text, tuple(alternatives))


def _question(table: Table, candidate: Candidate, options: LogOptions) -> AmbiguousLogError | None:
    """Asks about the toss-ups, unless all their readings give the same rotations."""
    if not candidate.toss_ups:
        return None
    readings = candidate.readings(candidate.toss_ups)
    columns = sorted({column for reading in readings for column in reading.columns})
    rows = table.sample(columns)
    values = [rows[:, np.searchsorted(columns, r.columns)] * r.factors(table) for r in readings]
    sound = np.all([sound_rows(r.form, some) for r, some in zip(readings, values, strict=True)], axis=0)
    distinct: list[tuple[Candidate, Floats, Rotation]] = []
    for reading, some in zip(readings, values, strict=True) if sound.any() else ():
        rotations = reading.form.read(some[sound])
        if all(rotations.angle_to(other).max() > 1e-9 for *_, other in distinct):
            distinct.append((reading, some[sound], rotations))
    if len(distinct) < 2:
        return None
    # The row in which the readings differ most makes the clearest pictures.
    row = int(np.argmax(np.min([distinct[0][2].angle_to(other) for *_, other in distinct[1:]], axis=0)))
    answers = {}
    for reading, some, rotations in distinct[:MAX_READINGS]:
        answer = replace(options, form=reading.form, columns=with_scale(reading.columns, reading.scale))
        label, flags = reading.form.title, f"--from {reading.form.name}"
        if reading.scale:
            label = f"{label.rpartition(',')[0]}, {count_title(reading.scale)}"
        if any(other.columns != candidate.columns or other.scale for other, *_ in distinct):
            flags += f" --columns {shlex.quote(','.join(answer.columns))}"
            label += "" if reading.columns == candidate.columns else f": {table.labels(reading.columns)}"
        shown = Reading(reading.form, tuple(some[row].tolist()), rotations[row], label=label, flags=flags)
        answers[shown] = answer
    unknowns = " or ".join(dict.fromkeys(_UNKNOWNS[doubt.subject] for doubt in candidate.toss_ups))
    message = f"The file does not settle the {unknowns} of {table.labels(sorted(candidate.columns))}."
    return AmbiguousLogError(message, answers)


def _choice(choice: Doubt, options: LogOptions, scale: float | None) -> Assumption:
    if choice.rivals:
        return _assumption(choice, options, scale)
    # The track may owe its name to the choice.
    return Assumption(
        choice.text, (Alternative(AS_FOUND, replace(options, track=None, form=None, columns=())),)
    )


def _about_world(table: Table, candidate: Candidate) -> tuple[Assumption, ...]:
    format_ = table.description
    if candidate.world or not (format_.world and format_.is_world_assumed):
        return ()
    return (
        Assumption(f"Took the world to be {WORLDS[format_.world].title}, the default of {format_.title}."),
    )
