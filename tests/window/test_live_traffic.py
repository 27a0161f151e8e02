"""The Live section, with a synthetic board behind a local server."""

import socket
import sys

import pytest
from senders import Vehicle

from rotviz.sources.live import traffic


@pytest.fixture
def peer(app, monkeypatch):
    monkeypatch.setattr(traffic, "_PATIENCE_SECONDS", 0)
    with socket.create_server(("127.0.0.1", 0)) as server:
        app.click("workspace.sensor")
        app.click("sensor.live.open")
        app.type("live.source", f"tcp://127.0.0.1:{server.getsockname()[1]}")
        server.settimeout(10)
        with server.accept()[0] as accepted:
            yield accepted


def test_what_arrives_is_shown_until_it_is_understood(app, peer, qtbot):
    peer.sendall(b"<b>temp</b>=21.5\n" * 4)
    qtbot.waitUntil(lambda: "68 bytes, 4 lines" in app.text("live.counts"))
    assert app.text("live.excerpt") == "<b>temp</b>=21.5"
    assert "no rotation" in app.text("live.reason")
    vehicle = Vehicle()
    peer.sendall(vehicle.heartbeat())
    qtbot.waitUntil(lambda: "only heartbeats" in app.text("live.reason"))
    peer.sendall(b"".join(map(vehicle.attitude, range(5))))
    qtbot.waitUntil(lambda: "5 in all" in app.text("live.counts"))
    assert (app["live.reason"].isVisible(), app["live.excerpt"].isVisible()) == (False, False)
    assert app.store.state.notation.world == "z-down"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a full backlog to go unanswered")
def test_the_window_runs_on_while_a_server_does_not_answer(app, qtbot):
    app.click("workspace.sensor")
    app.click("sensor.live.open")
    with socket.create_server(("127.0.0.1", 0), backlog=0) as server:
        with socket.create_connection(server.getsockname()):
            app.type("live.source", f"tcp://127.0.0.1:{server.getsockname()[1]}")
            qtbot.waitUntil(lambda: app.text("live.status").startswith("Connecting to"))
            assert not app.state.notice.is_problem
            qtbot.waitUntil(
                lambda: "does not answer. Trying again" in app.text("live.status"), timeout=10_000
            )
            assert app.state.notice.is_problem
            server.accept()[0].close()
        server.settimeout(10)
        with server.accept()[0] as peer:
            peer.sendall(b"qw=0.6 qx=0.8 qy=0 qz=0\n" * 5)
            qtbot.waitUntil(lambda: "5 in all" in app.text("live.counts"))


def test_the_list_of_sources_offers_tcp(app):
    app.click("workspace.sensor")
    app.click("sensor.live.open")
    menu = app["live.ports"].menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if "TCP" in action.text()).trigger()
    assert app.text("live.source").startswith("tcp://")
