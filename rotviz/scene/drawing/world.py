"""What stands still: the ground and the world frame."""

from functools import cache, lru_cache

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.worlds import World
from rotviz.scene import shapes
from rotviz.scene.data import LabelStyle, Mesh, Part, mix, rgba
from rotviz.scene.sketch import ORIGIN, Sketch, placement
from rotviz.widgets.palette import Palette

GROUND_DEPTH = 1.19
_AXIS_LENGTH = 1.3
_GRID_RADIUS, _GRID_CELL, _GRID_BANDS = 2.0, 0.25, 5


def draw_ground(sketch: Sketch, world: World, size: float) -> None:
    floor = placement(world.basis.T * size, -GROUND_DEPTH * size * world.basis[2])
    for band, mesh in enumerate(_grid_bands()):
        colour = rgba(sketch.palette.muted, round(0.34 * (1 - band / _GRID_BANDS) ** 1.3, 2))
        sketch.parts.append(Part(mesh, floor, colour, lit=False, backdrop=True))


def draw_world_frame(
    sketch: Sketch, world: World, turned: Floats | None = None, *, worded: bool = True
) -> None:
    """Draw the world's axes: thin, pale and in capitals, unlike the body's."""
    words = world.axis_words if worded else ("", "", "")
    drawn = _still_frame(sketch.palette, words) if turned is None else _frame(sketch.palette, words, turned.T)
    sketch.parts += drawn.parts
    sketch.labels += drawn.labels


@lru_cache(maxsize=4)
def _still_frame(palette: Palette, words: tuple[str, str, str]) -> Sketch:
    return _frame(palette, words, np.eye(3))


def _frame(palette: Palette, words: tuple[str, str, str], axes: Floats) -> Sketch:
    sketch = Sketch(palette)
    for letter, word, direction, colour in zip("XYZ", words, axes, sketch.palette.axes, strict=True):
        tip = direction * _AXIS_LENGTH
        sketch.rod(ORIGIN, direction * (_AXIS_LENGTH - 0.05), 0.0045, mix(colour, sketch.palette.stage, 0.4))
        sketch.head(tip, direction, 0.075, colour)
        sketch.label(f"{letter} {word}".strip(), tip, colour, LabelStyle.PLAIN)
    return sketch


@cache
def _grid_bands() -> list[Mesh]:
    """Return the grid in rings, so that it can fade toward its rim."""
    lines = np.arange(-_GRID_RADIUS, _GRID_RADIUS + 0.01, _GRID_CELL)
    step = _GRID_CELL
    starts = np.arange(-_GRID_RADIUS, _GRID_RADIUS, step)
    along_x = np.array([[(x, y, 0), (x + step, y, 0)] for x in starts for y in lines])
    segments = np.concatenate([along_x, along_x[..., [1, 0, 2]]])
    bands = ((np.linalg.norm(segments.mean(axis=1), axis=1) / _GRID_RADIUS) ** 2 * _GRID_BANDS).astype(int)
    return [shapes.hairlines(segments[bands == band]) for band in range(_GRID_BANDS)]
