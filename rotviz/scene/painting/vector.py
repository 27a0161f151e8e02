"""Draws a scene with QPainter, as flat polygons from back to front."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from rotviz.core.arrays import Floats
from rotviz.scene.data import Part, Scene
from rotviz.scene.painting.annotations import paint_annotations
from rotviz.scene.painting.lighting import shade
from rotviz.scene.painting.occlusion import Polygon, visible_pieces
from rotviz.scene.projection import Projection

# An outline in a face's own colour closes the hairline gaps that antialiasing leaves between faces.
_SEAM_WIDTH = 0.8
_HAIRLINE_WIDTH = 1.0


class _Faces(NamedTuple):
    quads: Floats  # (n, 4, 3): pixel x, pixel y, nearness
    colours: Floats  # (n, 4)


def paint_scene(
    painter: QPainter, scene: Scene, projection: Projection, *, transparent: bool = False, draft: bool = False
) -> None:
    """Paint from back to front. A `draft`, for motion, skips antialiasing and exact ordering."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not draft)
    if not transparent:
        painter.fillRect(QRectF(0, 0, projection.width, projection.height), QColor(scene.palette.stage))
    parts = [replace(part, mesh=part.mesh.stand_in) if part.mesh.stand_in else part for part in scene.parts]
    for part in parts:
        if part.backdrop and (part.mesh.is_lines or not draft):
            _paint_backdrop(painter, part, projection)
    found = [_faces(part, projection) for part in parts if not part.backdrop]
    quads, colours = (np.concatenate(arrays) for arrays in zip(*found, strict=True))
    order = np.argsort(quads[..., 2].mean(axis=1), kind="stable")
    _paint_faces(painter, quads[order], colours[order], draft)
    paint_annotations(painter, scene, projection)


def _paint_faces(painter: QPainter, quads: Floats, colours: Floats, draft: bool) -> None:
    opaque = colours[:, 3] == 1
    cut = {} if draft else visible_pieces(quads, opaque)
    codes = (colours * 255).round().astype(np.int64) @ (1 << 16, 1 << 8, 1, 1 << 24)
    seam = QPen(QColor(), _SEAM_WIDTH, j=Qt.PenJoinStyle.BevelJoin)
    painter.setPen(Qt.PenStyle.NoPen)
    for index, (corners, code) in enumerate(
        zip(quads[..., :2].round(2).tolist(), codes.tolist(), strict=True)
    ):
        pieces = cut.get(index, [corners])
        if not pieces:
            continue
        colour = QColor.fromRgba(code)
        painter.setBrush(colour)
        if not draft:
            seam.setColor(colour)
            painter.setPen(seam if opaque[index] else Qt.PenStyle.NoPen)
        if len(pieces) == 1:
            painter.drawConvexPolygon(_polygon(pieces[0]))
        else:
            painter.drawPath(_union(pieces))


def _paint_backdrop(painter: QPainter, part: Part, projection: Projection) -> None:
    colour = QColor.fromRgbF(*part.colour)
    if part.mesh.is_lines:
        ends = _project(part, projection)[..., :2].reshape(-1, 4).round(2)
        painter.strokePath(_path_of_lines(ends), QPen(colour, _HAIRLINE_WIDTH, c=Qt.PenCapStyle.FlatCap))
    else:
        painter.setBrush(colour)
        painter.setPen(QPen(colour, _SEAM_WIDTH))
        painter.drawPath(_union(_faces(part, projection).quads[..., :2].round(2).tolist()))


def _project(part: Part, projection: Projection) -> Floats:
    points = part.mesh.vertices @ part.transform[:3, :3].T + part.transform[:3, 3]
    return projection.project(points)[part.mesh.faces[: part.face_count]]


def _faces(part: Part, projection: Projection) -> _Faces:
    """Return the faces that can be seen, all wound the same way on the page."""
    quads = _project(part, projection)
    if part.mesh.is_lines:
        quads = _ribbons(quads)
    one, other = quads[:, 2, :2] - quads[:, 0, :2], quads[:, 3, :2] - quads[:, 1, :2]
    areas = one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
    linear = projection.axes @ part.transform[:3, :3]
    # The page's y runs down, so a face that is anticlockwise from the front has a negative area here.
    facing = (areas < 0) == (np.linalg.det(linear) >= 0)
    seen = (np.abs(areas) > 1e-3) & (facing | (not part.mesh.solid))
    quads = np.where((areas < 0)[:, None, None], quads[:, ::-1], quads)[seen]
    colours = np.tile(part.colour, (len(quads), 1))
    if part.lit:
        normals = part.mesh.normals[part.mesh.faces[: part.face_count][seen]].sum(axis=1) @ linear.T
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
        colours[:, :3] = shade(part.colour, np.where(facing[seen, None], normals, -normals))
    return _Faces(quads, colours)


def _ribbons(lines: Floats) -> Floats:
    run = lines[:, 1] - lines[:, 0]
    across = run[:, [1, 0, 2]] * (-1, 1, 0)
    across *= _HAIRLINE_WIDTH / 2 / np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-12)
    return np.stack(
        [lines[:, 0] - across, lines[:, 1] - across, lines[:, 1] + across, lines[:, 0] + across], axis=1
    )


def _polygon(corners: Polygon) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in corners])


def _union(polygons: list[Polygon]) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for corners in polygons:
        path.addPolygon(_polygon(corners))
        path.closeSubpath()
    return path


def _path_of_lines(ends: Floats) -> QPainterPath:
    path = QPainterPath()
    for x1, y1, x2, y2 in ends.tolist():
        path.moveTo(x1, y1)
        path.lineTo(x2, y2)
    return path
