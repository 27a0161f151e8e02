"""The controls for flying past the pole."""

from dataclasses import replace
from functools import partial

from rotviz.model.state import State
from rotviz.panels.panel import Panel
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import button, check_box, column, label
from rotviz.widgets.readout import Readout
from rotviz.workspaces.gimbal.model.flyby import BODY_RATE, Flyby, FlybyPlan
from rotviz.workspaces.gimbal.model.state import PLAYS, GimbalView
from rotviz.workspaces.gimbal.panel.flight_controls import make_limit_slider, make_miss_slider, replan_flight


class FlybySection(Panel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store)
        self._player = player
        self._miss = make_miss_slider("flyby", lambda miss: self._replan(replace(self._plan, miss=miss)))
        self._limited = check_box(
            "Limit ring speed", lambda on: self._replan(replace(self._plan, limited=on)), name="flyby.limited"
        )
        self._limit = make_limit_slider(
            "flyby", self._limited, lambda limit: self._replan(replace(self._plan, ring_limit=limit))
        )
        self._peak = Readout()
        self.setLayout(
            column(
                label(
                    "The pole is the pose at which the gimbal locks. The body turns steadily; "
                    "the closer it passes, the faster the rings whip round.",
                    "prose",
                ),
                self._miss,
                self._peak,
                self._limit,
                button(
                    "Fly",
                    partial(player.play, PLAYS["flyby"]),
                    "Play the flight",
                    name="flyby.play",
                    glyph="play",
                ),
            )
        )

    def show_state(self, state: State) -> None:
        plan, angle = state.view[GimbalView].flyby, state.notation.angle_text
        peak = Flyby(state.notation, plan).peak_rate
        self._miss.show_value(plan.miss, angle(plan.miss))
        self._peak.show_text(
            f"Body {angle(BODY_RATE, 0)}/s, rings {angle(peak, 0)}/s"
            if plan.miss
            else "The usual angles must jump"
        )
        self._limited.setChecked(plan.limited)
        self._limit.show_value(plan.ring_limit, f"{angle(plan.ring_limit, 0)}/s")
        for widget in (self._limit.slider, self._limit.readout):
            widget.setEnabled(plan.limited)

    @property
    def _plan(self) -> FlybyPlan:
        return self.store.state.view[GimbalView].flyby

    def _replan(self, plan: FlybyPlan) -> None:
        self.store.set_view(replace(self.store.state.view[GimbalView], flyby=plan))
        replan_flight(self._player, self.store.state, Flyby, plan)
