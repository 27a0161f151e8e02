"""The quaternion circle: w against the vector part, with the body's pose drawn at each place."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rotviz.core.angles import wrap_degrees
from rotviz.core.arrays import Floats, unit
from rotviz.formats.forms import Kind
from rotviz.formats.numbers import fixed
from rotviz.model.animation import Route
from rotviz.model.edits import turn_of
from rotviz.model.pose import Pose
from rotviz.model.state import State
from rotviz.scene.controls import SNAP_DEGREES
from rotviz.scene.data import mix
from rotviz.scene.second.canvas import Canvas
from rotviz.scene.second.diagram import KEY_DEGREES, Diagram, Drag, axis_text

_TICKS = 10  # equal steps of time along a route
_IN_PLANE = 1e-6
_QUARTER_TURNS = ("0", "π/2", "π", "3π/2", "2π", "5π/2", "3π", "7π/2")
# In ems: the bead that travels along a route, and how far the names stand off to let it pass.
_TRAVELLER, _PASSING = 0.68, 0.95


@dataclass(frozen=True, eq=False)
class Plane:
    """Two unit quaternions at right angles. The circle through them holds every turn about one axis."""

    across: Floats
    up: Floats

    def project(self, quats: Floats) -> Floats:
        return np.asarray(quats @ (self.across + 1j * self.up))

    def quat_at(self, degrees: float) -> Floats:
        place = _direction(degrees)
        return self.across * place.real + self.up * place.imag


def _find_plane(routes: tuple[Route, ...]) -> Plane | None:
    """Return the plane of the first route's two ends, unless they are one pose."""
    if not routes:
        return None
    start, end = routes[0].quats[[0, -1]]
    up = end - start * (start @ end)
    return Plane(start, unit(up)) if np.linalg.norm(up) > _IN_PLANE else None


def _find_turn(state: State) -> tuple[Floats, float]:
    """Return the axis that the circle is drawn for, and the degrees about it that give q its sign."""
    given, degrees = turn_of(state.pose)
    axis, (w, *vector) = unit(np.array(given)), state.pose.unit_quat
    # Past a whole turn the pose's own axis flips, whereas an animation's keeps its way.
    figures = state.playback.moment.figures if state.playback else ()
    if figures and (steady := figures[0].axis) is not None and abs(steady @ axis) > 1 - _IN_PLANE:
        axis, degrees = (axis, degrees) if steady @ axis > 0 else (-axis, -degrees % 720)
    is_negated = (complex(w, axis @ vector) / _direction(degrees / 2)).real < 0
    return axis, degrees + (360 if degrees < 360 else -360) * is_negated


class QuaternionCircle(Diagram):
    @cached_property
    def radius(self) -> float:
        small_margin = 3.5 if self._route_plane else 2.7
        return self.reach - (small_margin if self.is_small else 3.9) * self.em

    @cached_property
    def _route_plane(self) -> Plane | None:
        return _find_plane(self.routes)

    @cached_property
    def point(self) -> complex:
        """Where q is: on the unit circle, or inside it if q is off the routes' plane."""
        if self._route_plane:
            return complex(self._route_plane.project(self.state.pose.unit_quat))
        return _direction(self._degrees / 2)

    @cached_property
    def _degrees(self) -> float:
        """How far the body has turned from the pose at the right of the circle."""
        return 2 * math.degrees(cmath.phase(self.point)) if self._route_plane else _find_turn(self.state)[1]

    def place_of(self, point: complex) -> complex:
        return self.centre + self.radius * point

    def paint_figure(self, canvas: Canvas) -> None:
        if plane := self._route_plane:
            canvas.backdrop(lambda still: self._paint_routes(still, plane), self.routes_key)
            self._paint_traveller(canvas, plane)
        else:
            canvas.backdrop(self._paint_dial)
            self._paint_half_angle(canvas)
            self._paint_pair(canvas)

    def list_notes(self) -> list[tuple[str, str]]:
        palette, degrees = self.palette, self._degrees
        turns = f"q turns {self.angle_text(degrees / 2)}, the body {self.angle_text(degrees)}"
        if self._route_plane:
            is_off = abs(self.point) < 1 - _IN_PLANE
            return [
                ("q is off this circle, seen from above" if is_off else turns, palette.text),
                ("Ticks are equal steps of time", palette.muted),
            ]
        return [
            (turns, palette.turn),
            ("−q: a whole turn apart, the same pose", palette.lost),
            (self.cover(f"about the axis {axis_text(_find_turn(self.state)[0])}"), palette.muted),
        ]

    def grip(self, place: complex) -> Drag | None:
        if not 0.3 * self.radius < abs(place - self.centre) < self.reach:
            return None
        half = self._degrees / 2

        def drag(now: complex, snap: bool) -> Pose:
            nonlocal half
            half += wrap_degrees(math.degrees(cmath.phase(now - self.centre)) - half)
            step = SNAP_DEGREES if snap else 1
            return self._pose_at(step * round(2 * half / step))

        return drag

    def step(self, right: int, up: int, out: int) -> Pose:
        return self._pose_at(self._degrees + KEY_DEGREES * (right + up + out))

    def _pose_at(self, degrees: float) -> Pose:
        pose = self.state.pose
        if self._route_plane:
            return pose.with_quat(self._route_plane.quat_at(degrees / 2), smooth=True)
        degrees = degrees if abs(degrees) <= 720 else math.fmod(degrees, 720)
        turned = pose.with_axis_angle(_find_turn(self.state)[0], round(degrees, 10), smooth=True)
        return replace(turned, source=Kind.QUAT)

    def _paint_dial(self, canvas: Canvas) -> None:
        """Paint the circle with the body at every quarter turn: twice round it, for once round the circle."""
        palette, bead = self.palette, 0.125 * self.radius
        for way in (1, 1j):
            canvas.line([self.place_of(-way), self.place_of(way)], palette.line, 0.09)
        canvas.disc(self.centre, self.radius, rim=palette.faint, width=0.14)
        for half in range(0, 360, 45):
            place = self.place_of(_direction(half))
            canvas.disc(place, bead, palette.stage, palette.faint, 0.08)
            canvas.aircraft(place, 0.78 * bead * _direction(2 * half), palette.muted)

    def _paint_half_angle(self, canvas: Canvas) -> None:
        palette = self.palette
        half = math.fmod(self._degrees / 2, 360) or self._degrees / 2
        point = self.point
        half = max(min(half, 360), -360)
        arc = 0.3 * np.exp(1j * np.radians(np.linspace(0, half, 2 + int(abs(half) / 8))))
        canvas.fill([self.centre, *(self.centre + self.radius * arc)], palette.turn, 0.2)
        canvas.line(self.centre + self.radius * arc, palette.turn, 0.12)
        canvas.line([self.place_of(point.real), self.place_of(point)], palette.faint, 0.09, dashed=True)
        canvas.line([self.centre, self.place_of(point.real)], palette.text, 0.2)
        canvas.line([self.centre, self.place_of(-point)], palette.lost, 0.11, dashed=True)
        canvas.line([self.centre, self.place_of(point)], palette.turn, 0.2)
        below = -1j if point.imag >= -_IN_PLANE else 1j
        if self.is_small:
            canvas.text("w", self.place_of(0.68 + 0.02 * below), palette.text, toward=below)
            return
        side = 1 if point.real >= 0 else -1
        w = self.cover(f"w = {fixed(point.real, 2)}")
        # Past the wedge it also has to clear the bead at the end of the axis.
        start = 0.24 * side + 0.19 * below if abs(half) > 180 else 0.04 * side + 0.02 * below
        canvas.text(w, self.place_of(start), palette.text, toward=side + below, size=0.85)
        if abs(point.real) > 0.45:
            away = -side if point.imag >= 0 else side
            canvas.text("x, y, z", self.place_of(0.7j + 0.04 * away), palette.muted, toward=away, size=0.85)
        if abs(half) > 24:
            # In a quarter that neither −q nor w has taken.
            way = _direction(half / 2 if abs(half) <= 180 else math.copysign(225, half))
            place = 0.33 * way
            if abs(half) > 180 and side < 0:
                # Here the wedge has no such quarter, so its angle goes beyond w.
                place, way = 0.39 * below - 0.05, below - 1
            text = self._write_briefly(self._degrees / 2)
            canvas.text(text, self.place_of(place), palette.turn, toward=way, bold=True)

    def _paint_pair(self, canvas: Canvas) -> None:
        """Paint q and −q, each with the body as it stands there, and the body's angle round the rim."""
        palette, degrees, bead = self.palette, self._degrees, 0.19 * self.radius
        for half in range(0, 360, 90 if self.is_small else 45):
            if abs(math.remainder(half - degrees / 2, 180)) > (40 if half % 180 else 24):
                text, way = self._name_quarter_turns(half // 45), _direction(half)
                text = f"body {text}" if half % 180 == 90 else text
                canvas.text(text, self.place_of(1.16 * way), palette.muted, toward=way, size=0.85)
        other = degrees + (360 if degrees < 360 else -360)
        for name, point, angle, colour in (
            ("−q", -self.point, other, palette.lost),
            ("q", self.point, degrees, palette.turn),
        ):
            canvas.disc(self.place_of(point), bead, colour, palette.stage, 0.12)
            canvas.aircraft(self.place_of(point), 0.76 * bead * _direction(angle), palette.stage)
            words = (name, "body", self._write_briefly(angle))
            text = "\n".join(words) if abs(point.real) > 0.6 else "{}: {} {}".format(*words)
            text = name if self.is_small else text
            place, way = 1.22 * point, point
            if abs(point.real) > 0.85 and not self.is_small:
                # There is no room beside the bead, so the words go above or below it.
                way = complex(
                    math.copysign(1, point.real), math.copysign(1, round(point.imag, 6) or point.real)
                )
                place = complex(0.98 * way.real, point.imag + 0.24 * way.imag)
            canvas.text(text, self.place_of(place), colour, toward=way, bold=True)

    def _write_briefly(self, degrees: float) -> str:
        """Write an angle to fit between the beads. Radians leave their unit to the notes underneath."""
        if self.state.notation.degrees:
            return self.angle_text(degrees)
        radians = math.radians(degrees)
        return self.cover(fixed(radians, 2 if abs(radians) < 10 else 1))

    def _name_quarter_turns(self, count: int) -> str:
        return f"{90 * count}°" if self.state.notation.degrees else _QUARTER_TURNS[count]

    def _paint_routes(self, canvas: Canvas, plane: Plane) -> None:
        palette = self.palette
        canvas.disc(self.centre, self.radius, rim=palette.line, width=0.12)
        end = complex(plane.project(self.routes[0].quats[-1]))
        canvas.line([self.place_of(end), self.place_of(-end)], palette.line, 0.09, dashed=True)
        for route in sorted(self.routes, key=lambda route: route.is_taken):
            self._paint_route(canvas, route, plane)
        for name, point in (("start", 1), ("end", end), ("−end", -end)):
            canvas.disc(self.place_of(point), 0.32 * self.em, palette.stage, palette.text, 0.14)
            lean = 0 if name == "start" or abs(point - 1) > 0.35 else math.copysign(0.16, point.imag) * 1j
            place = self.place_of(point + lean) + _PASSING * self.em * point
            canvas.text(name, place, palette.text, toward=point, size=0.92)

    def _paint_route(self, canvas: Canvas, route: Route, plane: Plane) -> None:
        ink, points = getattr(self.palette, route.tone), plane.project(route.quats)
        colour = self.route_colour(route)
        canvas.line(self.centre + self.radius * points, colour, 0.26 if route.is_taken else 0.13)
        for index in np.linspace(0, len(points) - 1, _TICKS + 1).round().astype(int)[1:-1]:
            point, length = complex(points[index]), math.hypot(*route.quats[index])
            if route.is_taken and _IN_PLANE < length < 1 - _IN_PLANE:
                # Rescaling carries an even step on the chord to an uneven one on the circle.
                ray = [self.place_of(point), self.place_of(point / length * 1.07)]
                canvas.line(ray, mix(ink, self.palette.stage, 0.35), 0.08)
            canvas.disc(self.place_of(point), (0.27 if route.is_taken else 0.18) * self.em, colour)

    def _name_route(self, canvas: Canvas, route: Route, plane: Plane) -> None:
        ink = getattr(self.palette, route.tone)
        middle = complex(plane.project(route.quats[len(route.quats) // 2]))
        way = middle / abs(middle) if abs(middle) > _IN_PLANE else 1j
        # Inside the circle, q's spoke passes behind the name.
        way, ground = (way, "") if abs(middle) > 1 - _IN_PLANE else (-way, self.palette.stage)
        place = self.place_of(middle) + _PASSING * self.em * way
        canvas.text(route.name, place, ink, toward=way, bold=route.is_taken, size=0.92, ground=ground)

    def _paint_traveller(self, canvas: Canvas, plane: Plane) -> None:
        palette, point, bead = self.palette, self.point, _TRAVELLER * self.em
        colour = next((getattr(palette, route.tone) for route in self.routes if route.is_taken), palette.turn)
        canvas.line([self.centre, self.place_of(point)], colour, 0.12)
        canvas.disc(self.centre, 0.16 * self.em, colour)
        for route in self.routes:
            self._name_route(canvas, route, plane)
        canvas.disc(self.place_of(point), bead, colour, palette.stage, 0.12)
        canvas.text("q", self.place_of(point) + 0.14j * self.em, palette.stage, bold=True)


def _direction(degrees: float) -> complex:
    return cmath.rect(1, math.radians(math.fmod(degrees, 360)))
