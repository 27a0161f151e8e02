"""One step of a lesson: its text, its task, and the way on."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from rotviz.core.errors import NotARotationError
from rotviz.formats.expression import evaluate
from rotviz.formats.prose import escape_dollars, reflow
from rotviz.model.state import State
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import button, column, container, row, scroll_area, set_name, show_or_hide
from rotviz.widgets.prose_label import ProseLabel
from rotviz.widgets.readout import Readout
from rotviz.widgets.text_field import TextField
from rotviz.widgets.theme import restyle
from rotviz.workspaces.learn.model.progress import LearnView, LessonProgress, Standing
from rotviz.workspaces.learn.model.schema import Predict, Reach, Solve
from rotviz.workspaces.learn.model.tasks import describe_means
from rotviz.workspaces.learn.panel.axes_note import AxesNote
from rotviz.workspaces.learn.panel.exercise_box import ExerciseBox
from rotviz.workspaces.learn.panel.options import OptionList
from rotviz.workspaces.learn.panel.tutor import Tutor


class StepPage(Panel):
    def __init__(self, store: Store, tutor: Tutor) -> None:
        super().__init__(store)
        self._tutor = tutor
        self._shown: object = None
        self._title = Readout("title")
        self._count = set_name(Readout(), "lesson.count")
        self._text, self._prompt, self._feedback = (
            set_name(ProseLabel(), f"lesson.{name}") for name in ("text", "prompt", "feedback")
        )
        self._axes = AxesNote("lesson.axes", "Start over to go back.")
        self._prompt.setProperty("strong", True)
        self._options = OptionList("lesson", tutor.choose)
        self._number = set_name(TextField(placeholderText="Your answer"), "lesson.number", "Your answer")
        self._number.returnPressed.connect(self._check_number)
        self._entry = container(row(self._number, button("Check", self._check_number, name="lesson.check")))
        self._exercise = ExerciseBox(self._check_answer)
        self._hint = button("Hint", tutor.hint, name="lesson.hint")
        self._show = button("Show me", tutor.show_answer, name="lesson.show")
        self._help = container(row(self._hint, self._show, spacing=4))
        self._back = button("Back", partial(tutor.go, -1), name="lesson.back")
        self._next = button("Next", partial(tutor.go, 1), name="lesson.next")
        self._finish = button("Finish", tutor.finish, name="lesson.finish")
        self._again = button("Start over", partial(tutor.go, 0), "Start this step again", name="lesson.again")
        close = button("", tutor.leave, "Back to the list", name="lesson.leave", kind="quiet", glyph="close")
        self._present = button(
            "Present",
            lambda: store.set_view(presenting=not store.state.view.presenting),
            "Full screen, large type",
            name="lesson.present",
            kind="link",
        )
        self._scroll = scroll_area(
            column(
                self._axes,
                self._text,
                self._prompt,
                self._options,
                self._entry,
                self._exercise,
                self._help,
                self._feedback,
                None,
                spacing=7,
            )
        )
        self._scroll.setViewportMargins(0, 4, 0, 0)
        layout = column(
            row(self._title, close),
            row(self._count, self._present),
            self._scroll,
            row(self._back, self._again, self._next, self._finish, spacing=4),
            spacing=4,
        )
        self.as_card(layout)

    def show_state(self, state: State) -> None:
        progress = state.view[LearnView].progress
        if not progress or progress.lesson.is_homework:
            return
        self._axes.show_step(progress, state.notation)
        if self._shown == (progress, state.view.presenting):
            return
        self._shown = (progress, state.view.presenting)
        focused = self.window().focusWidget() or self.window()
        step, count = progress.step, len(progress.lesson.steps)
        task, last = step.task, progress.index == count - 1 and not progress.topics
        exercise = progress.exercise
        self._title.show_text(progress.lesson.title)
        self._count.show_text(_describe_practice(progress) or f"{progress.index + 1} of {count}")
        self._present.setText("Stop presenting" if state.view.presenting else "Present")
        show_or_hide(self._text, reflow(step.text))
        self._prompt.setText(reflow(progress.prompt))
        self._exercise.show_exercise(exercise, is_done=progress.is_done, large=state.view.presenting)
        self._prompt.setVisible(task is not None)
        self._options.show_options(progress.options)
        if progress.standing is Standing.OPEN and not progress.hinted:
            self._number.clear()
            self._scroll.verticalScrollBar().setValue(0)
        self._entry.setVisible(isinstance(task, Predict) and not progress.is_done)
        self._help.setVisible(not progress.is_done)
        self._hint.setVisible(bool(progress.hint))
        self._show.setVisible(progress.can_show)
        self._say(*_write_feedback(progress))
        self._back.setEnabled(progress.index > 0)
        for each in (self._back, self._again):
            each.setVisible(not progress.topics)
        self._next.setText("Another" if progress.topics else "Next")
        self._next.setVisible(not last)
        self._finish.setVisible(last)
        # An answer that is typed straight away must not end in an Enter on Next.
        field = self._exercise.field if exercise else self._number
        is_typed = isinstance(task, Predict | Solve) and not progress.is_done
        self.setFocusProxy(field if is_typed else self._finish if last else self._next)
        if (
            focused in (self._next, self._finish)
            or (self.isAncestorOf(focused) and (is_typed or progress.is_done))
            or (is_typed and progress.topics)
        ):
            self.setFocus()
        self._options.show_large(state.view.presenting)
        for text in (self._axes, self._text, self._prompt, self._feedback):
            restyle(text, "large", state.view.presenting)

    def _say(self, feedback: str, tone: str) -> None:
        self._feedback.setText(feedback)
        restyle(self._feedback, "tone", tone)
        if feedback:
            QTimer.singleShot(30, self, lambda: self._scroll.ensureWidgetVisible(self._feedback, 0, 0))

    def _check_number(self) -> None:
        self._number.setModified(False)
        self._number.selectAll()
        self._hand_in(lambda: self._tutor.predict(evaluate(self._number.text())))

    def _check_answer(self, text: str) -> None:
        self._hand_in(partial(self._tutor.answer, text))

    def _hand_in(self, mark: Callable[[], None]) -> None:
        try:
            mark()
        except NotARotationError as error:
            self._shown = None
            self._say(escape_dollars(error.message), "problem")


def _describe_practice(progress: LessonProgress) -> str:
    """Give practice's seed, with which the exercise can be set again, and its score so far."""
    if not (progress.topics and isinstance(task := progress.step.task, Solve)):
        return ""
    score = f" · first try {progress.count_right()}/{len(progress.results)}"
    return f"No. {task.seed}" + score * bool(progress.results)


def _write_feedback(progress: LessonProgress) -> tuple[str, str]:
    """Return what to say of the task as it stands, and in which tone."""
    if not (task := progress.step.task):
        return "", ""
    exercise, mark = progress.exercise, progress.mark
    hint = f" Hint: {reflow(progress.hint)}" * progress.hinted
    explanation = reflow(task.explanation) or (exercise.legend if exercise else "")
    answer = ""
    if isinstance(task, Predict):
        answer = f"The answer is {task.spell(task.value)}. "
    match progress.standing:
        case Standing.SOLVED:
            return f"{mark.message if mark else 'Right.'} {answer}{explanation}", "y"
        case Standing.SHOWN:
            return answer + explanation, "y"
        case Standing.WRONG | Standing.OPEN if mark:
            return (reflow(mark.reply) or mark.message) + hint, "lost"
        case Standing.WRONG:
            return f"Not quite. Try again.{hint}", "lost"
        case Standing.STRAYED if isinstance(task, Reach):
            return f"{describe_means(task)} Undo that, or start over.", "lost"
        case _:
            return hint.strip(), "turn"
