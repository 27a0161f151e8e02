"""Reading a file without the risk of waiting for ever."""

import errno
import stat
from pathlib import Path


def read_regular_file(path: Path, most: int) -> bytes:
    """Read up to `most` bytes. Raises `OSError`, also for a pipe or a device, which may never answer."""
    if not stat.S_ISREG(path.stat().st_mode):
        raise OSError(errno.EINVAL, "Not a regular file")
    with path.open("rb") as file:
        return file.read(most)
