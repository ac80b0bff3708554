"""Qt table models."""

import html
import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from losmimo_core.basics.charts import Table, cell_text
from losmimo_gui.wording.shown import (
    shown_table,
)

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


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
        return RIGHT if role == Role.TextAlignmentRole and not isinstance(cell, str) else None
