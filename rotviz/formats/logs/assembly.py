"""Joins a rotation's columns, or a raw IMU's, with their time and other channels into a track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rotviz.core.arrays import Flags, Floats
from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel, find_saturated
from rotviz.formats.forms import Form
from rotviz.formats.inertial.calibration import ESTIMATE_FORM, Calibration, calibrate
from rotviz.formats.inertial.gravity import tilt_from_gravity
from rotviz.formats.inertial.rows import find_imu, pacing_channel, read_signals, sound_imu_rows
from rotviz.formats.inertial.signals import Signals, fill_gaps
from rotviz.formats.interpret.channels import find_channels, find_unit
from rotviz.formats.interpret.interpretation import Interpretation
from rotviz.formats.interpret.labels import Columns
from rotviz.formats.interpret.options import Assumption, LogOptions
from rotviz.formats.interpret.question import ask_toss_ups, assumption_from_doubt
from rotviz.formats.interpret.soundness import check_length, explain_flaw, find_sound_rows
from rotviz.formats.interpret.table import MOST_LOCATED, Faults, Skip, Table
from rotviz.formats.interpret.timing import Timing, find_log_timing
from rotviz.formats.logs.track import Track
from rotviz.formats.numbers import counted
from rotviz.formats.worlds import WORLDS

Roles = dict[int, str]

_TAKING_TURNS = 0.2  # the share of rows that must lack a sensor


class _Rows(NamedTuple):
    """The rows of a table that become samples."""

    selection: Flags | slice
    timing: Timing
    faults: Faults
    times: Floats | None = None
    start: float | None = None


def assemble_track(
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

    sound = find_sound_rows(form, values)
    bad = ~sound & ~np.isnan(values).all(axis=1) if table.is_of_messages else ~sound
    if not sound.any():
        row = int(np.argmax(bad))
        error = explain_flaw(form, values[row], headings)
        where = f"{table.line_word.capitalize()} {table.lines[row]}"
        raise NotARotationError(error.cause, f"No row holds a rotation. {where} {error}.")
    skips = [
        Skip(int(table.lines[row]), str(explain_flaw(form, values[row], headings)))
        for row in np.flatnonzero(bad)[:MOST_LOCATED]
    ]

    # Another unit of time must not make the form spread to the other tracks.
    rows = _time_rows(table, sound, found.columns, options if options.form or options.columns else for_track)
    rows.faults.extend(skips, int(bad.sum()))
    channels = find_channels(table, found, peers)
    sample = table.nonzero_sample(found.columns)
    assumptions = (
        *map(Assumption, table.assumed),
        *(assumption_from_doubt(table, found, doubt, for_track) for doubt in found.doubts),
        *map(Assumption, check_length(form, sample, ", ".join(headings), is_chosen=bool(options.columns))),
        *rows.timing.assumptions,
        *_assume_world(table, found),
    )
    notes = (table.description.note, *table.notes, *found.conversions(table), *found.notes)
    values = values[rows.selection]
    track = replace(
        _assemble(table, rows, channels, name, form, values, form.read(values)),
        world=found.world or table.description.world,
        assumptions=assumptions,
        notes=tuple(filter(None, notes)),
        source=path,
        choices=(
            *(assumption_from_doubt(table, found, c, for_track) for c in found.choices),
            *rows.timing.choices,
        ),
        question=ask_toss_ups(table, found, for_track),
        is_estimated=found.is_estimated,
    )
    return track, dict(zip(found.columns, form.labels, strict=True)) | _list_roles(channels, rows.timing)


def estimate_track(table: Table, name: str, options: LogOptions, path: Path) -> tuple[Track, Roles] | None:
    """Return the track of a raw IMU, if the table holds one, and what each column that it uses is."""
    if not (channels := find_imu(table, options)):
        return None
    sound, pacer = sound_imu_rows(table, channels), pacing_channel(channels)
    if not sound.any():
        raise NotARotationError("no-rotation", f"No row holds a reading of the {pacer}.")
    # Sensors may take turns, and then a row without this one's cells is no fault.
    is_absent = np.isnan(table.block(channels[pacer])).all(axis=1)
    bad = ~sound & ~is_absent if table.is_of_messages or is_absent.mean() > _TAKING_TURNS else ~sound
    skips = [
        Skip(line, f"has no reading of the {pacer}") for line in table.lines[bad][:MOST_LOCATED].tolist()
    ]
    rows = _time_rows(table, sound, tuple(chain(*channels.values())), options)
    rows.faults.extend(skips, int(bad.sum()))

    signals = read_signals(table, channels, rows.selection, rows.times)
    calibration = calibrate(table, channels, signals, options, is_timed=rows.times is not None)
    if pacer is Channel.ACCELEROMETER:
        rotations = tilt_from_gravity(fill_gaps(signals.forces, signals.times))
    else:
        rotations = calibration.estimate(
            signals if rows.times is not None else signals.space(calibration.step)
        )
    rotations = calibration.turn_to_world(rotations[0]) @ rotations
    values = ESTIMATE_FORM.write_signed(rotations)
    missing = int(np.isnan(signals.forces[:, 0]).sum())
    notes = (
        *calibration.notes,
        *table.notes,
        missing and f"Bridged {counted(missing, 'row')} without a reading of the accelerometer.",
        *_note_saturation(signals, calibration),
    )
    track = replace(
        _assemble(table, rows, channels, name, ESTIMATE_FORM, values, rotations),
        world=calibration.world,
        assumptions=(*map(Assumption, table.assumed), *calibration.assumptions, *rows.timing.assumptions),
        notes=tuple(note for note in notes if note),
        source=path,
        choices=(*calibration.choices, *rows.timing.choices),
        question=calibration.question,
        units=calibration.units,
        is_estimated=True,
    )
    return track, _list_roles(channels, rows.timing)


def _time_rows(table: Table, sound: Flags, taken: Columns, options: LogOptions) -> _Rows:
    """Find the time of the sound rows, and leave out those that have none."""
    timing, faults = find_log_timing(table, _selection(sound), taken, options), Faults()
    faults.extend(table.faults.first, table.faults.count)
    if (stamps := timing.stamps if timing.frames is None else timing.frames) is None:
        return _Rows(_selection(sound), timing, faults)
    is_stamped = np.isfinite(stamps)
    if not is_stamped.any():
        raise NotARotationError("nan", f"{table.heading(timing.column or 0)} holds no time.")
    if not is_stamped.all():
        timeless, stamps = np.flatnonzero(sound)[~is_stamped], stamps[is_stamped]
        sound[timeless] = False
        skips = [Skip(line, "has no time") for line in table.lines[timeless[:MOST_LOCATED]].tolist()]
        faults.extend(skips, len(timeless))
    if timing.frames is not None:
        return _Rows(_selection(sound), timing._replace(frames=stamps), faults)
    times, start = (stamps - stamps[0]) * timing.tick, float(stamps[0] * timing.tick)
    return _Rows(_selection(sound), timing, faults, times, start)


def _assemble(
    table: Table,
    rows: _Rows,
    channels: dict[Channel, Columns],
    name: str,
    form: Form,
    values: Floats,
    rotations: Rotation,
) -> Track:
    """Make a track of what does not depend on where its orientation came from."""
    track = Track(
        name,
        form,
        values,
        rotations,
        table.lines[rows.selection],
        rows.times,
        rows.start,
        frames=rows.timing.frames,
        skipped=rows.faults.count,
        skips=tuple(rows.faults.first),
        line_word=table.line_word,
        units={each: unit for each, columns in channels.items() if (unit := find_unit(table, each, columns))},
    )
    return track.with_channels({each: table.block(some)[rows.selection] for each, some in channels.items()})


def _list_roles(channels: dict[Channel, Columns], timing: Timing) -> Roles:
    roles = {
        column: f"{channel.removesuffix('s')} {axis}"
        for channel, columns in channels.items()
        for column, axis in zip(columns, "xyz", strict=True)
    }
    return roles | ({} if timing.column is None else {timing.column: "time"})


def _note_saturation(signals: Signals, calibration: Calibration) -> Iterator[str]:
    for channel, block in ((Channel.ACCELEROMETER, signals.forces), (Channel.GYROSCOPE, signals.rates)):
        if count := int(find_saturated(block, channel, calibration.units.get(channel)).sum()):
            yield f"The {channel} saturates in {counted(count, 'row')}, which spoils the estimate."


def _selection(rows: Flags) -> Flags | slice:
    """Return the rows as a slice where possible, as a slice copies nothing."""
    return slice(None) if rows.all() else rows


def _assume_world(table: Table, found: Interpretation) -> tuple[Assumption, ...]:
    known = table.description
    if found.world or not (known.world and known.is_world_assumed):
        return ()
    return (Assumption(f"Took the world to be {WORLDS[known.world].title}, the default of {known.title}."),)
