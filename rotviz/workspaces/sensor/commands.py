"""The Sensor workspace's entries in the menus."""

from typing import TYPE_CHECKING

from rotviz.model.state import State
from rotviz.workspaces.panel import Command, MenuPlace
from rotviz.workspaces.sensor.model.state import Investigation

if TYPE_CHECKING:
    from rotviz.workspaces.sensor.panel.column import SensorPanel


def _export(panel: "SensorPanel") -> None:
    panel.log.export_in_any_form()


def _has_track(state: State) -> bool:
    return state[Investigation].track is not None


COMMANDS = [Command(MenuPlace.EXPORT, "Export &track as CSV…", _export, is_enabled=_has_track)]
