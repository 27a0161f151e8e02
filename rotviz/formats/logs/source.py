"""A file's bytes and lines, in pieces, with progress."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from rotviz.core.errors import NotARotationError
from rotviz.formats.logs.limits import MAX_FILE_BYTES, MAX_LINE_CHARACTERS, check_limit
from rotviz.formats.logs.track import CancelledError, Progress

# Small enough to be parsed within the processor's cache, and to give other threads their turn.
_PIECE = 1 << 16
# The encoding is judged by this much.
_FIRST_PIECE = 1 << 19
_GZIP = b"\x1f\x8b"
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x1a\x1c-\x1f]")


class Piece(NamedTuple):
    first_line: int
    lines: list[str]
    is_open_ended: bool = False  # the file stops here with no line end, so perhaps in mid-number


class Source:
    def __init__(self, path: Path, progress: Progress | None = None) -> None:
        self.path = path
        self.size = path.stat().st_size
        self._progress = progress

    def report(self, share: float) -> None:
        if self._progress and not self._progress(min(share, 1.0)):
            raise CancelledError

    def start(self, count: int) -> bytes:
        with self.path.open("rb") as file:
            return file.read(count)

    def binary(self) -> IO[bytes]:
        """The file, reporting progress as it is read."""
        return io.BufferedReader(_Watched(self), _FIRST_PIECE)

    def pieces(self) -> Iterator[Piece]:
        """Whole lines, whatever the encoding and line end."""
        line, rest, total = 1, "", 0
        for text in self._texts():
            total += len(text)
            check_limit(total, MAX_FILE_BYTES, "An unpacked log", "bytes")
            # Loggers that lose power leave runs of zero bytes.
            lines = (text.replace("\0", "") if "\0" in text else text).split("\n")
            lines[0] = rest + lines[0]
            check_limit(len(lines[0]), MAX_LINE_CHARACTERS, "A line", "characters")
            rest = lines.pop()
            if lines:
                yield Piece(line, lines)
            line += len(lines)
        if rest:
            yield Piece(line, [rest], is_open_ended=True)

    def is_text(self) -> bool:
        """Going by its start. About a tenth of a picture's or an archive's bytes are control characters."""
        start = next(self._texts())
        return len(_CONTROL.findall(start)) <= len(start) / 25

    def _texts(self) -> Iterator[str]:
        with self.binary() as stored:
            file = gzip.GzipFile(fileobj=stored) if self.start(2) == _GZIP else stored
            data = _read(file, _FIRST_PIECE)
            decoder = codecs.getincrementaldecoder(_encoding(data))(errors="replace")
            lines = io.IncrementalNewlineDecoder(decoder, translate=True)
            while data:
                yield lines.decode(data)
                data = _read(file, _PIECE)
            yield lines.decode(b"", final=True)


class _Watched(io.FileIO):
    def __init__(self, source: Source) -> None:
        super().__init__(source.path)
        self._source = source

    def readinto(self, buffer: Any) -> int | None:
        self._source.report(self.tell() / max(self._source.size, 1))
        return super().readinto(buffer)


def _read(file: Any, size: int) -> bytes:
    """A packed file that was cut short gives what it has."""
    data = b""
    try:
        while len(data) < size and (more := file.read1(size)):
            data += more
    except EOFError:
        pass
    except zlib.error as error:
        raise NotARotationError("unreadable", f"The packed file is damaged: {error}.") from None
    return data


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) // 3:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "utf-8-sig" if start.startswith(codecs.BOM_UTF8) else "cp1252"
    return "utf-8-sig"
