"""A small table for a field that holds rows of lengths: holes, keep-outs, or an outline's corners."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QToolButton, QWidget

from losmimo_core import InputError
from losmimo_core.basics.units import LENGTH
from losmimo_core.plan.entries import caption
from losmimo_core.plan.fields.bare_numbers import unit_in, with_unit
from losmimo_core.plan.fields.kinds import Rectangles, as_text, items_of, rows_of
from losmimo_core.plan.fields.shapes import Corners, Holes
from losmimo_core.plan.sections import field_of
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, configured
from losmimo_gui.widgets.fields.editors import Commit, shown_unit
from losmimo_gui.wording.shown import shown_entry

# For each kind: what one row is, its columns, and the fewest rows that mean something.
_SHAPES: dict[type, tuple[str, tuple[str, ...], int]] = {
    Holes: ("hole", ("u, across", "v, up", "Diameter"), 1),
    Rectangles: ("keep-out", ("u from", "v from", "u to", "v to"), 1),
    Corners: ("corner", ("u, across", "v, up"), 3),
}
_IN_THE_BUILDING = {"corner": ("x", "y"), "keep-out": ("x from", "y from", "x to", "y to")}
_MOST_ROWS_IN_SIGHT = 6
_VALUE = Qt.ItemDataRole.UserRole


def is_a_table(key: str) -> bool:
    return type(field_of(key).kind) in _SHAPES


def _cells(raw: object, width: int) -> list[list[str]]:
    """Return a value as rows of `width` texts. A faulty one keeps all that it says."""
    try:
        rows = rows_of(raw, width) if raw else []
        listed = [items_of(row) for row in rows] if isinstance(rows, list | tuple) else [[raw]]
    except InputError:
        listed = [[raw]]
    padded = [[*row, *[""] * (width - len(row))] for row in listed]
    return [[*map(as_text, row[: width - 1]), as_text(row[width - 1 :])] for row in padded]


class TableEditor(QWidget):
    """The plan takes the rows once each is whole. Until then a note says what is still needed."""

    def __init__(self, key: str, commit: Commit) -> None:
        super().__init__()
        self._key, self._commit, field = key, commit, field_of(key)
        self._noun, self._titles, self._fewest = _SHAPES[type(field.kind)]
        self._unit = self._usual_unit = field.unit or "m"
        self._is_in_the_building = False
        self._in_plan: list[list[str]] = []
        self.table = configured(QTableWidget(0, len(self._titles)), objectName=f"{key}.table", tabKeyNavigation=False)
        self.table.setAccessibleName(caption(key))
        self.table.setHorizontalHeaderLabels(self._titles)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.itemChanged.connect(self._on_typed)
        self._add = configured(QToolButton(), text=f"Add a {self._noun}", objectName=f"{key}.add")
        self._add.clicked.connect(self._add_row)
        self._remove = configured(QToolButton(), text="Remove", objectName=f"{key}.remove")
        self._remove.setToolTip("Remove the selected row, or else the last")
        self._remove.clicked.connect(self._remove_row)
        self.note = configured(Label(), objectName=f"{key}.note")
        self.controls: list[QWidget] = [self.table, self._add, self._remove]
        box(DOWN, self.table, box(ACROSS, self._add, self._remove, (self.note, 1)), parent=self).setSpacing(2)
        self.show_value(None)
        self.show_frame(is_in_the_building=key == "zone.outline")

    def show_frame(self, is_in_the_building: bool) -> None:
        """Say whether the rows are the building's x and y, or u and v on an array's face."""
        self._is_in_the_building = is_in_the_building
        self.table.setHorizontalHeaderLabels(_IN_THE_BUILDING[self._noun] if is_in_the_building else self._titles)
        self._fit()

    def show_value(self, value: object) -> None:
        """Each cell keeps the plan's own text beside what it shows, so that showing feet rounds nothing."""
        width, text = len(self._titles), shown_entry(self._key, value)
        self._in_plan, in_sight = _cells(value, width), _cells(text, width)
        if len(in_sight) != len(self._in_plan):
            in_sight = self._in_plan
        self._unit = unit_in(text, LENGTH) or shown_unit(self._usual_unit)
        with QSignalBlocker(self.table):
            self.table.setRowCount(len(in_sight))
            for row, cells in enumerate(in_sight):
                for column, cell in enumerate(cells):
                    self._set_cell(row, column, cell, self._in_plan[row][column])
        self._fit()

    def commit_typed(self) -> None:
        if (line := self.table.findChild(QLineEdit)) and line.isVisible() and line.isModified():
            self.table.commitData(line)

    def _set_cell(self, row: int, column: int, text: str, value: str) -> None:
        if (item := self.table.item(row, column)) is None:
            self.table.setItem(row, column, item := QTableWidgetItem())
        item.setText(text)
        item.setData(_VALUE, value)

    def _rows(self) -> list[list[str]]:
        """Return the rows that hold anything."""
        columns = range(self.table.columnCount())
        items = [[self.table.item(row, column) for column in columns] for row in range(self.table.rowCount())]
        rows = [[(item and item.data(_VALUE)) or "" for item in row] for row in items]
        return [row for row in rows if any(row)]

    def _on_typed(self, item: QTableWidgetItem) -> None:
        text = with_unit(item.text().strip(), self._unit)
        with QSignalBlocker(self.table):
            self._set_cell(item.row(), item.column(), text, text)
        self._offer_rows()

    def _add_row(self) -> None:
        first = self.table.rowCount()
        self.table.setRowCount(max(first + 1, self._fewest))
        self._fit()
        self.table.setFocus()
        self.table.setCurrentCell(first, 0)

    def _remove_row(self) -> None:
        self.table.removeRow(self.table.currentRow() if self.table.currentRow() >= 0 else self.table.rowCount() - 1)
        self._offer_rows()

    def _lack(self) -> str:
        rows = self._rows()
        if not all(map(all, rows)):
            return "fill each cell"
        return f"needs {self._fewest} {self._noun}s" if 0 < len(rows) < self._fewest else ""

    def _offer_rows(self) -> None:
        if not self._lack() and self._rows() != self._in_plan:
            self._commit(self._rows() or None)
        self._fit()

    def _fit(self) -> None:
        count, lack = self.table.rowCount(), self._lack()
        for widget in (self.table, self._remove):
            widget.setVisible(count > 0)
        rows_height = min(count, _MOST_ROWS_IN_SIGHT) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(self.table.horizontalHeader().sizeHint().height() + rows_height + 4)
        frame = "on the floor plan" if self._is_in_the_building else "from the centre"
        hint = f"in {self._unit}, {frame}" if count else field_of(self._key).blank
        self.note.setText(f"Not used yet: {lack}" if lack else hint)
        self.note.set_tone("accent" if lack else "faint")
