"""Judges a lesson's tasks: whether an answer is right, by which slip it is wrong, and the author's reply."""

import math
import re
from dataclasses import replace
from functools import lru_cache

import numpy as np
from msgspec import structs

from rotviz.analysis.diagnosis.slips import IN_RADIANS, TITLES, work_number_slips, work_quaternion_slips
from rotviz.analysis.diagnosis.value import match_slips
from rotviz.core.euler import CONVENTIONS
from rotviz.core.rotation import Rotation
from rotviz.formats.expression import Quantity, Unit
from rotviz.formats.forms import Kind
from rotviz.formats.numbers import brief
from rotviz.formats.reading import Reading
from rotviz.model.animation import Figure
from rotviz.model.document.schema import member_from_word
from rotviz.model.edits import go_to_lock
from rotviz.model.entry import pose_from, read_stated
from rotviz.model.panels import NUMBERS, Fold, PanelName
from rotviz.model.pose import Pose
from rotviz.model.shown import as_reading
from rotviz.model.state import State
from rotviz.workspaces.learn.model.exercise import Exercise, Written
from rotviz.workspaces.learn.model.exercise_scenes import pair_figures
from rotviz.workspaces.learn.model.marking import SLACK, Mark, mark_answer, read_answer
from rotviz.workspaces.learn.model.schema import Predict, Reach, Step, Task
from rotviz.workspaces.scenes import state_from_record

_LEAST_DRAWN_DEGREES = 1
# Widens a tolerance by its rounding: as floats, 0.71 and 0.7 lie just over 0.01 apart.
_EDGE = 1 + 1e-9
_ROUNDING = 0.01  # of an angle in the other unit, as a share
_ASKS_FOR_W = re.compile(r"(?<![a-z])w\b(?!,)|scalar part")
# Degrees from the lock at which a task counts the gimbal as freed.
_FREE_DEGREES = 5.5
_WHOLE_TURN = {"deg": 360.0, "rad": math.tau}
_MEANS = {
    "euler": "the rings or the Euler panel",
    "quat": "the quaternion panel",
    "axis-angle": "the axis-angle panel",
    "matrix": "the matrix panel",
}

read_target = lru_cache(maxsize=8)(read_stated)
Given = int | Quantity | Rotation | str  # an option's number, a number, a pose, or an exercise's answer


def is_right(task: Predict, typed: Quantity, answer: float | None = None) -> bool:
    """Check a predicted number against the task's answer, or against another.

    A bare one is in the task's unit, and one with a unit is converted.
    """
    # Where the task names no unit, its answer may be in either.
    units: tuple[Unit, ...] = (task.unit,) if task.unit else ("deg", "rad")
    for unit in units:
        error = typed.in_unit(unit) - (task.value if answer is None else answer)
        if abs(math.remainder(error, _WHOLE_TURN[unit]) if task.wraps else error) <= task.tolerance * _EDGE:
            return True
    return False


def is_allowed(task: Reach, pose: Pose) -> bool:
    return task.using in (None, Kind.AXIS_ANGLE.value if pose.source is Kind.ROTVEC else pose.source.value)


def describe_means(task: Reach) -> str:
    """Say what the task may be done with, if it names anything."""
    return f"This task allows only {_MEANS[task.using]}." if task.using else ""


def is_reached(task: Reach, pose: Pose) -> bool:
    if task.lock and not (
        pose.gimbal.is_locked if task.lock == "locked" else pose.gimbal.lock_distance > _FREE_DEGREES
    ):
        return False
    if not task.target:
        return True
    target = read_target(task.target)
    if pose.rotation.angle_to(target.rotation, degrees=True) > task.tolerance_deg * _EDGE:
        return False
    return not task.same_numbers or _numbers_match(pose, pose_from(target, pose), task.tolerance_deg * _EDGE)


def solve_task(task: Reach, state: State) -> State:
    """Find one way to do the task, for “Show me”."""
    pose = pose_from(read_target(task.target), state.pose) if task.target else state.pose
    pose = pose.in_convention(state.notation.convention)
    if task.lock == "locked" and not pose.gimbal.is_locked:
        pose = go_to_lock(pose)
    elif task.lock == "free":
        pose = max((pose.in_convention(each) for each in CONVENTIONS), key=lambda p: p.gimbal.lock_distance)
    return replace(state, pose=pose).with_notation(replace(state.notation, convention=pose.gimbal.convention))


def find_give_aways(step: Step) -> list[str]:
    """List the panels that show the number which the step asks for, by their words in a file."""
    if not isinstance(task := step.task, Predict):
        return []
    state = state_from_record(step.scene)
    pose, view = state.pose, state.view
    angles = {Kind.EULER: pose.gimbal.angles, Kind.AXIS_ANGLE: (pose.angle,)}
    plain = {Kind.QUAT: pose.quat, Kind.MATRIX: pose.rotation.as_matrix().ravel().tolist()}
    found = []
    for kind, numbers in (angles if task.unit else angles | plain).items():
        panel = member_from_word(PanelName, kind.value)
        if view.folds.get(panel) is Fold.HIDDEN or view.covered.intersection(NUMBERS[panel]):
            continue
        # Nearly every scene holds a 0 and a 1 somewhere.
        telling = (number for number in numbers if round(abs(number), 6) not in (0, 1))
        if any(is_right(task, Quantity(number, "deg" if task.unit else None)) for number in telling):
            found.append(kind.value)
    return found


def mark_number(task: Predict, typed: Quantity) -> tuple[Mark, tuple[Figure, ...]]:
    """Mark a wrong number. If the answer is one of the revealed pose's, also draw the two poses."""
    answer, pose = task.value, state_from_record(task.reveal).pose if task.reveal else None
    is_w = pose is not None and not task.unit and abs(pose.quat[0] - answer) <= task.tolerance
    asks_for_w = not (pose or task.unit) and abs(answer) <= 1 and bool(_ASKS_FOR_W.search(task.prompt))
    worked = list(work_number_slips(answer, task.unit, is_w=is_w or asks_for_w, is_amount=not task.wraps))
    if (is_w or asks_for_w) and abs(answer) < 1:
        worked.append((IN_RADIANS, math.cos(math.degrees(math.acos(answer)))))
    slips = [
        slip
        for slip, value in worked
        if (typed.unit is None and math.isclose(typed.value, value, rel_tol=_ROUNDING))
        or (slip.cause != "unit" and is_right(task, typed, value))
    ]
    own = pose and (_with_w(pose, typed.value) if is_w else _with_angle(pose, task, typed))
    off = float(own.angle_to(pose.rotation, degrees=True)) if own and pose else 0
    if not (own and pose and off >= _LEAST_DRAWN_DEGREES):
        return Mark(False, tuple(slips), remark="Try again."), ()
    mark = Mark(False, tuple(slips), off, f"Its pose is {brief(off, 3)}° off.")
    return mark, pair_figures(own.as_matrix(), pose.rotation)


def mark_pose(task: Reach, state: State) -> Mark | None:
    """Mark a pose that is not the target, if one slip leads to it."""
    if not task.target:
        return None
    reading, target = as_reading(state.pose, state.notation), pose_from(read_target(task.target), state.pose)
    if reading.rotation.angle_to(target.rotation, degrees=True) <= task.tolerance_deg:
        return None
    worked = work_quaternion_slips(target.direction, target.angle) if reading.form.kind is Kind.QUAT else ()
    slips = match_slips(replace(reading, rounding=()), target.rotation, worked, SLACK)
    return Mark(False, tuple(slips)) if slips else None


def add_reply(task: Task, given: Given, mark: Mark | None, exercise: Exercise | None = None) -> Mark | None:
    """Add the author's reply to that very answer, or else to its slip."""
    fitting = [
        each
        for each in task.replies
        if each.answer not in TITLES and _is_same_answer(task, exercise, given, each.answer)
    ]
    fitting += [each for each in task.replies if mark and each.answer == mark.mistake]
    return replace(mark or Mark(False), reply=fitting[0].text) if fitting else mark


def _is_same_answer(task: Task, exercise: Exercise | None, given: Given, answer: float | str) -> bool:
    if isinstance(task, Predict) and isinstance(given, Quantity):
        return is_right(structs.replace(task, answer=answer), given)
    if isinstance(task, Reach) and isinstance(given, Rotation):
        return bool(given.angle_to(read_target(str(answer)).rotation, degrees=True) <= task.tolerance_deg)
    if exercise and isinstance(given, str):
        wrong = read_answer(exercise, str(answer))
        if isinstance(wrong, Reading) and exercise.key.form:
            wrong = Written.from_rotation("", exercise.key.form, wrong.rotation)
        assert isinstance(wrong, Written)
        return mark_answer(replace(exercise, key=wrong), given).right
    return given == answer


def _numbers_match(pose: Pose, target: Pose, tolerance: float) -> bool:
    """Tell whether a pose with the target's rotation also has its numbers."""
    match target.source:
        case Kind.EULER:
            wanted = target.in_convention(pose.gimbal.convention).gimbal
            return max(pose.gimbal.travel_to(wanted)) <= tolerance
        case Kind.QUAT:
            return bool(np.dot(pose.quat, target.quat) > 0)
        case Kind.MATRIX:
            return pose.matrix_report.is_rotation
        case _:
            return abs(pose.angle - target.angle) <= tolerance


def _with_w(pose: Pose, w: float) -> Rotation | None:
    return Rotation.from_axis_angle(pose.direction, 2 * math.acos(w)) if abs(w) <= 1 else None


def _with_angle(pose: Pose, task: Predict, typed: Quantity) -> Rotation | None:
    """Put the typed angle in the place of the one that is the answer."""
    if not task.unit:
        return None
    degrees = typed.in_degrees(task.unit)
    angles = pose.gimbal.angles if pose.source is Kind.EULER else (pose.angle,)
    match [place for place, angle in enumerate(angles) if is_right(task, Quantity(angle, "deg"))]:
        case [place] if pose.source is Kind.EULER:
            return pose.gimbal.with_angle(place, degrees).rotation
        case [_]:
            return Rotation.from_axis_angle(pose.direction, degrees, degrees=True)
    return None
