"""What is wrong with the track, event by event, and the mean and spread of a stretch."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QSizePolicy

from rotviz.analysis.health import Event, Health, check_health
from rotviz.analysis.statistics import Statistics, measure_track
from rotviz.formats.logs import Track
from rotviz.formats.numbers import fixed
from rotviz.panels.order_ranking import OrderRanking
from rotviz.sources.worker import Worker
from rotviz.widgets.basics import button, column, container, label, row, set_name, show_or_hide
from rotviz.workspaces.sensor.model.adjusting import adjust_track
from rotviz.workspaces.sensor.model.curves import clock_of, sample_at
from rotviz.workspaces.sensor.model.spread import describe_spread
from rotviz.workspaces.sensor.model.state import Investigation, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.section import Section

_MOST_ROWS = 3


class HealthSection(Section):
    def __init__(self, controller: SensorController) -> None:
        super().__init__(controller)
        self._events: list[Event] = []
        self._examined: object = None
        self._measured: object = None
        # Workers of their own: these are quiet, and must not cancel what the user asked for.
        self._examiner, self._measurer = Worker(self), Worker(self)
        self._summary = set_name(label(kind="prose"), "health.summary")
        self._list = set_name(QListWidget(), "health.events", "Events; choose one to jump to it")
        self._list.hide()
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._list.currentRowChanged.connect(self._jump)
        self._list.clicked.connect(lambda index: self._jump(index.row()))
        self._detail = set_name(label(kind="prose", tone="text"), "health.detail")
        self._spread = set_name(label(kind="prose", tone="text"), "health.spread")
        self._rest = set_name(label(kind="prose", tone="text"), "health.rest")
        marks = row(
            button(
                "From here",
                partial(self._mark, 0),
                "Start the stretch at the cursor; or Shift-drag in a plot",
                name="health.from",
                kind="link",
            ),
            button(
                "To here",
                partial(self._mark, 1),
                "End the stretch at the cursor",
                name="health.to",
                kind="link",
            ),
            button("All", lambda: self._select(None), "The whole track", name="health.all", kind="link"),
            spacing=2,
        )
        self._orders = OrderRanking(self.store, "health.order")
        self._body = container(
            column(self._list, self._detail, self._orders, marks, self._spread, self._rest, spacing=3)
        )
        self.setLayout(column(self._summary, self._body, spacing=3))

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        self._body.setVisible(investigation.track is not None)
        if not investigation.track:
            self._examined = self._measured = None
            self._summary.setText(
                "Open a log, or pause a live stream, to look for gaps, jumps and other faults."
            )
            return
        read, convention = investigation.track, self.store.state.notation.convention
        if self._examined != (read, convention):
            self._examined = (read, convention)
            self._list.clear()
            self._summary.setText("Looking…")
            self._examiner.run(
                "health",
                lambda _: check_health(read, convention),
                lambda done: self._show_health(read, done.result()),
            )
        adjustments = investigation.applied, investigation.axes, investigation.zero
        if self._measured != (wanted := (read, adjustments, view.stretch, self.store.state.notation)):
            self._measured = wanted
            self._measurer.run(
                "spread",
                lambda _: _measure_stretch(read, investigation, view),
                lambda done: self._show_statistics(done.result()),
            )

    def forget(self) -> None:
        super().forget()
        self._examined = self._measured = None

    def _show_health(self, track: Track, found: Health) -> None:
        self._events = found.events
        self._summary.setText(found.summary)
        for event in found.events:
            when = (
                f"sample {event.first + 1:,}"
                if track.times is None
                else f"{fixed(track.times[event.first], 2)} s"
            )
            self._list.addItem(f"{when}: {event.kind.value.lower()}")
        self._list.setFixedHeight(self._list.sizeHintForRow(0) * min(len(found.events), _MOST_ROWS) + 6)
        self._list.setVisible(bool(found.events))
        self._detail.hide()

    def _show_statistics(self, found: Statistics) -> None:
        self._orders.show_ranking(found.orders)
        show_or_hide(self._rest, found.rest)
        self._spread.setText(describe_spread(found.spread, self.store.state.notation))

    def _jump(self, place: int) -> None:
        if 0 <= place < len(self._events):
            self._detail.setText(self._events[place].text)
            self._detail.show()
            self.controller.show_sample(self._events[place].first)

    def _mark(self, end: int) -> None:
        if replay := self.controller.replay:
            stretch = list(self.controller.view.stretch or (0.0, replay.duration))
            stretch[end] = self.controller.time
            self._select((min(stretch), max(stretch)))

    def _select(self, stretch: tuple[float, float] | None) -> None:
        self.store.set_view(replace(self.controller.view, stretch=stretch))


def _measure_stretch(read: Track, investigation: Investigation, view: SensorView) -> Statistics:
    first, last = (sample_at(clock_of(read), time) for time in view.stretch or (0, float("inf")))
    adjusted = adjust_track(read, investigation)
    stretch = replace(adjusted, base=adjusted.base.cut(slice(first, last + 1)))
    return measure_track(stretch.base, investigation.zero, stretch.cut)
