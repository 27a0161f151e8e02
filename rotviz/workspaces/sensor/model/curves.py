"""A track's clock and charts, alone and beside its reference."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from rotviz.analysis.blocks import BLOCK_ROWS, find_runs, split_rows
from rotviz.analysis.diagnosis.pairing import Pairing, is_rising, pair_reference, usable_times
from rotviz.core.arrays import Floats
from rotviz.core.euler import Convention
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.forms import Kind, euler_form
from rotviz.formats.interpret.soundness import lengths
from rotviz.formats.logs import Track
from rotviz.formats.logs.numbers import NO_LEAD, filter_block, list_numbers
from rotviz.formats.resampling import resample
from rotviz.formats.worlds import WORLDS
from rotviz.model.animation import Chart, Scale, Series, dial_series, quaternion_chart
from rotviz.model.notation import Notation
from rotviz.workspaces.sensor.model.adjusting import AdjustedTrack
from rotviz.workspaces.sensor.model.caching import per_track, while_in_use
from rotviz.workspaces.sensor.model.state import Investigation, Plot

UNTIMED_RATE = 30
_ARRIVAL_SECONDS = 0.25
MOST_KEPT_ROWS = 2_000_000

_Source = Callable[[slice], Iterable[Series]]  # gives a chart's series for rows within one block
_Holes = tuple[tuple[float, float], ...]


@per_track
def clock_of(track: Track) -> Floats:
    """Return seconds that always rise, so that each sample can be reached where stamps repeat or go back."""
    if (times := usable_times(track)) is None:
        counts = np.arange(len(track)) if track.frames is None else track.frames - track.frames[0]
        return np.asarray(counts / UNTIMED_RATE)
    if is_rising(times):
        return times
    steps = np.diff(times, prepend=times[0])
    steps[1:] = np.maximum(steps[1:], np.abs(steps).mean() / 1000)
    return np.cumsum(steps)


def sample_at(clock: Floats, time: float) -> int:
    return max(int(np.searchsorted(clock, time, side="right")) - 1, 0)


def list_plots(track: Track, has_reference: bool) -> list[Plot]:
    """List what can be plotted of a track."""
    of_channels = (Plot[channel.name] for channel in track.channels)
    has = {
        Plot.ERROR: has_reference,
        Plot.GRAVITY: track.accelerometer is not None,
        Plot.RATES: len(track) > 1,
    }
    of_orientation = (Plot.ANGLES, Plot.QUATERNION, Plot.SPEED, Plot.ERROR, Plot.GRAVITY, Plot.RATES)
    return [*(plot for plot in of_orientation if has.get(plot, True)), *of_channels]


def choose_plots(track: Track, investigation: Investigation, wanted: frozenset[Plot] | None) -> list[Plot]:
    """Return those that the user wants, or else the three that say most about the track and its fault."""
    has_reference, explanation = investigation.reference is not None, investigation.explanation
    possible, correction = list_plots(track, has_reference), explanation.correction if explanation else None
    if chosen := [plot for plot in possible if plot in (wanted or ())]:
        return chosen
    if (correction := correction or investigation.applied) and (repaired := correction.repaired_sensors):
        telling = (
            (Plot.RATES, Plot.GYROSCOPE)
            if Channel.GYROSCOPE in repaired
            else (Plot.GRAVITY, Plot.ACCELEROMETER)
        )
        return [plot for plot in possible if plot in (Plot.ANGLES, *telling)]
    if track.is_estimated and not has_reference:
        return [plot for plot in possible if plot in (Plot.ANGLES, Plot.ACCELEROMETER, Plot.GYROSCOPE)]
    return [Plot.ANGLES, Plot.QUATERNION, Plot.ERROR if has_reference else Plot.SPEED]


class Unwrapper:
    """Applies the Euler filter to a log a block at a time, each going on from the one before."""

    def __init__(self, list_angles: Callable[[slice], Floats], count: int, convention: Convention) -> None:
        self._list_angles, self._blocks, self._convention = list_angles, split_rows(count), convention
        self._leads = {0: NO_LEAD}  # for each block reached, the filtered sample that it follows
        self._latest = -1, self._leads[0]

    def angles(self, rows: slice) -> Floats:
        """Return the degrees of rows that lie within one block."""
        place, first = divmod(rows.start, BLOCK_ROWS)
        known, angles = self._latest
        if known != place:
            for each in range(min(place, len(self._leads) - 1), place + 1):
                angles = self._filter_block(each)
            self._latest = place, angles
        return angles[first : first + rows.stop - rows.start]

    def _filter_block(self, place: int) -> Floats:
        angles, lead = self._list_angles(self._blocks[place]), self._leads[place]
        curves, self._leads[place + 1] = filter_block(angles, lead, self._convention, degrees=True)
        return curves


def _list_angles(track: AdjustedTrack, convention: Convention, zero: Rotation | None, rows: slice) -> Floats:
    """Return, in degrees, the very numbers that the Euler panel shows and an export holds."""
    form = euler_form(convention, degrees=True)
    return form.write(zero @ track.rotations(rows)) if zero else list_numbers(track.cut(rows), form)


@while_in_use
def unwrapper_of(track: AdjustedTrack, convention: Convention, zero: Rotation | None) -> Unwrapper:
    return Unwrapper(partial(_list_angles, track, convention, zero), len(track.base), convention)


@while_in_use
def pairing_of(track: Track, reference: Track) -> Pairing:
    return pair_reference(track, reference)


@while_in_use
def angle_chart(track: AdjustedTrack, notation: Notation, zero: Rotation | None, unwrapped: bool) -> Chart:
    return _make_chart(
        track.base, f"Angles, {notation.symbol}", _angle_source(track, notation, zero, unwrapped)
    )


@while_in_use
def angle_chart_over(
    track: AdjustedTrack, other: Track, name: str, notation: Notation, zero: Rotation | None, unwrapped: bool
) -> Chart:
    """Plot a track's angles in front of another's, which is interpolated to its samples."""
    own, pairing = _angle_source(track, notation, zero, unwrapped), pairing_of(track.base, other)

    def plain(rows: slice) -> Floats:
        rotations = zero @ pairing.rotations(rows) if zero else pairing.rotations(rows)
        return rotations.as_euler(notation.convention.name, degrees=True)

    list_angles = Unwrapper(plain, len(track.base), notation.convention).angles if unwrapped else plain

    def list_series(rows: slice) -> Iterator[Series]:
        angles = np.where(pairing.known[rows, None], list_angles(rows), np.nan)
        for place, series in enumerate(dial_series(notation, angles)):
            yield replace(series, name="" if place else name, dashed=False, is_pale=True)
        yield from own(rows)

    return _make_chart(
        track.base, f"Angles, {notation.symbol}", list_series, _find_holes(track.base, pairing)
    )


def _angle_source(
    track: AdjustedTrack, notation: Notation, zero: Rotation | None, unwrapped: bool
) -> _Source:
    plain = partial(_list_angles, track, notation.convention, zero)
    list_angles = unwrapper_of(track, notation.convention, zero).angles if unwrapped else plain
    return lambda rows: dial_series(notation, list_angles(rows))


@while_in_use
def quaternion_chart_of(track: AdjustedTrack, order: str, zero: Rotation | None) -> Chart:
    def list_series(rows: slice) -> Iterable[Series]:
        rotations = zero @ track.rotations(rows) if zero else track.rotations(rows)
        # A stored quaternion keeps its sign, so that its flips can be seen.
        quats = rotations.as_quat(order="wxyz", canonical=track.base.form.kind is not Kind.QUAT)
        return quaternion_chart(clock_of(track.base)[rows], quats, order).series

    return _make_chart(track.base, "Quaternion", list_series)


@while_in_use
def speed_chart(track: AdjustedTrack, notation: Notation) -> Chart:
    return _make_chart(
        track.base,
        f"Angular speed, {_name_rate_unit(track.base, notation)}",
        lambda rows: [Series("speed", "turn", lengths(_measure_rates(track, rows, notation)))],
    )


@while_in_use
def error_chart(track: AdjustedTrack, reference: Track, notation: Notation, before: Track | None) -> Chart:
    """Plot the angle to the reference, in front of that of the track as it was `before` any correction."""
    pairings = {each: pairing_of(each, reference) for each in (track.base, before) if each}

    def measure(logged: Rotation, pairing: Pairing, rows: slice) -> Floats:
        errors = logged.angle_to(pairing.rotations(rows), degrees=notation.degrees)
        return np.where(pairing.known[rows], errors, np.nan)

    def list_series(rows: slice) -> Iterator[Series]:
        if before:
            yield Series(
                "as read", "muted", measure(before.rotations[rows], pairings[before], rows), is_pale=True
            )
        yield Series("apart", "turn", measure(track.rotations(rows), pairings[track.base], rows))

    holes = _find_holes(track.base, pairings[track.base])
    return _make_chart(track.base, f"From the reference, {notation.symbol}", list_series, holes)


@while_in_use
def gravity_chart(track: AdjustedTrack, notation: Notation) -> Chart:
    """Plot the angle between the accelerometer's reading and up, as the orientation has it."""

    def measure(rows: slice) -> Floats:
        part = track.cut(rows)
        forces = part.channels[Channel.ACCELEROMETER]
        ups = part.rotations.inv().apply(WORLDS[notation.world].basis[2])
        with np.errstate(all="ignore"):
            angles = np.arctan2(lengths(np.cross(ups, forces)), np.einsum("ij,ij->i", ups, forces))
        return np.asarray(np.degrees(angles)[:, None] * notation.in_unit(1))

    return _make_chart(
        track.base,
        f"From gravity, {notation.symbol}",
        lambda rows: [Series("apart", "lost", _join_up(measure, track.base, rows)[:, 0])],
    )


@while_in_use
def rate_chart(track: AdjustedTrack, notation: Notation) -> Chart:
    """Plot what a gyroscope on the body's axes would read."""
    title = f"Rates of the orientation, {_name_rate_unit(track.base, notation)}"
    return _make_chart(track.base, title, lambda rows: _axis_series(_measure_rates(track, rows, notation)))


@while_in_use
def channel_chart(track: AdjustedTrack, channel: Channel) -> Chart:
    title, unit = Plot[channel.name].value, track.base.units.get(channel)
    return _make_chart(
        track.base,
        f"{title}, {unit.symbol}" if unit else title,
        lambda rows: _axis_series(_join_up(lambda part: track.cut(part).channels[channel], track.base, rows)),
    )


def _name_rate_unit(track: Track, notation: Notation) -> str:
    return f"{notation.symbol}/{'sample' if track.times is None else 's'}"


def _join_up(read: Callable[[slice], Floats], track: Track, rows: slice) -> Floats:
    """Fill in the rows of a sensor that speaks less often than the track, or it would draw no line."""
    if not np.isnan(values := read(rows)).any():
        return values
    around, clock = slice(max(rows.start - BLOCK_ROWS, 0), rows.stop + BLOCK_ROWS), clock_of(track)
    return resample(read(around), clock[around], clock[rows])


def _axis_series(block: Floats) -> list[Series]:
    return [Series(axis, axis, column, axis == "z") for axis, column in zip("xyz", block.T, strict=True)]


@dataclass(frozen=True, eq=False)
class _HugeChart(Chart):
    """A chart that keeps only its overview, and computes a stretch anew when that is zoomed in on."""

    source: _Source = field(kw_only=True)

    def thin(self, rows: slice, buckets: int) -> Chart:
        first, stop, _ = rows.indices(len(self.times))
        series = _compute_series(self.source, first, stop)
        return Chart(self.title, self.times[rows], series, self.scale, self.holes).thin(slice(None), buckets)


def _make_chart(track: Track, title: str, source: _Source, holes: _Holes = ()) -> Chart:
    scale = Scale.steady(UNTIMED_RATE) if track.times is None else None
    if scale and track.frames is not None:
        scale = scale._replace(counts=scale.counts + track.frames[0])
    if len(track) > MOST_KEPT_ROWS:
        return _HugeChart(title, clock_of(track), _compute_series(source, 0, 1), scale, holes, source=source)
    return Chart(title, clock_of(track), _compute_series(source, 0, len(track)), scale, holes)


def _find_holes(track: Track, pairing: Pairing) -> _Holes:
    """Return, on the replay's clock, the stretches for which the reference has nothing."""
    clock, (firsts, lasts) = clock_of(track), find_runs(~pairing.known)
    starts, ends = clock[np.maximum(firsts - 1, 0)], clock[np.minimum(lasts + 1, len(clock) - 1)]
    return tuple(zip(starts.tolist(), ends.tolist(), strict=True))


def _compute_series(source: _Source, first: int, stop: int) -> tuple[Series, ...]:
    """Compute a stretch block by block, and store it as float32, which halves its memory."""
    whole: list[Series] = []
    for block in split_rows(stop)[first // BLOCK_ROWS :]:
        parts = list(source(rows := slice(max(block.start, first), block.stop)))
        whole = whole or [replace(part, values=np.empty(stop - first, np.float32)) for part in parts]
        for series, part in zip(whole, parts, strict=True):
            with np.errstate(over="ignore"):
                series.values[rows.start - first : rows.stop - first] = part.values
    return tuple(whole)


def _measure_rates(track: AdjustedTrack, rows: slice, notation: Notation) -> Floats:
    lag, base = 1, track.base
    if base.is_timed_by_arrival and base.duration:
        # Lines arrive in bursts, so the time between two neighbours says little.
        lag = math.ceil(min(_ARRIVAL_SECONDS / base.duration, 0.5) * len(base))
    part = track.cut(slice(max(rows.start - lag, 0), rows.stop))
    rates = np.full((len(part), 3), np.nan)
    turns = (part.rotations[:-lag].inv() @ part.rotations[lag:]).as_rotvec(degrees=notation.degrees)
    steps = np.ones(len(turns)) if part.times is None else part.times[lag:] - part.times[:-lag]
    np.divide(turns, steps[:, None], out=rates[lag:], where=steps[:, None] > 0)
    return rates[rows.start - rows.stop :]
