"""From a path to a log."""

import codecs
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from rotviz.core.errors import NotARotationError
from rotviz.formats.logs.assembly import Roles, track_of
from rotviz.formats.logs.bags import read_bag, read_mcap
from rotviz.formats.logs.bodies import by_body
from rotviz.formats.logs.bvh import read_bvh
from rotviz.formats.logs.candidate import Candidate
from rotviz.formats.logs.flight import read_dataflash, read_ulog
from rotviz.formats.logs.limits import MAX_FILE_BYTES, MAX_TRACKS, check_limit
from rotviz.formats.logs.search import as_chosen, candidates_in
from rotviz.formats.logs.source import Source
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.text import read_text
from rotviz.formats.logs.timing import with_split_stamps_joined
from rotviz.formats.logs.track import (
    CancelledError,
    Log,
    LogOptions,
    NoRotationFoundError,
    Preview,
    Progress,
    Track,
)
from rotviz.formats.logs.unnamed import restacked
from rotviz.formats.logs.workbook import read_workbook
from rotviz.formats.numbers import counted

Reader = Callable[[Source], list[Table]]

# By how a file starts.
_READERS: dict[bytes, Reader] = {
    b"ULog\x01\x12\x35": read_ulog,
    b"\xa3\x95\x80": read_dataflash,
    b"FMT, 128": read_dataflash,
    b"#ROSBAG": read_bag,
    b"SQLite format 3": read_bag,
    b"\x89MCAP": read_mcap,
    b"PK\x03\x04": read_workbook,
    b"HIERARCHY": read_bvh,
}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_LARGER_THAN_A_ROTATION = 20_000
_MOST_NAMED = 6


def open_log(path: Path | str, options: LogOptions | None = None, progress: Progress | None = None) -> Log:
    """Raises `NotARotationError`, or `CancelledError` if `progress` returns False."""
    path = Path(path)
    try:
        return _opened(path, options or LogOptions(), progress)
    except NotARotationError as error:
        # Only now, since a capture that begins with line noise may still hold a track.
        if error.cause != "too-large" and _is_unknown_binary(path):
            message = f"{path.name} is not text, nor a binary log of a kind that rotviz reads."
            raise NotARotationError(error.cause, message) from None
        raise


def _opened(path: Path, options: LogOptions, progress: Progress | None) -> Log:
    source, tables = _read(path, progress)
    tables = [part for table in tables if len(table.numbers) for part in by_body(_tidied(table))]
    if not tables:
        raise NotARotationError("no-numbers", "Found no rows of numbers or orientation messages in the file.")
    if len(tables) > MAX_TRACKS:
        note = f"Read only the first {MAX_TRACKS} of the file's {len(tables):,} bodies or topics."
        tables = [replace(table, notes=(*table.notes, note)) for table in tables[:MAX_TRACKS]]
    found: list[tuple[Track, Roles, Table]] = []
    refusals: list[NotARotationError] = []
    for table in tables:
        try:
            named = _named_candidates(table, options)
        except NotARotationError as error:
            refusals.append(error)
            continue
        for name, candidate in named.items():
            source.report(1.0)
            try:
                found.append((*track_of(table, candidate, list(named.values()), name, options, path), table))
            except NotARotationError as error:
                # Another track must not quietly stand in for the one that was asked for.
                if name == options.track or (
                    options.columns and not options.track and len(tables) == 1 and not found
                ):
                    raise
                refusals.append(error)
    if not found:
        refusal = refusals[0] if refusals else _nothing_in(tables[0], options)
        raise NoRotationFoundError(refusal.cause, refusal.message, _preview(tables[0], {}))
    if options.track:
        wanted = _name_meant(options.track, [track.name for track, _, _ in found], refusals)
        if wanted != options.track and (options.form or options.columns):
            return open_log(path, replace(options, track=wanted), progress)
        found.sort(key=lambda entry: entry[0].name != wanted)
    shown = found[0][2]
    preview = _preview(shown, {track.name: roles for track, roles, table in found if table is shown})
    first, *others = (track for track, _, _ in found)
    if others:
        names = ", ".join(other.name for other in others[:_MOST_NAMED]) + ", …" * (len(others) > _MOST_NAMED)
        left_out = f"It holds “{first.name}” only, and leaves out {counted(len(others), 'track')}: {names}."
        first = replace(first, left_out=left_out)
    return Log(path, shown.description.title, [first, *others], preview, options)


def looks_like_log(path: Path | str) -> bool:
    """Whether a file holds a series of samples, rather than one rotation. Quick for any size."""
    path = Path(path)
    try:
        if path.is_dir():
            return (path / "metadata.yaml").is_file()
        if not path.is_file():
            return False
        source = Source(path)
        if source.size > _LARGER_THAN_A_ROTATION or _reader_for(source) is not read_text:
            return True
        track = open_log(path).tracks[0]
    except NoRotationFoundError as error:
        return len(error.preview.rows) > 4 and len(error.preview.header) > 2
    except (NotARotationError, OSError):
        return False
    # Up to four bare rows may be one matrix.
    return len(track) > (1 if track.times is not None and not track.assumptions else 4)


def _read(path: Path, progress: Progress | None) -> tuple[Source, list[Table]]:
    try:
        if path.name == "metadata.yaml":
            path = path.parent
        source = Source(path, progress)
        check_limit(source.size, MAX_FILE_BYTES, "A log", "bytes")
        reader = _reader_for(source)
        if reader is read_text:
            return source, reader(source)
    except OSError as error:
        raise NotARotationError("unreadable", f"Cannot read {path}: {error.strerror or error}.") from None
    try:
        return source, reader(source)
    except (NotARotationError, CancelledError):
        raise
    except Exception as error:  # the libraries raise whatever the damage leads them to
        reason = str(error).removesuffix(".") or type(error).__name__
        raise NotARotationError("unreadable", f"{path.name} is damaged or cut short: {reason}.") from error


def _reader_for(source: Source) -> Reader:
    if (source.path / "metadata.yaml").is_file():
        return read_bag
    if not source.path.is_file():
        raise NotARotationError("unreadable", f"{source.path} is neither a file nor a ROS 2 bag's folder.")
    start = source.start(64).removeprefix(codecs.BOM_UTF8).lstrip()
    if start.startswith(_OLD_WORKBOOK):
        raise NotARotationError("unreadable", "This is an old .xls workbook. Save it as .xlsx or CSV.")
    return next((reader for magic, reader in _READERS.items() if start.startswith(magic)), read_text)


def _is_unknown_binary(path: Path) -> bool:
    try:
        return _reader_for(source := Source(path)) is read_text and not source.is_text()
    except (NotARotationError, OSError):
        return False


def _tidied(table: Table) -> Table:
    return with_split_stamps_joined(restacked(table))


def _named_candidates(table: Table, options: LogOptions) -> dict[str, Candidate]:
    found = candidates_in(table)
    names = _by_name(table, found)
    if options.track is None or options.track in names or not found:
        return _by_name(table, as_chosen(table, found, names.get(options.track or ""), options))
    is_new = options.columns and options.track.startswith(table.title)
    return _by_name(table, as_chosen(table, found, None, options)) if is_new else names


def _by_name(table: Table, candidates: list[Candidate]) -> dict[str, Candidate]:
    if table.title and len(candidates) == 1:
        return {table.title: candidates[0]}
    return {f"{table.title} {candidate.name}".strip(): candidate for candidate in candidates}


def _name_meant(wanted: str, names: list[str], refusals: list[NotARotationError]) -> str:
    """A track's whole name, or a part that no other has."""
    matches = [name for name in names if name == wanted] or [n for n in names if wanted.lower() in n.lower()]
    if len(matches) == 1 or wanted in names:
        return matches[0]
    message = f"No one track is called {wanted!r}. There are: {', '.join(names)}."
    raise NotARotationError("no-track", " ".join([message, *map(str, refusals[:1])]))


def _nothing_in(table: Table, options: LogOptions) -> NotARotationError:
    what = f"that fit {options.form.name}" if options.form else "that hold a rotation"
    names = ", ".join(name for name in table.header[:30] if name)
    among = f"among {names}" if names else f"among the {len(table.header)} unnamed ones"
    return NotARotationError(
        "no-rotation", f"Found no columns {what} {among}. Choose the columns and their form."
    )


def _preview(table: Table, used: dict[str, Roles]) -> Preview:
    return Preview(tuple(map(table.label, range(len(table.header)))), table.preview_rows(), used)
