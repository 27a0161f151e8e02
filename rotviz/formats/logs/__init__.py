"""Opens orientation logs as tracks, and writes tracks as CSV.

`opening` has a reader in `tables` split the file, and `interpret` find its rotations.
`assembly` then joins each with its time and its sensors.
"""

from rotviz.formats.interpret.options import AmbiguousLogError, LogOptions
from rotviz.formats.logs.opening import looks_like_log, open_log
from rotviz.formats.logs.samples import sample_logs
from rotviz.formats.logs.track import Log, NoRotationFoundError, Preview, Track
from rotviz.formats.logs.writing import write_track
from rotviz.formats.progress import CancelledError

__all__ = [
    "AmbiguousLogError",
    "CancelledError",
    "Log",
    "LogOptions",
    "NoRotationFoundError",
    "Preview",
    "Track",
    "looks_like_log",
    "open_log",
    "sample_logs",
    "write_track",
]
