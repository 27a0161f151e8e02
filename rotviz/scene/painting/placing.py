"""Finds each label a place where it covers neither another label nor the point that one names."""

import math
from collections.abc import Iterable, Iterator
from itertools import product, repeat

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF

from rotviz.scene.data import Label, LabelStyle
from rotviz.scene.projection import Projection

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom

# Where to try, in order: degrees off the direction away from the centre, and the gap in half lines.
_TRIES = [
    (math.radians(swing), gap) for gap in (0.4, 2, 3.6) for swing in (0, 45, -45, 90, -90, 135, -135, 180)
]
_MARGIN = 2


class Placer:
    """Places labels one by one, in plain floats: numpy's overhead would cost a tenth of a frame."""

    def __init__(self, projection: Projection, labels: list[Label], em: int) -> None:
        self._width, self._height = projection.width, projection.height
        self._centre: Point = tuple(projection.centre.tolist())
        anchors = np.concatenate([np.empty((0, 3)), *(label.anchors for label in labels)])
        seen = iter(projection.project(anchors).tolist())
        self._anchors = {label: [next(seen) for _ in range(len(label.anchors))] for label in labels}
        hubs = projection.project(np.reshape([label.hub for label in labels], (-1, 3)))
        self._hubs = dict(zip(labels, hubs[:, :2].tolist(), strict=True))
        # The view's buttons stand in both top corners.
        self._below_buttons = 2.4 * em
        self._taken: list[Box] = [
            (0.0, 0.0, 9 * em, self._below_buttons),
            (self._width - 15 * em, 0.0, self._width, self._below_buttons),
        ]
        self._minor_points: list[Box] = []  # which only minor labels keep off
        for label in filter(_points_at_something, labels):
            (x, y, _), reach = self._anchors[label][0], 1 if label.text else em / 3
            boxes = self._minor_points if label.style is LabelStyle.MINOR else self._taken
            boxes.append((x - reach, y - reach, x + reach, y + reach))

    def reserve(self, box: QRectF) -> QRectF:
        self._taken.append((box.left(), box.top(), box.right(), box.bottom()))
        return box

    def place(self, label: Label, size: QSizeF) -> QRectF:
        anchors, half = self._anchors[label], (size.width() / 2, size.height() / 2)
        (x, y, _), (end_x, end_y, _), (middle_x, middle_y) = anchors[0], anchors[-1], self._hubs[label]
        centres: Iterable[Point]
        if label.style is LabelStyle.HEADING:
            centres = [(x, max(y, self._below_buttons + _MARGIN + half[1]))]
        elif _points_at_something(label):
            centres = _beside((x, y), math.atan2(y - middle_y, x - middle_x), half)
        elif len(anchors) == 2:
            side = math.copysign(math.pi / 2, (end_x - x) * (y - middle_y) - (end_y - y) * (x - middle_x))
            centres = _beside(
                ((x + end_x) / 2, (y + end_y) / 2), math.atan2(end_y - y, end_x - x) + side, half
            )
        else:
            centres = self._along(anchors)
        left, top, _, _ = self._clearest(centres, half)
        return self.reserve(QRectF(QPointF(round(left), round(top)), size))

    def place_if_clear(self, label: Label, size: QSizeF) -> QRectF | None:
        """Place a label right beside its point, where it cannot be taken for another's, or not at all."""
        (x, y, _), (middle_x, _) = self._anchors[label][0], self._hubs[label]
        half = size.width() / 2, size.height() / 2
        # To one side, so that the point is at one end of the text.
        for rise, side in product((0, 0.7, -0.7), (1, -1) if x >= middle_x else (-1, 1)):
            left, top = x + side * (half[0] + half[1] * 0.7) - half[0], y + (rise - 1) * half[1]
            box = QRectF(QPointF(round(left), round(top)), size)
            edges = box.left(), box.top(), box.right(), box.bottom()
            is_covering = any(_measure_overlap(edges, each) for each in (self._taken, self._minor_points))
            if QRectF(0, 0, self._width, self._height).contains(box) and not is_covering:
                return self.reserve(box)
        return None

    def _along(self, anchors: list[list[float]]) -> list[Point]:
        """On the thing itself: away from the busy middle and from other labels, and near the viewer."""
        others = [((left + right) / 2, (top + bottom) / 2) for left, top, right, bottom in self._taken]

        def merit(anchor: list[float]) -> float:
            x, y, nearness = anchor
            return (
                math.dist((x, y), self._centre) + min(map(math.dist, repeat((x, y)), others)) + 1.5 * nearness
            )

        return [(x, y) for x, y, _ in sorted(anchors, key=merit, reverse=True)]

    def _clearest(self, centres: Iterable[Point], half: Point) -> Box:
        """Return the first that is clear, or else the one that covers least."""
        tried: list[tuple[float, int, Box]] = []
        for x, y in centres:
            x, y = min(max(x, half[0]), self._width - half[0]), min(max(y, half[1]), self._height - half[1])
            box = (x - half[0], y - half[1], x + half[0], y + half[1])
            if not (covered := _measure_overlap(box, self._taken)):
                return box
            tried.append((covered, len(tried), box))
        return min(tried)[2]


def _measure_overlap(box: Box, others: list[Box]) -> float:
    left, top, right, bottom = box[0] - _MARGIN, box[1] - _MARGIN, box[2] + _MARGIN, box[3] + _MARGIN
    return sum(
        (min(right, other[2]) - max(left, other[0])) * (min(bottom, other[3]) - max(top, other[1]))
        for other in others
        if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom
    )


def _beside(point: Point, outward: float, half: Point) -> Iterator[Point]:
    for swing, gap in _TRIES:
        across, down = math.cos(outward + swing), math.sin(outward + swing)
        reach = 1 / max(abs(across) / half[0], abs(down) / half[1]) + gap * half[1]
        yield point[0] + across * reach, point[1] + down * reach


def _points_at_something(label: Label) -> bool:
    return len(label.anchors) == 1 and label.style is not LabelStyle.HEADING
