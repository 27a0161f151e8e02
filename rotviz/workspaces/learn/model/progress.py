"""Where a student is in a lesson, and the scene and task of that step."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import pairwise
from pathlib import Path

from rotviz.formats.forms import Kind
from rotviz.formats.worlds import WORLDS
from rotviz.model.animation import Figure
from rotviz.model.document.schema import LessonMark, member_from_word
from rotviz.model.notation import Notation
from rotviz.model.panels import NUMBERS, Fold, Folds, PanelName, numbers_from_words
from rotviz.model.parts import ViewPart
from rotviz.model.pointing import find_lit_editors
from rotviz.model.state import Guide, State, View
from rotviz.workspaces.learn.model.exercise import Exercise
from rotviz.workspaces.learn.model.exercise_scenes import (
    draw_exercise,
    make_question_scene,
    make_solution_scene,
)
from rotviz.workspaces.learn.model.library import Lesson, built_in_lessons
from rotviz.workspaces.learn.model.marking import Mark
from rotviz.workspaces.learn.model.schema import Choose, Reach, Solve, Step, StepScene
from rotviz.workspaces.learn.model.tasks import read_target
from rotviz.workspaces.learn.model.topics import TOPICS, make_exercise
from rotviz.workspaces.scenes import folds_from_record, state_from_record


class Standing(Enum):
    OPEN = auto()
    WRONG = auto()
    STRAYED = auto()  # the pose was changed by other means than the task allows
    SOLVED = auto()
    SHOWN = auto()


@dataclass(frozen=True)
class Result:
    """How one task has gone, up to when it was first solved."""

    misses: int = 0
    slips: tuple[str, ...] = ()  # their causes
    is_solved: bool = False
    is_helped: bool = False  # the answer was shown, or open to see in another workspace

    @property
    def is_right(self) -> bool:
        return self.is_solved and not (self.misses or self.is_helped)


@dataclass(frozen=True)
class LessonProgress:
    lesson: Lesson
    index: int = 0
    standing: Standing = Standing.OPEN
    hinted: bool = False
    mark: Mark | None = None  # of the latest answer
    results: Mapping[int, Result] = field(default_factory=dict, hash=False)  # by index
    topics: tuple[str, ...] = ()  # in practice, those from which the next step is drawn

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def is_done(self) -> bool:
        return self.step.task is None or self.standing in (Standing.SOLVED, Standing.SHOWN)

    @property
    def exercise(self) -> Exercise | None:
        task = self.step.task
        if not isinstance(task, Solve):
            return None
        return make_exercise(task.topic, task.seed + self.lesson.variant * task.vary)

    @property
    def prompt(self) -> str:
        task, exercise = self.step.task, self.exercise
        return (task and task.prompt) or (exercise.question if exercise else "")

    @property
    def options(self) -> dict[int, str]:
        """A choice's options by their numbers. Once it is settled, only the right one stays."""
        if not isinstance(task := self.step.task, Choose):
            return {}
        options = dict(enumerate(task.options, start=1))
        return {task.answer: options[task.answer]} if self.is_done else options

    @property
    def hint(self) -> str:
        """The one on offer, if any."""
        task, exercise = self.step.task, self.exercise
        return ((task and task.hint) or (exercise.hint if exercise else "")) * self.lesson.hints

    @property
    def can_show(self) -> bool:
        """Whether “Show me” is on offer."""
        return bool(self.lesson.show_me and self.step.task and self.step.task.show_me)

    @property
    def scene(self) -> StepScene:
        """The one to show as the task stands."""
        if exercise := self.exercise:
            return make_solution_scene(exercise) if self.is_done else make_question_scene(exercise, self.mark)
        task = self.step.task
        return task.reveal if task and task.reveal and self.is_done else self.step.scene

    @property
    def result(self) -> Result:
        return self.results.get(self.index, Result())

    def count_right(self) -> int:
        return sum(result.is_right for result in self.results.values())

    def count_tasks(self) -> int:
        return sum(step.task is not None for step in self.lesson.steps)

    def count_skipped(self) -> int:
        """Count the tasks that were neither tried nor shown."""
        return self.count_tasks() - len(self.results)

    def at_step(self, index: int) -> "LessonProgress":
        return LessonProgress(self.lesson, index, results=self.results, topics=self.topics)

    def with_standing(self, standing: Standing, mark: Mark | None = None) -> "LessonProgress":
        result = self.result
        if standing is Standing.WRONG:
            slips = (mark.mistake,) if mark and mark.mistake else ()
            result = replace(result, misses=result.misses + 1, slips=result.slips + slips)
        elif standing is Standing.SOLVED:
            result = replace(result, is_solved=True)
        progress = replace(self._with_result(result), standing=standing, mark=mark)
        return progress.with_help() if standing is Standing.SHOWN else progress

    def with_help(self) -> "LessonProgress":
        return self._with_result(replace(self.result, is_helped=True))

    def _with_result(self, result: Result) -> "LessonProgress":
        if self.result.is_solved or result == self.result:
            return self
        return replace(self, results={**self.results, self.index: result})


@dataclass(frozen=True)
class LearnView(ViewPart):
    progress: LessonProgress | None = None
    missing: LessonMark | None = None  # named by the scene but unreadable; saving must not erase it
    finished: LessonProgress | None = None  # whose summary is on show

    @property
    def files(self) -> list[Path]:
        return [self.progress.lesson.path] if self.progress and self.progress.lesson.name else []

    @property
    def main_file(self) -> Path | None:
        return (
            self.files[0] if self.files and self.progress and not self.progress.lesson.is_built_in else None
        )


def progress_on_show(view: View) -> LessonProgress | None:
    return view[LearnView].progress if view.is_guided else None


def find_next_lesson(lesson: Lesson) -> Lesson | None:
    return dict(pairwise(built_in_lessons().values())).get(lesson)


def list_topics(lesson: Lesson) -> tuple[str, ...]:
    """List the topics that a built-in lesson leads to, or those of a lesson's own exercises."""
    own = (step.task.topic for step in lesson.steps if isinstance(step.task, Solve))
    return tuple(dict.fromkeys(own)) or tuple(name for name in TOPICS if TOPICS[name].lesson == lesson.name)


def add_exercise(earlier: LessonProgress | None, topics: tuple[str, ...], task: Solve) -> LessonProgress:
    """Begin practice, or carry it on. It is a lesson that has no file, and grows by a step at a time."""
    steps = (*(earlier.lesson.steps if earlier else ()), Step("", task=task))
    lesson = Lesson("", TOPICS[task.topic].title, steps, Path())
    return LessonProgress(lesson, len(steps) - 1, results=earlier.results if earlier else {}, topics=topics)


def show_lesson(state: State, progress: LessonProgress | None) -> State:
    """Put a lesson, or else the list of lessons, beside a scene."""
    guide = Guide("lessons", state.view.workspace) if progress else None
    view = replace(state.view, workspace="lessons", guide=guide)
    return replace(state, view=view).with_parts(replace(view[LearnView], progress=progress, finished=None))


def lesson_step_state(scene: StepScene, progress: LessonProgress, current: State) -> State:
    """Build a step's scene, with the lesson beside it and the user's log still open."""
    state, task = state_from_record(scene), progress.step.task
    if isinstance(task, Reach) and task.target and task.show_ghost and not progress.is_done:
        state = replace(state, pinned=read_target(task.target))
    folds = state.view.folds or _step_folds(progress.step, state.pose.source if scene.pose else Kind.EULER)
    folds = {**dict.fromkeys(find_lit_editors(state), Fold.OPEN), **folds}
    if progress.lesson.is_homework and not isinstance(task, Reach):
        # These stay covered, so they are of no use.
        folds |= {name: Fold.HIDDEN for name in NUMBERS if state.view.covered.intersection(NUMBERS[name])}
    state = replace(state, view=replace(state.view.for_viewer_of(current.view), folds=folds))
    state = show_lesson(state.with_parts(*(part for part in current.parts if part.outlasts_steps)), progress)
    if (exercise := progress.exercise) and not progress.is_done:
        return replace(
            state, view=replace(state.view, guide=show_figures(state, draw_exercise(exercise, progress.mark)))
        )
    return state


def describe_other_axes(progress: LessonProgress, shown: Notation) -> str:
    """Name the world and the convention that the step is written for, where the window has left them."""
    if progress.exercise:  # its question states them
        return ""
    written, task = state_from_record(progress.scene).notation, progress.step.task
    may_switch = isinstance(task, Reach) and task.lock == "free"
    left = [f"the world {WORLDS[written.world].title}"] * (shown.world != written.world)
    left += [written.convention.title] * (shown.convention != written.convention and not may_switch)
    return f"This step is written for {' and '.join(left)}." if left else ""


def find_held_covers(progress: LessonProgress, view: View) -> frozenset[str]:
    """Return the numbers that stay covered while an exercise or a homework's question is open."""
    if progress.is_done or not (progress.exercise or progress.lesson.is_homework):
        return frozenset()
    covers = numbers_from_words(progress.scene.cover or ())
    if isinstance(progress.step.task, Reach):
        return covers.difference(*NUMBERS.values())  # the editors are what it is answered with
    hidden = {name for name, fold in folds_from_record(progress.scene).items() if fold is Fold.HIDDEN}
    reopened = [name for name in hidden & NUMBERS.keys() if view.folds.get(name) is not Fold.HIDDEN]
    return covers.union(*(NUMBERS[name] for name in reopened))


def show_figures(state: State, figures: tuple[Figure, ...]) -> Guide | None:
    """Return the guide that draws those in place of the step's picture."""
    return state.view.guide and replace(
        state.view.guide, figures=figures, pose=state.pose if figures else None
    )


def _step_folds(step: Step, given: Kind) -> Folds:
    """Return the step's panels, or else open the editor that its task uses or its pose is given in."""
    word = (isinstance(step.task, Reach) and step.task.using) or given.value.replace("rotvec", "axis-angle")
    return folds_from_record(step.scene) or {member_from_word(PanelName, word): Fold.OPEN}
