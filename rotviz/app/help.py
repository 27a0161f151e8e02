"""The Help menu's two sheets."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from rotviz.version import __version__
from rotviz.widgets.basics import button, grid, label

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
        "Alt+1 to Alt+6": "Go to a workspace",
        "Ctrl+1 to Ctrl+4": "Home, front, side and top view",
        "Ctrl+L, Ctrl+P": "Play the lock demo; pause or resume any animation",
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
    },
}
_ABOUT = {
    f"rotviz {__version__}": {
        "Rotations": "Active, acting on column vectors: v world = R · v body",
        "Quaternions": "Hamilton's: i · j = k",
        "Built with": "Qt for Python, pyqtgraph, PyOpenGL and numpy",
    }
}


def show_shortcuts(parent: QWidget) -> None:
    _show_sheet(parent, "Mouse and keyboard", _SHORTCUTS)


def show_about(parent: QWidget) -> None:
    _show_sheet(parent, "About rotviz", _ABOUT)


def _show_sheet(parent: QWidget, title: str, sections: dict[str, dict[str, str]]) -> None:
    sheet = QDialog(parent)
    sheet.setWindowTitle(title)
    sheet.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    table = grid(24, 6)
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
