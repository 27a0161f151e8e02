"""Ratios against a floor or a peer, each measured in turns within one run. Needs a display and SciPy.

Usage: speed.py [frame | views | replay | start | convert | batch | log | huge | memory]...
"""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from logs import LOADTXT, write_log

import rotviz
from rotviz import Rotation
from rotviz.workspaces.sensor.panel.column import SensorPanel

FOLDER = tempfile.TemporaryDirectory()
SCRATCH = Path(FOLDER.name)
os.environ["XDG_CONFIG_HOME"] = FOLDER.name
BARE_WINDOW = """
import sys, pyqtgraph, pyqtgraph.opengl
app, view = pyqtgraph.mkQApp(), pyqtgraph.opengl.GLViewWidget()
view.resize(1366, 720); view.show(); app.processEvents(); view.grabFramebuffer().save(sys.argv[1])
"""
TUMBLE = Rotation.from_rotvec(np.sin(np.arange(1, 5000)[:, None] * [0.011, 0.017, 0.023]) * 1.5)


def ratio(ours, floor, repeats):
    """The median of our time over the floor's, after one round to warm up."""

    def seconds(job):
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return statistics.median([seconds(ours) / seconds(floor) for _ in range(repeats + 1)][1:])


def python(*arguments):
    """Runs with cached bytecode, as an installed program does, whatever the checkout holds."""
    cached = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(SCRATCH / "bytecode")}
    command = [sys.executable, *map(str, arguments)]
    return lambda: subprocess.run(command, check=True, capture_output=True, env=cached)


def million_rows():
    if not (path := SCRATCH / "million.csv").exists():
        write_log(path, 1_000_000)
    return path


def open_window():
    from PySide6.QtTest import QTest

    window = rotviz.show(block=False)
    window.resize(1366, 720)
    QTest.qWait(500)
    return window


def against_an_empty_view(window, change):
    from pyqtgraph.opengl import GLViewWidget
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication, QWidget

    holder = QWidget()
    empty = GLViewWidget(holder)
    empty.resize(window.viewport.size())
    holder.setGeometry(window.geometry().translated(0, window.height()))
    holder.show()
    QTest.qWait(500)

    def frames(view, cause):
        swaps = []
        view.frameSwapped.connect(lambda: swaps.append(None))

        def run():
            for _ in range(30):
                swaps.clear()
                cause()
                while not swaps:
                    QApplication.processEvents()

        return run

    found = ratio(frames(window.viewport.canvas, change), frames(empty, empty.update), 9)
    holder.close()
    window.close()
    return f"{found:.2f}x an empty view"


def frame():
    window, poses = open_window(), iter(TUMBLE)
    return against_an_empty_view(window, lambda: setattr(window, "rotation", next(poses)))


def replay():
    from rotviz.app.launch import screenshot

    window = open_window()
    window.open_file(million_rows())
    screenshot(window)
    return against_an_empty_view(window, lambda: window.player.advance(0.05))


def views():
    """Each second view, in each place, against the same frames with none open."""
    from PySide6.QtWidgets import QApplication

    from rotviz.model.second_views import SECOND_VIEWS

    window, poses, swaps, said = open_window(), itertools.cycle(TUMBLE), [], []
    window.viewport.canvas.frameSwapped.connect(lambda: swaps.append(None))

    def seconds(**view):
        window.store.set_view(**view)
        # Enough to fill the ball's trail.
        for pose in itertools.islice(poses, 120):
            window.rotation = pose
        times = []
        for _ in range(15):
            start = time.perf_counter()
            swaps.clear()
            window.rotation = next(poses)
            while not swaps:
                QApplication.processEvents()
            QApplication.processEvents()
            times.append(time.perf_counter() - start)
        # The first frames lay the stage out.
        return statistics.median(times[3:])

    for name, (place, in_corner) in itertools.product(SECOND_VIEWS, {"half": False, "corner": True}.items()):
        ratios = [
            seconds(second_view=name, second_in_corner=in_corner) / seconds(second_view="") for _ in range(7)
        ]
        said.append(f"{name} {place} {statistics.median(ratios):.2f}x")
    window.close()
    return ", ".join(said)


def start():
    ours = python("-m", "rotviz", "--screenshot", SCRATCH / "a.png")
    return f"{ratio(ours, python('-c', BARE_WINDOW, SCRATCH / 'b.png'), 7):.2f}x a bare window"


def convert():
    ours = python("-m", "rotviz", "convert", "1 0 0 0", "--from", "quat:wxyz")
    return f"{ratio(ours, python('-c', 'import numpy'), 15):.2f}x importing numpy"


def batch():
    from scipy.spatial.transform import Rotation as Peer

    peer, zyx = Peer.random(300_000, rng=0), "intrinsic-zyx"
    own = Rotation.from_scipy(peer)
    q = peer.as_quat()
    m = peer.as_matrix()
    e = peer.as_euler("ZYX")
    v = peer.as_rotvec()
    pairs = {
        "quat to matrix": (
            lambda: Rotation.from_quat(q, order="xyzw").as_matrix(),
            lambda: Peer.from_quat(q).as_matrix(),
        ),
        "matrix to quat": (
            lambda: Rotation.from_matrix(m).as_quat(order="xyzw"),
            lambda: Peer.from_matrix(m).as_quat(),
        ),
        "euler to quat": (
            lambda: Rotation.from_euler(zyx, e).as_quat(order="xyzw"),
            lambda: Peer.from_euler("ZYX", e).as_quat(),
        ),
        "rotvec to quat": (
            lambda: Rotation.from_rotvec(v).as_quat(order="xyzw"),
            lambda: Peer.from_rotvec(v).as_quat(),
        ),
        "to euler": (lambda: own.as_euler(zyx), lambda: peer.as_euler("ZYX")),
        "to rotvec": (own.as_rotvec, peer.as_rotvec),
        "compose": (lambda: own @ own, lambda: peer * peer),
    }
    ratios = {name: ratio(*pair, 5) for name, pair in pairs.items()}
    each = ", ".join(f"{name} {value:.2f}" for name, value in ratios.items())
    return f"{statistics.geometric_mean(ratios.values()):.2f}x SciPy ({each})"


def log():
    path = million_rows()
    floor = python("-c", f"import sys, numpy; {LOADTXT}", path)
    return f"{ratio(python('-m', 'rotviz', 'log', path), floor, 5):.2f}x loadtxt"


def huge(rows=10_000_000):
    """Unix only, and best run alone. A stall is the longest that the event loop waits while work goes on."""
    import resource

    from PySide6.QtGui import QAction
    from PySide6.QtWidgets import QApplication, QWidget

    from rotviz.sources.worker import Worker

    def longest_stall(action):
        longest, last = 0, time.perf_counter()
        action()
        turns = itertools.count()
        while next(turns) < 20 or any(worker.is_busy for worker in window.findChildren(Worker)):
            time.sleep(0.002)
            QApplication.processEvents()
            longest, last = max(longest, time.perf_counter() - last), time.perf_counter()
        return longest

    def press(name):
        return lambda: window.findChild(QWidget, name).click()

    def mount():
        field = window.findChild(QWidget, "mount.value")
        field.setText("90° about z")
        field.returnPressed.emit()

    write_log(path := SCRATCH / "huge.csv", rows)
    window, said = open_window(), []
    actions = {
        "opening": lambda: window.open_file(path),
        "unit": press("notation.unit.rad"),
        "zero": press("log.zero-here"),
        "zoom": press("plots.zoom.in"),
        "diagnosing": press("diagnose.alone"),
        "health": press("sensor.health.open"),
        "mounting": mount,
        "changing frame": lambda: window.findChild(QAction, "frame.enu-to-ned").trigger(),
        "diagnosing that": press("diagnose.alone"),
    }
    for name, action in actions.items():
        stall, peak = longest_stall(action), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6 * 1.024
        said.append(f"{name}: a stall of {stall:.2f} s, {peak:.2f} GB at the peak so far")
    window.close()
    return "\n  ".join(["", *said])


def memory():
    """Linux only, and best run alone: the other measurements leave their data in the process."""
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from rotviz.formats.forms import FORMS
    from rotviz.formats.interpret.options import LogOptions
    from rotviz.sources.live import Stream

    def megabytes():
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    window, frames = open_window(), []
    window.viewport.canvas.frameSwapped.connect(lambda: frames.append(None))
    before = time.process_time()
    QTest.qWait(3000)
    idle = f"{len(frames)} frames and {time.process_time() - before:.2f} s of CPU in 3 s"
    said = [f"at rest {megabytes():.0f} MB, {idle}"]
    for count, pose in zip(range(1, 100_001), itertools.cycle(TUMBLE), strict=False):
        window.rotation = pose
        if count % 50 == 0:
            QApplication.processEvents()
        if count in (5000, 100_000):
            said.append(f"{megabytes():.0f} MB after {count:,} edits")

    lines = "".join(
        f"{w:.5f} {x:.5f} {y:.5f} {z:.5f}\n" for w, x, y, z in TUMBLE[:1000].as_quat(order="wxyz")
    )
    source = subprocess.Popen(
        [sys.executable, "-c", f"for _ in range(3600): print({lines!r}, end='')"],
        stdout=subprocess.PIPE,
        text=True,
    )
    sys.stdin, stream = source.stdout, Stream("-", LogOptions(form=FORMS["quat:wxyz"]), SCRATCH / "hour.csv")
    stream.start()
    window.sidebar.find_panel(SensorPanel).live.watch(stream)
    for count in (200_000, 3_600_000):
        while stream.snapshot().good < count:
            QApplication.processEvents()
            time.sleep(0.2)
        said.append(f"{megabytes():.0f} MB after {count:,} streamed samples")
    window.close()
    return "; ".join(said)


if __name__ == "__main__":
    measures = {
        measure.__name__: measure
        for measure in (start, convert, batch, log, frame, views, replay, huge, memory)
    }
    for name in sys.argv[1:] or list(measures)[:-2]:
        print(f"{name}: {measures[name]()}", flush=True)
