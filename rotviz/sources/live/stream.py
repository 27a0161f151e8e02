"""A source being read on a thread of its own. Every method may be called from any other thread."""

import math
import threading
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from rotviz.core.errors import NotARotationError
from rotviz.formats.encoding import detect_encoding
from rotviz.formats.logs import AmbiguousLogError, LogOptions, Track
from rotviz.formats.logs.axes import NewAxes
from rotviz.formats.packets.decoding import Decoder, Item
from rotviz.formats.stream import Sample, StreamReader
from rotviz.formats.stream.samples import move_samples
from rotviz.saving import SaveError
from rotviz.sources.live.connections import connection_to
from rotviz.sources.live.history import History
from rotviz.sources.live.recording import Recording
from rotviz.sources.live.traffic import Monitor, Traffic

HISTORY_SAMPLES = 30_000
_RETRY_SECONDS = 0.25
_RATE_SECONDS = 2.0
_SILENCE_SECONDS = 0.8
_ITEMS_AT_ONCE = 50
_CALIBRATING = "This is a raw IMU. Tilt it by hand for a few seconds, so that gravity shows its units."
_TRAFFIC_SECONDS = 0.25  # between descriptions, so that one can be read


@dataclass(frozen=True)
class Snapshot:
    sample: Sample | None  # the newest
    good: int
    bad: int
    rate: float  # samples a second, lately
    is_connected: bool
    is_retrying: bool  # after a failure to connect, or a loss
    is_finished: bool  # stopped, at the end of the input, or at the count asked for
    message: str  # about the connection
    question: AmbiguousLogError | None  # for `Stream.answer`
    waiting: int  # messages that are kept until then
    notes: tuple[str, ...]  # how the lines are read and recorded
    last_fault: str  # the latest bad line, and why
    recording: Path | None
    recorded: int
    recording_fault: str
    traffic: Traffic | None  # while no sample comes of it
    line_word: str  # what `bad` counts: "line", or "message" once packets have come


class Stream:
    """Reads, keeps and records a source's samples. Raises `ValueError` if `source` names none."""

    def __init__(
        self,
        source: str,
        options: LogOptions | None = None,
        record: Path | None = None,
        count: int | None = None,
        axes: NewAxes | None = None,
    ) -> None:
        self.source = source
        self._connection = connection_to(source)
        self._reader, self._encoding = StreamReader(options), options and options.encoding
        self._first_recording, self._count, self._axes = record, count, axes
        self._recording: Recording | None = None
        self._recording_fault = ""
        self._recording_notes: tuple[str, ...] = ()
        self._history = History(HISTORY_SAMPLES)
        self._newest: Sample | None = None
        self._good = 0
        self._totals: deque[tuple[float, int]] = deque(maxlen=100)  # when, and how many samples by then
        self._has_connected = self._is_connected = self._has_failed = False
        self._message = "Not started."
        self._unix_offset = time.time() - time.perf_counter()
        self._decoder = Decoder(self._now)
        self._monitor = Monitor(self._connection, self._decoder, self._now())
        self._traffic: tuple[float, Traffic] | None = None  # and when it was described
        self._lock = threading.RLock()
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"rotviz {source}", daemon=True)

    @property
    def title(self) -> str:
        return self._connection.title

    def start(self, *, waits: bool = True) -> None:
        """Begin to listen, or raise `NotARotationError` with the reason. Call it once only.

        Unless it `waits`, a server is tried in the background until it answers, as the snapshots tell.
        """
        # The file first, since opening a port resets many boards.
        if self._first_recording:
            self.start_recording(self._first_recording)
        if waits or not self._connection.is_slow_to_open:
            try:
                self._connect()
            except (OSError, NotARotationError) as error:
                self.stop_recording()
                cause = getattr(error, "cause", "unreadable")
                raise NotARotationError(cause, f"Cannot open {self.title}: {error}.") from None
        else:
            self._message = f"Connecting to {self.title}."
        self._thread.start()

    def stop(self) -> None:
        self._finished.set()
        if self._thread.is_alive():
            self._thread.join(timeout=1)
        self.stop_recording()

    def wait(self, seconds: float) -> bool:
        """Wait, and tell whether the stream has finished by then."""
        return self._finished.wait(seconds)

    def answer(self, options: LogOptions) -> None:
        with self._lock:
            self._publish(self._reader.answer(options))
            if self._finished.is_set():
                self._release_the_rest()

    def start_recording(self, path: Path, inputs: Iterable[Path] = ()) -> None:
        """Record from now on, or raise `SaveError` if the file cannot be written."""
        with self._lock:
            self.stop_recording()
            self._recording, self._recording_fault = Recording(path, inputs), ""
            self._recording_notes = ()

    def stop_recording(self) -> Recording | None:
        """Return the recording that this ended."""
        with self._lock:
            recording, self._recording = self._recording, None
            if recording:
                recording.take.close()
            return recording

    def history(self, most: int | None = None) -> Track | None:
        """Return the latest samples: `most` or `HISTORY_SAMPLES`, whichever is fewer."""
        with self._lock:
            return self._history.track(self.title, most)

    def snapshot(self) -> Snapshot:
        with self._lock:
            reader, recording, receiver = self._reader, self._recording, self._decoder.receiver
            return Snapshot(
                self._newest,
                self._good,
                reader.bad_lines + self._decoder.bad_packets,
                self._rate(),
                self._is_connected,
                self._has_failed and not (self._is_connected or self._finished.is_set()),
                self._finished.is_set(),
                self._message,
                reader.question,
                reader.waiting,
                (receiver.notes if receiver else ()) + reader.notes + self._recording_notes,
                reader.last_fault,
                recording.take.path if recording else None,
                recording.count if recording else 0,
                self._recording_fault,
                self._describe_traffic(),
                "message" if receiver else "line",
            )

    def _now(self) -> float:
        return self._unix_offset + time.perf_counter()

    def _describe_traffic(self) -> Traffic | None:
        now, fault = self._now(), self._reader.last_fault
        if self._good and (self._finished.is_set() or not self._monitor.is_stalled(now)):
            return None
        if self._finished.is_set():
            return self._monitor.describe(math.inf, fault)
        if not self._traffic or now - self._traffic[0] > _TRAFFIC_SECONDS:
            self._traffic = now, self._monitor.describe(now, fault)
        if self._reader.is_calibrating and self._monitor.has_waited(now):
            return replace(self._traffic[1], reason=_CALIBRATING)
        # A question or a lost connection is reason enough.
        is_explained = self._reader.question or not self._is_connected
        return replace(self._traffic[1], reason="") if is_explained else self._traffic[1]

    def _rate(self) -> float:
        now = time.monotonic()
        recent = [total for total in self._totals if total[0] > now - _RATE_SECONDS]
        if len(recent) < 2:
            return 0.0
        (start, before), (end, after) = recent[0], recent[-1]
        return (after - before) / (end - start)

    def _connect(self) -> None:
        self._connection.open(self._finished.is_set)
        with self._lock:
            if not self._has_connected:
                self._monitor.restart(self._now())
            self._has_connected = self._is_connected = True
            self._message = f"Listening on {self.title}."

    def _disconnect(self, message: str) -> None:
        if self._is_connected:
            self._connection.close()
        self._is_connected, self._message = False, message

    def _run(self) -> None:
        ending = f"Stopped listening on {self.title}."
        try:
            while not self._finished.is_set():
                try:
                    if not self._is_connected:
                        self._connect()
                    self._listen()
                except OSError as error:
                    self._disconnect(
                        f"Lost {self.title}. Trying to reconnect."
                        if self._has_connected
                        else f"Cannot open {self.title}: {error}. Trying again."
                    )
                    self._has_failed = True
                    self._end_input()
                    self._finished.wait(_RETRY_SECONDS)
            self._end_input()
            self._release_the_rest()
        except EOFError:
            ending = f"Reached the end of {self.title}."
            self._end_input(keeps_last_line=True)
            self._release_the_rest()
        finally:
            self._disconnect(ending)
            self._finished.set()

    def _release_the_rest(self) -> None:
        with self._lock:
            self._publish(self._reader.finish())

    def _end_input(self, *, keeps_last_line: bool = False) -> None:
        """Read what is whole. A line that an unplugging cuts short is dropped."""
        with self._lock:
            items, rest = self._decoder.finish()
            self._take(items)
            if keeps_last_line:
                self._publish(self._reader.take_last(self._text_of(rest), self._now()))
            else:
                self._publish(self._reader.pause())

    def _listen(self) -> None:
        """Read until stopped."""
        heard, has_datagrams = math.inf, self._connection.has_datagrams
        while not self._finished.is_set():
            if pieces := self._connection.read():
                heard, items = time.monotonic(), []
                with self._lock:
                    for data in pieces:
                        self._monitor.take(data)
                        items += self._decoder.take(data, is_datagram=has_datagrams)
                for start in range(0, len(items), _ITEMS_AT_ONCE):
                    self._take(items[start : start + _ITEMS_AT_ONCE])
            elif time.monotonic() - heard > _SILENCE_SECONDS:
                heard = math.inf
                with self._lock:
                    self._take(self._decoder.pause())
                    self._publish(self._reader.pause())

    def _take(self, items: list[Item]) -> None:
        with self._lock:
            samples = []
            for item in items:
                if isinstance(item, bytes):
                    samples += self._reader.take(self._text_of(item), self._now())
                else:
                    samples += self._reader.take_report(item)
            self._publish(samples)

    def _text_of(self, line: bytes) -> str:
        encoding = self._encoding or _encoding_of_labels(line.translate(None, b"0123456789"))
        return line.decode(encoding, "replace")

    def _publish(self, samples: list[Sample]) -> None:
        samples = samples[: self._count - self._good] if self._count else samples
        if not samples:
            return
        samples = move_samples(samples, self._axes) if self._axes else samples
        self._history.add(samples)
        self._monitor.restart(self._now())
        self._newest, self._good = samples[-1], self._good + len(samples)
        if not self._totals or time.monotonic() - self._totals[-1][0] > _RATE_SECONDS / 50:
            self._totals.append((time.monotonic(), self._good))
        if recording := self._recording:
            try:
                recording.write(samples)
            except SaveError as error:
                self._recording_fault = f"{error} Recording stopped."
                self.stop_recording()
            self._recording_notes = recording.notes
        if self._good == self._count:
            self._finished.set()


# Lines that differ only in their digits share an encoding.
_encoding_of_labels = lru_cache(maxsize=4096)(detect_encoding)
