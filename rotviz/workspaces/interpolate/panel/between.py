"""The section in which two poses are set, and the ways between them are played."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from rotviz.formats.numbers import fixed
from rotviz.model.state import State
from rotviz.panels.order_ranking import OrderRanking
from rotviz.panels.panel import Panel
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import button, check_box, choice_button, column, label, row, set_name
from rotviz.widgets.readout import Readout
from rotviz.widgets.slider import Slider
from rotviz.workspaces.interpolate.model.interpolation import Ends, Interpolation, Method, pose_from_gimbal
from rotviz.workspaces.interpolate.model.keys import find_detour, rank_key_orders
from rotviz.workspaces.interpolate.model.state import (
    InterpolateView,
    find_gap,
    find_interpolation,
    find_share,
    is_between,
)

# By their fields in the view: a name, a text and a purpose.
_SWITCHES = {
    "shows_formula": ("formula", "Formula in place of plots", "Show the formula"),
    "shows_both_trails": ("trails", "Slerp and Euler trails", "Draw both trails"),
    "shows_rings": ("rings", "Gimbal rings", "Show the rings"),
}


class BetweenSection(Panel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store)
        self._player = player
        self._angles = {which: set_name(Readout(), f"interpolate.{which}") for which in ("start", "end")}
        self._apart = Readout()
        self._methods = {
            method: choice_button(
                method.value, partial(self._play, method), name=f"interpolate.{method.name.lower()}"
            )
            for method in Method
        }
        self._intro = label("Pose the body, then set it as the start or the end.", "prose")
        layout = column(self._intro, spacing=3)
        for which, angles in self._angles.items():
            take = button(
                "Set",
                partial(self._set, which),
                f"Take the {which} from the panels",
                name=f"interpolate.{which}.set",
                kind="link",
            )
            show = button(
                "Show",
                partial(self._go, which),
                f"Put the {which} into the panels",
                name=f"interpolate.{which}.show",
                kind="link",
            )
            layout.addLayout(row(label(which.capitalize(), "letter"), None, take, show, spacing=3))
            layout.addWidget(angles)
        layout.addWidget(self._apart)
        for choice in self._methods.values():
            layout.addWidget(choice)
        self._slider = Slider("interpolate.t", "t, the share of the way", 0, 1, 0.01, 10)
        self._slider.setProperty("tone", "turn")
        self._slider.moved.connect(self._slide)
        self._share = set_name(Readout(sample="0.00", right=True), "interpolate.share")
        layout.addLayout(row(label("t", "letter"), self._slider, self._share, spacing=3))
        self._switches = {
            key: check_box(text, partial(self._switch, key), name=f"interpolate.{name}", purpose=purpose)
            for key, (name, text, purpose) in _SWITCHES.items()
        }
        self._advice = _KeysAdvice(store, partial(self._play, Method.EULER))
        for widget in (*self._switches.values(), self._advice):
            layout.addWidget(widget)
        self.setLayout(layout)

    def show_state(self, state: State) -> None:
        notation, ends = state.notation, state[Ends]
        for which, readout in self._angles.items():
            text = notation.gimbal_text(pose_from_gimbal(getattr(ends, which), notation).gimbal, 0)
            readout.show_text(text.replace(" rad,", ","))  # there is room to name the unit once
        apart = float(ends.start.rotation.angle_to(ends.end.rotation, degrees=True))
        self._apart.show_text(f"{notation.angle_text(apart)} apart. Play a path:", "text")
        view, share = state.view[InterpolateView], find_share(state)
        self._methods[view.method].setChecked(True)
        self._intro.setVisible(not state.view.presenting)  # the formula needs the room
        self._slider.show_value(share)
        self._share.show_text("–" if find_gap(state) else fixed(share, 2), "text")
        for key, box in self._switches.items():
            box.setChecked(getattr(view, key))
        self._advice.setVisible(not state.view.presenting or view.shows_rings)

    def _switch(self, key: str, is_on: Any) -> None:
        self.store.set_view(replace(self.store.state.view[InterpolateView], **{key: is_on}))

    def _slide(self, share: float, gesture: object) -> None:
        state = self.store.state
        self.store.set_view(replace(state.view[InterpolateView], share=share))
        way = find_interpolation(state)
        if state.playback and is_between(state):
            self._player.seek(share * way.duration)
        else:
            self.store.edit("Go part of the way", way.pose_at(share), gesture=gesture)

    def _set(self, which: str) -> None:
        state = self.store.state
        self.store.change(f"Set the {which}", replace(state[Ends], **{which: state.pose.gimbal}))

    def _go(self, which: str) -> None:
        self.store.edit(
            f"Show the {which}",
            pose_from_gimbal(getattr(self.store.state[Ends], which), self.store.state.notation),
        )

    def _play(self, method: Method) -> None:
        """Play a method. If paused part of the way, stay at that t, so that methods can be compared."""
        view = self.store.state.view[InterpolateView]
        self.store.set_view(
            replace(view, method=method, shows_rings=view.shows_rings or method is Method.EULER)
        )
        state = self.store.state
        interpolation, playback = find_interpolation(state), state.playback
        if (
            playback
            and not playback.running
            and isinstance(playback.animation, Interpolation)
            and 0 < playback.time < interpolation.duration
        ):
            self._player.start(interpolation, time=playback.time, running=False)
        else:
            self._player.start(interpolation)


class _KeysAdvice(Panel):
    """What the two poses mean as keys of Euler curves: a detour with its repair, and the best order."""

    def __init__(self, store: Store, replay: Callable[[], None]) -> None:
        super().__init__(store)
        self._replay = replay
        self._detour = set_name(label(kind="prose", tone="text"), "interpolate.detour")
        tip = "Give the end these numbers, which are the same pose"
        self._repair = button("", self._use_repair, tip, name="interpolate.repair")
        self._orders = OrderRanking(store, "interpolate.order")
        self._orders.setToolTip("Along the shortest way from the start to the end")
        self.setLayout(column(self._detour, self._repair, self._orders, spacing=3))

    def show_state(self, state: State) -> None:
        detour = find_detour(state.notation, state[Ends])
        self._detour.setVisible(bool(detour))
        self._repair.setVisible(bool(detour))
        if detour:
            self._detour.setText(detour.explanation)
            self._repair.setText(detour.repair)
            self._repair.setAccessibleName(detour.repair)
        self._orders.show_ranking(rank_key_orders(state[Ends]))

    def _use_repair(self) -> None:
        state = self.store.state
        if detour := find_detour(state.notation, state[Ends]):
            pose = pose_from_gimbal(detour.end, state.notation)
            self.store.change("Remove the detour", replace(state[Ends], end=detour.end), pose=pose)
            if state.playback:
                self._replay()
