"""See 3D rotations. Importing this package loads neither Qt nor SciPy."""

from typing import TYPE_CHECKING

from rotviz.core import rotation as _rotation
from rotviz.core.rotation import Rotation
from rotviz.version import __version__

if TYPE_CHECKING:
    from rotviz.app.window import MainWindow

__all__ = ["Rotation", "__version__", "show"]


def show(rotation: object = None, block: bool | None = None) -> "MainWindow":
    """Open the window on a rotviz or SciPy rotation. Read or assign the result's `rotation` at any time.

    By default this waits for the window to close, unless an event loop is running, as under `%gui qt`.
    Raises `RuntimeError` where no window can open.
    """
    from rotviz.app.application import application

    given = None if rotation is None else _rotation.single_rotation(rotation)
    application()
    from rotviz.app import launch

    window = launch.open_window()
    if given:
        window.rotation = given
    if block or (block is None and not launch.host_runs_events()):
        launch.wait_until_closed(window)
    return window
