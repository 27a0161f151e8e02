"""Folding, hiding and covering; dividers; and what presenting shows."""

import json

import pytest
from driver import EULER, MATRIX, QUAT, zyx
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QLineEdit, QScrollArea

from rotviz import Rotation
from rotviz.formats.forms import Kind
from rotviz.formats.logs import sample_logs
from rotviz.model.panels import Fold, PanelName
from rotviz.panels.panel import Panel
from rotviz.panels.timeline import Timeline
from rotviz.sources.settings_file import open_settings
from rotviz.widgets.accordion import Accordion
from rotviz.workspaces.explain.model.state import ExplainView
from rotviz.workspaces.learn.model.library import built_in_lessons
from rotviz.workspaces.panel import find_drawing

Key, SHIFT, CTRL = Qt.Key, Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
EDITORS = ["euler", "quat", "axis", "matrix"]
LESSON = """version = 2
title = "Mine"
[[steps]]
text = "What is w?"
[steps.scene]
pose = "axis-angle:deg 0 0 1 120"
panels = { quat = "open", axis-angle = "line" }
cover = ["quat.w"]
[[steps]]
text = "And now?"
"""


def shown(app):
    return [name for name in EDITORS if app[name].isVisible()]


def share(app, name):
    assert app.clipped() == []
    return app[name].width() * app[name].height() / (app.window.width() * app.window.height())


def choose(app, title):
    next(action for action in app.window.findChildren(QAction) if action.text() == title).trigger()


@pytest.fixture
def projector(app, monkeypatch):
    monkeypatch.setattr(app.window, "setWindowState", lambda _: None)  # the size stands in for the screen's
    app.key("viewport", Key.Key_F5)
    return app


def test_a_folded_editor_is_one_line_that_follows_the_rotation(app):
    for name in EDITORS:
        app.click(f"{name}.fold")
    app.click("pose.turn.z+90")
    assert app.clipped() == []
    assert [app.text(f"{name}.line") for name in EDITORS] == [
        "int. ZYX z 90.0° y 0.0° x 0.0°",
        "w 0.707 x 0.000 y 0.000 z 0.707",
        "90.0° x 0.000 y 0.000 z 1.000",
        "0.000 −1.000 0.000 1.000 0.000 0.000 0.000 0.000 1.000",
    ]
    assert max(app[name].height() for name in EDITORS[:3]) < 2 * app["paste"].height()
    assert app["matrix"].height() < 3 * app["paste"].height()


def test_keys_fold_and_hide_even_from_a_field_and_the_view_takes_the_room(app):
    before = share(app, "viewport")
    app.key("quat.w", Key.Key_F7, SHIFT)
    assert (app["quat.w"].isVisible(), app.window.focusWidget()) == (False, app["quat.fold"])
    app.click("euler.hide")
    for key in (Key.Key_F7, Key.Key_F8, Key.Key_F9):
        app.key("viewport", key)
    assert shown(app) == []
    assert share(app, "viewport") > 1.5 * before
    app.key("viewport", Key.Key_K, CTRL)
    app["euler.convention"].hidePopup()
    assert shown(app) == ["euler"]


def test_each_workspace_keeps_its_folds_and_dividers_for_the_next_run_until_reset(open_app):
    app = open_app()
    usual = app.window.sidebar.width()
    app.click("matrix.hide")
    app.drag("divider.1", (3, 50), (63, 50))
    app.key("divider.1", Key.Key_Left)
    for each in (app, later := open_app()):
        assert each.clipped() == []
        assert (shown(each), each.window.sidebar.width()) == (EDITORS[:3], usual + 44)
        each.click("workspace.compose")
        assert (shown(each), each.window.sidebar.width()) == (EDITORS, usual)
    later.click("workspace.gimbal")
    choose(later, "&Reset this arrangement")
    for each in (later, open_app()):
        assert each.clipped() == []
        assert (shown(each), each.window.sidebar.width()) == (EDITORS, usual)


@pytest.mark.parametrize("value", ["wide", "nan 1 1", "-5 30 0.3", "1 2 3 4", "20 30 7"])
def test_damaged_settings_give_the_first_arrangement(open_app, value):
    settings = open_settings()
    for key in ("dividers/gimbal", "panels/gimbal/euler", "panels/gimbal/nothing"):
        settings.setValue(key, value)
    settings.sync()
    app = open_app()
    assert shown(app) == EDITORS
    assert share(app, "viewport") > 0.41


def test_a_logs_plots_span_the_window_and_the_editors_are_a_line_each(app, qtbot):
    app.window.open_file(sample_logs()[0].path)
    qtbot.waitUntil(lambda: app.state.playback is not None)
    app.window.resize(1366, 720)
    assert share(app, "plots") > 0.3
    assert share(app, "viewport") > 0.33
    assert app.scrolling() == []
    assert app.window.centre.band.width() > 0.98 * app.window.width()
    assert all(app[f"{name}.line"].isVisible() for name in EDITORS)
    assert not app["sensor.diagnose.open"].visibleRegion().isEmpty()
    height = app["plots"].height()
    app.key("band.divider.1", Key.Key_Up)
    assert app.clipped() == []
    assert app["plots"].height() == height + 16
    app.key("band.divider.1", Key.Key_Down)
    assert app.clipped() == []
    assert app["plots"].height() == height
    app.drag("divider.2", (3, 50), (900, 50))
    assert app.clipped() == []
    assert app["matrix.line"].width() > 140
    app.click("euler.line")
    assert app["euler.0"].isVisible()


def test_the_divider_beside_the_plots_moves_and_is_remembered(open_app, qtbot):
    def open_preview(app):
        app.window.open_file(sample_logs()[0].path)
        qtbot.waitUntil(lambda: app.state.playback is not None)
        app.click("log.preview")
        assert app.clipped() == []
        return app["plots"].width()

    usual = open_preview(app := open_app())
    app.drag("verdict.divider.1", (3, 50), (-97, 50))
    assert app.clipped() == []
    assert app["plots"].width() == usual - 100
    assert open_preview(open_app()) == pytest.approx(usual - 100, abs=1)


def test_a_presented_formula_stands_beside_the_view_even_alone(projector):
    app = projector
    app.store.open_workspace("interpolate")
    app.key("viewport", Key.Key_F4)
    app.click("interpolate.euler")
    assert share(app, "viewport") > 0.6
    assert app["demo.plots"].isVisible()
    app.store.open_workspace("explain")
    for _ in range(2):
        assert share(app, "viewport") > 0.5
        assert app["explain.board"].visibleRegion().boundingRect().width() > 500
        app.key("viewport", Key.Key_F6)
    app.key("viewport", Key.Key_F4)
    assert share(app, "viewport") > 0.6


def test_the_controls_have_room_above_four_presented_editors(projector):
    for key in (Key.Key_F7, Key.Key_F8, Key.Key_F9, Key.Key_F3):
        projector.key("viewport", key)
    projector.clipped()
    assert projector.window.sidebar.height() > 150


def test_a_presented_section_keeps_its_first_lines_in_a_short_column(projector):
    for key in (Key.Key_F9, Key.Key_F3):
        projector.key("viewport", key)
    (section,) = (
        each for each in projector.window.findChild(Accordion).findChildren(QScrollArea) if each.isVisible()
    )
    assert section.height() >= 3 * section.fontMetrics().lineSpacing()


def test_a_scenes_folds_give_way_to_what_was_chosen_for_presenting(projector):
    projector.key("viewport", Key.Key_F7)
    projector.store.set_view(folds={PanelName.QUAT: Fold.HIDDEN})
    assert shown(projector) == ["euler", "quat"]


def test_at_a_half_turn_the_mrp_has_the_sign_of_the_axis(app):
    app.store.edit("Turn", app.state.pose.with_axis_angle((-0.6, -0.8, 0), 180))
    app.click("axis.details")
    assert [app.text(name) for name in ("mrp.x", "mrp.y", "gibbs.x")] == ["−0.6000", "−0.8000", "−∞"]


def test_presenting_shows_only_the_chosen_panels_and_leaves_the_usual_ones_alone(projector):
    app = projector
    assert (shown(app), app.window.sidebar.height()) == (["euler"], 0)
    assert share(app, "viewport") > 0.6
    app.key("viewport", Key.Key_F6)
    assert share(app, "viewport") > 0.9
    app.key("viewport", Key.Key_F3)
    app.key("viewport", Key.Key_F9)
    assert share(app, "viewport") > 0.6
    assert shown(app) == ["matrix"]
    assert not app["gimbal.status"].visibleRegion().isEmpty()
    app.key("viewport", Key.Key_Escape)
    assert shown(app) == EDITORS
    assert share(app, "viewport") > 0.41


@pytest.mark.parametrize("lesson", built_in_lessons().values(), ids=built_in_lessons())
def test_a_presented_lesson_leaves_the_view_most_of_the_window(projector, lesson):
    for index in range(len(lesson.steps)):
        projector.lessons.open(lesson, index)
        assert projector.clipped() == []
        window = projector.window
        stage = projector["viewport"], projector["second-view"], window.findChild(Timeline)
        area = sum(each.width() * each.height() for each in stage if each.isVisible())
        assert area > 0.5 * window.width() * window.height(), index


@pytest.mark.parametrize("name", ["half-angle", "multiplying", "shape-of-rotations", "platform"])
def test_a_presented_question_shows_all_its_options_beside_a_picture(projector, name):
    lesson = built_in_lessons()[name]
    for index, step in enumerate(lesson.steps):
        if options := getattr(step.task, "options", ()):
            projector.lessons.open(lesson, index)
            assert projector.clipped() == []
            last = projector[f"lesson.option.{len(options)}"]
            assert last.visibleRegion().boundingRect().height() == last.height(), index


def test_a_covered_number_is_given_away_nowhere_in_its_editor_until_it_is_clicked(app):
    app.enter(EULER, [30, 20, 10])
    app.click("euler.details")
    app.key("euler.1", Key.Key_B, CTRL)
    app.type("euler.1", "5", enter=False)
    assert [app.text(name) for name in EULER] == ["30.00", "?", "10.00"]
    assert "160" not in app.text("euler.note")
    app.click("euler.fold")
    assert app.text("euler.line") == "int. ZYX z 30.0° y ? x 10.0°"
    app.click("euler.fold")
    app.click("euler.1")
    assert app.text("euler.1") == "20.00"
    app.key("euler.2", Key.Key_B, CTRL)
    app.click("euler.fold")
    app.clipped()
    app.drag("euler.line", (app["euler.line"].width() - 5, 10))
    assert app.text("euler.line") == "int. ZYX z 30.0° y 20.0° x 10.0°"


def view_texts(app):
    scene = find_drawing(app.state).compose(app.state)
    return [each.text for each in scene.labels] + list(vars(scene.caption).values() if scene.caption else [])


def test_a_covered_angle_is_given_away_by_no_slider_label_or_gauge(app):
    def show_pitch(pitch):
        app.store.edit("Turn", app.state.pose.with_rotation(Rotation.from_scipy(zyx(30, pitch, 10))))
        return app["euler.slider.1"].grab().toImage(), app["gimbal.gap"].parentWidget().grab().toImage()

    app.key("euler.1", Key.Key_B, CTRL)
    assert show_pitch(15) == show_pitch(77)
    assert {"yaw 30°", "pitch ?°", "?° apart", "The yaw and roll axes are ?° apart"} <= set(view_texts(app))
    app.click("gimbal.rates.open")
    assert (app.text("rates.0"), app.text("rates.determinant")) == ("?", "|det J| = |cos pitch| = ?")
    app.click("gimbal.gap")
    assert (app.text("gimbal.gap"), app.text("euler.1")) == ("13°", "77.00")


def test_a_readout_is_covered_from_its_menu_and_no_cover_follows_into_another_workspace(app):
    app.key("quat.w", Key.Key_B, CTRL)
    gap = app["gimbal.gap"]
    QApplication.sendEvent(
        gap.parentWidget(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, gap.pos(), gap.pos())
    )
    choose(app, "Cover until clicked")
    QApplication.activePopupWidget().close()
    assert (app.text("gimbal.gap"), app.text("euler.1")) == ("?°", "0.00")
    app.click("workspace.compose")
    assert app.state.view.covered == set()


@pytest.mark.parametrize(
    ("number", "source", "target", "is_covered"),
    [
        ("matrix.00", Kind.EULER, Kind.MATRIX, True),
        ("euler.0", Kind.EULER, Kind.MATRIX, True),
        ("quat.w", Kind.EULER, Kind.AXIS_ANGLE, True),
        ("quat.w", Kind.EULER, Kind.MATRIX, False),
    ],
)
def test_a_formula_is_covered_with_any_number_that_it_passes_through(app, number, source, target, is_covered):
    app.click("workspace.explain")
    app.store.set_view(ExplainView(source, target))
    app.key(number, Key.Key_B, CTRL)
    pictures = []
    for yaw in (30, 40):
        app.store.edit("Turn", app.state.pose.with_rotation(Rotation.from_scipy(zyx(yaw, 20, 10))))
        app.clipped()
        pictures.append(app["explain.derivation"].grab().toImage())
    assert (pictures[0] == pictures[1]) == is_covered
    app.click("explain.board")
    assert (app.text(number) != "?") == is_covered


def test_one_key_covers_every_number_and_enter_uncovers_one(app):
    app.key("viewport", Key.Key_B, CTRL | SHIFT)
    assert {app.text(name) for name in EULER + QUAT + MATRIX} == {"?"}
    app.key("quat.w", Key.Key_Return)
    assert [app.text(name) for name in QUAT] == ["1.0000", "?", "?", "?"]


def test_a_lessons_step_chooses_panels_and_covers_for_itself_alone(projector, tmp_path):
    app = projector
    (tmp_path / "mine.toml").write_text(LESSON)
    app.window.open_file(tmp_path / "mine.toml")
    assert (shown(app), app.text("quat.w"), app["axis.line"].isVisible()) == (["quat", "axis"], "?", True)
    app.click("axis.fold")
    assert app["axis.angle"].isVisible()
    app.key("viewport", Key.Key_Escape)
    app.click("lesson.next")
    assert (app.text("quat.w"), app["axis.angle"].isVisible()) == ("1.0000", True)


@pytest.mark.parametrize(
    ("right", "wrong", "advice"),
    [
        ("quat.w", "quat.v", "quat.w, quat.x"),
        ('"line"', '"shut"', "hidden, line"),
        ("angle =", "turn =", "axis-angle"),
    ],
)
def test_a_misspelt_panel_or_number_is_refused_with_the_right_words(app, tmp_path, right, wrong, advice):
    (tmp_path / "mine.toml").write_text(LESSON.replace(right, wrong))
    app.window.open_file(tmp_path / "mine.toml")
    assert app.state.notice.is_problem
    assert advice in app.text("status")


def test_a_scene_carries_its_panels_and_covers(app, tmp_path):
    app.click("axis.hide")
    app.key("quat.w", Key.Key_B, CTRL)
    app.window.documents.write(path := tmp_path / "class.rotviz")
    scene = json.loads(path.read_text())["scene"]
    assert (scene["panels"], scene["cover"]) == ({"axis-angle": "hidden"}, ["quat.w"])
    choose(app, "&Reset this arrangement")
    app.click("quat.w")
    app.window.open_file(path)
    assert (shown(app), app.text("quat.w")) == (["euler", "quat", "matrix"], "?")


@pytest.mark.parametrize(("entry", "term"), [("Short &guide", "Learn"), ("Gl&ossary", "Gimbal lock")])
def test_help_has_a_guide_and_a_glossary_that_fit_a_small_screen(app, entry, term):
    choose(app, entry)
    sheet = app.window.findChild(QDialog)
    assert term in [each.text() for each in sheet.findChildren(QLabel)]
    assert sheet.height() < 700
    sheet.close()


def test_help_leads_to_the_lessons(app):
    choose(app, "&Learn with the lessons")
    assert (app.text("workspace.lessons"), app["lessons.frames"].isVisible()) == ("Learn", True)


def test_an_error_while_a_panel_is_shown_is_reported_and_does_not_crash(app, qtbot):
    class Faulty(Panel):
        def show_state(self, state):
            _first, *_rest = ()

    panel = Faulty(app.window.store)
    qtbot.addWidget(panel)
    with qtbot.captureExceptions() as errors:
        panel.show()
    assert [kind for kind, *_ in errors] == [ValueError]


def test_presenting_from_the_paste_field_leaves_no_number_ready_to_be_typed_over(app):
    app.key("paste", Key.Key_F5)
    assert not isinstance(app.window.focusWidget(), QLineEdit)
