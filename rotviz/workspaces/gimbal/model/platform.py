"""A stable platform in a vehicle that flies past the pole, on three rings or on three and on four.

The motors cancel as much of the vehicle's turning as their top speed allows. What is left turns the platform,
and since its gyroscopes sense only turning, nothing brings it back.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.euler import Convention
from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.model.animation import Caption, Chart, Moment, Series
from rotviz.model.notation import Dial, Notation
from rotviz.model.pose import Pose
from rotviz.workspaces.gimbal.model.flyby import BODY_RATE, Course, describe_miss
from rotviz.workspaces.gimbal.model.ring_chain import FOURTH, RingChain

NAMES = {3: "Three rings", 4: "Four rings"}
_DURATION = 180 / BODY_RATE
_STEPS = 240


@dataclass(frozen=True)
class PlatformPlan:
    miss: float = 10.0  # degrees
    ring_limit: float = 30.0  # degrees per second


@dataclass(frozen=True, eq=False)
class Platform:
    """A platform on its rings, in a vehicle. Its reference is the world's axes."""

    rings: RingChain
    vehicle: Rotation

    @cached_property
    def orientation(self) -> Rotation:
        return self.vehicle @ Rotation.from_matrix(self.rings.frames[-1].T)

    @property
    def error(self) -> float:
        """Degrees from its reference."""
        return _significant(float(self.orientation.angle_to(Rotation.identity(), degrees=True)))


def _significant(degrees: float) -> float:
    """Take an error for none if it is below the tenth of a degree that a flight is good for."""
    return degrees if round(degrees, 1) else 0.0


@dataclass(frozen=True, eq=False)
class Flight:
    """What one set of rings does during the half turn, at evenly spaced times."""

    course: Course
    limit: float
    times: Floats
    chains: tuple[RingChain, ...]

    @cached_property
    def rates(self) -> Floats:
        return np.array([chain.rates_for(self.course.spin, self.limit) for chain in self.chains])

    @cached_property
    def errors(self) -> Floats:
        read = Rotation.from_matrix(np.array([chain.frames[-1] for chain in self.chains]))
        return read.angle_to(self.course.at(self.times - _DURATION / 2), degrees=True)

    @property
    def error_left(self) -> float:
        return _significant(float(self.errors[-1]))

    def at(self, time: float) -> Platform:
        before = int(np.searchsorted(self.times, time, side="right")) - 1
        rings = self.chains[before].after(time - self.times[before], self.course.spin, self.limit)
        return Platform(rings, self.course.at(time - _DURATION / 2))


@lru_cache(maxsize=8)
def fly(convention: Convention, plan: PlatformPlan, ring_count: int, steps: int = _STEPS) -> Flight:
    """Fly the half turn, with the platform on its reference at the start."""
    course = Course(convention, plan.miss)
    start = RingChain.from_gimbal(Gimbal.canonical(convention, course.at(-_DURATION / 2)))
    chains = [start.with_fourth_ring() if ring_count == 4 else start]
    for _ in range(steps):
        chains.append(chains[-1].after(_DURATION / steps, course.spin, plan.ring_limit))
    return Flight(course, plan.ring_limit, np.linspace(0, _DURATION, steps + 1), tuple(chains))


def list_dials(notation: Notation, chain: RingChain) -> list[Dial]:
    """Return the rings' names and signs, from the platform outward."""
    dials = list(notation.rings)
    if len(chain.axes) == 4:
        dials.insert(FOURTH, Dial(3, "4th", chain.axes[FOURTH]))
    return dials


def find_tone(dial: Dial) -> str:
    return "turn" if dial.index == 3 else "xyz"[dial.axis]


@dataclass(frozen=True)
class PlatformFlight:
    notation: Notation
    plan: PlatformPlan
    ring_counts: tuple[int, ...] = (3,)
    duration = _DURATION

    @property
    def title(self) -> str:
        return "Three rings and four" if 4 in self.ring_counts else "The stable platform"

    @cached_property
    def flights(self) -> dict[int, Flight]:
        return {count: fly(self.notation.convention, self.plan, count) for count in self.ring_counts}

    @cached_property
    def charts(self) -> tuple[Chart, ...]:
        symbol, unit, times = self.notation.symbol, self.notation.in_unit(1), self.flights[3].times
        # The limits also give both charts of rates one scale.
        limits = [
            Series("", "muted", np.full_like(times, way * self.plan.ring_limit * unit), is_pale=True)
            for way in (1, -1)
        ]
        rates = [
            Chart(f"{NAMES[count]}, {symbol}/s", times, (*limits, *self._rate_series(flight)))
            for count, flight in self.flights.items()
        ]
        if len(rates) > 1:
            return tuple(rates)
        # Rounded, or the chart of a platform that holds would be scaled to the integrator's error.
        error = Series("off its reference", "lost", self.flights[3].errors.round(2) * unit)
        return *rates, Chart(f"Platform's error, {symbol}", times, (error,))

    def platforms_at(self, time: float) -> list[Platform]:
        return [_platform_at(flight, time) for flight in self.flights.values()]

    def at(self, time: float) -> Moment:
        platforms = self.platforms_at(time)
        pose = Pose.identity(self.notation.convention).with_turn(platforms[0].vehicle)
        angle, passing = self.notation.angle_text, describe_miss(self.plan.miss, self.notation)
        text = self._describe(platforms[0]) if len(platforms) == 1 else self._compare(platforms, time)
        caption = Caption(f"The vehicle turns at {angle(BODY_RATE)}/s and {passing}", text)
        return Moment(pose, caption, rings=platforms[0].rings.as_gimbal(self.notation.convention))

    def _rate_series(self, flight: Flight) -> list[Series]:
        dials, rates = list_dials(self.notation, flight.chains[0]), flight.rates * self.notation.in_unit(1)
        return [
            Series(dial.name, find_tone(dial), dial.sign * values, dial is dials[-1])
            for dial, values in zip(dials, rates.T, strict=True)
        ]

    def _describe(self, platform: Platform) -> str:
        angle, limit = self.notation.angle_text, self.plan.ring_limit
        if not platform.error:
            return "The motors undo its every turn, and the platform holds still."
        if np.abs(platform.rings.rates_for(self.flights[3].course.spin, limit)).max() >= limit:
            return f"A motor is at its limit of {angle(limit)}/s, and the platform is being dragged along."
        return f"The motors keep up again, but the platform stays {angle(platform.error)} off its reference."

    def _compare(self, platforms: list[Platform], time: float) -> str:
        angle = self.notation.angle_text
        three, four = (f"is {angle(each.error)} off" if each.error else "holds still" for each in platforms)
        flight = self.flights[4]
        fastest = angle(float(np.abs(flight.rates[flight.times <= time]).max()), 0)
        return (
            f"On three rings the platform {three}. On four it {four}, and rates have peaked at {fastest}/s."
        )


# The caption, the picture and the gauge all ask for the same moment.
_platform_at = lru_cache(maxsize=4)(Flight.at)
