"""Opening a file for the Sensor workspace, and saying how that went."""

from dataclasses import replace
from pathlib import Path

from rotviz.analysis.diagnosis import Correction
from rotviz.analysis.health import EventKind, check_health
from rotviz.formats.logs import LogOptions, NoRotationFoundError, Track, looks_like_log, open_log
from rotviz.formats.logs.axes import world_of_track
from rotviz.formats.numbers import counted
from rotviz.formats.progress import Progress
from rotviz.formats.worlds import WORLDS, World
from rotviz.model.animation import Playback
from rotviz.model.entry import notation_for
from rotviz.model.notation import Notation
from rotviz.model.state import State
from rotviz.workspaces.sensor.model.adjusting import adjust_track
from rotviz.workspaces.sensor.model.caching import per_track
from rotviz.workspaces.sensor.model.curves import clock_of
from rotviz.workspaces.sensor.model.replay import Replay
from rotviz.workspaces.sensor.model.state import Import, Investigation, LogLink, SensorView

_WARNINGS = {EventKind.BRANCH_FLIP: "flips", EventKind.NEAR_LOCK: "near the lock"}
_MOST_SCREENED_ROWS = 1_000_000  # of all tracks together, so that opening stays quick
# It looks through a whole accelerometer, and is asked for several times as a log opens.
_find_world = per_track(world_of_track)


def is_log(path: Path, encoding: str | None) -> bool:
    """Tell by its content whether this workspace should open a file."""
    return looks_like_log(path, encoding)


def import_log(path: Path, options: LogOptions, progress: Progress, *, is_reference: bool) -> Import:
    try:
        log = open_log(path, options, progress)
    except NoRotationFoundError as error:
        return Import(path, options, error.preview, problem=error.message, is_reference=is_reference)
    if question := log.tracks[0].question:
        return Import(path, options, log.preview, None, str(question), is_reference, question)
    # Worked out on the worker's thread, so that the window does not stall over them.
    clock_of(log.tracks[0])
    _find_world(log.tracks[0])
    return Import(path, options, log.preview, log, is_reference=is_reference, warnings=_warn_of(log.tracks))


def _warn_of(tracks: list[Track]) -> dict[Track, str]:
    """Tell which of several tracks of angles, such as a clip's joints, flip or come near their lock."""
    curves = [track for track in tracks if track.form.convention and not track.question]
    if len(tracks) == 1 or sum(map(len, curves)) > _MOST_SCREENED_ROWS:
        return {}
    counts = {track: check_health(track).counts for track in curves}
    return {
        track: next((words for kind, words in _WARNINGS.items() if kind in found), "")
        for track, found in counts.items()
    }


def notation_of(track: Track, current: Notation) -> Notation:
    """Return the notation that shows a track in its own form and world."""
    return _move_to_world(notation_for(track.form, current), _find_world(track), is_stated=bool(track.world))


def notation_once_corrected(
    track: Track | None, correction: Correction | None, current: Notation
) -> Notation:
    """Return the notation in which the corrected track's gravity points down."""
    return _move_to_world(current, correction.find_world(track)) if track and correction else current


def _move_to_world(notation: Notation, world: World | None, *, is_stated: bool = False) -> Notation:
    # Gravity along z does not tell the worlds with z up apart, so the user's choice among them stands.
    if not world or (not is_stated and WORLDS[notation.world].body_words[2] == world.body_words[2]):
        return notation
    return replace(notation, world=world.key)


def with_log_on_show(state: State, log: LogLink, time: float) -> State:
    """Open a log with no window, stopped at `time`. Raises where it gives no track, or leaves a toss-up."""
    track, saved = _open_track(log), state[Investigation]
    reference = _open_track(saved.linked_reference) if saved.linked_reference else None
    investigation = replace(saved, track=track, reference=reference)
    notation = notation_of(adjust_track(track, investigation).sample(), state.notations.for_log)
    replay = Replay(notation, investigation, state.view[SensorView], track)
    time = min(time, replay.duration)
    playback = Playback(replay, time, replay.at(time), running=False)
    return replace(
        state.with_parts(investigation).with_notation(notation), pose=playback.moment.pose, playback=playback
    )


def _open_track(log: LogLink) -> Track:
    track = open_log(log.path, log.options).tracks[0]
    if track.question:
        raise track.question
    return track


def describe_world(track: Track, notation: Notation) -> str:
    """Say why a track that names no world is drawn on this one, as a sentence to append."""
    if track.world or track.form.system:
        return ""
    reason = ", as its accelerometer shows" if _find_world(track) else ""
    return f" It names no world; drawn on “{WORLDS[notation.world].title}”{reason}."


def describe_import(source: Import) -> str:
    name = f"The reference, {source.name}" if source.is_reference else source.name
    if not (track := source.track):
        return f"{name}: {source.problem}"
    skipped = f" Skipped {counted(track.skipped, 'bad row')}." * bool(track.skipped)
    if track.is_estimated:
        return f"{name}: {len(track):,} samples. {' '.join(track.notes[:1])}{skipped}"
    return f"{name}: {len(track):,} samples, read as {track.form.name}.{skipped}"
