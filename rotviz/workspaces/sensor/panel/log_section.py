"""Opening a log, choosing its tracks, playing it and writing it out."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QPushButton

from rotviz.formats.forms import FORMS, Form, Kind
from rotviz.formats.frames import AmbiguousAxesError, FrameChange
from rotviz.formats.logs import LogOptions, Track, sample_logs, write_track
from rotviz.formats.logs.axes import change_frame, check_export_axes
from rotviz.formats.logs.writing import TUM_FORM, Layout, describe_tum_losses
from rotviz.formats.numbers import brief, counted
from rotviz.formats.progress import Progress
from rotviz.formats.systems import presets
from rotviz.formats.worlds import WORLDS
from rotviz.model.shown import shown_form
from rotviz.model.state import State
from rotviz.panels.copying import KIND_TITLES
from rotviz.widgets.basics import (
    button,
    check_box,
    column,
    container,
    grid,
    label,
    menu_button,
    row,
    set_name,
)
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.file_dialogs import ask_what_to_open, ask_where_to_save
from rotviz.widgets.readout import Readout
from rotviz.widgets.theme import restyle
from rotviz.workspaces.sensor.model.adjusting import adjust_track
from rotviz.workspaces.sensor.model.replay import Replay
from rotviz.workspaces.sensor.model.state import Import, Investigation, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.display_options import DisplayOptions
from rotviz.workspaces.sensor.panel.section import Section


class LogSection(Section):
    def __init__(self, controller: SensorController) -> None:
        super().__init__(controller)
        samples, menu = menu_button("Sample", "Open a synthetic sample", name="log.sample")
        for sample in sample_logs():
            menu.addAction(sample.title, partial(controller.open, sample.path))
        self._invitation = label(
            "Drop a log on the window: CSV, text, JSON Lines, xlsx, BVH, ULog, DataFlash, or a ROS bag.",
            "prose",
        )
        self._file, self._facts = Readout("title"), set_name(label(kind="prose"), "log.facts")
        self._reading = button("", self._toggle_preview, name="log.preview")
        self._track = Dropdown("log.track", "The track on show", {}, letters=8)
        self._track.picked.connect(self._choose_track)
        self._reference = Dropdown("log.reference", "A second track, drawn as a ghost", {}, letters=8)
        self._reference.picked.connect(self._choose_reference)
        choices = grid(6, 3)
        other_file, files = menu_button("", "A reference from another file", name="log.reference.file")
        files.addAction("Open another file…", self._choose_reference_file)
        self._reference_reading = files.addAction(
            "How that was read…",
            lambda: controller.update(previewed=controller.investigation.reference_source),
        )
        self._track_label = label("Track", "small")
        choices.addWidget(self._track_label, 0, 0)
        choices.addWidget(self._track, 0, 1, 1, 2)
        for place, widget in enumerate((label("Reference", "small"), self._reference, other_file)):
            choices.addWidget(widget, 1, place)
        choices.setColumnStretch(1, 1)
        loop = check_box(
            "Loop", lambda on: controller.player.set_looping(Replay if on else None), name="log.loop"
        )
        back, onward = (
            button(text, partial(controller.step, way), tip, name=f"log.step{way:+}", kind="turn")
            for text, way, tip in (("−1", -1, "One sample back"), ("+1", 1, "One sample on"))
        )
        self._toggle = button("Play", self._play, name="log.play")
        options = DisplayOptions(controller, "log")
        transport = row(self._toggle, back, onward, loop, options.plots_button, spacing=3)
        self._exports = self._export_button()
        self._loaded = container(column(self._facts, choices, transport, options, spacing=4))
        self._join = button(
            "Join…",
            self._choose_other_file,
            "Add another file of the same recording, such as the gyroscope's",
            name="log.join",
        )
        opening = row(button("Open log…", self._choose_file, name="log.open"), self._join, samples, spacing=3)
        actions = row(self._reading, self._exports, spacing=3)
        self.setLayout(column(opening, self._invitation, self._file, actions, self._loaded, spacing=4))

    def show_state(self, state: State) -> None:
        super().show_state(state)
        self._toggle.setText("Pause" if state.playback and state.playback.running else "Play")

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        track, source = investigation.track, investigation.source
        self._invitation.setVisible(not (track or source))
        self._file.setVisible(bool(track or source))
        self._join.setVisible(investigation.log_on_trial is not None)
        self._reading.setVisible(source is not None)
        self._exports.setVisible(track is not None)
        self._loaded.setVisible(track is not None)
        self._file.show_text(source.name if source else f"Samples of {track.name}" if track else "")
        assumed = len(track.assumptions) if track else 0
        self._reading.setText(f"Check {counted(assumed, 'assumption')}…" if assumed else "How it was read…")
        restyle(self._reading, "tone", "turn" if assumed else "")
        if not track:
            self._clear_tracks()
            return
        span = "no time" if track.duration is None else f"{brief(track.duration)} s"
        skipped = f", {track.skipped:,} skipped" * bool(track.skipped)
        origin = "estimated from raw sensors" if track.is_estimated else f"as {track.form.name}"
        self._facts.setText(f"{len(track):,} samples{skipped}, {span}, {origin}")
        tracks = source.log.tracks if source and source.log else [track]
        warned = {each: f" ({words})" for each, words in source.warnings.items() if words} if source else {}
        self._track.set_options({each: each.name + warned.get(each, "") for each in tracks})
        self._track.show_value(track)
        for part in (self._track_label, self._track):
            part.setVisible(len(tracks) > 1)
        others = {
            each: each.name for each in (*tracks, investigation.reference) if each and each is not track
        }
        if (other := investigation.reference_source) and other.log:
            others |= {each: f"{other.path.name}: {each.name}" for each in other.log.tracks}
        self._reference.set_options({None: "none", **others})
        self._reference.show_value(investigation.reference)
        self._reference_reading.setEnabled(investigation.reference_source is not None)

    def forget(self) -> None:
        super().forget()
        self._clear_tracks()

    def _clear_tracks(self) -> None:
        self._track.set_options({})
        self._reference.set_options({})

    def _export_button(self) -> QPushButton:
        export, menu = menu_button("Export", "Export the track", name="log.export")
        for kind, title in KIND_TITLES.items():
            menu.addAction(title, partial(self._export_as_shown, kind))
        menu.addAction("Another form…", self.export_in_any_form)
        menu.addAction("TUM trajectory, for evo", partial(self._ask_where, TUM_FORM, None, Layout.TUM))
        return export

    def _ask_for_log(self, title: str) -> Path | None:
        source = self.controller.investigation.log_on_trial
        return ask_what_to_open(self, title, beside=source.path if source else None)

    def _choose_file(self) -> None:
        if path := self._ask_for_log("Open a log"):
            self.controller.open(path)

    def _choose_other_file(self) -> None:
        if path := self._ask_for_log("Add another file of the recording"):
            self.controller.join(path)

    def _choose_track(self, track: Track) -> None:
        source = self.controller.investigation.source
        if source and track is not self.controller.investigation.track:
            self._read_again(source, track)

    def _choose_reference(self, track: Track | None) -> None:
        other = self.controller.investigation.reference_source
        if other and other.log and track and track in other.log.tracks[1:]:
            self._read_again(other, track)
        elif track and track.question and track.source:
            self._reference.show_value(self.controller.investigation.reference)
            self.controller.open_reference(track.source, LogOptions(track.name))
        else:
            self.controller.update(reference=track, linked_reference=None, diagnosis=None)

    def _read_again(self, source: Import, track: Track) -> None:
        """Reopen the file at another track, so that the preview and its alternatives are that track's."""
        options = replace(source.options, track=track.name, form=None, columns=())
        self.controller.reopen(source, options, previewing=bool(self.controller.investigation.previewed))

    def _toggle_preview(self) -> None:
        investigation = self.controller.investigation
        self.controller.update(
            previewed=None if investigation.previewed is investigation.source else investigation.source
        )

    def _choose_reference_file(self) -> None:
        if path := self._ask_for_log("Open a reference log"):
            self.controller.open_reference(path)

    def _play(self) -> None:
        if self.controller.replay and not self.controller.feed.is_showing:
            self.controller.player.toggle()
        else:
            self.controller.show(running=True)

    def export_in_any_form(self) -> None:
        forms = {f"{name}   {form.title}": form for name, form in (FORMS | presets()).items()}
        own = self.controller.investigation.track.form if self.controller.investigation.track else None
        first = next((place for place, form in enumerate(forms.values()) if form == own), 0)
        chosen, agreed = QInputDialog.getItem(self, "Export", "Form", list(forms), first, editable=False)
        if agreed:
            self._export(forms[chosen])

    def _export_as_shown(self, kind: Kind) -> None:
        self._export(shown_form(self.controller.notation, kind))

    def _export(self, form: Form) -> None:
        if not (track := self.controller.investigation.track):
            return
        track = adjust_track(track, self.controller.investigation).cut(slice(1))
        try:
            check_export_axes(track, form, WORLDS[self.controller.notation.world])
        except AmbiguousAxesError as question:
            answers = question.answers
            self.store.ask(question, lambda reading: self._ask_where(form, answers[reading]))
        else:
            self._ask_where(form, None)

    def _ask_where(self, form: Form, change: FrameChange | None, layout: Layout = Layout.CSV) -> None:
        source = self.controller.investigation.source
        stem = source.path.with_name(f"{source.path.stem}-export") if source else "track"
        if path := ask_where_to_save(self, f"{stem}.{layout}", layout.upper()):
            self.write(path, form, change, layout)

    def write(
        self, path: Path, form: Form, change: FrameChange | None = None, layout: Layout = Layout.CSV
    ) -> None:
        investigation, inputs = self.controller.investigation, self.store.state.open_files
        if not (track := investigation.track):
            return

        continuous = self.controller.view.unwrapped and form.convention is not None

        def job(progress: Progress) -> None:
            adjusted = adjust_track(track, investigation)

            def cut(rows: slice) -> Track:
                return change_frame(adjusted.cut(rows), change) if change else adjusted.cut(rows)

            write_track(path, adjusted.base, form, inputs, progress, layout, continuous=continuous, cut=cut)

        held = [name for name in investigation.additions if name not in ("reference", "zero")]
        remarks = {
            f"Saved {path} as {form.name}.": True,
            f"Changed frame, {change and change.title}.": change,
            f"It holds the {' and the '.join(held)}.": held,
            "The angles are unwrapped.": continuous,
            "Zeroing is left out.": investigation.zero,
            describe_tum_losses(track): layout is Layout.TUM,
            track.left_out: True,
        }
        notice = " ".join(remark for remark, applies in remarks.items() if remark and applies)
        self.controller.work(f"Writing {path.name}", job, lambda _: self.store.notify(notice), writes=True)
