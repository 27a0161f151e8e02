"""Copying a panel's value, as it is or as code for another program."""

from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QWidget

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form, Kind
from rotviz.formats.frames import AmbiguousAxesError
from rotviz.formats.snippets import kinds_in, languages
from rotviz.formats.systems import systems
from rotviz.formats.worlds import WORLDS
from rotviz.formats.writing import targets, with_form_stated, written
from rotviz.model.notation import Notation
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
# The targets that come with axes of their own, and the system that has them.
_AXES_OF = {"ros": "ros", "urdf": "ros", "threejs": "threejs", "blender": "blender", "unity": "unity"}


def copy(store: Store, kind: Kind, target: str | None = None) -> None:
    """Without a `target`: the form's name and its numbers."""
    form, values = shown_numbers(store.state.pose, store.state.notation, kind)
    notation, system = store.state.notation, systems().get(_AXES_OF.get(target or "", ""))

    def put(shown: Numbers) -> None:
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

    if system and system.world.key != notation.world:
        question = AmbiguousAxesError(store.state.pose.rotation, form, WORLDS[notation.world], system.world)
        store.ask(question, lambda reading: put(reading.values if question.answers[reading] else values))
    else:
        put(values)


def _named_by_preset(form: Form, notation: Notation) -> Form:
    """Return the preset's name for the same numbers, which also states their axes."""
    system = systems().get(notation.system or "")
    own = system.forms if system and system.world.key == notation.world else ()

    def layout(each: Form) -> object:
        return each.kind, each.convention, each.degrees, each.listing, each.signs

    return next((each for each in (form, *own) if each.system and layout(each) == layout(form)), form)


class CopyMenu(QMenu):
    def __init__(self, store: Store, parent: QWidget) -> None:
        super().__init__("&Copy as", parent)
        for target, title in targets().items():
            choices = self.addMenu(title)
            for kind, name in KIND_TITLES.items():
                if target in languages() and kind not in kinds_in(target):
                    continue
                choices.addAction(name, partial(copy, store, kind, target)).setObjectName(
                    f"copy.{target}.{kind.value}"
                )
