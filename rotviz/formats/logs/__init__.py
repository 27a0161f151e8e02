"""Reads orientation logs as they are, and writes tracks as CSV.

Every reader (`delimited`, `records`, `workbook`, `flight`, `bags`, `bvh`) ends in the same `Table`.
Its columns are then searched for rotations, by name (`named`) and by their numbers (`unnamed`), and
`assembly` joins each with its time and sensors into a `Track`.

`stream_fields`, `recipe` and `following` serve `formats.lines`, which reads a live stream by the same rules.
"""

from rotviz.formats.logs.opening import looks_like_log, open_log
from rotviz.formats.logs.samples import SampleLog, sample_logs
from rotviz.formats.logs.track import (
    TIME_UNITS,
    Alternative,
    AmbiguousLogError,
    Assumption,
    CancelledError,
    Log,
    LogOptions,
    NoRotationFoundError,
    Preview,
    Skip,
    Track,
)
from rotviz.formats.logs.writing import write_track

__all__ = [
    "TIME_UNITS",
    "Alternative",
    "AmbiguousLogError",
    "Assumption",
    "CancelledError",
    "Log",
    "LogOptions",
    "NoRotationFoundError",
    "Preview",
    "SampleLog",
    "Skip",
    "Track",
    "looks_like_log",
    "open_log",
    "sample_logs",
    "write_track",
]
