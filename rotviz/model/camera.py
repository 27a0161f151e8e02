"""Where the viewer stands."""

from dataclasses import dataclass, replace

import numpy as np

from rotviz.core.arrays import Floats

ZOOM_RANGE = (0.5, 4.0)


@dataclass(frozen=True)
class Camera:
    """Degrees: azimuth from the resting body's nose toward its left, elevation above the ground."""

    azimuth: float = 62.0
    elevation: float = 20.0
    zoom: float = 1.0

    @property
    def toward_eye(self) -> Floats:
        """In forward-left-up coordinates."""
        azimuth, elevation = np.radians([self.azimuth, self.elevation])
        return np.array(
            [np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth), np.sin(elevation)]
        )

    def orbit_by(self, azimuth: float, elevation: float) -> "Camera":
        tilted = min(max(self.elevation + elevation, -90.0), 90.0)
        return replace(self, azimuth=(self.azimuth + azimuth) % 360, elevation=tilted)

    def zoom_by(self, factor: float) -> "Camera":
        return replace(self, zoom=min(max(self.zoom * factor, ZOOM_RANGE[0]), ZOOM_RANGE[1]))


VIEWS = {"Home": Camera(), "Front": Camera(0, 0), "Side": Camera(90, 0), "Top": Camera(180, 90)}
