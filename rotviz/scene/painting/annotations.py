"""Labels and the caption, drawn over the picture."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen

from rotviz.model.animation import Caption
from rotviz.scene.data import LabelStyle, Scene, rgba
from rotviz.scene.painting.placing import Placer
from rotviz.scene.projection import Projection
from rotviz.widgets.palette import Palette
from rotviz.widgets.theme import ui_font

_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignHCenter
# Digits are equally wide, so a number that changes need not be measured again.
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class Tag:
    """A label's look."""

    text: str
    colour: str
    style: LabelStyle
    palette: Palette
    em: int

    @property
    def size(self) -> QSizeF:
        width = _width(self.text.translate(_DIGITS_ALIKE), self.em, self._is_bold)
        return QSizeF(round(width + self.em * (0.4 if self._is_plain else 1.0)), round(self.em * 1.55))

    @property
    def _is_plain(self) -> bool:
        return self.style in (LabelStyle.PLAIN, LabelStyle.MINOR)

    @property
    def _is_bold(self) -> bool:
        return self.style is not LabelStyle.MINOR

    def paint(self, painter: QPainter, box: QRectF) -> None:
        ground, ink = QColor(self.palette.stage), QColor(self.colour)
        ground.setAlphaF(0.7 if self._is_plain else 0.92)
        painter.setPen(QPen(ink, self.em / 13) if self.style is LabelStyle.OUTLINED else Qt.PenStyle.NoPen)
        if self.style in (LabelStyle.FILLED, LabelStyle.HEADING):
            red, green, blue, _ = rgba(self.colour)
            is_bright = 0.3 * red + 0.59 * green + 0.11 * blue > 0.52
            ground, ink = ink, QColor("#14181f" if is_bright else "#ffffff")
        painter.setBrush(ground)
        painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), self.em * 0.4, self.em * 0.4)
        painter.setPen(ink)
        painter.setFont(_font(self.em, self._is_bold))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.text)


@dataclass(frozen=True)
class Card:
    """The caption's look."""

    caption: Caption
    palette: Palette
    em: int
    width: int

    @property
    def size(self) -> QSizeF:
        return QSizeF(self.width, round(sum(self._heights) + self.em * 1.2))

    @property
    def _heights(self) -> tuple[float, float]:
        room = QRectF(0, 0, self.width - 1.6 * self.em, 10_000)
        headline = _metrics(self.em + 1, True).boundingRect(room, _WRAPPED, self.caption.headline)
        text = _metrics(self.em, False).boundingRect(room, _WRAPPED, self.caption.text)
        return headline.height(), text.height() if self.caption.text else 0

    def paint(self, painter: QPainter, box: QRectF) -> None:
        ground = QColor(self.palette.card)
        ground.setAlphaF(0.94)
        painter.setBrush(ground)
        painter.setPen(QColor(self.palette.line))
        painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), self.em * 0.6, self.em * 0.6)
        room = box.adjusted(0.8 * self.em, 0.5 * self.em, -0.8 * self.em, 0)
        painter.setPen(QColor(self.palette.text))
        painter.setFont(_font(self.em + 1, True))
        painter.drawText(room, _WRAPPED, self.caption.headline)
        painter.setFont(_font(self.em, False))
        painter.drawText(
            room.adjusted(0, self._heights[0] + 0.15 * self.em, 0, 0), _WRAPPED, self.caption.text
        )


def lay_out(scene: Scene, projection: Projection) -> list[tuple[Tag | Card, QRectF]]:
    usual = min(projection.width, projection.height) ** 0.75 / 9.3
    em = round(max(scene.least_text_size, usual * scene.text_scale))
    placed: list[tuple[Tag | Card, QRectF]] = []
    placer = Placer(projection, scene.labels, em)
    if projection.corner:
        placer.reserve(QRectF(*projection.corner))
    if scene.caption:
        card = Card(scene.caption, scene.palette, em, round(min(projection.width - 1.5 * em, 50 * em)))
        size = card.size
        corner = QPointF(
            (projection.width - size.width()) // 2, projection.height - size.height() - em * 3 // 4
        )
        placed.append((card, placer.reserve(QRectF(corner, size))))
    # Headings cannot move, so they choose first. Then labels tied to one point; those that can slide along
    # a ring take what is left.
    for label in sorted(
        (label for label in scene.labels if label.text),
        key=lambda label: (label.style is not LabelStyle.HEADING, len(label.anchors) > 1),
    ):
        is_minor = label.style is LabelStyle.MINOR
        tag = Tag(label.text, label.colour, label.style, scene.palette, round(em * (0.88 if is_minor else 1)))
        if box := (placer.place_if_clear if is_minor else placer.place)(label, tag.size):
            placed.append((tag, box))
    return placed


def paint_annotations(painter: QPainter, scene: Scene, projection: Projection) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for annotation, box in lay_out(scene, projection):
        annotation.paint(painter, box)


def make_stamps(scene: Scene, projection: Projection, pixel_ratio: float) -> list[tuple[QPointF, QImage]]:
    """Return labels and caption as images with their places, since QPainter on OpenGL draws curves jagged."""
    return [
        (box.topLeft(), _stamp(annotation, pixel_ratio)) for annotation, box in lay_out(scene, projection)
    ]


@lru_cache(maxsize=64)
def _stamp(annotation: Tag | Card, pixel_ratio: float) -> QImage:
    size = annotation.size
    image = QImage((size * pixel_ratio).toSize(), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        annotation.paint(painter, QRectF(QPointF(), size))
    return image


@lru_cache(maxsize=16)
def _font(em: int, bold: bool) -> QFont:
    return ui_font(em, bold=bold)


@lru_cache(maxsize=16)
def _metrics(em: int, bold: bool) -> QFontMetricsF:
    return QFontMetricsF(_font(em, bold))


@lru_cache(maxsize=128)
def _width(text: str, em: int, bold: bool) -> float:
    return _metrics(em, bold).horizontalAdvance(text)
