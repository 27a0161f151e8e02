"""The choices that apply to every panel: system, world and unit."""

from dataclasses import replace

from rotviz.formats.systems import System, systems
from rotviz.formats.worlds import WORLDS
from rotviz.model.entry import notation_for
from rotviz.model.notation import Notation
from rotviz.model.state import State
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import label, row
from rotviz.widgets.choices import Dropdown, Segments


class _SystemDropdown(Dropdown):
    def __init__(self) -> None:
        titles = {None: "none"} | {key: system.title for key, system in sorted(systems().items())}
        super().__init__("notation.system", "Write rotations as this system does", titles, letters=9)

    def list_remark(self, index: int) -> str:
        key = self._values[index]
        return "not fully confirmed" if key and systems()[key].unconfirmed else ""


class NotationBar(Panel):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._shown: Notation | None = None
        self._system = _SystemDropdown()
        self._system.picked.connect(self._choose_system)
        self._world = Dropdown(
            "notation.world", "The world's axes", {key: world.title for key, world in WORLDS.items()}
        )
        self._world.picked.connect(self._choose_world)
        self._unit = Segments("notation.unit", "Unit of angles", {True: "deg", False: "rad"})
        self._unit.picked.connect(lambda degrees: store.set_notation("Change unit", degrees=degrees))
        self.setLayout(
            row(label("Preset", "small"), self._system, label(" World", "small"), self._world, self._unit)
        )

    def show_state(self, state: State) -> None:
        notation = state.notation
        if notation == self._shown:
            return
        self._shown = notation
        self._world.show_value(notation.world)
        self._unit.show_value(notation.degrees)
        if notation.system and _departs_from(systems()[notation.system], notation):
            self._system.setPlaceholderText(f"{systems()[notation.system].title}, changed")
            self._system.setCurrentIndex(-1)
        else:
            self._system.show_value(notation.system)

    def _choose_system(self, key: str | None) -> None:
        old, notice = self.store.state.notation, ""
        if key:
            system = systems()[key]
            notice = f"The same rotation, written as {system.title} does; no frame was changed."
            if system.world.key != old.world:
                notice += (
                    f" It is now drawn on “{system.world.title}” axes. To keep the pose, use Change frame."
                )
            notice = f"{notice} {system.caveat}".rstrip()
        self.store.choose_notation("Choose a preset", old.of_system(key), notice)

    def _choose_world(self, key: str) -> None:
        notation = replace(self.store.state.notation, world=key)
        notice = f"The same numbers, drawn in the world “{WORLDS[key].title}”."
        aircraft = notation.aircraft_convention
        if aircraft and aircraft not in (notation.convention, notation.convention.twin):
            notice += f" For yaw, pitch and roll here, choose {aircraft.title}."
        self.store.choose_notation("Change world", notation, notice)


def _departs_from(system: System, notation: Notation) -> bool:
    usual = notation.of_system(system.key)
    units = {form.degrees for form in system.forms if form.convention} or {usual.degrees}
    # A system's own forms may differ: Android lists w first in a quaternion, but x in its rotation vector.
    own = [usual, *(notation_for(form, usual) for form in system.forms)]
    return all(replace(each, degrees=bool(degrees)) != notation for each in own for degrees in units)
