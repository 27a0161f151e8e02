"""The matrix's editor."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal

from rotviz.core.matrix import ROUNDING_LIMIT, Flaw
from rotviz.editors.editor import Editor, Note
from rotviz.formats.forms import Kind
from rotviz.formats.numbers import brief, fixed
from rotviz.model import edits
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose, replace_at
from rotviz.store import Store
from rotviz.widgets.basics import grid, label, row
from rotviz.widgets.number_field import NumberField
from rotviz.widgets.number_line import Cell
from rotviz.widgets.readout import Readout
from rotviz.widgets.theme import restyle

# As far as five decimals can put a matrix from a rotation.
_ROUNDING = 2e-5


class MatrixEditor(Editor):
    axis_pointed = Signal(object)  # a body axis, or None
    folded_rows = 3, 3

    def __init__(self, store: Store) -> None:
        super().__init__(store, Kind.MATRIX, "matrix", note_lines=2)
        self._direction = label(kind="small")
        self._headings = [label(kind="small") for _ in range(3)]
        self._determinant, self._orthogonality = (Readout(sample="‖RᵀR − I‖ = 0.00012") for _ in range(2))
        self._determinant.setObjectName("matrix.det")
        self._orthogonality.setObjectName("matrix.orthogonality")
        table = grid(3, 2)
        for place in range(9):
            line, column = divmod(place, 3)
            purpose = f"Matrix row {line + 1}, column {column + 1}"
            field = self.add_field(f"matrix.{line}{column}", purpose, partial(self._with_entry, place))
            table.addWidget(field, line + 1, column)
        for column, heading in enumerate(self._headings):
            table.addWidget(heading, 0, column, Qt.AlignmentFlag.AlignHCenter)
        self.arrange([None, self._direction], table, row(self._determinant, self._orthogonality, None))
        self._hovered: QObject | None = None
        self._focused: QObject | None = None
        for widget in (*self.fields, *self._headings):
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Report the body axis under the pointer, or failing that the one being typed in."""
        match event.type():
            case QEvent.Type.Enter:
                self._hovered = watched
            case QEvent.Type.Leave:
                self._hovered = None
            case QEvent.Type.FocusIn:
                self._hovered, self._focused = None, watched
            case QEvent.Type.FocusOut:
                self._focused = None
            case _:
                return False
        self.axis_pointed.emit(self._axis_of(self._hovered or self._focused))
        return False

    def show_notation(self, notation: Notation) -> None:
        transposed = notation.transposed
        self._direction.setText("transposed: rows are body axes" if transposed else "v world = R · v body")
        for letter, heading in zip("xyz", self._headings, strict=True):
            heading.setText(f"world {letter.upper()}" if transposed else f"body {letter}")
            restyle(heading, "tone", "" if transposed else letter)
        for field in self.fields:
            restyle(field, "tone", self.tone_of(field, notation))

    def show_pose(self, pose: Pose, notation: Notation) -> Note:
        for place, field in enumerate(self.fields):
            field.show_value(pose.matrix[_entry(place, notation)])
        report = pose.matrix_report
        exact, tone = report.flaw is Flaw.NONE, "" if report.is_rotation else "problem"
        # Each is marked by its own test: a shear passes the first, and a reflection the second.
        self._determinant.show_text(
            f"det = {'1' if exact else fixed(report.determinant, 4)}",
            "" if abs(report.determinant - 1) < ROUNDING_LIMIT else tone,
        )
        self._orthogonality.show_text(
            f"‖RᵀR − I‖ = {brief(report.orthogonality, 2) if report.orthogonality > 1e-12 else 0}",
            "" if report.orthogonality < ROUNDING_LIMIT else tone,
        )
        if exact or report.repair < _ROUNDING:
            return Note(
                f"Each {'row' if notation.transposed else 'column'} is one body axis in world coordinates."
            )
        summary = report.summary.replace("column", "row") if notation.transposed else report.summary
        repair = self.make_edit_action("Use the nearest rotation", edits.repair_matrix)
        return Note(f"{summary} {brief(report.repair, 2)} off nearest.", tone, "Use nearest", repair)

    def summarise(self, pose: Pose, notation: Notation) -> list[Cell]:
        cells = []
        for place, field in enumerate(self.fields):
            entry = _entry(place, notation)
            cells.append(self.cell(field, fixed(pose.matrix[entry], 3), "xyz"[entry % 3], room="−0.000"))
        return cells

    def tone_of(self, field: NumberField, notation: Notation) -> str:
        return "xyz"[_entry(self.fields.index(field), notation) % 3]

    def _axis_of(self, widget: QObject | None) -> int | None:
        notation = self.store.state.notation
        axes: dict[QObject | None, int] = {
            field: _entry(place, notation) % 3 for place, field in enumerate(self.fields)
        }
        if not notation.transposed:
            axes.update(zip(self._headings, range(3), strict=True))
        return axes.get(widget)

    def _with_entry(self, place: int, pose: Pose, value: float, smooth: bool) -> Pose:
        entry = _entry(place, self.store.state.notation)
        return pose.with_matrix(replace_at(pose.matrix, entry, value), smooth=smooth)


def _entry(place: int, notation: Notation) -> int:
    """Return which entry of R a field shows."""
    line, column = divmod(place, 3)
    return 3 * column + line if notation.transposed else place
