"""Says when the window has left the axes that a lesson's step is written for."""

from rotviz.model.notation import Notation
from rotviz.widgets.basics import set_name, show_or_hide
from rotviz.widgets.prose_label import ProseLabel
from rotviz.workspaces.learn.model.progress import LessonProgress, describe_other_axes


class AxesNote(ProseLabel):
    def __init__(self, name: str, advice: str = "") -> None:
        super().__init__()
        set_name(self, name).setProperty("tone", "lost")
        self._advice = advice
        self._shown: object = None

    def show_step(self, progress: LessonProgress, notation: Notation) -> None:
        # Finding out builds the step's scene, which is too much for every frame of a drag.
        if self._shown != (progress, notation):
            self._shown = (progress, notation)
            other = describe_other_axes(progress, notation)
            show_or_hide(self, other and f"{other} {self._advice}".strip())
