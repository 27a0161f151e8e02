"""A diagnosis: the verdict, the ranked explanations, and the fix."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPushButton

from rotviz.analysis.diagnosis import Correction, Diagnosis, Verdict
from rotviz.analysis.diagnosis.code import write_code
from rotviz.formats.worlds import WORLDS
from rotviz.model.entry import apply_reading
from rotviz.model.shown import as_reading
from rotviz.saving import save
from rotviz.store import Store
from rotviz.widgets.basics import button, column, container, label, row, set_name, show_or_hide
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.facts import Facts
from rotviz.widgets.file_dialogs import ask_where_to_save
from rotviz.widgets.fitted_scroll import FittedScroll
from rotviz.widgets.theme import restyle
from rotviz.workspaces.sensor.model.importing import notation_once_corrected
from rotviz.workspaces.sensor.model.replay import find_mount
from rotviz.workspaces.sensor.model.state import Investigation, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.mount_settings import MountSettings
from rotviz.workspaces.sensor.panel.section import Section

_TONES = {
    "No fault found": "y",
    "Found the mistake": "problem",
    "Something is wrong": "problem",
    "Undecided": "turn",
}


class VerdictPanel(Section):
    def __init__(self, controller: SensorController) -> None:
        super().__init__(controller)
        self._heading = set_name(label(kind="title"), "verdict.heading")
        self._summary, self._explanation, self._equivalents, self._advice, self._unseen = (
            set_name(label(kind="prose", tone=tone), f"verdict.{name}")
            for name, tone in (
                ("summary", ""),
                ("explanation", "text"),
                ("equivalents", ""),
                ("advice", "turn"),
                ("unseen", ""),
            )
        )
        self._explanation.setProperty("strong", True)
        self._fit = set_name(Facts(), "verdict.fit")
        self._rank = Dropdown("verdict.rank", "The explanations, likeliest first", {}, letters=12)
        self._rank.picked.connect(lambda place: controller.update(chosen=place))
        apply = button("Apply", self._apply, name="verdict.apply")
        controller.verdict_wanted.connect(
            lambda: (self._rank if self._rank.count() > 1 else apply).setFocus()
        )
        copies = code_buttons(
            self.store,
            "verdict",
            lambda: chosen.correction if (chosen := controller.investigation.explanation) else None,
        )
        actions = row(self._rank, None, apply, *copies, spacing=4)
        actions.setStretch(0, 99)
        self._actions = container(actions)
        report = button(
            "Report…",
            self._ask_where_to_report,
            "Save all this as one HTML page",
            name="verdict.report",
            kind="link",
        )
        close = button(
            "",
            lambda: controller.update(diagnosis=None),
            "Close",
            name="verdict.close",
            kind="quiet",
            glyph="close",
        )
        self._settings = MountSettings(self.store, "verdict.setting")
        parts = column(
            self._explanation,
            self._advice,
            self._settings,
            self._summary,
            self._fit,
            self._equivalents,
            self._unseen,
            None,
            spacing=3,
        )
        words = FittedScroll(container(parts), most_ems=13)
        layout = column(row(self._heading, None, report, close), words, self._actions, spacing=3)
        layout.setStretchFactor(words, 1)
        self.as_card(layout)

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        if not (diagnosis := investigation.diagnosis):
            return
        self._heading.setText(diagnosis.title)
        restyle(self._heading, "tone", _TONES[diagnosis.heading])
        chosen, notation = investigation.explanation, self.controller.notation
        is_fit = chosen and diagnosis.fit and chosen.correction is diagnosis.fit.correction
        lead = "One possibility: " if diagnosis.verdict is Verdict.UNDECIDED and not is_fit else ""
        settled = chosen.correction if chosen and diagnosis.verdict is Verdict.FAULT else None
        if mount := find_mount(settled):
            track = None if investigation.judges_value else self.controller.track
            notation = notation_once_corrected(track, settled, notation)
        self._settings.show_mount(mount, WORLDS[notation.world])
        for part, text in (
            (self._summary, diagnosis.summary),
            (self._advice, diagnosis.advice),
            (self._unseen, diagnosis.unseen),
            (self._explanation, lead + chosen.summary if chosen else ""),
            (
                self._equivalents,
                " ".join(chosen.equivalents) if chosen and not is_fit else _not_ruled_out(diagnosis),
            ),
        ):
            show_or_hide(part, text)
        self._fit.show_rows(diagnosis.fit.rows() if diagnosis.fit else [])
        titles = [
            f"{', '.join(each.causes) if each in diagnosis.explanations else 'best fit'}; "
            f"leaves {each.residual_text}"
            for each in diagnosis.offers
        ]
        self._rank.set_options({n: f"{n + 1} of {len(titles)}: {title}" for n, title in enumerate(titles)})
        self._rank.show_value(investigation.chosen)
        self._rank.setVisible(len(titles) > 1)
        self._actions.setVisible(chosen is not None)

    def write_report(self, path: Path) -> None:
        from rotviz.workspaces.sensor.report import report_bytes

        investigation, notation = self.controller.investigation, self.controller.notation
        if not (diagnosis := investigation.diagnosis):
            return
        judged = replace(investigation, track=None if investigation.judges_value else self.controller.track)
        inputs = self.store.state.open_files
        self.controller.work(
            f"Writing {path.name}",
            lambda _: save(path, report_bytes(judged, diagnosis, notation), inputs),
            lambda _: self.store.notify(f"Saved {path}."),
            writes=True,
        )

    def _ask_where_to_report(self) -> None:
        source = self.controller.investigation.source
        suggestion = (
            str(source.path.with_name(f"{source.path.stem}-report.html")) if source else "report.html"
        )
        if path := ask_where_to_save(self, suggestion, "Web page"):
            self.write_report(path)

    def _apply(self) -> None:
        investigation, state = self.controller.investigation, self.store.state
        if not investigation.explanation:
            return
        correction = investigation.explanation.correction
        # Judging one sample of a log stops its replay, but the correction is still the log's.
        if investigation.judges_value and self.controller.sample_on_show:
            self.controller.set_zero(None)
            self.controller.apply(correction)
            self.store.change("Unpin the ghost", pinned=None, notice=self.store.state.notice.text)
            self.controller.show()
        elif not self.controller.replay:
            new = apply_reading(state, correction.of_reading(as_reading(state.pose, state.notation)))
            self.store.edit(
                "Apply the correction", new.pose, new.notation, notice="Corrected the value in the panels."
            )
            self.controller.update(diagnosis=None)
        else:
            self.controller.apply(correction)


def _not_ruled_out(diagnosis: Diagnosis) -> str:
    causes = dict.fromkeys(cause for explanation in diagnosis.explanations for cause in explanation.causes)
    return (
        f"Kinds of mistake that are not ruled out: {', '.join(causes)}."
        if causes and diagnosis.fits_as_it_is
        else ""
    )


def code_buttons(store: Store, name: str, wanted: Callable[[], Correction | None]) -> list[QPushButton]:
    def copy(language: str) -> None:
        if correction := wanted():
            QGuiApplication.clipboard().setText(write_code(language, correction))
            store.notify("Copied the code that makes this correction.")

    return [
        button(
            f"Copy {title}",
            partial(copy, key),
            f"{title} code that makes this correction",
            name=f"{name}.{key}",
        )
        for key, title in (("python", "Python"), ("eigen", "Eigen"))
    ]
