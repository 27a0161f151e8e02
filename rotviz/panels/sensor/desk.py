"""What the Sensor workspace's sections share: opening logs, and keeping the replay in step with the view."""

import weakref
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from rotviz.analysis.diagnosis import Correction
from rotviz.core.errors import NotARotationError
from rotviz.formats.logs import LogOptions, Track
from rotviz.formats.reading import Reading
from rotviz.model.entry import switches
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.sensor.curves import charts_of, sample_at
from rotviz.model.sensor.importing import about_world, account, imported, notation_of
from rotviz.model.sensor.replay import Replay
from rotviz.model.sensor.view import Import, LogLink, SensorView
from rotviz.model.state import State, Workspace
from rotviz.sources.feed import Feed
from rotviz.sources.job import Progress, Worker
from rotviz.sources.player import Player
from rotviz.store import Store

_CORRECTED = "Corrected on screen and in exports. The source, and any recording, stay as they are."


class Desk(QObject):
    verdict_wanted = Signal()  # the keyboard should go there

    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store)
        self.store, self.player = store, player
        self.worker, self.feed = Worker(self), Feed(store)
        # Apart from the rest, so that neither other work nor closing the window cuts an export short.
        self.writer = Worker(self, holds_exit=True)
        # A log's world and preset must not pass on to the next log, so each starts from the user's own.
        self._own_notation = self._sensors_notation = store.state.home_notation
        self._left_at = 0.0
        self._sample: tuple[Pose, Reading] | None = None  # the last on show, and its numbers as read
        store.notation_chosen.connect(self._take_notation)
        store.changed.connect(self._follow)
        self.worker.progressed.connect(self._end_opening)

    @property
    def view(self) -> SensorView:
        return self.store.state.view.sensor

    @property
    def replay(self) -> Replay | None:
        """The one on show."""
        playback = self.store.state.playback
        return playback.animation if playback and isinstance(playback.animation, Replay) else None

    @property
    def time(self) -> float:
        playback = self.store.state.playback
        return playback.time if playback and self.replay else 0.0

    @property
    def notation(self) -> Notation:
        """The window's, unless a paste or a change of frame has since taken that to another world."""
        now = self.store.state.notation
        return now if now.world == self._sensors_notation.world else self._sensors_notation

    @property
    def sample_on_show(self) -> Reading | None:
        """The sensor's own numbers behind the panels, unless the pose has been edited since."""
        return self._sample[1] if self._sample and self._sample[0] == self.store.state.pose else None

    def return_to_world(self) -> None:
        if self.notation != self.store.state.notation:
            self._switch_to(self.notation, "")

    def update(self, **changes: Any) -> None:
        """Change the view; a replay on show carries on from where it is."""
        self.store.set_view(sensor=replace(self.view, **changes))
        if (playback := self.store.state.playback) and self.replay and not playback.is_live:
            self.show(playback.time, running=playback.running)

    def show(self, time: float | None = None, *, running: bool = False) -> None:
        """Without a `time`, from where the replay was left."""
        if not (track := self.view.track):
            return
        self.return_to_world()
        notice, replay = self.store.state.notice, Replay(self.notation, self.view, track)
        if time is None:
            time = 0.0 if running and self._left_at >= replay.duration else self._left_at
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

    def open(
        self, path: Path, options: LogOptions | None = None, *, previewing: bool = False, remark: str = ""
    ) -> None:
        notation, log = self._own_notation, LogLink(path, options or LogOptions())

        def read(progress: Progress) -> Import:
            source = imported(path, log.options, progress, is_reference=False)
            if track := source.track:
                # Worked out here, so that the window does not stall over them.
                charts_of(track, notation_of(track, notation), None, False)
            return source

        self.store.open_workspace(Workspace.SENSOR)
        self.store.set_view(sensor=replace(self.view, opening=log))
        self.work(f"Opening {path.name}", read, lambda source: self._opened(source, previewing, remark))

    def open_reference(
        self, path: Path, options: LogOptions | None = None, *, previewing: bool = False
    ) -> None:
        def opened(source: Import) -> None:
            if not (track := source.track):
                self._ask_about(source)
                return
            previewed = source if previewing or track.assumptions else None
            self.update(reference_source=source, reference=track, previewed=previewed, diagnosis=None)
            self.store.notify(account(source))

        self.work(
            f"Opening {path.name}",
            partial(imported, path, options or LogOptions(), is_reference=True),
            opened,
        )

    def reopen(self, source: Import, options: LogOptions, *, previewing: bool = True) -> None:
        (self.open_reference if source.is_reference else self.open)(
            source.path, options, previewing=previewing
        )

    def adopt_notation(self, track: Track, notice: str) -> None:
        new = self._sensors_notation = notation_of(track, self._own_notation)
        self._switch_to(new, notice + about_world(track, new))

    def apply(self, correction: Correction | None) -> None:
        before, track = self.view.applied, self.view.track and weakref.ref(self.view.track)

        def use(wanted: Correction | None) -> None:
            # By the time of an undo, another track may be on show.
            if self.feed.stream or (track and self.view.track is track()):
                self.update(applied=wanted, diagnosis=None)
                self.store.notify(_CORRECTED if wanted else "The data is shown as it was read.")

        self.store.reversibly("Correct the sensor", partial(use, correction), partial(use, before))

    def close(self) -> None:
        self.worker.cancel()
        self.feed.stop()

    def _switch_to(self, notation: Notation, notice: str) -> None:
        notice += switches(self.store.state.notation, notation)
        self.store.settle_in("Show the sensor", notation, notice.strip())

    def _take_notation(self, notation: Notation) -> None:
        """A choice of world counts for the sensor only while that is on show."""
        self._own_notation = notation
        if self.store.state.view.subject is Workspace.SENSOR:
            self._sensors_notation = notation

    def _end_opening(self) -> None:
        if self.view.opening and not self.worker.is_busy:
            self.store.set_view(sensor=replace(self.view, opening=None))

    def _follow(self, old: State, new: State) -> None:
        # One scene's log must not arrive in the next.
        if old.view.sensor.opening and not self.view.opening:
            self.worker.cancel()
        if new.playback and isinstance(new.playback.animation, Replay):
            self._left_at = new.playback.time
            self._sample = new.pose, new.playback.animation.reading_as_read(new.playback.time)
        if new.view.sensor.judges_value and (old.pose, old.pinned) != (new.pose, new.pinned):
            self.update(diagnosis=None, judges_value=False)

    def _ask_about(self, source: Import) -> None:
        """Shows a file that gave no track. It may be the wrong one, so all else stays."""
        self.update(previewed=source)
        self.store.notify(account(source), problem=not source.question)
        if question := source.question:
            self.store.ask(
                question, lambda reading: self.reopen(source, question.answers[reading], previewing=False)
            )

    def _opened(self, source: Import, previewing: bool, remark: str) -> None:
        self.store.open_workspace(Workspace.SENSOR)
        if not (track := source.track):
            self._ask_about(source)
            return
        self.feed.is_paused = True
        self.player.stop()
        old = self.view
        same_file = old.source and old.source.path == source.path
        doubtful = previewing or (track.assumptions and not same_file)
        view = SensorView(
            source=source,
            reference_source=old.reference_source if same_file else None,
            previewed=source if doubtful else None,
            track=track,
            reference=old.reference if same_file else None,
            shows_trail=old.shows_trail,
            shows_gravity=old.shows_gravity,
        )
        self.store.set_view(sensor=view)
        gone = " and ".join(name for name in old.additions if name not in view.additions)
        remark += f" Dropped the last {gone}." * bool(gone)
        self.adopt_notation(track, account(source) + remark)
        self.show(0.0)
