"""A student's answers to a homework, as a file. It holds no marks: those are worked out again."""

import hashlib
import json
from collections import Counter
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from rotviz.formats.numbers import brief
from rotviz.formats.reading import Reading
from rotviz.model.document.loading import load_record
from rotviz.model.document.schema import NotationRecord, PoseRecord, Record, SceneRecord
from rotviz.model.shown import as_reading
from rotviz.model.state import State
from rotviz.workspaces.learn.model.library import Lesson
from rotviz.workspaces.scenes import state_from_record

SUFFIX = ".answers"
MOST_VARIANT = 999_999
MOST_NAME = 100
# What a student is asked. The key, the hint and the replies are not, so a teacher can put those right later.
_ASKED = ("prompt", "options", "target", "lock", "topic", "seed", "vary")


class Answer(Record, frozen=True, omit_defaults=True):
    text: Annotated[str, Meta(max_length=2000)] = ""  # as typed, or an option's number
    notation: NotationRecord | None = None
    pose: PoseRecord | None = None  # for a task that is to reach one


class AnswersRecord(Record, frozen=True):
    format: Literal["rotviz-answers"]
    version: Literal[1]
    homework: Annotated[str, Meta(max_length=80)]  # its title
    name: Annotated[str, Meta(max_length=MOST_NAME)]
    variant: Annotated[int, Meta(ge=0, le=MOST_VARIANT)]  # which numbers the exercises that vary had
    answers: Annotated[dict[str, Answer], Meta(max_length=1000)]  # by question


def start_answers(lesson: Lesson, variant: int) -> AnswersRecord:
    return AnswersRecord("rotviz-answers", 1, lesson.title, "", variant, {})


def load_answers(path: Path) -> AnswersRecord:
    return load_record(path, json.loads, AnswersRecord, "answers file")


def answers_bytes(record: AnswersRecord) -> bytes:
    return msgspec.json.format(msgspec.json.encode(record)) + b"\n"


def state_from_answer(answer: Answer) -> State:
    return state_from_record(SceneRecord(answer.notation, answer.pose))


def describe_pose(state: State) -> str:
    return describe_reading(as_reading(state.pose, state.notation))


def describe_reading(reading: Reading) -> str:
    return f"({', '.join(brief(round(value, 4), 6) for value in reading.values)}) as {reading.title}"


def name_questions(lesson: Lesson) -> dict[int, str]:
    """Name each step that has a task after what it asks, so that an answer meets no other question."""
    names, seen = {}, Counter[str]()
    for index, step in enumerate(lesson.steps):
        if task := step.task:
            asked = [step.text, step.scene.pose, step.scene.ghost, *(getattr(task, k, None) for k in _ASKED)]
            name = digest("".join(msgspec.json.encode(asked).decode().replace("\\n", "").split()))
            seen[name] += 1
            names[index] = f"{name}-{seen[name]}"
    return names


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
