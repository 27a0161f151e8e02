"""The one holder of the window's state."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand

from rotviz.formats.reading import AmbiguousError, Reading
from rotviz.history import History
from rotviz.model.animation import Playback
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import Notice, State, View, Workspace


class Store(QObject):
    changed = Signal(State, State)  # old, new
    loaded = Signal()  # a whole scene
    asked = Signal(object, object)  # a question, and whom to tell the answer
    notation_chosen = Signal(Notation)  # by the user, as opposed to by a paste or a lesson

    def __init__(self, state: State, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._state = self._announced = state
        self._announcing = False
        self.history = History(self)

    @property
    def state(self) -> State:
        return self._state

    def edit(
        self,
        label: str,
        pose: Pose | None = None,
        notation: Notation | None = None,
        *,
        gesture: object = None,
        notice: str = "",
    ) -> None:
        """An undoable change, which ends any animation. Edits of one `gesture` make one undo step."""
        notation = notation or self._state.notation
        pose = (pose or self._state.pose).in_convention(notation.convention)
        self.change(label, pose=pose, notation=notation, gesture=gesture, notice=notice)

    def change(self, label: str, *, gesture: object = None, notice: str = "", **fields: Any) -> None:
        """Like `edit`, for any of the state's fields at once."""
        self._commit(label, replace(self._state, **fields), gesture, notice)

    def choose_notation(self, label: str, notation: Notation, notice: str = "") -> None:
        """An animation carries on through a change that only rewrites its numbers."""
        old = self._state
        same_axes = (notation.world, notation.system) == (old.notation.world, old.notation.system)
        # Changing the unit of a borrowed notation does not make it the user's own.
        is_borrowed = old.excursion is not None and same_axes and notation != old.notation
        if is_borrowed:
            self.edit(label, notation=notation, notice=notice)
        else:
            self.settle_in(label, notation, notice)
        if old.view.workspace is not Workspace.LESSONS and not is_borrowed:
            self.notation_chosen.emit(notation)
        same_rings = (notation.convention, notation.world) == (old.notation.convention, old.notation.world)
        # A sensor's samples do not depend on the rings at all.
        if old.playback and (same_rings or old.view.subject is Workspace.SENSOR):
            self.play(old.playback.in_notation(notation))

    def settle_in(self, label: str, notation: Notation, notice: str = "") -> None:
        """The same rotation in a notation that later values come into as well."""
        pose = self._state.pose.in_convention(notation.convention)
        self.change(label, pose=pose, notation=notation, excursion=None, notice=notice)

    def set_notation(self, label: str, **changes: Any) -> None:
        self.choose_notation(label, replace(self._state.notation, **changes))

    def set_view(self, **changes: Any) -> None:
        self._publish(replace(self._state, view=replace(self._state.view, **changes)))

    def open_workspace(self, workspace: Workspace) -> None:
        """Another workspace's animation does not play on behind this one."""
        if workspace is not self._state.view.workspace:
            self._publish(replace(self._state, view=self._state.view.in_workspace(workspace), playback=None))

    def reversibly(self, label: str, do: Callable[[], None], undo: Callable[[], None]) -> None:
        """An undo step for the rare change of the view that alters what the numbers say."""
        self.history.push(_Pair(label, do, undo))

    def record(self, label: str, before: State) -> None:
        """Add an undo step from an earlier state to the present one."""
        self.history.push(_Edit(self, label, before, self._state, None))

    def load(self, label: str, state: State, notice: str = "") -> None:
        """Everything at once; undo brings back all but the view."""
        self._publish(replace(self._state, view=state.view, playback=None))
        self._commit(label, replace(state, notice=self._state.notice, playback=None), None, notice)
        self.loaded.emit()

    def play(self, playback: Playback | None) -> None:
        """Show a moment of an animation, or leave it where it is. This bypasses undo."""
        pose = playback.moment.pose if playback else self._state.pose
        self._publish(replace(self._state, pose=pose, playback=playback))

    def ask(self, question: AmbiguousError, answer: Callable[[Reading], None]) -> None:
        """Offers the question's readings; `answer` is called with the one that the user chooses, if any."""
        self.asked.emit(question, answer)

    def notify(self, text: str, *, problem: bool = False) -> None:
        self._publish(replace(self._state, notice=Notice(text, problem)))

    def _commit(self, label: str, new: State, gesture: object, notice: str) -> None:
        changes_nothing = new == self._state
        new = replace(new, playback=None, notice=Notice(notice))
        if changes_nothing:
            self._publish(new)
        else:
            self.history.push(_Edit(self, label, self._state, new, gesture))

    def _restore(self, saved: State) -> None:
        self._publish(replace(saved, view=self._state.view, playback=None))

    def _publish(self, new: State) -> None:
        """A change made by a listener waits its turn, so that no other listener ends on a stale state."""
        self._state = new
        if self._announcing:
            return
        self._announcing = True
        try:
            while (old := self._announced) is not (new := self._state):
                self._announced = new
                if new != old or new.pose.source is not old.pose.source:
                    self.changed.emit(old, new)
        finally:
            self._announcing = False


class _Pair(QUndoCommand):
    def __init__(self, label: str, do: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__(label)
        self._do, self._undo = do, undo

    def redo(self) -> None:
        self._do()

    def undo(self) -> None:
        self._undo()


class _Edit(QUndoCommand):
    def __init__(self, store: Store, label: str, before: State, after: State, gesture: object) -> None:
        super().__init__(label)
        self._store, self._gesture = store, gesture
        # Without their views, which undo leaves alone and which may hold a whole log.
        self._before = replace(before, view=View(), playback=None, notice=Notice())
        self._after = replace(after, view=View())

    def id(self) -> int:
        return -1 if self._gesture is None else 0

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._store._restore(self._after)

    def undo(self) -> None:
        # An animation may have moved on since; redo comes back to where the user left it.
        self._after = replace(self._after, pose=self._store.state.pose)
        self._store._restore(self._before)
