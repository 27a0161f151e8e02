"""Gathers the evidence that the user has, and hands it to the diagnosis."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QPushButton

from rotviz.analysis.diagnosis import (
    LEAST_POSES,
    Diagnosis,
    Verdict,
    diagnose_against,
    diagnose_alone,
    diagnose_poses,
    diagnose_tilts,
    diagnose_value,
    guided_poses,
)
from rotviz.formats.logs import Track
from rotviz.formats.logs.track import Cut
from rotviz.formats.progress import Progress
from rotviz.formats.reading import Reading
from rotviz.formats.worlds import WORLDS
from rotviz.model.shown import as_reading, rounded_reading
from rotviz.widgets.basics import button, column, container, label, row, set_name
from rotviz.widgets.file_dialogs import ask_what_to_open
from rotviz.workspaces.sensor.model.adjusting import adjust_track
from rotviz.workspaces.sensor.model.state import Investigation, SensorSection, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.section import Section
from rotviz.workspaces.sensor.panel.verdict import code_buttons

# How near a ghost can be posed by eye.
_BY_HAND_DEGREES = 12.0
_NO_TRACK = "Open a log or connect a stream first."
_NOT_CURED = "What was applied is no cure. This starts again from the data as read, and would replace it."
_NOT_NEEDED = "That is of the data as read. With what was applied, it does not agree."


class DiagnoseSection(Section):
    def __init__(self, controller: SensorController) -> None:
        super().__init__(controller)
        self._alone = button(
            "Its own sensors",
            partial(self._check, diagnose_alone),
            "Check the log against its accelerometer and gyroscope",
            name="diagnose.alone",
        )
        self._against = button(
            "A reference",
            self._check_against,
            "Check the log against the reference chosen under Log, or open one",
            name="diagnose.against",
        )
        undo = button("Take back the correction", partial(controller.apply, None), name="diagnose.unapply")
        copies = code_buttons(self.store, "diagnose", lambda: controller.investigation.applied)
        self._applied_words = set_name(label(kind="prose", tone="text"), "diagnose.applied")
        self._applied = container(column(row(*copies, spacing=3), undo, self._applied_words, spacing=4))
        self._expected = set_name(
            QLineEdit(placeholderText="type what it should be"),
            "diagnose.expected",
            "What the value should be",
        )
        self._expected.returnPressed.connect(lambda: self.read_typed(self._expected.text(), self._expect))
        self._explain = button(
            "Explain", self._check_value, "Why is the value not the ghost?", name="diagnose.value"
        )
        pose = button(
            "Drag a ghost", self._pose_ghost, "Drag a ghost to where the body should be", name="diagnose.pose"
        )
        self._choices = container(
            column(
                label("Check a log, or a stream, against:", "prose"),
                row(self._alone, self._against, spacing=3),
                self._applied,
                label("For the one value in the panels:", "prose"),
                self._expected,
                row(pose, self._explain, spacing=3),
                label("With the sensor in your hand:", "prose"),
                button("Start the guided check", self._start_guide, name="diagnose.guided"),
                spacing=4,
            )
        )
        self._step = set_name(label(kind="title"), "diagnose.step")
        self._instruction = label(kind="prose", tone="text")
        take = button("Take this reading", self._take, name="diagnose.take")
        cancel = button(
            "Back", self._take_back, "Take the last pose again, or leave the check", name="diagnose.back"
        )
        how = label(
            "A live sensor is read when you press the button. For any other, paste its value first.", "prose"
        )
        self._by_gravity = set_name(QCheckBox("From gravity alone"), "diagnose.gravity", "From gravity alone")
        self._by_gravity.setToolTip("For a raw IMU or an accelerometer's readings, which have no heading")
        self._by_gravity.clicked.connect(
            lambda is_on: self.store.set_view(replace(controller.view, by_gravity=is_on, held=()))
        )
        self._guide = container(
            column(self._step, self._instruction, how, self._by_gravity, row(take, cancel, spacing=3))
        )
        self.setLayout(column(self._choices, self._guide))

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        state = self.store.state
        self._choices.setVisible(view.held is None)
        self._guide.setVisible(view.held is not None)
        self._applied.setVisible(investigation.applied is not None)
        if (applied := investigation.applied) and applied.mistakes:
            self._applied_words.setText(f"Applied: {applied.remedy('the data')}.")
        self._by_gravity.setChecked(view.by_gravity)
        self._explain.setEnabled(state.pinned is not None)
        if view.held is not None:
            pose = guided_poses(WORLDS[state.notation.world])[len(view.held)]
            self._step.setText(f"{len(view.held) + 1}. {pose.title}")
            self._instruction.setText(pose.instruction)

    def _present(self, diagnosis: Diagnosis, *, of_value: bool = False) -> None:
        focused = self.window().focusWidget()
        is_waiting = isinstance(focused, QPushButton) and self.isAncestorOf(focused)
        self.store.notify("")
        self._hold(None)
        self.controller.update(diagnosis=diagnosis, judges_value=of_value, chosen=0, previewed=None)
        if is_waiting and self.controller.investigation.explanation:
            self.controller.verdict_wanted.emit()

    def _check(self, diagnose: Callable[[Track, Progress, Cut | None], Diagnosis], caveat: str = "") -> None:
        track, investigation = self.controller.track, self.controller.investigation
        if not track:
            self.store.notify(_NO_TRACK, problem=True)
            return
        if not self.controller.replay:
            self.controller.show()

        def job(progress: Progress) -> Diagnosis:
            if not (investigation.applied or investigation.axes):
                return _add_caveat(diagnose(track, progress, None), caveat)
            adjusted = adjust_track(track, investigation)
            found = diagnose(adjusted.base, progress, adjusted.cut)
            # A second correction on top of the first would be wrong as code for the data itself.
            if found.explanations and not found.fits_as_it_is:
                found = diagnose(track, progress, None)
                found = _add_caveat(found, _NOT_NEEDED if found.fits_as_it_is else _NOT_CURED)
            else:
                found = replace(found, is_of_corrected=True)
            return _add_caveat(found, caveat)

        self.controller.work("Diagnosing", job, self._present)

    def _check_against(self) -> None:
        if not (reference := self.controller.investigation.reference):
            self._ask_for_reference()
            return
        assumed = " ".join(assumption.text for assumption in reference.assumptions)
        self._check(
            lambda track, progress, cut: diagnose_against(track, reference, progress, cut),
            assumed and f"This trusts how the reference was read. {assumed}",
        )

    def _ask_for_reference(self) -> None:
        source = self.controller.investigation.source
        if not self.controller.track:
            self.store.notify(_NO_TRACK, problem=True)
        elif source and source.log and len(source.log.tracks) > 1:
            self.store.set_view(replace(self.controller.view, topic=SensorSection.LOG))
            self.store.notify("Choose another track or file as the Reference, and check again.")
        elif path := ask_what_to_open(self, "Open a reference log", beside=source.path if source else None):
            self.controller.open_reference(path, then=self._check_against)

    def _pose_ghost(self) -> None:
        state = self.store.state
        notice = "Drag the ghost to where the body should be, then press Explain."
        self.store.change(
            "Pin as ghost", pinned=state.pinned or as_reading(state.pose, state.notation), notice=notice
        )

    def _expect(self, reading: Reading) -> None:
        self.store.change("Pin as ghost", pinned=reading, notice=f"The ghost is read as {reading.title}.")
        self.store.set_view(replace(self.controller.view, posed_by_hand=False))
        self._check_value()

    def _check_value(self) -> None:
        self.controller.player.stop()
        state = self.store.state
        if state.pinned:
            slack = _BY_HAND_DEGREES * self.controller.view.posed_by_hand
            found = diagnose_value(as_reading(state.pose, state.notation), state.pinned, tolerance_deg=slack)
            # A correction of a log starts from its numbers as read, whatever the panels make of them.
            if (sample := self.controller.sample_on_show) and not found.fits_as_it_is:
                value = rounded_reading(sample.form, sample.values)
                found = diagnose_value(value, state.pinned, tolerance_deg=slack)
            self._present(found, of_value=True)

    def _start_guide(self) -> None:
        replay = self.controller.replay
        if not self.controller.feed.is_showing:
            self.controller.player.stop()
        self.controller.update(diagnosis=None, previewed=None)
        by_gravity = replay.as_read.is_estimated if replay else self.controller.view.by_gravity
        self.store.set_view(replace(self.controller.view, held=(), by_gravity=by_gravity))

    def _hold(self, readings: tuple[Reading, ...] | None) -> None:
        self.store.set_view(replace(self.controller.view, held=readings))

    def _take_back(self) -> None:
        held = self.controller.view.held
        self._hold(held[:-1] if held else None)

    def _take(self) -> None:
        state, feed = self.store.state, self.controller.feed
        by_gravity = self.controller.view.by_gravity
        live = (by_gravity and feed.newest_tilt()) or feed.newest() if feed.is_showing else None
        reading = live or as_reading(state.pose, state.notation)
        held, world = (*(self.controller.view.held or ()), reading), WORLDS[state.notation.world]
        if len(held) < LEAST_POSES:
            self._hold(held)
            return
        if by_gravity:
            self._present(diagnose_tilts(held, world))
            return

        def present_or_go_on(diagnosis: Diagnosis) -> None:
            if diagnosis.verdict is Verdict.UNDECIDED and len(held) < len(guided_poses(world)):
                self._hold(held)
                self.store.notify("Those three poses do not settle it. One more may.")
            else:
                self._present(diagnosis)

        self.controller.work("Diagnosing", lambda _: diagnose_poses(held, world), present_or_go_on)


def _add_caveat(diagnosis: Diagnosis, caveat: str) -> Diagnosis:
    return replace(diagnosis, advice=f"{caveat} {diagnosis.advice}".strip())
