"""Tab follows the layout. Qt's own order is that of creation, and much here is made on demand."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QLayout, QScrollArea, QSplitter, QWidget


def move_focus(root: QWidget, current: QWidget | None, *, forward: bool) -> bool:
    widgets = list(_in_reading_order(root))
    place = next((n for n, each in enumerate(widgets) if each is current), -1)
    # A control that vanishes hands the focus back to its neighbour, not on into another panel.
    forward = forward and (current is None or current.isVisible())
    others = widgets[place + 1 :] + widgets[: max(place, 0)]
    for widget in others if forward else reversed(others):
        if _is_stop(widget):
            widget.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
            _scroll_to(widget)
            return True
    return False


def _scroll_to(widget: QWidget) -> None:
    ancestor: QWidget | None = widget
    while ancestor := ancestor and ancestor.parentWidget():
        if isinstance(ancestor, QScrollArea):
            ancestor.ensureWidgetVisible(widget, 0, 8)


def _is_stop(widget: QWidget) -> bool:
    if not (widget.isVisible() and widget.isEnabled()) or widget.focusProxy():
        return False
    # Of choices that exclude each other, Tab stops at the chosen one and the arrow keys reach the rest.
    if isinstance(widget, QAbstractButton) and widget.autoExclusive():
        return widget.isChecked()
    return bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)


def _in_reading_order(widget: QWidget) -> Iterator[QWidget]:
    yield widget
    if isinstance(widget, QScrollArea):
        inner = [content] if (content := widget.widget()) else []
    elif isinstance(widget, QSplitter):
        inner = [each for n in range(widget.count()) for each in (widget.handle(n), widget.widget(n)) if each]
    elif layout := widget.layout():
        inner = list(_list_in_layout_order(layout, widget))
    else:
        inner = [child for child in widget.children() if isinstance(child, QAbstractButton)]
    for child in inner:
        yield from _in_reading_order(child)


def _list_in_layout_order(layout: QLayout, owner: QWidget) -> Iterator[QWidget]:
    """List widgets in layout order. Avoids `itemAt`, whose wrappers outlive their items and crash."""
    members: list[QWidget | QLayout] = [
        *(child for child in owner.children() if isinstance(child, QWidget)),
        *(child for child in layout.children() if isinstance(child, QLayout)),
    ]
    by_place = {place: member for member in members if (place := layout.indexOf(member)) >= 0}
    places = sorted(by_place)
    if isinstance(layout, QGridLayout):
        places.sort(key=layout.getItemPosition)  # type: ignore[arg-type]
    for member in map(by_place.__getitem__, places):
        yield from _list_in_layout_order(member, owner) if isinstance(member, QLayout) else [member]
