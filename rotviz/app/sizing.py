"""How large the window and its text are. The text grows with the window, for the back row."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QScreen

from rotviz.widgets.theme import BASE_EM

SMALLEST = QSize(1020, 620)
# The layout is drawn for this size at the base text size.
_DESIGN = QSize(1366, 720)
# The height that the four editors and the bars need: a part that scales, and a part that does not.
_EDITORS_HEIGHT_EMS, _GAPS_PIXELS = 41, 175
_FOR_THE_BACK_ROW = 1.3
_LARGEST_AT_FIRST = QSize(1920, 1080)


def first_size(screen: QScreen) -> QSize:
    room = screen.availableSize()
    # Nothing fits so small a screen; it is Qt's stand-in for having none.
    if room.width() < SMALLEST.width():
        return _DESIGN
    return (room * 0.88).expandedTo(_DESIGN.boundedTo(room)).boundedTo(_LARGEST_AT_FIRST)


def text_size(window: QSize, *, presenting: bool) -> int:
    scale = min(window.width() / _DESIGN.width(), window.height() / _DESIGN.height())
    if presenting:
        return int(BASE_EM * scale * _FOR_THE_BACK_ROW + 0.3)
    # In a large window the text grows a little slower, leaving the view the larger share.
    wanted = int(BASE_EM * min(scale, scale**0.85) + 0.3)
    return min(wanted, (window.height() - _GAPS_PIXELS) // _EDITORS_HEIGHT_EMS)
