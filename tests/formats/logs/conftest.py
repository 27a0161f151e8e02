import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Reference


class Motion:
    """A synthetic tumble, written out through a pattern for one row."""

    count = 40
    times = np.arange(count) / 50
    truth = Reference.from_euler(
        "ZYX",
        np.column_stack([100 * times - 30, 60 * np.sin(4 * times + 0.3), 20 - 90 * times]),
        degrees=True,
    )

    def __init__(self, folder):
        self.folder = folder

    def rows(self, pattern):
        lines = []
        for i, (t, rotation) in enumerate(zip(self.times, self.truth, strict=True)):
            x, y, z, w = rotation.as_quat()
            yaw, pitch, roll = rotation.as_euler("ZYX", degrees=True)
            numbers = {"t": t, "w": w, "x": x, "y": y, "z": z, "yaw": yaw, "pitch": pitch, "roll": roll}
            numbers |= dict(zip("abc", rotation.as_euler("ZXY"), strict=True))
            numbers |= dict(zip(("rx", "ry", "rz"), rotation.as_rotvec(), strict=True))
            numbers |= dict(zip(("xx", "yy", "zz"), rotation.as_euler("XYZ", degrees=True), strict=True))
            numbers |= {f"m{r}{c}": value for (r, c), value in np.ndenumerate(rotation.as_matrix())}
            cells = {name: f"{value:.6f}" for name, value in numbers.items()}
            cells |= {f"_{name}": f"{-value:.6f}" for name, value in numbers.items()}
            cells |= {"q": ",".join(cells[key] for key in "wxyz"), "p": f"{3 + t:.3f}", "part": 20 * i}
            lines.append(
                pattern.format(i=i, ms=20 * i + 5000, s=f"{t:06.3f}", ns=20_000_000 * i, **cells) + "\n"
            )
        return "".join(lines)

    def file(self, text, name="log.csv", encoding="utf-8"):
        path = self.folder / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return path

    def error(self, track, rows=slice(None)):
        """The largest, in degrees."""
        return np.degrees((track.rotations.to_scipy().inv() * self.truth[rows]).magnitude().max())


@pytest.fixture
def motion(tmp_path):
    return Motion(tmp_path)
