"""Pictures of rotations, for files and notebooks."""

from dataclasses import replace
from typing import TYPE_CHECKING

from rotviz.app.application import application_for_painting
from rotviz.app.export.options import Inset
from rotviz.app.preflight import CannotStartError
from rotviz.core.euler import Convention
from rotviz.core.rotation import Rotation
from rotviz.formats.numbers import counted
from rotviz.library.tracks import build_track
from rotviz.model.notation import Notation, Notations
from rotviz.model.pose import Pose
from rotviz.model.state import State, View

if TYPE_CHECKING:
    from rotviz.app.export.job import ExportJob

# Twice what a notebook shows, for dense screens.
_NOTEBOOK_SIZE = 1280, 720


def prepare_export(
    rotation: Rotation, size: tuple[int, int], convention: str, dark: bool, transparent: bool
) -> "ExportJob":
    notation = Notation(Convention.named(convention))
    state = State(Notations(notation), Pose.identity(notation.convention).with_rotation(rotation), View(dark))
    application_for_painting()
    from rotviz.app.export.job import ExportJob

    return ExportJob(state, *size, transparent)


def notebook_html(rotation: Rotation) -> str | None:
    """Draw a rotation beside its numbers, or plot a batch. Returns nothing where Qt cannot paint."""
    try:
        application_for_painting()
    except CannotStartError:
        return None
    from rotviz.widgets.images import image_tag

    if not rotation.single:
        return _plot_batch(rotation) if len(rotation) else None
    job = prepare_export(rotation, _NOTEBOOK_SIZE, "intrinsic-zyx", False, False)
    picture = replace(job, insets=frozenset({Inset("euler"), Inset("quat"), Inset("matrix")})).picture()
    return image_tag(picture, repr(rotation))


def _plot_batch(batch: Rotation) -> str:
    from rotviz.workspaces.sensor.report import plot_track

    notation = Notation()
    caption = f"A batch of {counted(len(batch), 'rotation')}. The angles are {notation.convention.name}."
    return f"<p>{caption}</p>{plot_track(build_track(batch), notation)}"
