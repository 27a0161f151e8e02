"""Editing a frame's name and parent, and the chosen link's place; copying that link."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from rotviz.analysis.frame_checks import name_kind
from rotviz.formats.frame_files.writing import TARGETS, write_link
from rotviz.model.state import State
from rotviz.widgets.basics import button, column, container, grid, label, menu_button, row, set_name
from rotviz.widgets.number_field import NumberField
from rotviz.widgets.readout import Readout
from rotviz.workspaces.frames.model.building import (
    add_frame,
    find_descendants,
    move_frame,
    remove_frame,
    rename_frame,
)
from rotviz.workspaces.frames.model.rig import Rig
from rotviz.workspaces.frames.panel.controller import FramesController
from rotviz.workspaces.frames.panel.section import FramePicker, Section


class LinkSection(Section):
    def __init__(self, controller: FramesController) -> None:
        super().__init__(controller)
        self._named = ""
        self._name = set_name(QLineEdit(), "frames.name", "The frame's name")
        self._name.editingFinished.connect(self._rename)
        self._parent = FramePicker("frames.parent", "The frame's parent")
        self._parent.setPlaceholderText("none")
        self._parent.picked.connect(
            lambda parent: controller.edit("Move a frame", lambda rig: move_frame(rig, rig.of, parent))
        )
        add, menu = menu_button("Add a child", name="frames.add")
        for key, title in (("frame", "A frame"), ("optical", "An optical frame: z forward, y down")):
            change = partial(add_frame, is_optical=key == "optical")
            menu.addAction(title, partial(controller.edit, "Add a frame", change)).setObjectName(
                f"frames.add.{key}"
            )
        remove = button(
            "Remove",
            lambda: controller.edit("Remove a frame", lambda rig: remove_frame(rig, rig.of)),
            "Remove this frame and all below it",
            name="frames.remove",
        )
        names = grid(6, 4)
        for place, (word, widget) in enumerate((("name", self._name), ("parent", self._parent))):
            names.addWidget(label(word, "small"), place, 0)
            names.addWidget(widget, place, 1)
        self._child, self._of_link = Readout(), Readout()
        self._kind = label(kind="prose")
        self._place = [NumberField(f"frames.{axis}", f"The link's {axis}, in metres") for axis in "xyz"]
        for index, field in enumerate(self._place):
            field.edited.connect(partial(self._shift, index))
            field.complaint_changed.connect(lambda text: controller.store.notify(text, problem=True))
        places = (
            row(label(a, "letter", a), field, spacing=2) for a, field in zip("xyz", self._place, strict=True)
        )
        copy, menu = menu_button("Copy the link as", name="frames.copy")
        for target, title in TARGETS.items():
            menu.addAction(title, partial(self._copy, target)).setObjectName(f"frames.copy.{target}")
        heading = label("The marked link", "title")
        self._link = container(
            column(heading, self._child, self._of_link, row(*places, spacing=4), self._kind, copy, spacing=4)
        )
        self._link.setContentsMargins(0, 8, 0, 0)
        self.setLayout(
            column(label("The frame", "title"), names, row(add, remove), self._link, None, spacing=4)
        )

    def show_rig(self, rig: Rig, state: State) -> None:
        if rig.of != self._named:
            self._named = rig.of
            self._name.setText(rig.of)
            self._name.setCursorPosition(0)
        own = rig.tree.links.get(rig.of)
        self._parent.show_frames(
            rig.tree.depths.keys() - find_descendants(rig.tree, rig.of), own.parent if own else ""
        )
        self._parent.setEnabled(self._parent.count() > 0 and not (own and own.trajectory))
        self._link.setVisible(rig.link is not None)
        if not (link := rig.link):
            return
        self._child.show_text(link.child, "turn")
        self._of_link.show_text(f"in {link.parent}", "turn")
        origin = link.trajectory.at(rig.time) if link.trajectory else link.origin
        for field, value in zip(self._place, origin.translation, strict=True):
            field.show_value(value)
            field.setEnabled(not link.trajectory)
        turned = f"the origin of {name_kind(link)}" if link.joint else "it"
        self._kind.setText(
            "In metres. " + ("It is a recording." if link.trajectory else f"The panels turn {turned}.")
        )

    def _rename(self) -> None:
        if self._name.isModified():
            new = self._name.text().strip()
            self._name.setText(self._named)
            self.controller.edit("Rename a frame", lambda rig: rename_frame(rig, rig.of, new))

    def _shift(self, index: int, value: float, gesture: object, _remark: str) -> None:
        if link := self.rig.link:
            x, y, z = (value if place == index else old for place, old in enumerate(link.origin.translation))
            moved = replace(link, origin=replace(link.origin, translation=(x, y, z)))
            self.controller.edit("Shift a link", lambda rig: rig.with_link(moved), gesture)

    def _copy(self, target: str) -> None:
        if link := (rig := self.rig).link:
            text = write_link(target, rig.tree, link, rig.time)
            QGuiApplication.clipboard().setText(text)
            self.store.notify(f"Copied: {' '.join(text.split())}")
