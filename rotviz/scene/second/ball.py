"""The ball of rotations, seen as the 3D view is: the pose as a point, with trails and the lock's curves."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtGui import QBrush, QColor, QRadialGradient

from rotviz.core.arrays import Floats
from rotviz.formats.worlds import WORLDS
from rotviz.model.ball import points_from_quats, split_at_surface, trace_locks, trace_playback
from rotviz.model.camera import Camera
from rotviz.model.pose import Pose
from rotviz.scene import shapes
from rotviz.scene.controls import ORBIT_DEGREES_PER_PIXEL, SNAP_DEGREES
from rotviz.scene.data import mix
from rotviz.scene.projection import Projection
from rotviz.scene.second.canvas import Canvas, point_from_place, split_where
from rotviz.scene.second.diagram import KEY_DEGREES, Diagram, Drag, axis_text

_HALF_TURN = 180
_AT_SURFACE = 1 - 1e-9
_RIM = shapes.circle(72)[np.r_[:72, 0]]


class RotationBall(Diagram):
    @cached_property
    def radius(self) -> float:
        return self.reach - (1.3 if self.is_small else 1.9) * self.em

    @cached_property
    def _axes(self) -> Floats:
        """Right, up and toward the eye, as rows in world coordinates."""
        return Projection(self.state.view.camera, WORLDS[self.state.notation.world].basis, 1, 1).axes

    @cached_property
    def _up(self) -> Floats:
        return np.asarray(WORLDS[self.state.notation.world].basis[2])

    @cached_property
    def point(self) -> Floats:
        return points_from_quats(self.state.pose.unit_quat)

    @cached_property
    def _has_belt(self) -> bool:
        figures = self.state.playback.moment.figures if self.state.playback else ()
        return bool(figures) and figures[0].belt is not None

    def places_of(self, points: Floats) -> Floats:
        return np.asarray(self.centre + self.radius * (points @ (self._axes[0] + 1j * self._axes[1])))

    def place_of(self, point: Floats) -> complex:
        return complex(self.places_of(point))

    def paint_figure(self, canvas: Canvas) -> None:
        state = self.state
        canvas.backdrop(
            self._paint_backdrop, state.view.camera, state.notation, self._has_belt, self.routes_key
        )
        if not self.routes:
            for quats in trace_playback(state.playback) if state.playback else [self.hand_trail]:
                self._paint_path(canvas, quats, self.palette.turn, 0.26 if self._has_belt else 0.17)
        # In a lesson the ghost is a task, and its place would give the answer away.
        if state.pinned and not (state.view.is_guided or state.playback):
            self._paint_mark(canvas, "ghost", state.pinned.rotation.as_quat(order="wxyz"))
        self._paint_point(canvas)

    def list_notes(self) -> list[tuple[str, str]]:
        palette, notation, length = self.palette, self.state.notation, math.hypot(*self.point)
        turn = f"{self.angle_text(_HALF_TURN * length)} about {axis_text(self.point / (length or 1))}"
        joined = f"Opposite points at {notation.angle_text(_HALF_TURN)} are one pose"
        notes = [
            (self.cover(turn) if length > 1e-12 else "The centre: no turn", palette.turn),
            (joined, palette.lost),
        ]
        if self._has_belt:
            return [("The belt, slice by slice", palette.turn), notes[1]]
        middle = notation.rings[1]
        locks = (notation.angle_text(middle.sign * each + 0.0) for each in trace_locks(notation.convention))
        return [*notes, (f"Amber: the lock, at {middle.name} {' or '.join(locks)}", palette.lock)]

    def grip(self, place: complex) -> Drag | None:
        start, camera = self.point, self.state.view.camera

        def move(now: complex, snap: bool) -> Pose:
            shift = (now - place) / self.radius
            vector = (start + (shift.real, shift.imag) @ self._axes[:2]) * _HALF_TURN
            step = SNAP_DEGREES if snap else 0.1
            return self._pose_at((step * np.round(vector / step)).round(1))

        def orbit(now: complex, _snap: bool) -> Camera:
            degrees = (place - now) * ORBIT_DEGREES_PER_PIXEL
            return camera.orbit_by(degrees.real, degrees.imag)

        if abs(place - self.place_of(start)) < 1.4 * self.em:
            return move
        return orbit if abs(place - self.centre) < self.reach else None

    def step(self, right: int, up: int, out: int) -> Pose:
        return self._pose_at(self.point * _HALF_TURN + KEY_DEGREES * ((right, up, out) @ self._axes))

    def _pose_at(self, vector: Floats) -> Pose:
        return self.state.pose.with_rotvec(vector, smooth=True)

    def _paint_backdrop(self, canvas: Canvas) -> None:
        self._paint_globe(canvas)
        if not self._has_belt:
            self._paint_locks(canvas)
        for route in sorted(self.routes, key=lambda route: route.is_taken):
            self._paint_path(canvas, route.quats, self.route_colour(route), 0.22 if route.is_taken else 0.12)
        for name, index in (("start", 0), ("end", -1)) if self.routes else ():
            self._paint_mark(canvas, name, self.routes[0].quats[index])

    def _paint_mark(self, canvas: Canvas, name: str, quat: Floats) -> None:
        place = self.place_of(points_from_quats(quat))
        canvas.disc(place, 0.28 * self.em, self.palette.stage, self.palette.text, 0.12)
        canvas.text(name, place - 0.6 * self.em, self.palette.text, toward=-1, size=0.85)

    def _paint_globe(self, canvas: Canvas) -> None:
        palette, basis = self.palette, WORLDS[self.state.notation.world].basis
        light = QRadialGradient(
            point_from_place(self.centre + (0.4j - 0.35) * self.radius), 1.5 * self.radius
        )
        light.setColorAt(0, QColor(palette.hover if self.state.view.dark else palette.card))
        light.setColorAt(1, QColor(palette.shadow if self.state.view.dark else palette.hover))
        canvas.disc(self.centre, self.radius, QBrush(light), palette.faint, 0.12)
        canvas.fill(self.places_of(_RIM @ basis), palette.faint, 0.16)
        for shift in range(3):
            circle = np.roll(_RIM, shift, axis=1)
            canvas.line(self.places_of(circle), palette.line, 0.06)
            for near in split_where(self.places_of(circle), circle @ self._axes[2] >= 0):
                canvas.line(near, palette.faint, 0.08)
        for letter, way, colour in zip("XYZ", np.eye(3), palette.axes, strict=True):
            tip = self.place_of(way)
            canvas.line([self.place_of(-way), tip], mix(colour, palette.stage, 0.45), 0.09)
            canvas.disc(tip, 0.17 * self.em, colour)
            out = (tip - self.centre) / abs(tip - self.centre) if abs(tip - self.centre) > 1 else 1j
            canvas.text(letter, tip + 0.4 * self.em * out, colour, toward=out, bold=True, size=0.85)
        canvas.disc(self.centre, 0.16 * self.em, palette.muted)

    def _paint_locks(self, canvas: Canvas) -> None:
        """Paint each curve paler where it lies behind the centre, and name it at its near end."""
        palette, notation = self.palette, self.state.notation
        middle = notation.rings[1]
        for angle, pieces in trace_locks(notation.convention).items():
            for piece in pieces:
                canvas.line(self.places_of(piece), mix(palette.glow, palette.stage, 0.45), 0.17)
                for near in split_where(self.places_of(piece), piece @ self._axes[2] >= 0):
                    canvas.line(near, palette.glow, 0.26)
            if not self.is_small:
                points = np.vstack(pieces)
                place = self.place_of(
                    points[np.argmax(points @ self._axes[2] + 2 * np.abs(points @ self._up))]
                )
                text = f"{middle.name} {notation.angle_text(middle.sign * angle + 0.0)}"
                side = 1 if place.real >= self.centre.real else -1
                # Beside a level end there is no room, and an axis may have its letter there.
                way = side + 1.5j * (abs((place - self.centre).real) > 0.8 * self.radius)
                canvas.text(text, place + 0.4 * way * self.em, palette.lock, toward=way, size=0.85)

    def _paint_path(self, canvas: Canvas, quats: Floats, colour: str, width: float) -> None:
        if len(quats) < 2:
            return
        pieces = [self.places_of(piece) for piece in split_at_surface(quats)]
        for piece in pieces:
            canvas.line(piece, colour, width)
        for before, after in pairwise(pieces):
            self._paint_jump(canvas, complex(before[-1]), complex(after[0]))

    def _paint_jump(self, canvas: Canvas, leaves: complex, returns: complex) -> None:
        """Ring two opposite points, and join them by a bow that cannot be taken for a path."""
        shares = np.linspace(0, 1, 13)
        bow = leaves + (returns - leaves) * (shares + 0.5j * shares * (1 - shares))
        canvas.line(bow, mix(self.palette.lost, self.palette.stage, 0.4), 0.07, dashed=True)
        for place in (leaves, returns):
            canvas.disc(place, 0.32 * self.em, self.palette.stage, self.palette.lost, 0.16)

    def _paint_point(self, canvas: Canvas) -> None:
        palette, point = self.palette, self.point
        place, foot = self.place_of(point), self.place_of(point - self._up * (point @ self._up))
        # Its foot on the level disc tells how near it is.
        canvas.line([self.centre, foot, place], palette.muted, 0.06, dashed=True)
        if not self._has_belt:
            canvas.line([self.centre, place], palette.text, 0.1)
        if math.hypot(*point) > _AT_SURFACE:
            self._paint_jump(canvas, place, self.place_of(-point))
        size = (0.5 + 0.1 * float(point @ self._axes[2])) * self.em
        canvas.disc(place, size, palette.turn, palette.stage, 0.12)
