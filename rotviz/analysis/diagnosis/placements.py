"""Changes of the world's axes and of the sensor's mounting, and their names."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations, product

import numpy as np

from rotviz.analysis.diagnosis.correction import UNTURNED, Mistake, Placement
from rotviz.core.arrays import Floats
from rotviz.core.rotation import Rotation
from rotviz.formats.frames import FRAME_CHANGES
from rotviz.formats.numbers import brief, fixed

Turn = tuple[Floats, tuple[Mistake, ...]]

# The 24 turns that keep axes on axes, the identity first.
AXIS_ALIGNED_ROTATIONS = [
    matrix
    for order, signs in product(permutations(range(3)), product((1, -1), repeat=3))
    if np.linalg.det(matrix := UNTURNED[list(order)] * signs + 0.0) > 0
]
# Rows are each world's x, y and z, in east, north, up.
_WORLDS = {
    "ENU": UNTURNED,
    "NED": np.array([[0.0, 1, 0], [1, 0, 0], [0, 0, -1]]),
    "NWU": np.array([[0.0, 1, 0], [-1, 0, 0], [0, 0, 1]]),
    "y-up": np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]),
}
_CHANGE_CAUSES = ("world-frame", "mount")


class Placements:
    """A list of them, cheapest first, with its numbers stacked."""

    def __init__(self, placements: Iterable[Placement]) -> None:
        self.all = sorted(placements, key=lambda placement: placement.cost)
        self.worlds = np.array([placement.world for placement in self.all])
        self.mounts = np.array([placement.mount for placement in self.all])
        self.costs = np.array([placement.cost for placement in self.all])


def placement_from_turns(world: Turn, mount: Turn, *, fitted: bool = False) -> Placement:
    return Placement(world[0], mount[0], world[1] + mount[1], fitted)


@cache
def square_placements(visible: tuple[tuple[float, ...], ...] = tuple(map(tuple, UNTURNED))) -> Placements:
    """List the axis-aligned placements that differ in the `visible` directions of the world."""
    every = [
        *(placement_from_turns(*pair) for pair in product(square_worlds(), square_mounts())),
        *_frame_changes(),
    ]
    directions = np.reshape(visible, (-1, 3))
    kinds: dict[tuple[float, ...], Placement] = {}
    for placement in sorted(every, key=lambda placement: placement.cost):
        kinds.setdefault((*(directions @ placement.world).flat, *placement.mount.flat), placement)
    return Placements(kinds.values())


@cache
def square_worlds() -> list[Turn]:
    return [(UNTURNED, ()), *((square, (_square_world(square),)) for square in AXIS_ALIGNED_ROTATIONS[1:])]


@cache
def square_mounts() -> list[Turn]:
    return [(UNTURNED, ()), *((square, (_square_mount(square),)) for square in AXIS_ALIGNED_ROTATIONS[1:])]


def fitted_mount(mount: Floats) -> Turn:
    remedy = f"{{}} is corrected for a sensor mounted askew, at {_turn(mount.T)} to the body"
    return mount, (Mistake(("mount",), remedy, 1.5),)


def fitted_world(world: Floats) -> Turn:
    return world, (Mistake(("world-frame",), f"{{}}'s world is turned {_turn(world)}", 1.6),)


def heading_offset(world: Floats, vertical: Floats) -> Turn:
    axis, angle = Rotation.from_matrix(world).as_axis_angle(degrees=True)
    letter = int(np.argmax(np.abs(vertical)))
    turn = f"{fixed(float(angle * np.sign(axis[letter])), 1)}° about the world's {'xyz'[letter]}"
    return world, (Mistake(("world-frame",), f"{{}}'s heading is offset by a turn of {turn}", 1.4),)


def _square_world(world: Floats) -> Mistake:
    pairs = permutations(_WORLDS.items(), 2)
    names = [f"from {old} to {new}" for (old, a), (new, b) in pairs if np.array_equal(b @ a.T, world)]
    change = f"changed {' or '.join(names)}" if names else f"turned {_turn(world)}"
    remedy = f"{{}}'s world is {change} (the new x, y, z are the old {_axes(world)})"
    return Mistake(("world-frame",), remedy, 1.1 if names else 1.25)


def _square_mount(mount: Floats) -> Mistake:
    about_an_axis = np.any(np.diag(mount) == 1)
    turned = f"at {_turn(mount.T)}, " * bool(about_an_axis)
    remedy = (
        f"{{}} is corrected for a sensor mounted {turned}with its x, y, z along the body's {_axes(mount)}"
    )
    return Mistake(("mount",), remedy, 1.15)


def _frame_changes() -> Iterator[Placement]:
    """Return the changes of world and body together that have names.

    A plain mirror is a misreading instead.
    """
    for change in FRAME_CHANGES.values():
        hand = np.sign(np.linalg.det(change.world_map))
        world, mount = hand * change.world_map + 0.0, hand * change.body_map.T + 0.0
        if np.count_nonzero(np.diag(world)) < 3:
            causes = _CHANGE_CAUSES if hand > 0 else ("handedness",)
            # A change that is its own inverse cannot tell which end is which.
            both_ways = np.array_equal(world, world.T) and np.array_equal(mount, mount.T)
            remedy = f"{{}} is changed from {change.title}{' (the reverse is the same change)' * both_ways}"
            yield Placement(world, mount, (Mistake(causes, remedy, 1.18),))


def _axes(square: Floats) -> str:
    return ", ".join("−" * bool(row.sum() < 0) + "xyz"[np.argmax(np.abs(row))] for row in square)


def _turn(matrix: Floats) -> str:
    axis, angle = Rotation.from_matrix(matrix).as_axis_angle(degrees=True)
    nearest = int(np.argmax(np.abs(axis)))
    if abs(axis[nearest]) > 0.9999:
        return f"{brief(round(float(angle * np.sign(axis[nearest])), 1))}° about {'xyz'[nearest]}"
    return f"{brief(round(float(angle), 1))}° about ({', '.join(fixed(c, 3) for c in axis)})"
