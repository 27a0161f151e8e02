"""The live checklist."""

from rotviz.model.covers import COVERED
from rotviz.model.state import State
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import column, grid, label
from rotviz.widgets.readout import Readout
from rotviz.workspaces.explain.model.checklist import Grade, list_checks

_TONES = {Grade.MET: "text", Grade.TOLERATED: "turn", Grade.FAILED: "problem"}
_MEANINGS = {
    Grade.MET: "Holds",
    Grade.TOLERATED: "Still a rotation, though not in the usual form",
    Grade.FAILED: "Not a rotation",
}


class ChecklistCard(Panel):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._lines = []
        table = grid(6, 0)
        for line, check in enumerate(list_checks(store.state.pose, store.state.notation)):
            cells = Readout("small", sample="✓"), Readout(), Readout(right=True)
            for place, (cell, part) in enumerate(zip(cells, ("grade", "rule", "reading"), strict=True)):
                cell.setObjectName(f"check.{check.key}.{part}")
                table.addWidget(cell, line, place)
            self._lines.append(cells)
        table.setColumnStretch(1, 4)
        table.setColumnStretch(2, 3)
        self.as_card(column(label("Checklist", "title"), table, spacing=2))

    def show_state(self, state: State) -> None:
        for (grade, rule, reading), check in zip(
            self._lines, list_checks(state.pose, state.notation), strict=True
        ):
            is_covered = check.number in state.view.covered
            tone = "text" if is_covered else _TONES[check.grade]
            grade.show_text(COVERED if is_covered else check.grade.value, tone)
            rule.show_text(check.rule, tone)
            reading.show_text(COVERED if is_covered else check.reading, tone)
            for cell in (grade, rule, reading):
                cell.setToolTip("" if is_covered else _MEANINGS[check.grade])
