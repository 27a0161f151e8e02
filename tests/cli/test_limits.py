"""Past each stated limit, and on a full disk, in a process whose memory and processor time are capped."""

import os
import subprocess
import sys

import pytest

from rotviz.formats import limits
from rotviz.formats.logs import sample_logs

resource = pytest.importorskip("resource", reason="Windows cannot cap a process this way")

MEMORY_BYTES, CPU_SECONDS = 2_000_000_000, 20
QUAT = ["1", "0", "0", "0", "--from", "quat:wxyz"]


def capped(*arguments, stdin=subprocess.DEVNULL, file_bytes=None):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        if file_bytes:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))

    command = [sys.executable, "-m", "rotviz", *map(str, arguments)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(
        command, stdin=stdin, capture_output=True, encoding="utf-8", preexec_fn=cap, env=environment
    )


def assert_refused(done, words):
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr[-500:]
    assert words in done.stderr


def sparse(path, size):
    with path.open("wb") as file:
        file.truncate(size)
    return path


def test_endless_text_and_deep_nesting():
    with open("/dev/zero") as endless:  # noqa: PTH123
        assert_refused(capped("convert", "-", stdin=endless), "100,000")
    assert_refused(capped("convert", "(" * 5000), "50")


def test_logs_that_are_too_large_too_long_or_too_wide(tmp_path):
    assert_refused(capped("log", sparse(tmp_path / "huge.csv", limits.MAX_FILE_BYTES + 1)), "bytes")
    (tmp_path / "long.csv").write_text("1" * 30_000_000)
    assert_refused(capped("log", tmp_path / "long.csv"), "line")
    (tmp_path / "wide.csv").write_text(("1," * (limits.MAX_COLUMNS + 1) + "1\n") * 5)
    assert_refused(capped("log", tmp_path / "wide.csv"), "columns")


def test_a_huge_lesson_and_a_huge_picture(tmp_path):
    assert_refused(capped("lesson", sparse(tmp_path / "huge.toml", 10**10)), "1 MB")
    assert_refused(capped("render", *QUAT, "-o", tmp_path / "a.png", "--size", "90000x90000"), "8000")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [("a.svg", ["render", *QUAT]), ("a.csv", ["log", sample_logs()[0].path, "--to", "matrix"])],
)
def test_a_full_disk_leaves_the_old_file_whole(tmp_path, name, arguments):
    (tmp_path / name).write_text("precious")
    assert_refused(capped(*arguments, "-o", tmp_path / name, file_bytes=5000), "Cannot write")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "precious")]
