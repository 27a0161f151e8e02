"""Nothing of the user's is lost, and every failure is one line."""

import os
import signal
import subprocess
import sys
import time

import pytest

from rotviz.cli import main
from rotviz.formats.logs import open_log
from rotviz.saving import SaveError, Take, save

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals, locks and /dev/full")
ROTVIZ = [sys.executable, "-m", "rotviz"]
LOG = "time_s,qw,qx,qy,qz\n0,0.6,-0.8,0,0\n1,0.8,-0.6,0,0\n"
LINE = b"w=1 x=0 y=0 z=0\n"


@pytest.fixture
def log(tmp_path):
    (path := tmp_path / "log.csv").write_text(LOG)
    return path


def run(*arguments, stdout=subprocess.PIPE, data=b"", **variables):
    environment = {name: value for name, value in (os.environ | variables).items() if value}
    command = [*ROTVIZ, *map(str, arguments)]
    return subprocess.run(command, input=data, stdout=stdout, stderr=subprocess.PIPE, env=environment)


def start(*arguments):
    return subprocess.Popen(
        [*ROTVIZ, *map(str, arguments)],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@pytest.mark.parametrize("opened", ["", "metadata.yaml", "bag_0.db3"])
def test_no_file_of_an_open_bag_is_written_over(tmp_path, opened):
    files = ["metadata.yaml", "bag_0.db3", "bag_1.db3.zstd"]
    for name in (*files, "export.csv"):
        (tmp_path / name).write_text("old")
    for name in files:
        with pytest.raises(SaveError, match="open as an input"):
            save(tmp_path / name, b"new", [tmp_path / opened])
    save(tmp_path / "export.csv", b"new", [tmp_path / opened])
    assert [(tmp_path / name).read_text() for name in (*files, "export.csv")] == ["old"] * 3 + ["new"]


def test_a_picture_goes_only_under_a_pictures_name(log):
    with pytest.raises(SystemExit, match="2"):
        main(["--screenshot", str(log)])
    disguised = log.rename(log.with_suffix(".png"))
    assert main([str(disguised), "--screenshot", str(disguised)]) == 1
    assert disguised.read_text() == LOG


def test_a_replaced_file_keeps_its_mode_and_its_link(log, tmp_path):
    (private := tmp_path / "private.csv").touch(0o640)
    (link := tmp_path / "link.csv").symlink_to(private)
    assert main(["log", str(log), "-o", str(link)]) == 0
    assert (link.is_symlink(), private.stat().st_mode & 0o777) == (True, 0o640)
    assert len(open_log(private).tracks[0]) == 2


def test_each_take_moves_the_one_before_aside(log, tmp_path):
    log.chmod(0o600)
    for count in (3, 5):
        said = run("live", "-", "--no-window", "--record", log, data=LINE * count).stderr
    assert b"Moved the earlier log.csv to log-2.csv" in said
    assert (tmp_path / "log-1.csv").read_text() == LOG
    assert [len(open_log(path).tracks[0]) for path in (tmp_path / "log-2.csv", log)] == [3, 5]
    assert log.stat().st_mode & 0o777 == 0o600


def test_a_run_that_receives_nothing_leaves_everything_as_it_was(log, tmp_path):
    for path in (log, tmp_path / "new.csv"):
        assert run("live", "-", "--no-window", "--record", path, data=b"noise\n").returncode == 1
    assert [path.read_text() for path in tmp_path.iterdir()] == [LOG]


@pytest.mark.parametrize("data", [b"", LINE])
def test_a_running_recording_has_one_user(log, tmp_path, capsys, data):
    take = Take(path := tmp_path / "run.csv")
    take.write(data)
    assert main(["log", str(log), "-o", str(path)]) == 1
    assert main(["live", "udp://:0", "--no-window", "--record", str(path)]) == 1
    assert capsys.readouterr().err.count("is being recorded to") == 2
    take.close()
    assert path.read_bytes() == data


def test_a_serial_port_has_one_user():
    board, port = os.openpty()
    arguments = "live", f"serial:{os.ttyname(port)}", "--no-window"
    with start(*arguments) as first:
        assert b"listening" in first.stderr.readline()
        second = run(*arguments)
        first.terminate()
    assert (second.returncode, b"another program is using it" in second.stderr) == (1, True)
    assert first.returncode == 0
    os.close(board)
    os.close(port)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_stopped_export_leaves_nothing_behind(log, tmp_path, number):
    (long := tmp_path / "long.csv").write_text("qw,qx,qy,qz\n" + "0.1,0.7,0.1,0.7\n" * 1_000_000)
    with start("log", long, "--to", "matrix", "-o", log) as export:
        wait_for(lambda: list(tmp_path.glob(".*.part")))
        export.send_signal(number)
        assert export.stderr.read().decode() == f"rotviz: stopped by {number.name}.\n"
    assert (sorted(tmp_path.iterdir()), log.read_text()) == ([log, long], LOG)


def test_an_idle_window_ends_on_a_signal(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
    with start("live", "udp://:0", "--record", tmp_path / "run.csv") as window:
        assert b"listening" in window.stderr.readline()
        time.sleep(2)
        window.terminate()
        assert window.wait(20) == -signal.SIGTERM
    assert not (tmp_path / "run.csv").exists()


@pytest.mark.parametrize("name", ["n" * 300, "loop", "loop/inside", "missing/inside"])
def test_a_path_that_cannot_be_is_one_line(log, tmp_path, capsys, name):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "loop.csv").symlink_to("loop.csv")
    path = str(tmp_path / f"{name}.csv")
    for arguments in (
        ["log", str(log), "-o", path],
        ["log", path],
        ["diagnose", path],
        ["lesson", path],
        ["live", "udp://:0", "--no-window", "--record", path],
        [path],
    ):
        assert main(arguments) == 1
        assert capsys.readouterr().err.count("\n") == 1


def test_a_name_of_the_greatest_length_is_written(tmp_path):
    save(path := tmp_path / ("n" * 255), b"data")
    assert path.read_bytes() == b"data"


@pytest.mark.parametrize("arguments", [["forms"], ["--help"]])
def test_a_full_standard_output_is_one_line(arguments):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = run(*arguments, stdout=full)
    assert done.returncode == 1
    assert done.stderr == b"rotviz: Cannot write to standard output: No space left on device.\n"


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_console_gets_plain_signs(log, encoding):
    assert b"0.600000 -0.800000" in run("log", log, PYTHONIOENCODING=encoding).stdout
    for arguments in (["forms"], ["convert", "yaw=30 pitch=-90 roll=10"]):
        assert not {*b"?\\"} & {*run(*arguments, PYTHONIOENCODING=encoding).stdout}


@pytest.mark.parametrize("platform", ["", "wayland"])
def test_a_stale_wayland_display_is_one_line(tmp_path, platform):
    done = run(DISPLAY="", QT_QPA_PLATFORM=platform, WAYLAND_DISPLAY="gone", XDG_RUNTIME_DIR=str(tmp_path))
    assert (done.returncode, done.stderr.count(b"\n"), b"gone does not answer" in done.stderr) == (1, 1, True)
