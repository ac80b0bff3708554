"""The sortable table of a list's hops."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QObject, QSortFilterProxyModel, Qt, Signal, SignalInstance
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from losmimo_core.basics.charts import Table
from losmimo_core.studies.hop_list.map import colour_number
from losmimo_core.studies.hop_list.result import VERDICTS, HopResult
from losmimo_core.studies.hop_list.table import HEADER, hop_cells
from losmimo_gui.models.tables import RIGHT, Index, Role, TableModel
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import configured
from losmimo_gui.wording.shown import shown_table

_HEADER = ("Row", *HEADER)
_VERDICT = _HEADER.index("Verdict")
_LENGTH = 2
_WIDEST_COLUMN = 190
_LEAST_FOR_NAMES = 120
_BESIDE_A_TITLE = 20  # for the arrow of the sort


def _sort_keys(hop: HopResult) -> tuple[float | str, ...]:
    """Return a key for each column. Hop 9 comes before Hop 10, and a missing figure before any other."""
    name = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), hop.name.casefold())
    figures = [-math.inf if each is None else float(each) for each in (hop.length_m, hop.before_bps, hop.after_bps)]
    tops = [max(heights, default=-math.inf) for heights in (hop.tx_heights_m, hop.rx_heights_m)]
    return hop.number, name, *figures, VERDICTS.index(hop.verdict), *tops, str(hop.reason)


def _table(hops: Iterable[HopResult]) -> Table:
    return Table("", _HEADER, [[hop.number, *hop_cells(hop)] for hop in hops])


class _Model(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._hops: list[HopResult] = []

    def show_hops(self, hops: Sequence[HopResult]) -> None:
        self._hops = list(hops)
        self.show(_table(hops))

    def replace(self, index: int, hop: HopResult) -> None:
        assert isinstance(self.table.rows, list)
        self._hops[index], self.table.rows[index] = hop, shown_table(_table([hop])).rows[0]
        self.dataChanged.emit(self.index(index, 0), self.index(index, len(_HEADER) - 1))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        title = super().headerData(section, orientation, role)
        return title.replace(" (", "\n(") if title else title

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.UserRole:
            return _sort_keys(self._hops[index.row()])[index.column()]
        if role == Role.DecorationRole and index.column() == _VERDICT:
            return colours().of_series(colour_number(self._hops[index.row()].verdict))
        if role == Role.TextAlignmentRole and index.column() == _LENGTH:
            return RIGHT
        return super().data(index, role)


class RowsView(QTableView):
    """A table whose rows are chosen whole, and whose last column takes the room that is left."""

    def __init__(self, name: str) -> None:
        super().__init__()
        configured(self, objectName=name, accessibleName=name, wordWrap=False, tabKeyNavigation=False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setResizeContentsPrecision(50)

    def fit_columns(self) -> None:
        header = self.horizontalHeader()
        for column in range(header.count() - 1):
            title = self.model().headerData(column, Qt.Orientation.Horizontal)
            for_title = self.fontMetrics().size(0, title).width() + _BESIDE_A_TITLE
            wanted = max(self.sizeHintForColumn(column) + 4, for_title)
            least = _LEAST_FOR_NAMES if title == "Hop" else 0  # only the first rows are measured
            self.setColumnWidth(column, min(max(wanted, least), _WIDEST_COLUMN))


class HopTable(RowsView):
    """`picked` and `opened` carry a hop's index in the list, however the table is sorted."""

    picked = Signal(int)
    opened = Signal(int)

    def __init__(self) -> None:
        super().__init__("Hops")
        self.hops = _Model(self)
        self._sorted = QSortFilterProxyModel(self)
        self._sorted.setSortRole(Role.UserRole)
        self._sorted.setSourceModel(self.hops)
        self.setModel(self._sorted)
        self.setSortingEnabled(True)
        self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.selectionModel().selectionChanged.connect(lambda: self._tell(self.picked))
        self.doubleClicked.connect(lambda: self._tell(self.opened))

    @property
    def chosen(self) -> int | None:
        rows = self.selectionModel().selectedRows()
        return self._sorted.mapToSource(rows[0]).row() if rows else None

    def choose(self, index: int) -> None:
        self.setCurrentIndex(self._sorted.mapFromSource(self.hops.index(index, 0)))

    def _tell(self, signal: SignalInstance) -> None:
        if self.chosen is not None:
            signal.emit(self.chosen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._tell(self.opened)
        else:
            super().keyPressEvent(event)
