"""Shows a live stream: its newest sample, at most once a frame."""

import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from rotviz.formats.inertial.gravity import tilt_from_gravity
from rotviz.formats.reading import Reading
from rotviz.model.animation import Chart, Playback
from rotviz.model.state import State
from rotviz.sources.live import Snapshot, Stream
from rotviz.store import Store
from rotviz.workspaces.sensor.model.replay import LiveReplay, Replay, reading_at
from rotviz.workspaces.sensor.model.state import Investigation, SensorView

_FRAME_MS = 16
_CHART_SECONDS, _CHART_REFRESH_SECONDS = 10, 0.4
_TRAIL_SAMPLES = 2000
_TILT_SAMPLES, _TILT_SECONDS = 300, 0.3


class Feed(QObject):
    """Any edit, or leaving the workspace, pauses the picture. Listening and recording carry on."""

    reported = Signal(Snapshot)
    began = Signal()  # the first sample has come

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.stream: Stream | None = None
        self.is_paused = False
        self._store = store
        self._last: Snapshot | None = None
        self._drawn: object = None
        self._charts: tuple[Chart, ...] = ()
        self._charted = 0.0
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        store.changed.connect(self._follow)

    @property
    def is_showing(self) -> bool:
        return bool(self.stream and self._last and self._last.sample) and not self.is_paused

    def watch(self, stream: Stream) -> None:
        """Show a stream that has been started."""
        self.stop()
        self.stream, self._last = stream, None
        self.resume()
        self._timer.start()

    def resume(self) -> None:
        self.is_paused, self._drawn, self._charted = False, None, 0.0

    def stop(self) -> None:
        self._timer.stop()
        if stream := self.stream:
            stream.stop()
            self.stream = None
            self.reported.emit(stream.snapshot())

    def newest(self) -> Reading | None:
        """Return the newest sample as it came, with no correction."""
        track = self.stream.history(1) if self.stream else None
        return reading_at(track, 0) if track else None

    def newest_tilt(self) -> Reading | None:
        """Return the tilt that the accelerometer has shown for the last moment, in a world with z up."""
        track = self.stream.history(_TILT_SAMPLES) if self.stream else None
        if not track or track.accelerometer is None or track.times is None:
            return None
        forces = track.accelerometer[track.times >= track.times[-1] - _TILT_SECONDS]
        if not len(forces := forces[np.isfinite(forces).all(axis=1)]):
            return None
        tilt = tilt_from_gravity(np.median(forces, axis=0))
        return Reading(track.form, tuple(track.form.write(tilt).tolist()), tilt, world="z-up")

    def _tick(self) -> None:
        assert self.stream
        snapshot, last = self.stream.snapshot(), self._last
        self._last = snapshot
        if snapshot.sample and not (last and last.sample):
            self.began.emit()
            self.resume()
        state = self._store.state
        if (
            snapshot.sample
            and not self.is_paused
            and self._drawn != (wanted := (snapshot, state.notation, state.parts))
        ):
            self._drawn = wanted
            self._show(self.stream, snapshot, state)
        if snapshot != last:
            self.reported.emit(snapshot)

    def _show(self, stream: Stream, snapshot: Snapshot, state: State) -> None:
        view, investigation = state.view[SensorView], replace(state[Investigation], reference=None)
        if view.held is not None:
            # The guided check is of the sensor's own numbers.
            investigation = replace(investigation, applied=None, axes=None, zero=None)
        if time.monotonic() - self._charted > _CHART_REFRESH_SECONDS or not snapshot.rate:
            self._charted = time.monotonic()
            if recent := stream.history(max(round(snapshot.rate * _CHART_SECONDS), 100)):
                self._charts = Replay(state.notation, investigation, view, recent).charts
        if track := stream.history(_TRAIL_SAMPLES):
            status = (
                f"Live: {snapshot.rate:,.0f} samples a second" if snapshot.is_connected else snapshot.message
            )
            live = LiveReplay(state.notation, investigation, view, track, self._charts, status)
            self._store.play(Playback(live, live.duration, live.at(0), running=False, is_live=True))

    def _follow(self, old: State, new: State) -> None:
        if (
            self.stream
            and old.playback
            and old.playback.is_live
            and not (new.playback and new.playback.is_live)
        ):
            self.is_paused = old.notation == new.notation
            self._drawn = None
            self.reported.emit(self.stream.snapshot())
