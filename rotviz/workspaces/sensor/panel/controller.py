"""What the Sensor workspace's sections share: opening logs, and keeping the replay in step with the view."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from PySide6.QtCore import QObject, Signal

from rotviz.analysis.diagnosis import Correction
from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.logs import LogOptions, Track
from rotviz.formats.logs.axes import NewAxes
from rotviz.formats.progress import Progress
from rotviz.formats.reading import Reading
from rotviz.model.animation import Playback
from rotviz.model.entry import switches
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import State
from rotviz.sources.player import Player
from rotviz.sources.worker import Worker
from rotviz.store import Store
from rotviz.workspaces.sensor.model.adjusting import adjust_track, estimate_anew, is_slow_to_correct
from rotviz.workspaces.sensor.model.curves import sample_at
from rotviz.workspaces.sensor.model.importing import (
    describe_import,
    describe_world,
    import_log,
    notation_of,
    notation_once_corrected,
)
from rotviz.workspaces.sensor.model.replay import Replay
from rotviz.workspaces.sensor.model.state import (
    Import,
    Investigation,
    InvestigationFields,
    LogLink,
    SensorSection,
    SensorView,
    find_moment,
)
from rotviz.workspaces.sensor.panel.feed import Feed

_CORRECTED = "Corrected on screen and in exports, not in the source or a recording. Check again for a report."


class SensorController(QObject):
    verdict_wanted = Signal()  # the keyboard should go there

    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store)
        self.store, self.player = store, player
        self.worker, self.feed = Worker(self), Feed(store)
        # Apart from the rest, so that neither other work nor closing the window cuts an export short.
        self.writer = Worker(self, holds_exit=True)

        self._sample: tuple[Pose, Reading] | None = None  # the last on show, and its numbers as read
        store.notation_chosen.connect(self._take_notation)
        store.changed.connect(self._follow)
        self.worker.progressed.connect(self._end_opening)

    @property
    def view(self) -> SensorView:
        return self.store.state.view[SensorView]

    @property
    def investigation(self) -> Investigation:
        return self.store.state[Investigation]

    @property
    def replay(self) -> Replay | None:
        """The one on show."""
        playback = self.store.state.playback
        return playback.animation if playback and isinstance(playback.animation, Replay) else None

    @property
    def track(self) -> Track | None:
        """As read: the latest samples of a stream on show, or else the investigation's."""
        return (
            self.feed.stream.history()
            if self.feed.stream and self.feed.is_showing
            else self.investigation.track
        )

    @property
    def time(self) -> float:
        return find_moment(self.store.state)

    @property
    def notation(self) -> Notation:
        """The window's, unless a paste or a change of frame has since taken that to another world."""
        now, last = self.store.state.notation, self.investigation.notation
        return last if last and last.world != now.world else now

    @property
    def sample_on_show(self) -> Reading | None:
        """The sensor's own numbers behind the panels, unless the pose has been edited since."""
        return self._sample[1] if self._sample and self._sample[0] == self.store.state.pose else None

    def return_to_world(self) -> None:
        if self.notation != self.store.state.notation:
            self._switch_to(self.notation, "")

    def update(self, **fields: Unpack[InvestigationFields]) -> None:
        self.store.set_data(replace(self.investigation, **fields))

    def set_zero(self, zero: Rotation | None) -> None:
        self.store.revise("Zero the sensor", replace(self.investigation, zero=zero))

    def show(self, time: float | None = None, *, running: bool = False) -> None:
        """Show the track at `time`, or else where the replay was left."""
        if not (track := self.investigation.track):
            return
        self.return_to_world()
        notice, replay = self.store.state.notice, Replay(self.notation, self.investigation, self.view, track)
        if time is None:
            time = 0.0 if running and self.time >= replay.duration else self.time
        self.player.start(replay, time=time, running=running)
        self.store.notify(notice.text, problem=notice.is_problem)

    def show_sample(self, index: int) -> None:
        if not self.replay or self.feed.is_showing:
            self.show()
        if replay := self.replay:
            self.player.seek(float(replay.clock[min(max(index, 0), len(replay.clock) - 1)]))

    def step(self, samples: int) -> None:
        self.show_sample(sample_at(self.replay.clock, self.time) + samples if self.replay else 0)

    def work(
        self, title: str, job: Callable[[Progress], Any], then: Callable[[Any], None], *, writes: bool = False
    ) -> None:
        def done(future: Future[Any]) -> None:
            try:
                result = future.result()
            except NotARotationError as error:
                self.store.notify(f"{title} failed. {error}", problem=True)
            except MemoryError:
                self.store.notify(f"{title} failed: there is not enough memory.", problem=True)
            else:
                then(result)

        if not writes:
            self.worker.run(title, job, done)
        elif self.writer.is_busy:
            self.store.notify(
                "Another export is still being written. Wait for it, or cancel it.", problem=True
            )
        else:
            self.store.notify(f"{title}… If you quit, rotviz finishes that first.")
            self.writer.run(title, job, done)

    def open(self, path: Path, options: LogOptions | None = None, *, previewing: bool = False) -> None:
        log = LogLink(path, options or LogOptions())
        saved = self.investigation.applied if self.investigation.linked else None

        def read(progress: Progress) -> Import:
            source = import_log(path, log.options, progress, is_reference=False)
            if source.track and saved and is_slow_to_correct(source.track, saved):
                estimate_anew(source.track, saved.sensor_fixes)
            return source

        self.update(opening=log)
        self.store.open_workspace("sensor")
        self.work(f"Opening {path.name}", read, lambda source: self._adopt_log(source, previewing))

    def adopt_track(self, track: Track) -> None:
        """Show a track that comes from no file."""
        self.store.open_workspace("sensor")
        self.store.set_data(Investigation(identity=object(), track=track))
        self.adopt_notation(track, f"{len(track):,} samples.")
        self.show(0.0)

    def make_way_for_stream(self, identity: object) -> None:
        """Begin a stream's investigation, and set the log's aside."""
        self.player.stop()
        old = replace(self.investigation, opening=None)
        self.store.set_data(Investigation(identity, replaced=old.replaced or old))
        self.store.set_view(replace(self.view, stretch=None, unwrapped=False))

    def return_to_log(self) -> None:
        """Bring back what a stream replaced. The stream is paused, and any recording carries on."""
        if (log := self.investigation.replaced) and log.notation:
            self.feed.is_paused = True
            self.player.stop()
            self.store.set_data(log)
            self.store.set_view(replace(self.view, topic=SensorSection.LOG, stretch=None))
            self._switch_to(log.notation, "The log is back, as you left it.")
            self.show()

    def open_reference(
        self,
        path: Path,
        options: LogOptions | None = None,
        *,
        previewing: bool = False,
        then: Callable[[], None] | None = None,
    ) -> None:
        def adopt(source: Import) -> None:
            if not (track := source.track):
                self._ask_about(source)
                return
            # Without options, the user has opened the file afresh.
            old = self.investigation
            previewed = _to_preview(source, old.reference_link if options else None, previewing)
            self.update(
                reference_source=source,
                reference=track,
                linked_reference=None,
                previewed=previewed,
                diagnosis=None,
            )
            self.store.notify(describe_import(source))
            if then:
                then()

        self.work(
            f"Opening {path.name}",
            partial(import_log, path, options or LogOptions(), is_reference=True),
            adopt,
        )

    def reopen(self, source: Import, options: LogOptions, *, previewing: bool = True) -> None:
        (self.open_reference if source.is_reference else self.open)(
            source.path, options, previewing=previewing
        )

    def adopt_notation(self, track: Track, notice: str) -> None:
        new = notation_of(track, self.store.state.notations.for_log)
        self.update(notation=new)
        self._switch_to(new, notice + describe_world(track, new))

    def apply(self, correction: Correction | None) -> None:
        notice = _CORRECTED if correction else "The data is shown as it was read."
        track = self.investigation.track

        def adopt(_: object = None) -> None:
            if self.investigation.track is track:
                self.update(diagnosis=None)
                # A correction starts from the data as read, and so replaces a mount or a frame too.
                self._adjust(
                    "Correct the sensor", correction, None if correction else self.investigation.axes, notice
                )

        if track and correction and is_slow_to_correct(track, correction):
            self.work("Estimating again", lambda _: estimate_anew(track, correction.sensor_fixes), adopt)
        else:
            adopt()

    def set_axes(self, axes: NewAxes | None, notice: str) -> None:
        self._adjust("Change the sensor's axes", self.investigation.applied, axes or None, notice)

    def join(self, path: Path) -> None:
        """Read the log again with one more file of the same recording."""
        if log := self.investigation.log_on_trial:
            self.open(log.path, replace(log.options, with_files=(*log.options.with_files, path)))

    def close(self) -> None:
        self.worker.cancel()
        self.feed.stop()

    def _adjust(self, label: str, applied: Correction | None, axes: NewAxes | None, notice: str) -> None:
        old, state = self.investigation, self.store.state
        new = replace(old, applied=applied, axes=axes, diagnosis=None)
        track, notation = self.track, self.notation
        if track and new.frame is not old.frame:
            notation = notation_of(adjust_track(track, new).sample(), state.notations.for_log)
        elif applied is not old.applied:
            notation = notation_once_corrected(track, applied, notation)
        if not track or (new.frame is old.frame and notation == self.notation):
            self.store.revise(label, new, notice)
            return
        notice += switches(state.notation, notation)
        pose, notations = state.pose.in_convention(notation.convention), state.notations.after_log(notation)
        self.store.change(
            label, replace(new, notation=notation), pose=pose, notations=notations, notice=notice
        )

    def _switch_to(self, notation: Notation, notice: str) -> None:
        state = self.store.state
        self.store.change(
            "Show the sensor",
            pose=state.pose.in_convention(notation.convention),
            notations=state.notations.after_log(notation),
            notice=(notice + switches(state.notation, notation)).strip(),
        )

    def _take_notation(self, notation: Notation) -> None:
        """Keep a chosen notation for the track, if that is on show."""
        if self.store.state.view.overlay_workspace == "sensor":
            self.update(notation=notation)

    def _end_opening(self) -> None:
        if self.investigation.opening and not self.worker.is_busy:
            self.update(opening=None)

    def _follow(self, old: State, new: State) -> None:
        # One scene's log must not arrive in the next.
        if old[Investigation].opening and not self.investigation.opening:
            self.worker.cancel()
        is_same_log = old[Investigation].identity is new[Investigation].identity
        if new.playback and isinstance(new.playback.animation, Replay):
            self._sample = new.pose, new.playback.animation.reading_as_read(new.playback.time)
        elif is_same_log and old.playback and isinstance(old.playback.animation, Replay):
            self.update(left_at=old.playback.time)
        if new[Investigation].judges_value and (old.pose, old.pinned) != (new.pose, new.pinned):
            self.update(diagnosis=None, judges_value=False)
        # A change of axes, like any edit, stops the replay. But it is the replay's own.
        if is_same_log and new[Investigation].moves_axes_of(old[Investigation]) and old.playback:
            self._carry_on(old.playback)
        self._refresh_replay()

    def _carry_on(self, playback: Playback) -> None:
        if playback.is_live:
            self.feed.resume()
        elif isinstance(playback.animation, Replay) and (track := self.investigation.track):
            replay = Replay(self.notation, self.investigation, self.view, track)
            self.store.play(replace(playback, animation=replay, moment=replay.at(playback.time)))

    def _refresh_replay(self) -> None:
        """Remake the replay on show after a change of what it is made of, and carry on from the same time."""
        playback, replay, now = self.store.state.playback, self.replay, self.investigation
        if (
            playback
            and replay
            and now.track
            and not playback.is_live
            and (replay.investigation, replay.view) != (now, self.view)
        ):
            fresh = Replay(replay.notation, now, self.view, now.track)
            self.player.start(fresh, time=playback.time, running=playback.running)

    def _ask_about(self, source: Import) -> None:
        """Show a file that gave no track. It may be the wrong one, so all else stays."""
        self.update(previewed=source)
        self.store.notify(describe_import(source), problem=not source.question)
        if question := source.question:
            self.store.ask(
                question, lambda reading: self.reopen(source, question.answers[reading], previewing=False)
            )

    def _adopt_log(self, source: Import, previewing: bool) -> None:
        self.store.open_workspace("sensor")
        if not (track := source.track):
            self._ask_about(source)
            return
        self.feed.is_paused = True
        self.player.stop()
        old = self.investigation
        same_file = old.source and old.source.path == source.path
        investigation = Investigation(
            identity=object(),
            source=source,
            reference_source=old.reference_source if same_file else None,
            previewed=_to_preview(source, old.source, previewing),
            track=track,
            reference=old.reference if same_file else None,
        )
        is_linked = old.linked and (old.linked.path, old.linked.options) == (source.path, source.options)
        if is_linked:
            investigation = replace(
                old, identity=object(), source=source, track=track, linked=None, opening=None
            )
        self.store.set_data(investigation)
        self.store.set_view(
            SensorView(
                # Whoever is handed a scene should see at once what it does to the log.
                topic=SensorSection.DIAGNOSE if investigation.applied else SensorSection.LOG,
                plots=self.view.plots,
                shows_trail=self.view.shows_trail,
                shows_gravity=self.view.shows_gravity,
            )
        )
        gone = " and ".join(name for name in old.additions if name not in investigation.additions)
        remark = f" Dropped the last {gone}." * bool(gone)
        shown = adjust_track(track, investigation).sample()
        self.adopt_notation(shown, describe_import(source) + remark)
        self.show(investigation.left_at)
        if reference := investigation.linked_reference:
            self.open_reference(reference.path, reference.options)


def _to_preview(source: Import, before: LogLink | None, asked: bool) -> Import | None:
    """Return `source` if its reading should be on show. A file's assumptions come up only once unasked."""
    is_new = not before or before.path != source.path
    return source if asked or (is_new and source.track and source.track.assumptions) else None
