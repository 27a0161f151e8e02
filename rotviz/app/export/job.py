"""One export, from the window or the command line."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtGui import QImage

from rotviz.app.export import gif
from rotviz.app.export.figures import pdf_bytes, png_bytes, svg_bytes
from rotviz.model.state import State
from rotviz.saving import SaveError, check_writable, save
from rotviz.scene.data import Scene
from rotviz.scene.painting.soft_canvas import painted_picture
from rotviz.scene.projection import Projection
from rotviz.workspaces.panel import find_drawing
from rotviz.workspaces.table import FIRST, load_demo

FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF drawing", ".gif": "GIF animation"}
SIDE_RANGE = (200, 8000)


@dataclass(frozen=True)
class ExportJob:
    state: State
    width: int
    height: int
    transparent: bool = False
    rasterise: Callable[..., QImage] = painted_picture

    def picture(self) -> QImage:
        return self.rasterise(*self._subject(), transparent=self.transparent)

    def write(self, path: Path, report: Callable[[float], bool] = lambda _: True) -> bool:
        """Write the format that the suffix names. Returns False, having written nothing, if cancelled."""
        if not all(SIDE_RANGE[0] <= side <= SIDE_RANGE[1] for side in (self.width, self.height)):
            raise SaveError(f"Width and height must each be from {SIDE_RANGE[0]} to {SIDE_RANGE[1]} pixels.")
        check_writable(path, self.state.open_files)
        data: bytes | None
        match path.suffix.lower():
            case ".png":
                data = png_bytes(self.picture())
            case ".svg":
                data = svg_bytes(*self._subject(), transparent=self.transparent)
            case ".pdf":
                data = pdf_bytes(*self._subject(), transparent=self.transparent)
            case ".gif":
                data = self._gif(report)
            case _:
                raise SaveError(f"{path.name} must end in one of {', '.join(FORMATS)}.")
        if data is not None:
            save(path, data, self.state.open_files)
        return data is not None

    def _subject(self) -> tuple[Scene, Projection]:
        drawing = find_drawing(self.state)
        scene = drawing.compose(self.state)
        return scene, Projection(
            self.state.view.camera, scene.basis, self.width, self.height, drawing.framing(self.state)
        )

    def _gif(self, report: Callable[[float], bool]) -> bytes | None:
        """Render the animation on show, or else the demo."""
        if self.width * self.height > gif.MAX_PIXELS:
            raise SaveError("A GIF may have at most as many pixels as 1920×1080.")
        state = self.state
        animation = state.playback.animation if state.playback else load_demo()(state)
        if not state.playback:
            state = replace(state, view=replace(state.view, workspace=FIRST.key, parts=()))
        return gif.gif_bytes(
            state, animation, lambda now: replace(self, state=now, transparent=False).picture(), report
        )
