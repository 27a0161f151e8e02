"""A lesson on paper, as PDF: the students' sheet, or the teacher's key."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

from PySide6.QtCore import QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from rotviz.formats.prose import escape_dollars, reflow
from rotviz.model.document.schema import member_from_word
from rotviz.model.panels import NUMBERS, Fold, PanelName
from rotviz.model.state import State
from rotviz.scene.painting.vector import paint_scene
from rotviz.scene.projection import Projection
from rotviz.widgets.images import image_url, open_buffer
from rotviz.widgets.prose_label import html_from_prose
from rotviz.widgets.theme import ui_font
from rotviz.workspaces.learn.model.answers import describe_pose
from rotviz.workspaces.learn.model.exercise import Written
from rotviz.workspaces.learn.model.library import Lesson
from rotviz.workspaces.learn.model.progress import LessonProgress, lesson_step_state
from rotviz.workspaces.learn.model.schema import Choose, Predict, Reach, Solve
from rotviz.workspaces.learn.model.tasks import solve_task
from rotviz.workspaces.panel import find_drawing

# Lengths are in pixels of the web, 96 to the inch.
_DPI, _EM, _GAP, _MARGIN_MM = 96, 14, 16, 18
_PICTURE, _DOTS, _WIDEST_FORMULA = (260, 205), 2, 340
_SHRINKING = 1.75  # a scene is laid out larger, so that its labels leave the body in sight
_INK, _GREY, _RULE = "#000000", "#555555", "#bbbbbb"
_ROOM = {Solve: 90, Predict: 50, Reach: 40}  # to work in
_BRACKET = (
    '<td rowspan="3" width="5" style="border-{side}: 1px solid black; '
    'border-top: 1px solid black; border-bottom: 1px solid black"></td>'
)
_POSE_AS = {None: "a pose, in any form", "euler": "Euler angles", "quat": "a quaternion"}
_POSE_AS |= {"axis-angle": "an axis and an angle", "matrix": "a matrix"}
_LINE = "_" * 34


def sheet_bytes(lesson: Lesson, *, is_key: bool) -> bytes:
    buffer = open_buffer()
    writer = QPdfWriter(buffer)
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if is_american else QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)
    writer.setResolution(_DPI)
    writer.setCreator("rotviz")
    writer.setTitle(title := lesson.title + ": key" * is_key)
    steps = (_write_step(LessonProgress(lesson, index), is_key) for index in range(len(lesson.steps)))
    size = QSizeF(writer.width(), writer.height() - 2 * _EM)
    pages = _paginate([_write_head(lesson, title, is_key), *filter(None, steps)], size)
    with QPainter(writer) as painter:
        for number, page in enumerate(pages, start=1):
            if number > 1:
                writer.newPage()
            for document, top, part in page:
                painter.save()
                painter.translate(0, top - part.top())
                document.drawContents(painter, part)
                painter.restore()
                if top:
                    painter.fillRect(QRectF(0, top - _GAP / 2, size.width(), 0.5), QColor(_RULE))
            painter.setFont(ui_font(11))
            painter.setPen(QColor(_GREY))
            foot = QRectF(0, size.height(), size.width(), 2 * _EM)
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            painter.drawText(foot, corner, f"{title} · {number} of {len(pages)}")
    return bytes(buffer.data().data())


def _paginate(blocks: list[str], size: QSizeF) -> list[list[tuple[QTextDocument, float, QRectF]]]:
    """Place each block, and the part of it to draw. Only one that is taller than a page is cut."""
    pages: list[list[tuple[QTextDocument, float, QRectF]]] = [[]]
    top = 0.0
    for block in blocks:
        document = QTextDocument(documentMargin=0, defaultFont=ui_font(_EM), useDesignMetrics=True)
        document.setHtml(f'<body style="color: {_INK}">{block}</body>')
        document.setTextWidth(size.width())
        height, count = document.size().height(), 1
        if height > size.height():
            document.setPageSize(size)
            height, count = size.height(), document.pageCount()
        for part in range(count):
            if top and top + height > size.height():
                pages.append([])
                top = 0
            pages[-1].append((document, top, QRectF(0, part * height, size.width(), height)))
            top += height + _GAP
    return pages


def _write_head(lesson: Lesson, title: str, is_key: bool) -> str:
    varies = any(isinstance(step.task, Solve) and step.task.vary for step in lesson.steps)
    notes = ["Rotations are active and right-handed, and quaternions are Hamilton's."]
    notes += [f"Variant {lesson.variant}."] * varies
    name = f'<p style="margin-top: 18px">Name {_LINE}</p>' * (not is_key)
    return f'<h2>{escape(title)}</h2><p style="color: {_GREY}">{" ".join(notes)}</p>{name}'


def _write_step(progress: LessonProgress, is_key: bool) -> str:
    step, exercise = progress.step, progress.exercise
    if is_key and not step.task:
        return ""
    state = lesson_step_state(progress.scene, progress, State())
    shows_body = bool(step.scene.pose or state.pinned or step.scene.compose)
    has_picture = exercise.is_pictured if exercise else shows_body
    parts = [_write_prose(step.text)]
    if step.scene.pose and not (exercise or _withholds_pose(state)):
        parts.append(f'<p style="color: {_GREY}">The body: {escape(describe_pose(state))}</p>')
    parts += [*_write_question(progress), *(_write_key(progress, state) if is_key else _leave_room(progress))]
    picture = f'<td width="{_PICTURE[0] + 10}" align="right">{_draw(state)}</td>' if has_picture else ""
    number = f'<td width="30"><b>{progress.index + 1}</b></td>'
    return f'<table width="100%" cellspacing="0"><tr>{number}<td>{"".join(parts)}</td>{picture}</tr></table>'


def _withholds_pose(state: State) -> bool:
    """Tell whether the panel in which the pose is given is hidden, or has a number covered."""
    panel = member_from_word(PanelName, state.pose.source.value.replace("rotvec", "axis-angle"))
    return state.view.folds.get(panel) is Fold.HIDDEN or not state.view.covered.isdisjoint(NUMBERS[panel])


def _write_question(progress: LessonProgress) -> Iterator[str]:
    task, exercise = progress.step.task, progress.exercise
    if task:
        yield _write_prose(progress.prompt, "font-weight: 600")
    if exercise and not exercise.is_pictured:
        yield from map(_write_numbers, exercise.givens)
    for number, option in progress.options.items():
        yield _write_prose(f"({number}) {option}", "margin: 3px 0 3px 12px")


def _leave_room(progress: LessonProgress) -> Iterator[str]:
    task, exercise = progress.step.task, progress.exercise
    if isinstance(task, Solve | Predict | Reach):
        unit = {"deg": "in degrees", "rad": "in radians"}.get(getattr(task, "unit", ""))
        how = exercise.how_to_answer if exercise else unit
        if isinstance(task, Reach):
            how = _POSE_AS[task.using]
        request = f"Answer ({escape(how)})" if how else "Answer"
        yield f'<p style="margin-top: {_ROOM[type(task)]}px; color: {_GREY}">{request} {_LINE}</p>'


def _write_key(progress: LessonProgress, state: State) -> Iterator[str]:
    task, exercise = progress.step.task, progress.exercise
    assert task
    if exercise:
        yield f"<p>One right answer ({escape(exercise.how_to_answer)}):</p>"
        yield _write_numbers(exercise.key)
    elif isinstance(task, Choose):
        yield _write_prose(f"Answer: ({task.answer}) {task.options[task.answer - 1]}")
    elif isinstance(task, Predict):
        yield _write_prose(f"Answer: {task.spell(task.value)}, to within {task.spell(task.tolerance)}")
    elif isinstance(task, Reach):
        yield _write_prose(f"One answer: {describe_pose(solve_task(task, state))}")
    notes = [task.explanation or (exercise.hint if exercise else "")]
    notes += [
        f"To {escape_dollars(str(reply.answer)).removesuffix('.0')}: {reply.text}" for reply in task.replies
    ]
    yield from (_write_prose(note, f"color: {_GREY}") for note in notes)


def _write_prose(prose: str, style: str = "") -> str:
    html = html_from_prose(reflow(prose), ui_font(_EM), _INK, 3 * _DOTS, _WIDEST_FORMULA)
    return html and f'<p style="margin: 0 0 8px 0; {style}">{html}</p>'


def _write_numbers(written: Written) -> str:
    if len(written.rows) == 1:
        return f'<p style="margin: 3px 0 3px 12px">{escape(written.name)} = {escape(written.text)}</p>'
    rows = ["".join(f'<td align="center" width="70">{escape(c)}</td>' for c in row) for row in written.rows]
    left, right = (_BRACKET.format(side=side) for side in ("left", "right"))
    rows[0] = f'<td rowspan="3" valign="middle">{escape(written.name)} =&nbsp;</td>{left}{rows[0]}{right}'
    style = "margin: 5px 0 6px 12px; border-collapse: collapse"
    return f'<table style="{style}"><tr>{"</tr><tr>".join(rows)}</tr></table>'


def _draw(state: State) -> str:
    drawing, (width, height) = find_drawing(state), (_SHRINKING * side for side in _PICTURE)
    scene = replace(drawing.compose(state), caption=None, least_text_size=14)
    image = QImage(round(width * _DOTS), round(height * _DOTS), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    projection = Projection(
        state.view.camera, scene.basis, round(width), round(height), drawing.framing(state)
    )
    with QPainter(image) as painter:
        painter.scale(_DOTS, _DOTS)
        paint_scene(painter, scene, projection, transparent=True)
    return f'<img width="{_PICTURE[0]}" height="{_PICTURE[1]}" src="{image_url(image)}">'
