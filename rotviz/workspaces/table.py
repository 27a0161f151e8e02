"""The table of workspaces, and the only place outside their folders that names them.

A row gives its classes as "module:name" below this package. Each is imported when first needed, so the
start stays quick and the command line loads no Qt.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from rotviz.model.state import Play, View


class Arrangement(NamedTuple):
    """How the window is laid out round a workspace. Widths are in ems."""

    column: float = 20.5
    presenting_column: float = 20.5
    shows_comparison: bool = True  # the strip that says how the pose differs from the ghost
    footer_stands_alone: bool = False  # its panel under the view hides the plots and that strip


@dataclass(frozen=True)
class Workspace:
    key: str  # as in scenes and in object names
    title: str
    panel: str  # a `WorkspacePanel`: its column, the panel under the view, and the presenter's keys
    saving: str  # a `Saving`: its state, to and from a scene
    drawing: str = ""  # a `Drawing`; without one it borrows the first workspace's
    plays: str = ""  # its animations, by their names in lesson files
    commands: str = ""  # a list of `Command` for the menus
    suffixes: tuple[str, ...] = ()  # of the files that its panel opens
    recognises: str = ""  # a function that tells its files by their content
    arrangement: Arrangement = field(default=Arrangement())


_ROWS = (
    Workspace(
        "gimbal",
        "Gimbal",
        "gimbal.panel.column:GimbalPanel",
        "gimbal.saving:GimbalSaving",
        drawing="gimbal.drawing:GimbalDrawing",
        plays="gimbal.model.state:PLAYS",
        commands="gimbal.panel.column:COMMANDS",
    ),
    Workspace(
        "explain",
        "Explain",
        "explain.panel.column:ExplainPanel",
        "explain.saving:ExplainSaving",
        drawing="explain.drawing:ExplainDrawing",
    ),
    Workspace(
        "compose",
        "Compose",
        "compose.panel.column:ComposePanel",
        "compose.saving:ComposeSaving",
        drawing="compose.drawing:ComposeDrawing",
        plays="compose.model.plays:PLAYS",
    ),
    Workspace(
        "interpolate",
        "Interpolate",
        "interpolate.panel.column:InterpolatePanel",
        "interpolate.saving:InterpolateSaving",
        drawing="interpolate.drawing:InterpolateDrawing",
        plays="interpolate.model.state:PLAYS",
    ),
    Workspace(
        "sensor",
        "Sensor",
        "sensor.panel.column:SensorPanel",
        "sensor.saving:SensorSaving",
        drawing="sensor.drawing:SensorDrawing",
        commands="sensor.commands:COMMANDS",
        recognises="sensor.model.importing:is_log",
        arrangement=Arrangement(footer_stands_alone=True),
    ),
    Workspace(
        "lessons",
        "Lessons",
        "learn.panel.column:LearnPanel",
        "learn.saving:LearnSaving",
        suffixes=(".toml",),
        arrangement=Arrangement(presenting_column=24.5, shows_comparison=False),
    ),
)
WORKSPACES = {row.key: row for row in _ROWS}
FIRST = _ROWS[0]


@cache
def load(name: str) -> Any:
    """Import what a row names."""
    return resolve_name(f"{__package__}.{name}")


def find_workspace(view: View) -> Workspace:
    """Return the workspace that is open."""
    return WORKSPACES.get(view.workspace, FIRST)


def find_overlay(view: View) -> Workspace:
    """Return the workspace whose picture is drawn."""
    row = WORKSPACES.get(view.overlay_workspace, FIRST)
    return row if row.drawing else FIRST


def find_opener(path: Path, encoding: str | None = None) -> Workspace | None:
    """Return the workspace that opens a file, going by its suffix first and then by its content."""
    by_suffix = (row for row in _ROWS if path.suffix.lower() in row.suffixes)
    by_content = (row for row in _ROWS if row.recognises and load(row.recognises)(path, encoding))
    return next(by_suffix, None) or next(by_content, None)


def load_plays() -> Mapping[str, Play]:
    """Return every animation by its name in lesson files."""
    return {name: play for row in _ROWS if row.plays for name, play in load(row.plays).items()}


def load_demo() -> Play:
    """Return the first workspace's first animation, which a GIF shows when no other is playing."""
    demo: Play = next(iter(load(FIRST.plays).values()))
    return demo
