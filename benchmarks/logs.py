"""Times whole `rotviz` processes on synthetic logs, against the plainest code that gets the same numbers.

Usage: logs.py [ROWS]. With ROWS, only a CSV of that many.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from rotviz import Rotation

BLOCK = 100_000
ROTVIZ = [sys.executable, "-m", "rotviz"]
LOADTXT = "numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)"
JSON_LOOP = "numpy.array([list(json.loads(line).values()) for line in open(sys.argv[1])])"
SPLIT_LOOP = "[list(map(float, line.split()[1::2])) for line in open(sys.argv[1])]"
HEADER = "time_s,qw,qx,qy,qz,acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z\n"
LABELLED = "time_s: %.3f qw: %.6f qx: %.6f qy: %.6f qz: %.6f"
JSON = '{"time_s": %.3f, "qw": %.6f, "qx": %.6f, "qy": %.6f, "qz": %.6f}'


def write_log(path: Path, rows: int, row: str = ",".join(["%.6f"] * 11), header: str = HEADER) -> None:
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        file.write(header)
        for first in range(0, rows, BLOCK):
            t = np.arange(first, min(first + BLOCK, rows)) / 1000
            quats = Rotation.from_rotvec(np.sin(t[:, None] * [0.3, 0.5, 0.7])).as_quat(order="wxyz")
            np.savetxt(
                file, np.column_stack([t, quats, rng.normal(size=(len(t), 6))])[:, : row.count("%")], row
            )


def seconds(command: list[str], path: Path) -> float:
    start = time.perf_counter()
    with path.open() as file:
        subprocess.run(command, stdin=file, check=True, capture_output=True)
    return time.perf_counter() - start


def compare(title: str, path: Path, floor: str, *arguments: str, runs: int = 3) -> None:
    ours = [*ROTVIZ, *(arguments or ("log", str(path)))]
    theirs = [sys.executable, "-c", f"import json, sys, numpy; {floor}", str(path)]
    pairs = [(seconds(ours, path), seconds(theirs, path)) for _ in range(runs)]
    taken, ratio = statistics.median(a for a, _ in pairs), statistics.median(a / b for a, b in pairs)
    print(f"{title}: {taken:.2f} s, {ratio:.2f}x")


def main(folder: Path, rows: int | None) -> None:
    write_log(path := folder / "log", rows or 1_000_000)
    compare("CSV against loadtxt", path, LOADTXT, runs=1 if rows else 3)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"{peak / 1e9:.2f} GB at the peak")
    if rows:
        return
    write_log(path, 200_000, JSON, "")
    compare("JSON Lines against a loop", path, JSON_LOOP)
    write_log(path, 200_000, LABELLED, "")
    compare("labelled text against a loop", path, f"numpy.array({SPLIT_LOOP})")
    record = "live", "-", "--no-window", "--record", str(folder / "take.csv")
    compare("the same, piped and recorded", path, f"numpy.array({SPLIT_LOOP})", *record)
    write_log(path, 100_000, LABELLED + "\nax: %.3f ay: %.3f az: %.3f", "")
    compare("two kinds of line in turn", path, SPLIT_LOOP)
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for place, line in enumerate(lines) if place % 97))
    compare("the same, with one line in 97 lost", path, SPLIT_LOOP)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else None)
