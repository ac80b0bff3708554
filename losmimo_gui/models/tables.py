"""Qt table models."""

import html
import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from losmimo_core import InputError
from losmimo_core.basics.charts import Table, cell_text
from losmimo_core.basics.units import LENGTH, METRES_PER_UNIT, split_quantity
from losmimo_core.plan.fields.kinds import Quantity
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.theme import colours
from losmimo_gui.wording.shown import (
    shown_table,
)

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_COORDINATE = Quantity(LENGTH, "-100000 km", "100000 km")


class TableModel(QAbstractTableModel):
    """One of the core's tables, read-only."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())

    def show(self, table: Table) -> None:
        self.beginResetModel()
        self.table = shown_table(table)
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.header)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_title = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return textwrap.fill(self.table.header[section], 13) if is_title else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.table.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            return cell_text(cell)
        if role == Role.ToolTipRole and isinstance(cell, str) and len(cell) > 25:
            return f"<p>{html.escape(cell)}</p>"
        return _RIGHT if role == Role.TextAlignmentRole and not isinstance(cell, str) else None


class AntennaModel(QAbstractTableModel):
    """Every antenna, the transmitter's first. A coordinate may be typed, in the table's unit or with its own."""

    _COLUMNS = ("Antenna", "Sub-array", *"uvxyz", "Remarks")

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._result, self._unit = session, session.result.evaluation, "mm"
        session.result.evaluated.connect(self._refresh)

    def _counts(self) -> tuple[int, int]:
        return (len(self._result.layout.tx), len(self._result.layout.rx)) if self._result else (0, 0)

    def _refresh(self) -> None:
        new = self._session.result.evaluation
        if new and self._counts() == (len(new.layout.tx), len(new.layout.rx)):
            self._result = new  # no reset, which would lose the cursor's place
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        else:
            self.beginResetModel()
            self._result = new
            self.endResetModel()

    def set_unit(self, unit: str) -> None:
        self._unit = unit
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
        self._refresh()

    def antenna(self, row: int) -> Antenna:
        return ("tx", row) if row < self._counts()[0] else ("rx", row - self._counts()[0])

    def row_of(self, antenna: Antenna) -> int:
        return antenna[1] + (self._counts()[0] if antenna[0] == "rx" else 0)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return sum(self._counts())

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        return f"{self._COLUMNS[section]} ({self._unit})" if self._is_coordinate(section) else self._COLUMNS[section]

    def _is_coordinate(self, column: int) -> bool:
        return len(self._COLUMNS[column]) == 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self._is_coordinate(index.column()) else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self._result is None:
            return None
        (end, row), column = self.antenna(index.row()), index.column()
        array, is_broken = self._result.layout.end(end), self._result.breaks_limits[end][row]
        if role == Role.ForegroundRole and is_broken:
            return QColor(colours().error)
        if role == Role.DecorationRole and column == 1:
            return colours().of_group(end, int(array.groups[row]))
        if role == Role.TextAlignmentRole and self._is_coordinate(column):
            return _RIGHT
        if role not in (Role.DisplayRole, Role.EditRole):
            return None
        if self._is_coordinate(column):
            value = [*array.face[row], *array.positions[row]][column - 2] / METRES_PER_UNIT[self._unit]
            decimals = {"mm": 2, "m": 5}.get(self._unit, 4)
            return f"{round(value, decimals) + 0.0:.{decimals}f}"
        remarks = {"pinned": row + 1 in (self._result.plan.end(end).pinned or ()), "breaks a limit": is_broken}
        return {0: array.label(row), 1: str(array.groups[row])}.get(column, ", ".join(k for k in remarks if remarks[k]))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self._result is None or value == self.data(index):
            return False
        parts = split_quantity(str(value))
        try:
            metres = _COORDINATE.parse(
                f"{value} {self._unit}" if parts and not parts[1] else value, self._result.plan.wavelength
            )
        except InputError as error:
            self._session.announced.emit(str(error))
            return False
        return self._session.editor.set_coordinate(*self.antenna(index.row()), self._COLUMNS[index.column()], metres)
