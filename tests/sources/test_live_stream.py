"""Over real loopback sockets and pseudo-terminals."""

import os
import socket
import time
from pathlib import Path

import pytest

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import FORMS
from rotviz.formats.logs import LogOptions, open_log
from rotviz.sources.live import Stream
from rotviz.sources.live import stream as stream_module

LINE = b"qw=0.6 qx=0.8 qy=0 qz=0"


def until(stream, condition):
    deadline = time.monotonic() + 10
    while not condition(snapshot := stream.snapshot()):
        assert time.monotonic() < deadline, snapshot
        time.sleep(0.005)
    return snapshot


@pytest.fixture
def started():
    streams = []

    def start(*arguments, **options):
        streams.append(Stream(*arguments, **options))
        streams[-1].start()
        return streams[-1]

    yield start
    for stream in streams:
        stream.stop()


def send(stream, *datagrams):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for datagram in datagrams:
            sender.sendto(datagram, ("127.0.0.1", int(stream.title.rpartition(":")[2])))


def test_udp_binds_to_loopback_and_a_recording_is_whole_at_any_moment(started, tmp_path):
    stream = started("udp://:0")
    assert stream.title.startswith("udp://127.0.0.1:")
    send(stream, LINE, b"\xff\xfe noise")
    until(stream, lambda now: (now.good, now.bad) == (1, 1))
    stream.start_recording(tmp_path / "out.csv")
    send(stream, LINE + b"\n" + LINE, LINE)
    assert until(stream, lambda now: now.recorded == 3).sample.values == (0.6, 0.8, 0, 0)
    assert open_log(tmp_path / "out.csv").tracks[0].values.tolist() == [[0.6, 0.8, 0, 0]] * 3


def test_history_is_bounded_and_the_count_is_exact(started, monkeypatch):
    monkeypatch.setattr(stream_module, "HISTORY_SAMPLES", 100)
    stream = started("udp://127.0.0.1:0", LogOptions(form=FORMS["rotvec:deg"]), count=250)
    send(stream, b"".join(b"0 0 %d\n" % angle for angle in range(300)))
    assert until(stream, lambda now: now.is_finished).good == 250
    assert stream.history().values[:, 2].tolist() == list(range(150, 250))
    assert "the latest 100 of 250 samples" in stream.history().left_out
    assert len(stream.history(10)) == 10


def test_stopping_records_the_samples_that_still_waited(started, tmp_path):
    stream = started("udp://:0", record=tmp_path / "out.csv")
    send(stream, b"".join(b"id=%d %s\n" % (number, LINE) for number in range(5)) + b"noise")
    until(stream, lambda now: now.bad)
    stream.stop()
    assert len(open_log(tmp_path / "out.csv").tracks[0]) == 5


def test_the_answer_to_the_question_releases_the_held_lines(started):
    stream = started("udp://:0")
    send(stream, b"0.6 0.8 0 0\n" * 5)
    until(stream, lambda now: now.question)
    stream.answer(LogOptions(form=FORMS["quat:xyzw"]))
    assert (stream.snapshot().good, stream.snapshot().question) == (5, None)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_stops_the_recording_but_not_the_stream(started):
    stream = started("udp://:0", record=Path("/dev/full"))
    send(stream, LINE)
    assert until(stream, lambda now: now.recording_fault).is_connected


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_serial_port_reconnects_and_drops_the_line_that_was_cut(started, tmp_path):
    def plug_in():
        board, port = os.openpty()
        link.symlink_to(os.ttyname(port))
        os.close(port)
        return board

    link = tmp_path / "ttyUSB0"
    board, stream = plug_in(), started(f"serial:{link}@9600")
    os.write(board, LINE[:9])
    os.write(board, LINE[9:] + b"\r\n" + LINE[:9])
    until(stream, lambda now: now.good == 1)
    link.unlink()
    os.close(board)
    assert "reconnect" in until(stream, lambda now: not now.is_connected).message
    board = plug_in()
    until(stream, lambda now: now.is_connected)
    os.write(board, LINE + b"\r\n")
    assert until(stream, lambda now: now.good == 2).bad == 0
    os.close(board)


def test_sources_that_cannot_be_opened(started, tmp_path):
    with pytest.raises(NotARotationError, match="Serial ports found"):
        started(f"serial:{tmp_path / 'missing'}")
    with pytest.raises(NotARotationError, match="Cannot open"):
        started(started("udp://:0").title)
    for source in ("COM3", "udp://127.0.0.1:70000", "serial:", "serial:COM3@fast"):
        with pytest.raises(ValueError, match="is no source"):
            Stream(source)
