"""The files that rotviz writes of a track: a CSV whose headings state the form, or a TUM trajectory."""

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.errors import NotARotationError
from rotviz.formats.channels import Channel
from rotviz.formats.forms import FORMS, Form
from rotviz.formats.interpret.by_label import stated_headings
from rotviz.formats.logs.numbers import NO_LEAD, filter_block, list_numbers
from rotviz.formats.logs.track import Cut, Track
from rotviz.formats.numbers import counted
from rotviz.formats.progress import CancelledError, Progress
from rotviz.saving import SaveError, replacing

TUM_FORM = FORMS["quat:xyzw"]
_BLOCK_ROWS, _ROWS_AT_ONCE = 50_000, 5_000
_OTHER_FORMATS = re.compile(
    r"\.(bvh|fbx|anim|gltf|glb|(nd)?jsonl?|ya?ml|xml|html|toml|rotviz|xlsx?|ods|mat|np[yz]|parquet|h5"
    r"|ulg|bin|tlog|bag|db3|mcap|gz|zip|png|svg|pdf|gif)"
)


class Layout(StrEnum):
    CSV = "csv"
    TUM = "tum"


def time_pattern(seconds: float) -> str:
    """Return a format for seconds: to the nanosecond, or the microsecond that a float holds of Unix time."""
    return "%.6f" if abs(seconds) > 1e6 else "%.9f"


def write_track(
    path: Path,
    track: Track,
    form: Form,
    inputs: Iterable[Path] = (),
    progress: Progress = lambda _: True,
    layout: Layout = Layout.CSV,
    *,
    continuous: bool = False,
    cut: Cut | None = None,
) -> None:
    """Write the whole file or nothing, and never over `inputs` or the track's own file.

    With `continuous`, Euler angles lose their wraps and flips.
    Raises the track's question if it has one, and `CancelledError` if `progress` returns False.
    """
    if track.question:
        raise track.question
    check_name(path)
    blocks = (slice(first, first + _BLOCK_ROWS) for first in range(0, len(track), _BLOCK_ROWS))
    parts = map(cut or track.cut, blocks)
    pieces = _tum_text(parts) if layout is Layout.TUM else _csv_text(parts, form, continuous)
    with replacing(path, filter(None, (*inputs, track.source, *track.other_sources))) as file:
        for piece, text in enumerate(pieces):
            if not progress(min(piece * _ROWS_AT_ONCE / len(track), 1.0)):
                raise CancelledError
            file.write(text.encode())


def check_name(path: Path) -> None:
    """Raise `SaveError` for a name that promises a format in which no track is written."""
    if _OTHER_FORMATS.fullmatch(path.suffix.lower()):
        better = path.with_suffix(".csv").name
        raise SaveError(f"rotviz writes a track as a table of text, not as {path.suffix}. Name it {better}.")


def describe_tum_losses(track: Track) -> str:
    """Say what a TUM trajectory of this track makes up or leaves out."""
    remarks = ["The log has no positions, so they are written as 0."] * (track.positions is None)
    if track.positions is not None and (count := int(np.isnan(track.positions).any(axis=1).sum())):
        remarks.append(f"It leaves out {counted(count, 'sample')} with no position.")
    if sensors := [channel for channel in track.channels if channel is not Channel.POSITIONS]:
        remarks.append(f"It has no place for the {' or the '.join(sensors)}.")
    return " ".join(remarks)


def _csv_text(parts: Iterable[Track], form: Form, continuous: bool) -> Iterator[str]:
    if continuous and not form.convention:
        raise NotARotationError("conflict", f"Only Euler angles are made continuous, not {form.name}.")
    lead = NO_LEAD
    for place, part in enumerate(parts):
        if not place:
            yield ",".join(_list_headings(part, form)) + "\n"
        numbers = list_numbers(part, form)
        if continuous and form.convention:
            angles, lead = filter_block(
                form.standard(numbers), lead, form.convention, degrees=bool(form.degrees)
            )
            numbers = form.listed(angles)
        yield from _format_rows(part, [numbers, *part.channels.values()], ",")


def _list_headings(track: Track, form: Form) -> list[str]:
    headings = ["time_s"] if track.times is not None else ["frame"] * (track.frames is not None)
    headings += stated_headings(form, track.world, track.is_estimated)
    for channel in track.channels:
        unit = track.units.get(channel) if channel is Channel.POSITIONS else None
        headings += [f"{heading} ({unit.symbol})" if unit else heading for heading in channel.headings]
    return headings


def _tum_text(parts: Iterable[Track]) -> Iterator[str]:
    """Write seconds, metres and a quaternion with w last, as evo and TUM's own tools read them."""
    yield "# timestamp tx ty tz qx qy qz qw\n"
    for part in parts:
        if part.times is None:
            raise NotARotationError(
                "no-time", "A TUM trajectory needs times, and the log has none. Give its rate."
            )
        unit = part.units.get(Channel.POSITIONS)
        positions = np.zeros((len(part), 3)) if part.positions is None else part.positions
        blocks = [positions * (unit.size if unit else 1), list_numbers(part, TUM_FORM)]
        yield from _format_rows(part, blocks, " ", keeps_gaps=False)


def _format_rows(
    track: Track, blocks: list[Floats], separator: str, keeps_gaps: bool = True
) -> Iterator[str]:
    patterns = ["%.15g"] * sum(block.shape[1] for block in blocks)
    if track.times is not None:
        start = track.start_time or 0.0
        blocks, patterns = [(start + track.times)[:, None], *blocks], [time_pattern(start), *patterns]
    elif track.frames is not None:
        blocks, patterns = [track.frames[:, None], *blocks], ["%.15g", *patterns]
    row = separator.join(patterns) + "\n"
    for first in range(0, len(track), _ROWS_AT_ONCE):
        rows = np.hstack([block[first : first + _ROWS_AT_ONCE] for block in blocks]) + 0.0
        rows = rows if keeps_gaps else rows[~np.isnan(rows).any(axis=1)]
        yield row * len(rows) % tuple(rows.ravel().tolist())
