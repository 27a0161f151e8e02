"""What the Gimbal workspace has selected, and its animations."""

from dataclasses import dataclass, field
from enum import Enum

from rotviz.model.parts import ViewPart
from rotviz.model.state import Play
from rotviz.workspaces.gimbal.model.flyby import Flyby, FlybyPlan
from rotviz.workspaces.gimbal.model.lock_demo import LockDemo
from rotviz.workspaces.gimbal.model.turn_request import TurnAttempt, TurnRequest


class GimbalSection(Enum):
    """The Gimbal workspace's open section, which decides what is drawn over the rings."""

    LOCK = "See it lock"
    RATES = "What is lost?"
    FLYBY = "Fly past the pole"
    POLES = "Where it locks"


@dataclass(frozen=True)
class GimbalView(ViewPart):
    section: GimbalSection = GimbalSection.LOCK
    request: TurnRequest = field(default=TurnRequest())
    flyby: FlybyPlan = field(default=FlybyPlan())


PLAYS: dict[str, Play] = {
    "lock-demo": lambda state: LockDemo(state.notation),
    "try-turn": lambda state: TurnAttempt(state.pose, state.view[GimbalView].request, state.notation),
    "flyby": lambda state: Flyby(state.notation, state.view[GimbalView].flyby),
}
