"""Applies a palette and a size to a window, leaving the rest of a host application alone."""

import re
import sys
from dataclasses import asdict
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QIcon, QPainter
from PySide6.QtWidgets import QWidget

from rotviz.assets import resource
from rotviz.widgets.palette import LIGHT, Palette

BASE_EM = 13


def ui_font(pixels: int, *, bold: bool = False) -> QFont:
    """Return the platform's own, or on Linux Inter where it is installed; digits are all equally wide."""
    font = QGuiApplication.font()
    if sys.platform == "linux":
        font.setFamilies(["Inter", font.family()])
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    font.setFeature(QFont.Tag("tnum"), 1)
    return font


def apply_theme(window: QWidget, palette: Palette, em: int = BASE_EM) -> None:
    template = Template(re.sub(r"/\*.*?\*/", "", resource("style.qss").read_text(encoding="utf-8")))
    sheet = template.substitute(asdict(palette), icons=resource("icons").as_posix())
    sheet = re.sub(r"\b(\d+)pt\b", lambda size: f"{round(int(size[1]) * em / BASE_EM)}px", sheet)
    font = ui_font(em)
    families = ", ".join(f'"{family}"' for family in font.families() or [font.family()])
    window.setProperty("theme", palette)
    window.setStyleSheet(f"QWidget {{ font-family: {families}; }}\n{sheet}")


def use_tabular_figures(widget: QWidget) -> None:
    """Make all digits equally wide, which a style sheet cannot."""
    font = QFont()
    font.setFeature(QFont.Tag("tnum"), 1)
    widget.setFont(font)


def palette_of(widget: QWidget) -> Palette:
    palette: Palette | None = widget.window().property("theme")
    return palette or LIGHT


def is_on_card(widget: QWidget) -> bool:
    parent = widget.parentWidget()
    return parent is not None and (parent.property("kind") == "card" or is_on_card(parent))


def paint_opaque(widget: QWidget, painter: QPainter, colour: str) -> None:
    """Fill a widget, which spares Qt from painting all that lies behind it."""
    painter.fillRect(widget.rect(), colour)
    # Each time, since the style sheet takes it back whenever it is applied.
    widget.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


@cache
def icon(name: str) -> QIcon:
    picture = QIcon(str(resource(f"icons/{name}.svg"))).pixmap(64)
    # Qt's own disabled look is paler, which on a dark ground stands out more.
    made, faded = QIcon(picture), picture.copy()
    with QPainter(faded) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
        painter.fillRect(faded.rect(), QColor(0, 0, 0, 90))
    made.addPixmap(faded, QIcon.Mode.Disabled)
    return made
