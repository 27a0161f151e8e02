"""The bodies by name, and one made of the user's own model."""

from functools import cache
from weakref import WeakKeyDictionary

from rotviz.model.mesh_file import MeshFile
from rotviz.scene.bodies import gadgets
from rotviz.scene.bodies.aircraft import aircraft
from rotviz.scene.bodies.body import Body
from rotviz.scene.bodies.imported import imported_body

_MAKERS = {
    "aircraft": aircraft,
    "phone": gadgets.phone,
    "sensor-board": gadgets.sensor_board,
    "camera": gadgets.camera,
    "bare-axes": gadgets.bare_axes,
}
BODY_NAMES = tuple(_MAKERS)
# A model's body can take hundreds of megabytes, so it lives only as long as the model is in use.
_IMPORTED: WeakKeyDictionary[MeshFile, Body] = WeakKeyDictionary()


def body_named(choice: str | MeshFile) -> Body:
    if isinstance(choice, str):
        return _built_in_body(choice)
    if choice not in _IMPORTED:
        _IMPORTED[choice] = imported_body(choice)
    return _IMPORTED[choice]


@cache
def _built_in_body(name: str) -> Body:
    return _MAKERS[name]()
