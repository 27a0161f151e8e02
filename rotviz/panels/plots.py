"""The charts of the animation on show, with a shared time cursor."""

from rotviz.model.animation import Measurement
from rotviz.model.state import State
from rotviz.panels.panel import Panel
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import row, set_name
from rotviz.widgets.chart import ChartView
from rotviz.widgets.palette import palette_for

_MOST_CHARTS = 3
_SHORTEST_SPAN = 0.02


class Plots(Panel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store)
        set_name(self, "plots", "Plots")
        self._drawn: object = None
        self._span, self._duration, self._time = (0.0, 1.0), 0.0, 0.0
        self._views = [ChartView(f"plot.{place}") for place in range(_MOST_CHARTS)]
        layout = row(spacing=10)
        for view in self._views:
            view.plot.scrubbed.connect(player.seek)
            view.plot.selected.connect(self._select)
            view.plot.zoomed.connect(self._zoom)
            layout.addWidget(view, 1)
        self.as_card(layout)

    def _select(self, start: float, end: float) -> None:
        if (playback := self.store.state.playback) and isinstance(playback.animation, Measurement):
            self.store.set_view(playback.animation.select(start, end))

    def _zoom(self, about: float, share: float) -> None:
        if (playback := self.store.state.playback) and not playback.is_live:
            start, end = self._span
            length = min(max((end - start) * share, _SHORTEST_SPAN), playback.animation.duration)
            self._span = _within(
                about - (about - start) * length / (end - start), length, playback.animation.duration
            )
            self.show_state(self.store.state)

    def show_state(self, state: State) -> None:
        if not (playback := state.playback):
            return
        charts, duration, (start, end) = playback.animation.charts, playback.animation.duration, self._span
        if duration != self._duration:
            self._duration, self._span = duration, (0.0, duration)
        elif playback.time != self._time and not start <= playback.time <= end:
            # Zoomed in, the plots turn the page to keep up with the cursor.
            self._span = _within(playback.time - (end - start) / 5, end - start, duration)
        self._time = playback.time
        if self._drawn != (wanted := (charts, self._span, state.view.dark, self.font().pixelSize())):
            self._drawn = wanted
            for place, view in enumerate(self._views):
                view.setVisible(place < len(charts))
            for view, chart in zip(self._views, charts, strict=False):
                view.draw(chart, self._span, palette_for(state.view.dark), zoomed=self._span != (0, duration))
        animation = playback.animation
        stretch = animation.stretch if isinstance(animation, Measurement) and not playback.is_live else None
        for view in self._views:
            view.plot.show_marks(playback.time, stretch)


def _within(start: float, length: float, duration: float) -> tuple[float, float]:
    start = max(min(start, duration - length), 0.0)
    return start, start + length
