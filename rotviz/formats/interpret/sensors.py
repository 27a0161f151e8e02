"""Finds the accelerometer and gyroscope columns that belong with a rotation."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from rotviz.formats.interpret.interpretation import Interpretation
from rotviz.formats.interpret.labels import Columns, Group
from rotviz.formats.interpret.soundness import lengths
from rotviz.formats.interpret.table import Table
from rotviz.formats.interpret.vocabulary import words_for

Sensors = list[tuple[set[str], Columns]]  # each with its labels' common words

SENSOR_HEADINGS = [f"{sensor}_{axis}" for sensor in ("acc", "gyro") for axis in "xyz"]
_ACCELEROMETERS, _GYROSCOPES, _TURNING, _SPEEDS, _NOT_MEASURED = map(
    words_for, ("accelerometers", "gyroscopes", "turning", "speeds", "not_measured")
)
_found: WeakKeyDictionary[Table, tuple[Sensors, Sensors]] = WeakKeyDictionary()


def sensors_of(
    table: Table, rotation: Interpretation | None = None, peers: Sequence[Interpretation] = ()
) -> tuple[Columns, Columns]:
    """Return the accelerometer's columns and the gyroscope's; either may be empty."""
    words, taken = (set(rotation.words), set(rotation.columns)) if rotation else (set(), set())
    foreign = {word for peer in peers for word in peer.words} - words - _TURNING

    def nearest(sensors: Sensors) -> Columns:
        # One of several sensors that carries another body's name is that body's.
        own = [
            (-len(words & said), "uncalibrated" in said, columns)
            for said, columns in sensors
            if (len(sensors) == 1 or foreign.isdisjoint(said)) and taken.isdisjoint(columns)
        ]
        return min(own)[2] if own else ()

    if table not in _found:
        _found[table] = _all_sensors(table)
    accelerometers, gyroscopes = _found[table]
    return nearest(accelerometers), nearest(gyroscopes)


def _all_sensors(table: Table) -> tuple[Sensors, Sensors]:
    triples = [(group, _axes(group)) for group in table.groups if not group.says(_NOT_MEASURED)]
    accelerometers = [
        (group, columns) for group, columns in triples if columns and _is_accelerometer(table, group)
    ]
    gyroscopes = [(group, columns) for group, columns in triples if columns and _is_gyroscope(group)]

    def with_numbers(found: list[tuple[Group, Columns]]) -> Sensors:
        return [(set(group.words), columns) for group, columns in found if len(table.sample(columns))]

    return with_numbers(accelerometers), with_numbers(gyroscopes)


def _axes(group: Group) -> Columns:
    indexed = group.picked("012") if "3" not in group.keys.values() else ()
    rates = group.picked(("roll", "pitch", "yaw")) if group.words == ("speed",) else ()
    return group.picked("xyz") or indexed or rates


def _ends(group: Group) -> set[str]:
    """Return the words where a sensor's initial may stand, as in `hip_ax`. A last `g` may be a unit."""
    is_unit = group.words[-1:] == ("g",) and group.says(_ACCELEROMETERS | {"a", "gravity"})
    return {*group.words[:1], *(() if is_unit else group.words[-1:])}


def _is_accelerometer(table: Table, group: Group) -> bool:
    if group.says(_TURNING) or not (group.says(_ACCELEROMETERS) or "a" in _ends(group)):
        return False
    if not group.says(("linear", "lin")):
        return True
    # ROS's linear acceleration includes gravity, and a phone's does not.
    sizes = lengths(table.sample(_axes(group)))
    return len(sizes) > 0 and bool(7 < np.median(sizes) < 13)


def _is_gyroscope(group: Group) -> bool:
    is_short = bool(_ends(group) & {"g", "w"}) or (
        group.words == ("speed",) and "roll" in group.keys.values()
    )
    return is_short or group.says(_GYROSCOPES) or (group.says(_TURNING) and group.says(_SPEEDS))
