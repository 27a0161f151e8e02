"""Copying a panel's value, as it is or as code for another program."""

from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QWidget

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form, Kind
from rotviz.formats.frames import AmbiguousAxesError, mount_change
from rotviz.formats.snippets import is_for_mounts, kinds_in, languages, system_for
from rotviz.formats.systems import systems
from rotviz.formats.worlds import WORLDS
from rotviz.formats.writing import targets, with_form_stated, written
from rotviz.model.covers import find_covers
from rotviz.model.notation import Notation
from rotviz.model.panels import NUMBERS, PanelName
from rotviz.model.pose import Numbers
from rotviz.model.shown import shown_numbers
from rotviz.store import Store

KIND_TITLES = {
    Kind.EULER: "Euler angles",
    Kind.QUAT: "Quaternion",
    Kind.AXIS_ANGLE: "Axis-angle",
    Kind.ROTVEC: "Rotation vector",
    Kind.MATRIX: "Matrix",
}


def copy(store: Store, kind: Kind, target: str | None = None) -> None:
    """Copy the pose as that kind: as code for a `target`, or else as the form's name and its numbers."""
    panel = PanelName.AXIS_ANGLE if kind is Kind.ROTVEC else PanelName[kind.name]
    if find_covers(store.state, *NUMBERS[panel]):
        store.notify("Nothing was copied, as those numbers are covered.", problem=True)
        return
    form, values = shown_numbers(store.state.pose, store.state.notation, kind)
    notation, system = store.state.notation, system_for(target or "")

    def put(form: Form, shown: Numbers) -> None:
        try:
            text = (
                written(target, form, shown)
                if target
                else with_form_stated(_named_by_preset(form, notation), shown)
            )
        except NotARotationError as error:
            store.notify(f"Nothing was copied. {error}", problem=True)
        else:
            QGuiApplication.clipboard().setText(text)
            store.notify(f"Copied: {' '.join(text.split())}")

    if system and not system.world.has_axes_of(WORLDS[notation.world]):
        # On other axes the angles change anyway, so they may as well be those that the target shows.
        own = system.euler if kind is Kind.EULER else None
        asked = store.state.pose.rotation, own or form, WORLDS[notation.world], system.world
        is_mount = is_for_mounts(target or "")
        question = AmbiguousAxesError(*asked, mount_change) if is_mount else AmbiguousAxesError(*asked)
        store.ask(
            question,
            lambda answer: put(answer.form, answer.values) if question.answers[answer] else put(form, values),
        )
    else:
        put(form, values)


def _named_by_preset(form: Form, notation: Notation) -> Form:
    """Return the preset's name for the same numbers, which also states their axes."""
    system = systems().get(notation.system or "")
    own = system.forms if system and system.world.key == notation.world else ()
    return next((each for each in (form, *own) if each.system and each.lists_like(form)), form)


class CopyMenu(QMenu):
    def __init__(self, store: Store, parent: QWidget) -> None:
        super().__init__("&Copy as", parent)
        for target, title in targets().items():
            kinds = [kind for kind in KIND_TITLES if target not in languages() or kind in kinds_in(target)]
            if target == next(filter(is_for_mounts, languages())):
                self.addSeparator()
            choices = self.addMenu(title) if len(kinds) > 1 else self
            for kind in kinds:
                name = title if choices is self else KIND_TITLES[kind]
                action = choices.addAction(name, partial(copy, store, kind, target))
                action.setObjectName(f"copy.{target}.{kind.value}")
