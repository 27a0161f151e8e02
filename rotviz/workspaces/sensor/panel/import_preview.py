"""How a log was read: its first rows, what was assumed, and the other ways to read it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from rotviz.formats.forms import FORMS, Form
from rotviz.formats.logs import LogOptions, Track
from rotviz.formats.systems import presets
from rotviz.widgets.basics import button, column, container, grid, label, row, set_name
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.fitted_scroll import FittedScroll
from rotviz.widgets.theme import palette_of
from rotviz.workspaces.sensor.model.state import Import, Investigation, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.section import Section

_ROWS, _MOST_COLUMNS = 3, 500
_REMARKS_EMS, _TABLE_EMS = 10, 7.8
_ALTERNATIVES_PER_LINE = 2  # or twice as many of short ones, such as rates
_SHORT_LETTERS = 8


class ImportPreview(Section):
    def __init__(self, controller: SensorController) -> None:
        super().__init__(controller)
        self._drawn: object = None
        self._heading = set_name(label(kind="title"), "import.heading")
        self._table = set_name(QTableWidget(), "import.rows", "The first rows of the file")
        self._table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self._table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self._table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._table.setTabKeyNavigation(False)
        self._table.verticalHeader().hide()
        self._table.horizontalHeader().sectionClicked.connect(self._add_column)
        self._remarks = FittedScroll(QWidget(), most_ems=_REMARKS_EMS)
        self._form = Dropdown(
            "import.form",
            "The form of the numbers",
            {each: each.name for each in (FORMS | presets()).values()},
            letters=14,
        )
        self._form.setPlaceholderText("form")
        self._columns = set_name(
            QLineEdit(placeholderText="click headings"),
            "import.columns",
            "Columns, by name or number",
        )
        self._columns.setToolTip("Click the columns' headings in the form's order, or type their names")
        self._columns.returnPressed.connect(self._read_as_chosen)
        own = row(
            label("Or read", "small"),
            self._form,
            self._columns,
            button("Read", self._read_as_chosen, name="import.read"),
            spacing=4,
        )
        done = button("Done", lambda: controller.update(previewed=None), name="import.done")
        layout = column(row(self._heading, None, done), self._table, self._remarks, own, spacing=4)
        layout.setStretchFactor(self._remarks, 1)
        self.as_card(layout)

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        em = self.font().pixelSize()
        if not (source := investigation.previewed) or self._drawn == (
            wanted := (source, em, palette_of(self))
        ):
            return
        self._drawn = wanted
        self._table.setFixedHeight(round(_TABLE_EMS * em))
        track, lead = source.track, "The reference is read" if source.is_reference else "Read"
        question = "Which reading is right?" if source.question else "Which columns hold the rotation?"
        heading = f"{lead} as {track.form.name}" if track else question
        self._heading.setText("Estimated from raw sensors" if track and track.is_estimated else heading)
        self._form.show_value(track.form if track else source.options.form)
        self._columns.setText(", ".join(source.options.columns))
        self._fill_table(source, track)
        self._remarks.setWidget(self._remarks_on(source, track))
        self._remarks.updateGeometry()

    def forget(self) -> None:
        super().forget()
        self._drawn = None

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        # The cells keep their own colours and sizes, which no style sheet reaches.
        if self._drawn and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            QTimer.singleShot(0, self, self._restyle)

    def _restyle(self) -> None:
        self.show_investigation(self.controller.investigation, self.controller.view)

    def _fill_table(self, source: Import, track: Track | None) -> None:
        header, rows = source.preview.header[:_MOST_COLUMNS], source.preview.rows[:_ROWS]
        roles, palette = source.preview.used.get(track.name, {}) if track else {}, palette_of(self)
        self._table.clear()
        self._table.setColumnCount(len(header))
        self._table.setRowCount(len(rows))
        self._table.setHorizontalHeaderLabels(
            [f"{name[:40]}\n{'→ ' + roles[i] if i in roles else ''}" for i, name in enumerate(header)]
        )
        for line, cells in enumerate(rows):
            self._table.setRowHeight(line, self.fontMetrics().height() + 3)
            for place, text in enumerate(cells[: len(header)]):
                item = QTableWidgetItem(text[:40])
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setForeground(QColor(palette.text if place in roles else palette.faint))
                self._table.setItem(line, place, item)
        self._table.resizeColumnsToContents()

    def _remarks_on(self, source: Import, track: Track | None) -> QWidget:
        if not track or not source.log:
            return container(column(label(source.problem, "prose", "problem"), None))
        layout = column(spacing=3)
        for number, assumption in enumerate(track.assumptions + track.choices):
            layout.addWidget(
                label(assumption.text, "prose", "turn" if number < len(track.assumptions) else "text")
            )
            offers = grid(3, 2)
            are_short = all(len(title) <= _SHORT_LETTERS for title, _ in assumption.alternatives)
            for place, (title, options) in enumerate(assumption.alternatives):
                offer = button(
                    title.replace("&", "&&"),
                    partial(self._reopen, options),
                    name=f"import.alternative.{number}.{place}",
                    kind="link",
                )
                offers.addWidget(offer, *divmod(place, _ALTERNATIVES_PER_LINE * (1 + are_short)))
            layout.addLayout(offers)
        settled = [
            f"{source.log.format}.",
            *[f"{track.form.title}."] * (not track.is_estimated),
            *track.notes,
        ]
        skipped = [f"Skipped {track.line_word} {skip.line:,}: {skip.reason}" for skip in track.skips]
        if track.skipped > len(skipped):
            skipped.append(f"And {track.skipped - len(skipped):,} more.")
        layout.addWidget(set_name(label("\n".join([" ".join(settled), *skipped]), "prose"), "import.notes"))
        layout.addStretch(1)
        return container(layout)

    def _add_column(self, index: int) -> None:
        self._columns.setText(", ".join(filter(None, (self._columns.text().strip(", "), str(index + 1)))))

    def _read_as_chosen(self) -> None:
        if source := self.controller.investigation.previewed:
            form: Form | None = self._form.value
            columns = tuple(filter(None, (name.strip() for name in self._columns.text().split(","))))
            self._reopen(replace(source.options, form=form, columns=columns))

    def _reopen(self, options: LogOptions) -> None:
        if source := self.controller.investigation.previewed:
            self.controller.reopen(source, options)
