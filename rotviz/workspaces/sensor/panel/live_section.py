"""Connecting to a serial port or the network, pausing it and recording it."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu

from rotviz.core.errors import NotARotationError
from rotviz.formats.logs import AmbiguousLogError
from rotviz.formats.numbers import counted
from rotviz.sources.live import Snapshot, Stream, serial_ports
from rotviz.widgets.basics import button, column, container, label, menu_button, row, set_name
from rotviz.widgets.file_dialogs import ask_where_to_save
from rotviz.widgets.readout import Readout
from rotviz.workspaces.sensor.model.state import Investigation, SensorSection, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.display_options import DisplayOptions
from rotviz.workspaces.sensor.panel.section import Section

_FAULT_SECONDS = 5
_USUAL_UDP = "udp://127.0.0.1:5005"
_NETWORK_SOURCES = {
    _USUAL_UDP: "UDP on this computer",
    "udp://127.0.0.1:14550": "MAVLink over UDP on this computer",
    "tcp://127.0.0.1:5760": "TCP server, such as a simulator",
}


class LiveSection(Section):
    def __init__(self, controller: SensorController) -> None:
        super().__init__(controller)
        self._feed = controller.feed
        self._asked: AmbiguousLogError | None = None
        self._identity: object = object()  # of the stream's investigation
        self._told, self._notes_told = "", 0
        self._last_bad = 0, 0  # the counts of bad and good lines when a bad one last came
        self._source = set_name(
            QLineEdit(_USUAL_UDP), "live.source", "serial:PORT@BAUD, udp://HOST:PORT or tcp://HOST:PORT"
        )
        self._source.setToolTip(self._source.accessibleName())
        self._source.returnPressed.connect(self._connect)
        ports, menu = menu_button("", "List the serial ports and other sources", name="live.ports")
        menu.aboutToShow.connect(partial(self._list_ports, menu))
        self._toggle = button("Connect", self._toggle_connection, name="live.connect")
        self._status = set_name(Readout(lines=3), "live.status")
        self._counts = set_name(Readout(lines=2), "live.counts")
        self._status.show_text("Reads lines of text, MAVLink and WitMotion. Sends nothing.")
        self._excerpt = set_name(Readout(lines=2), "live.excerpt")
        self._reason = set_name(label(kind="prose", tone="problem"), "live.reason")
        self._pause = button(
            "Pause",
            self._toggle_pause,
            "Freeze the picture, to scrub and examine the latest samples",
            name="live.pause",
        )
        self._record = button(
            "Record…",
            self._toggle_recording,
            "Write every sample to a CSV file, or stop that",
            name="live.record",
        )
        options = DisplayOptions(controller, "live")
        self._running = container(
            column(
                self._counts,
                self._excerpt,
                self._reason,
                row(self._pause, self._record, options.plots_button, spacing=3),
                options,
                spacing=4,
            )
        )
        self._which = button("Say what the numbers are…", self._ask_form, name="live.which")
        self._back = button("Back to the log", controller.return_to_log, name="live.back")
        self._which.hide()
        self._running.hide()
        self.setLayout(
            column(
                row(self._source, ports, spacing=2),
                self._toggle,
                self._status,
                self._which,
                self._running,
                self._back,
                spacing=4,
            )
        )
        self._feed.reported.connect(self._report)
        self._feed.began.connect(self._begin)

    def watch(self, stream: Stream) -> None:
        """Show a stream. An open track stays until the first sample has come."""
        self.store.open_workspace("sensor")
        self.store.set_view(replace(self.controller.view, topic=SensorSection.LIVE, held=None))
        self._asked, self._identity = None, object()
        if not (self.controller.investigation.track or self.controller.investigation.log_link):
            self.controller.make_way_for_stream(self._identity)
        self._source.setText(stream.source)
        self._feed.watch(stream)

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        self._back.setVisible(bool(investigation.replaced and investigation.replaced.track))

    @property
    def _is_investigated(self) -> bool:
        """Whether the investigation is the stream's, and not that of a log."""
        return self.controller.investigation.identity is self._identity

    def _list_ports(self, menu: QMenu) -> None:
        menu.clear()
        try:
            found = {
                f"serial:{port.device}@115200": f"{port.device}  {port.description}"
                for port in serial_ports()
            }
        except NotARotationError as error:
            found = {}
            self.store.notify(str(error), problem=True)
        if not found:
            menu.addAction("No serial port found").setEnabled(False)
        for source, title in (found | _NETWORK_SOURCES).items():
            menu.addAction(title.replace("&", "&&"), partial(self._source.setText, source))

    def _toggle_connection(self) -> None:
        if self._feed.stream:
            self._keep_history()
            self._stop_recording(self._feed.stream)
            self._feed.stop()
        else:
            self._connect()

    def _connect(self) -> None:
        if self._feed.stream and (recording := self._feed.stream.snapshot().recording):
            self.store.notify(f"Still recording to {recording}. Stop that to connect anew.", problem=True)
            return
        self._keep_history()
        self._feed.stop()
        try:
            stream = Stream(self._source.text().strip())
            stream.start(waits=False)
        except ValueError as error:
            self._status.show_text(str(error), "problem")
        else:
            self.watch(stream)

    def _begin(self) -> None:
        if (stream := self._feed.stream) and (track := stream.history()):
            if not self._is_investigated:
                self.controller.make_way_for_stream(self._identity)
            notes = stream.snapshot().notes
            self._notes_told = len(notes)
            form = "" if track.is_estimated else f" as {track.form.name}"
            notice = " ".join([f"Reading {stream.title}{form}.", *notes])
            self.controller.adopt_notation(track, notice)

    def _keep_history(self) -> None:
        """Make the latest samples the track, which can then be scrubbed, examined and exported."""
        if self._feed.stream and self._is_investigated and (track := self._feed.stream.history()):
            self._feed.is_paused = True
            self.controller.update(source=None, previewed=None, track=track)
            self.store.set_view(replace(self.controller.view, stretch=None))
            self.controller.show(float("inf"))

    def _toggle_pause(self) -> None:
        if self._feed.is_paused:
            if not self._is_investigated:
                self._begin()
            self.controller.return_to_world()
            self._feed.resume()
        else:
            self._keep_history()
        if self._feed.stream:
            self._report(self._feed.stream.snapshot())

    def _toggle_recording(self) -> None:
        if not (stream := self._feed.stream):
            return
        if stream.snapshot().recording:
            self._stop_recording(stream)
        elif path := ask_where_to_save(self, "recording.csv", "CSV", replaces=False):
            try:
                stream.start_recording(path, self.store.state.open_files)
            except NotARotationError as error:
                self.store.notify(str(error), problem=True)

    def _stop_recording(self, stream: Stream) -> None:
        if recording := stream.stop_recording():
            self.store.notify(recording.account)

    def _report(self, now: Snapshot) -> None:
        stream = self._feed.stream
        trouble = now.recording_fault or (now.message if now.is_retrying else "")
        if now.bad != self._last_bad[0]:
            self._last_bad = now.bad, now.good
        is_recent = now.bad and now.good - self._last_bad[1] <= _FAULT_SECONDS * now.rate
        fault = now.last_fault if is_recent and not now.traffic else ""
        self._status.show_text(trouble or f"{now.message} {fault}", "problem" if trouble else "")
        if trouble != self._told:
            self._told = trouble
            self.store.notify(trouble or now.message, problem=bool(trouble))
        if now.good and len(now.notes) != self._notes_told:
            self._notes_told = len(now.notes)
            self.store.notify(" ".join(now.notes))
        self._show_counts(now)
        self._toggle.setText("Disconnect" if stream else "Connect")
        self._pause.setText("Resume" if self._feed.is_paused else "Pause")
        self._record.setText("Stop ●" if now.recording else "Record…")
        self._running.setVisible(stream is not None)
        self._which.setVisible(bool(stream and now.question))
        if self._asked and not (stream and now.question):
            self.store.withdrawn.emit(self._asked)
            self._asked = None
        if stream and now.question and not self._asked:
            self._ask_form()

    def _show_counts(self, now: Snapshot) -> None:
        """Count the samples, or show what arrives in their place."""
        if traffic := now.traffic:
            counts = f"No sample in {traffic.counts}"
            self._excerpt.show_text(traffic.excerpt, "text")
            self._reason.setText(traffic.reason)
        else:
            bad = counted(now.bad, f"bad {now.line_word}")
            counts = f"{now.rate:,.0f} a second; {now.good:,} in all, {bad}"
        self._counts.show_text(counts + f", {now.recorded:,} recorded" * bool(now.recording), "text")
        self._excerpt.setVisible(bool(traffic and traffic.excerpt))
        self._reason.setVisible(bool(traffic and traffic.reason))

    def _ask_form(self) -> None:
        if (stream := self._feed.stream) and (question := stream.snapshot().question):
            self._asked = question
            self.store.ask(question, lambda reading: stream.answer(question.answers[reading]))
