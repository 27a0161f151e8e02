"""The Help menu's sheets."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from rotviz.version import __version__
from rotviz.widgets.basics import button, grid, label
from rotviz.workspaces.table import WORKSPACES

_GUIDE = {
    "First steps": {
        "Turn it": "Drag the body or a ring, or type in any panel. All four show the one rotation",
        "Bring your own": "Paste numbers from any program, or drop a log on the window",
        "Take it away": "Copy as writes it for another program; File > Export saves the picture",
    },
    "Workspaces": {each.title: each.purpose for each in WORKSPACES.values()},
    "Making room": {
        "Fold or hide": "Click a panel's title, or its ×. View > Panels brings it back",
        "Present": "F5 fills the screen with the view and the panels that you choose",
        "Ask the class": "Right-click a number to cover it until it is clicked",
    },
}
_GLOSSARY = {
    "Frames": {
        "World, body": "The axes that stay put, X Y Z, and those that turn with the object, x y z",
        "Pose": "How the body is turned in the world",
        "Ghost": "A second pose, to compare with or to reach",
        "Preset": "The order, signs and unit in which one program writes rotations",
    },
    "Ways to write a rotation": {
        "Euler angles": "Three turns about coordinate axes, in a stated order",
        "Intrinsic, extrinsic": "Each turn is about the body's moved axes, or about the world's fixed ones",
        "Quaternion": "w = cos(θ/2), and x, y, z = axis · sin(θ/2). q and −q are the same rotation",
        "Axis-angle": "One turn by θ about one axis",
        "Rotation vector": "Axis · θ; also called rotvec, or Rodrigues vector",
        "Gibbs, MRP": "Axis · tan(θ/2), and the modified Rodrigues parameters, axis · tan(θ/4)",
        "Matrix": "Its columns are the body's axes, in world coordinates",
    },
    "What can happen": {
        "Gimbal lock": "Two rings' axes line up, so that no ring turns the body about one direction",
        "Normalise": "Scale a quaternion or an axis to length 1",
        "Slerp, lerp": "Turning steadily about one axis; blending the numbers one by one",
        "Drift": "Small errors adding up, step after step",
    },
}
_SHORTCUTS = {
    "In the 3D view": {
        "Drag a ring": "Turn that angle alone; Shift snaps to 15°",
        "Drag the body": "Turn it freely; the rings follow",
        "Drag elsewhere, or arrows": "Orbit",
        "Wheel, or + and −": "Zoom",
        "Q A, W S, E D": "Turn the outer, middle, inner ring; Shift snaps to 15°",
        "Shift+arrows": "Turn the body",
        "Esc": "Cancel a drag",
    },
    "Anywhere": {
        "Ctrl+V, or drop text": "Read a rotation from whatever a program printed",
        "Ctrl+G": "Pin the rotation as a ghost, to compare the next one with",
        "Ctrl+0, Ctrl+I, Ctrl+R": "Reset, invert, random",
        "Ctrl+K": "Choose the Euler convention",
        "Alt+1 to Alt+7": "Go to a workspace",
        "Ctrl+1 to Ctrl+4": "Home, front, side and top view",
        "Ctrl+5 to Ctrl+7; Ctrl+9": "Quaternion circle, ball of rotations, attitude indicator; in a corner",
        "Ctrl+L, Ctrl+P": "Play the lock demo; pause or resume any animation",
        "F6 to F9": "Show or hide a panel; with Shift, fold it to a line",
        "F3, F4": "While presenting, show or hide the controls; the formula and plots",
        "F5; Page Down, Page Up; Esc": "Present; next and previous step, or play and rewind; leave",
    },
    "In a plot": {
        "Drag": "Scrub; with Shift, in a log, select a stretch",
        "Wheel, or + and −; 0": "Zoom in time; show it all",
    },
    "In a field": {
        "pi/2, sqrt(2)/2, 30°, −0,5": "Expressions, units and decimal commas are understood",
        "Enter, Esc": "Take the number, or go back",
        "Up, Down, wheel": "Step; Shift for ten times as far, Ctrl for a tenth",
        "Ctrl+B; Ctrl+Shift+B": "Cover or uncover this number; all of them",
    },
}
_ABOUT = {
    f"rotviz {__version__}": {
        "Rotations": "Active, acting on column vectors: v world = R · v body",
        "Quaternions": "Hamilton's: i · j = k",
        "Built with": "Qt for Python, pyqtgraph, PyOpenGL and numpy",
    }
}


def show_guide(parent: QWidget) -> None:
    _show_sheet(parent, "Short guide", _GUIDE)


def show_glossary(parent: QWidget) -> None:
    _show_sheet(parent, "Glossary", _GLOSSARY)


def show_shortcuts(parent: QWidget) -> None:
    _show_sheet(parent, "Mouse and keyboard", _SHORTCUTS)


def show_about(parent: QWidget) -> None:
    _show_sheet(parent, "About rotviz", _ABOUT)


def _show_sheet(parent: QWidget, title: str, sections: dict[str, dict[str, str]]) -> None:
    sheet = QDialog(parent)
    sheet.setWindowTitle(title)
    sheet.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    table = grid(24, 5)
    table.setContentsMargins(20, 16, 20, 16)
    for heading, lines in sections.items():
        table.addWidget(label(heading, "title"), table.rowCount(), 0)
        for term, meaning in lines.items():
            line = table.rowCount()
            table.addWidget(label(term, "small"), line, 0)
            table.addWidget(label(meaning), line, 1)
    table.addWidget(button("Close", sheet.close), table.rowCount(), 1, Qt.AlignmentFlag.AlignRight)
    sheet.setLayout(table)
    sheet.show()
