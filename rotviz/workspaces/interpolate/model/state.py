"""What the Interpolate workspace has selected, and its animations."""

from dataclasses import dataclass
from enum import Enum

from rotviz.model.parts import ViewPart
from rotviz.model.state import Play
from rotviz.workspaces.interpolate.model.drift import Drift
from rotviz.workspaces.interpolate.model.interpolation import Ends, Interpolation, Method
from rotviz.workspaces.interpolate.model.quaternion_plays import Averaging, DoubleCover


class InterpolateSection(Enum):
    """The Interpolate workspace's open section."""

    BETWEEN = "Between two poses"
    COVER = "The double cover"
    AVERAGE = "Averaging q and −q"
    DRIFT = "Drift in float32"


@dataclass(frozen=True)
class InterpolateView(ViewPart):
    section: InterpolateSection = InterpolateSection.BETWEEN
    method: Method = Method.SLERP


PLAYS: dict[str, Play] = {
    "interpolation": lambda state: Interpolation(
        state.notation, state[Ends], state.view[InterpolateView].method
    ),
    "double-cover": lambda state: DoubleCover(state.notation, state.pose),
    "averaging": lambda state: Averaging(state.notation, state.pose),
    "drift": lambda state: Drift(state.notation, state.pose),
}
