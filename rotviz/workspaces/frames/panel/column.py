"""The Frames workspace: two frames of a tree, and the one's rotation in the other."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rotviz.analysis.frame_checks import find_faults
from rotviz.assets import resource
from rotviz.formats.forms import Form
from rotviz.model.state import State
from rotviz.panels.job_card import JobCard
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import (
    button,
    card,
    choice_button,
    column,
    container,
    grid,
    label,
    menu_button,
    row,
    set_name,
    show_or_hide,
)
from rotviz.widgets.file_dialogs import ask_what_to_open
from rotviz.widgets.readout import Readout
from rotviz.widgets.theme import restyle
from rotviz.workspaces.frames.model.building import add_frame
from rotviz.workspaces.frames.model.rig import Rig
from rotviz.workspaces.frames.panel.check_section import CheckSection
from rotviz.workspaces.frames.panel.controller import FramesController
from rotviz.workspaces.frames.panel.joints_section import JointsSection
from rotviz.workspaces.frames.panel.link_section import LinkSection
from rotviz.workspaces.frames.panel.product_card import ProductCard
from rotviz.workspaces.frames.panel.section import FramePicker
from rotviz.workspaces.frames.panel.tree_section import TreeSection
from rotviz.workspaces.panel import WorkspacePanel

_EXAMPLE = "samples/synthetic-rover.urdf"
_KINDS = (
    "Frames (*.urdf *.xacro *.yaml *.yml *.bag *.db3 *.mcap *.launch *.xml *.py *.sh *.txt);;All files (*)"
)
_WELCOME = (
    "Open a URDF, a Kalibr camera chain, a ROS bag or a list of static_transform_publisher lines. "
    "Then pick any two frames, and the panels show the one in the other."
)


class FramesPanel(WorkspacePanel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store, player)
        self.controller = controller = FramesController(store, self)
        self._product = ProductCard(controller)
        self._checked: object = None
        self._sections = {
            "Tree": TreeSection(controller),
            "Joints": JointsSection(controller),
            "Edit": LinkSection(controller),
            "Check": CheckSection(controller),
        }
        self._tabs = {
            title: choice_button(
                title, partial(self._open_section, title), name=f"frames.{title.lower()}.open"
            )
            for title in self._sections
        }
        self._of = FramePicker("frames.of", "The frame whose rotation the panels show")
        self._of.picked.connect(controller.pick)
        self._within = FramePicker("frames.in", "The frame that it is shown in")
        self._within.picked.connect(partial(controller.pick, as_within=True))
        self._source = set_name(Readout(), "frames.source")
        self._refusal = set_name(label(kind="prose", tone="problem"), "frames.refusal")
        self._refusal.setMinimumWidth(1)
        reading = JobCard(store, controller.worker, "frames")
        self._welcome, self._work = self._build_welcome(), self._build_work()
        layout = column(self._refusal, reading, self._welcome, self._work, spacing=5)
        for stretched in (self._welcome, self._work):
            layout.setStretchFactor(stretched, 1)
        self.setLayout(layout)
        self._open_section("Tree")
        show_or_hide(self._refusal, "")
        controller.refused.connect(partial(show_or_hide, self._refusal))
        controller.worker.progressed.connect(lambda title, _: self.activity_changed.emit(title))
        store.changed.connect(self._follow_ghost)
        store.loaded.connect(partial(show_or_hide, self._refusal, ""))

    def show_state(self, state: State) -> None:
        rig = state[Rig]
        self._welcome.setVisible(rig.is_empty)
        self._work.setVisible(not rig.is_empty)
        self._of.show_frames(rig.tree.depths.keys(), rig.of)
        self._within.show_frames(rig.tree.depths.keys(), rig.within)
        self._source.show_text(rig.source.name if rig.source else "")
        if rig.tree is not self._checked:
            self._checked, faults = rig.tree, len(find_faults(rig.tree))
            self._tabs["Check"].setText(f"Check {faults}" if faults else "Check")
            restyle(self._tabs["Check"], "flagged", bool(faults))

    def footer(self, state: State) -> QWidget | None:
        return None if state[Rig].is_empty else self._product

    def step_forward(self) -> None:
        """Play a recording. Any other tree swaps its direction."""
        if self.store.state.playback:
            self.player.toggle()
        elif self.store.state[Rig].span[1]:
            self.controller.show_timeline(running=True)
        else:
            self._swap()

    def open_file(self, path: Path, form: Form | None = None, encoding: str | None = None) -> None:
        self.controller.open(path, encoding)

    def shut_down(self) -> None:
        self.controller.worker.cancel()

    def _build_welcome(self) -> QWidget:
        return card(
            column(
                label("Which way does it point?", "title"),
                label(_WELCOME, "prose"),
                button("Open a file…", self._choose_file, name="frames.open"),
                button("Open a synthetic rover", self._open_example, name="frames.example"),
                button("Read the clipboard", self.controller.paste, name="frames.paste"),
                button("Build a tree by hand", self._start, name="frames.start"),
                None,
            )
        )

    def _build_work(self) -> QWidget:
        other, menu = menu_button("File", "Open another tree, or close this one", name="frames.file")
        for title, action in (
            ("Open a file…", self._choose_file),
            ("Open a synthetic rover", self._open_example),
            ("Read the clipboard", self.controller.paste),
            ("Close", partial(self.controller.edit, "Close the frames", lambda _: Rig())),
        ):
            menu.addAction(title, action)
        pair = grid(5, 4)
        for place, (word, picker) in enumerate((("of", self._of), ("in", self._within))):
            pair.addWidget(label(word, "title"), place, 0)
            pair.addWidget(picker, place, 1)
        pair.setColumnStretch(1, 1)
        swap = button("Swap", self._swap, "Show the second frame in the first", name="frames.swap")
        sections = column(container(row(*self._tabs.values(), spacing=2)), *self._sections.values())
        picking = column(pair, row(swap, self._source, other), spacing=4)
        layout = column(card(picking), card(sections), spacing=5)
        layout.setStretch(1, 1)
        return container(layout)

    def _open_section(self, opened: str) -> None:
        self._tabs[opened].setChecked(True)
        for section in self._sections.values():
            section.hide()
        self._sections[opened].show()

    def _choose_file(self) -> None:
        if path := ask_what_to_open(self, "Open frames", _KINDS, self.store.state[Rig].source):
            self.controller.open(path)

    def _open_example(self) -> None:
        self.controller.open(resource(_EXAMPLE))

    def _start(self) -> None:
        show_or_hide(self._refusal, "")
        self._open_section("Edit")
        self.controller.edit("Start a tree", add_frame)

    def _swap(self) -> None:
        self.controller.edit("Swap the frames", Rig.swap)

    def _follow_ghost(self, old: State, new: State) -> None:
        if new.pinned and not old.pinned:
            self._open_section("Check")
