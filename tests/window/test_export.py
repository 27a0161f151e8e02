import sys
import weakref

import numpy as np
import pytest
import trimesh
from driver import EULER, MATRIX, QUAT, as_array, share_changed, share_near
from PIL import Image
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest

from rotviz.app.export.dialog import ExportDialog, copy_picture
from rotviz.app.export.options import Choices
from rotviz.model import mesh_file
from rotviz.sources.worker import Worker
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.table import load_plays


def dialog(app, suffix, width=300, height=240):
    opened = ExportDialog(app.window, app.store, app.window.viewport, suffix, Choices())
    opened.open()
    app["export.width"].setValue(width)
    app["export.height"].setValue(height)
    return opened


def test_png_at_a_chosen_size_with_a_transparent_background(either_app, tmp_path):
    opened = dialog(either_app, ".png", 900, 500)
    either_app.click("export.transparent")
    opened.write(tmp_path / "a.png")
    pixels = as_array(QImage(str(tmp_path / "a.png")))
    assert pixels.shape == (500, 900, 4)
    assert pixels[0, 0, 3] == 0
    assert share_near(pixels, LIGHT.y) > 3e-3


def test_svg_and_pdf_are_vectors_and_the_svg_looks_like_the_png(app, tmp_path):
    app.enter(EULER, [30, 90, 10])
    for suffix in (".png", ".svg", ".pdf"):
        opened = dialog(app, suffix, 600, 500)
        opened.write(tmp_path / f"a{suffix}")
        opened.setParent(None)
    assert b"<image" not in (tmp_path / "a.svg").read_bytes()
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert pdf.startswith(b"%PDF")
    assert b"/Subtype /Image" not in pdf
    drawn = QImage(600, 500, QImage.Format.Format_RGB32)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    assert share_changed(as_array(drawn), as_array(QImage(str(tmp_path / "a.png")))) < 0.06


def test_the_preview_is_the_figure_and_follows_the_choices(app, qtbot, tmp_path):
    app.enter(EULER, [30, 40, 10])
    opened = dialog(app, ".png", 800, 600)
    preview = app["export.preview"]
    qtbot.waitUntil(lambda: not preview.pixmap().isNull())
    assert not app["export.plots"].isEnabled()
    assert not app["export.formula"].isEnabled()
    bare = as_array(preview.pixmap().toImage())
    app.click("export.matrix")
    qtbot.waitUntil(lambda: share_changed(bare, as_array(preview.pixmap().toImage())) > 0.02)
    shown = preview.pixmap().toImage()
    opened.write(tmp_path / "a.png")
    saved = QImage(str(tmp_path / "a.png")).scaled(
        shown.size(), mode=Qt.TransformationMode.SmoothTransformation
    )
    assert share_changed(as_array(shown), as_array(saved)) < 0.002


def test_the_formula_and_the_numbers_are_vectors_in_either_theme(app, tmp_path):
    app.enter(EULER, [30, 40, 10])
    app.store.open_workspace("explain")
    app.store.set_view(dark=True)
    for suffix in (".svg", ".pdf"):
        opened = dialog(app, suffix, 900, 750)
        for inset in ("formula", "euler", "quat", "axis-angle", "matrix"):
            app.click(f"export.{inset}")
        opened.write(tmp_path / f"a{suffix}")
        opened.setParent(None)
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert all(f">{app.text(name)}<" in svg for name in (*QUAT, *MATRIX))
    assert all(words in svg for words in (">40.00°<", "intrinsic ZYX", "Euler angles → Matrix"))
    assert "<image" not in svg
    assert '"#010203"' not in svg
    assert b"/Subtype /Image" not in (tmp_path / "a.pdf").read_bytes()


def test_a_gif_can_hold_the_plots_with_a_moving_cursor(app, tmp_path):
    app.store.open_workspace("interpolate")
    app.player.start(load_plays()["interpolation"](app.state), running=False)
    opened = dialog(app, ".gif", 400, 320)
    app.click("export.plots")
    opened.write(tmp_path / "a.gif")
    app.window.viewport.findChild(Worker).wait()
    with Image.open(tmp_path / "a.gif") as gif:
        first = np.asarray(gif.convert("RGB"), int)[-40:]
        gif.seek(gif.n_frames // 2)
        assert 0 < share_changed(first, np.asarray(gif.convert("RGB"), int)[-40:]) < 0.05
    assert share_near(first, LIGHT.turn, 70) > 0


def test_a_gif_of_the_animation_on_show(app, tmp_path):
    app.click("gimbal.rates.open")
    app.click("rates.try")
    dialog(app, ".gif").write(tmp_path / "a.gif")
    app.window.viewport.findChild(Worker).wait()
    with Image.open(tmp_path / "a.gif") as gif:
        assert (gif.size, gif.n_frames > 25) == ((300, 240), True)


def test_cancelling_or_failing_leaves_an_existing_file_alone(app, tmp_path):
    (tmp_path / "a.gif").write_text("precious")
    opened = dialog(app, ".gif")
    opened.write(tmp_path / "missing" / "a.png")
    assert "Cannot write" in app.text("export.remark")
    QTimer.singleShot(0, app["export.cancel"].click)
    opened.write(tmp_path / "a.gif")
    app.window.viewport.findChild(Worker).wait()
    assert (tmp_path / "a.gif").read_text() == "precious"
    assert "cancelled" in app.text("status")


def test_copying_the_picture(app):
    copy_picture(app.store, app.window.viewport)
    assert share_near(as_array(QGuiApplication.clipboard().image()), LIGHT.x) > 3e-3


@pytest.mark.parametrize("suffix", mesh_file.SUFFIXES)
def test_a_model_of_any_size_and_place_becomes_the_body(app, tmp_path, suffix):
    trimesh.creation.box((400, 200, 100)).apply_translation((5000, 0, -300)).export(tmp_path / f"box{suffix}")
    before = app.pixels()
    app.window.paste_controller.open_file(tmp_path / f"box{suffix}")
    app.click("model.close")
    vertices = app.state.view.body.vertices
    assert np.linalg.norm(vertices, axis=1) == pytest.approx(1)
    assert share_changed(before, app.pixels()) > 0.02


def test_a_fine_model_is_simplified_for_qpainter_only(either_app, tmp_path):
    trimesh.creation.icosphere(5).export(tmp_path / "ball.stl")
    either_app.window.paste_controller.open_file(tmp_path / "ball.stl")
    mesh = either_app.window.viewport.stage.body.pieces[0].mesh
    assert len(mesh.stand_in.faces) <= 6000 < len(mesh.faces)
    assert share_near(either_app.pixels(), LIGHT.hull) > 0.05


def test_only_the_model_on_show_stays_in_memory(either_app, tmp_path):
    trimesh.creation.box().export(tmp_path / "box.stl")
    opened = []
    for yaw in "123":
        either_app.window.open_file(tmp_path / "box.stl")
        either_app.type("euler.0", yaw)
        either_app.pixels()
        body = either_app.window.viewport.stage.body
        opened.append(list(map(weakref.ref, (either_app.state.view.body, body.pieces[0].mesh, body.outline))))
    assert [[each() is not None for each in parts] for parts in opened] == [[False] * 3] * 2 + [[True] * 3]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("empty.stl", b"", "no surfaces"),
        ("noise.glb", b"glTF" + bytes(range(200)), "damaged"),
        ("cut.ply", b"ply\nformat binary_little_endian 1.0\nelement vertex 900\n", "damaged"),
        ("nan.obj", b"v 0 0 nan\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "not finite"),
        ("line.obj", b"v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n", "no area"),
        ("many.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\n" + b"f 1 2 3\n" * 11, "the limit is 10"),
        ("huge.stl", bytes(2000), "the limit is"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_or_oversized_model_gets_a_message(tmp_path, monkeypatch, name, content, words):
    monkeypatch.setattr(mesh_file, "MAX_TRIANGLES", 10)
    monkeypatch.setattr(mesh_file, "MAX_BYTES", 1000)
    (tmp_path / name).write_bytes(content)
    with pytest.raises(mesh_file.MeshError, match=words):
        mesh_file.load_mesh(tmp_path / name)


def test_a_missing_extra_is_named_with_its_command(app, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "trimesh", None)
    (tmp_path / "a.stl").touch()
    app.window.paste_controller.open_file(tmp_path / "a.stl")
    assert "pip install" in app.text("status")
    assert app.state.view.body == "aircraft"


def test_the_next_figure_starts_from_the_last_ones_choices(app, tmp_path):
    def press_ctrl_e():
        app.key("viewport", Qt.Key.Key_E, Qt.KeyboardModifier.ControlModifier)
        return app["export"]

    opened = press_ctrl_e()
    app.pick("export.format", "SVG drawing")
    app["export.width"].setValue(320)
    app.click("export.matrix")
    app.click("export.transparent")
    opened.write(tmp_path / "a.svg")
    opened.setParent(None)
    app.window.activateWindow()
    QTest.qWaitForWindowActive(app.window)
    opened = press_ctrl_e()
    assert app["export.format"].value == ".svg"
    opened.write(tmp_path / "b.svg")
    assert (tmp_path / "b.svg").read_bytes() == (tmp_path / "a.svg").read_bytes()
