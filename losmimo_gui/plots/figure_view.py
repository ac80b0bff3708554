"""Any figure of the core, with its title, a read-out, and saving."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView, QWidget

from losmimo_core.basics.charts import Figure, Table, aligned_text, shared_decimals
from losmimo_core.basics.messages import Fixed
from losmimo_gui.drawing.buttons import PaneTools
from losmimo_gui.drawing.page import Drawing
from losmimo_gui.models.tables import RIGHT, Index, Role, TableModel
from losmimo_gui.widgets.basics import ACROSS, DOWN, ElidedLabel, box, configured, plain_tip
from losmimo_gui.widgets.panes import filling, mark_as_pane, set_wanted
from losmimo_gui.wording.shown import (
    shown_table,
)

if TYPE_CHECKING:
    from losmimo_gui.plots.plot import Plot

_LEAST_NAME_WIDTH = 70


class _AlignedModel(TableModel):
    """The numbers of a column share their decimals."""

    def show(self, table: Table) -> None:
        self._decimals = [shared_decimals(column) for column in zip(*shown_table(table).rows, strict=False)]
        self._unshown_rows = table.rows
        super().show(table)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.table.rows[index.row()][index.column()]
        if role == Role.DisplayRole and isinstance(cell, float):
            return aligned_text(cell, self._decimals[index.column()])
        if role == Role.TextAlignmentRole and isinstance(self._unshown_rows[index.row()][index.column()], Fixed):
            return RIGHT
        return super().data(index, role)


def table_view(name: str = "Table") -> QTableView:
    view = configured(
        QTableView(wordWrap=False), alternatingRowColors=True, tabKeyNavigation=False, accessibleName=name
    )
    view.setShowGrid(False)
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.verticalHeader().hide()
    view.verticalHeader().setMinimumSectionSize(16)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 5)
    view.horizontalHeader().setStretchLastSection(True)
    view.horizontalHeader().setDefaultSectionSize(30)
    view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
    view.horizontalHeader().setResizeContentsPrecision(20)
    return view


class FigureView(QWidget):
    """`picked` carries the index of a clicked point, or of a clicked row; `chosen` a clicked point's x and y."""

    picked = Signal(int)
    chosen = Signal(float, float)
    row_reached = Signal(int)  # by the keys too

    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self.plot: Plot | None = None
        self.table: QTableView | None = None
        self._model = _AlignedModel(self)
        self._first_column_width = 0
        self._is_selecting = False
        self.widest_column: int | None = None  # pixels, for all but the first
        self.name_share = 1.0  # the most of the width that the first column takes
        self.caption = ElidedLabel()
        self.tools = PaneTools(self, self._drawing, lambda: self.figure.table() if self.figure else None)
        self._column = box(DOWN, box(ACROSS, (self.caption, 1), self.tools), parent=self)
        self._column.setSpacing(0)

    def _drawing(self) -> Drawing | None:
        return self.plot.drawing() if self.plot and not isinstance(self.figure, Table) else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        filling(self).toggle(self)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange and self.figure:
            self.show_figure(self.figure)

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self._read_out("")
        if isinstance(figure, Table):
            self._show_table(figure)
        else:
            self._plot().show_figure(figure)
        if self.plot is not None and self.table is not None:
            self.table.setVisible(isinstance(figure, Table))
            self.plot.setVisible(not isinstance(figure, Table))

    def _show_table(self, table: Table) -> None:
        view, last = self._table(), len(table.header) - 1
        view.clearSpans()
        view.setAccessibleName(table.title or "Table")
        self._model.show(table)
        view.horizontalHeader().setStretchLastSection(any(isinstance(row[last], str) for row in table.rows))
        view.resizeColumnsToContents()
        for number in range(1, last + 1):
            if self.widest_column and view.columnWidth(number) > self.widest_column:
                view.setColumnWidth(number, self.widest_column)
        self._first_column_width = view.columnWidth(0)
        self._fit_columns()
        # A row with no figures, only the reason why, gets the whole width for that reason.
        reasons = {n for n, row in enumerate(table.rows) if last > 1 and row[last] and set(row[1:last]) == {None}}
        self._model.show(
            replace(table, rows=[[r[0], *r[:0:-1]] if n in reasons else r for n, r in enumerate(table.rows)])
        )
        for number in reasons:
            view.setSpan(number, 1, 1, last)

    def _fit_columns(self) -> None:
        """In a narrow pane the names are cut short, so that the numbers stay in sight."""
        if (view := self.table) and self._model.columnCount() > 1:
            header = view.horizontalHeader()
            columns = range(1, header.count())
            others = sum(max(view.sizeHintForColumn(n), header.sectionSizeHint(n)) for n in columns)
            room = self.width() - view.verticalScrollBar().sizeHint().width() - 2 * view.frameWidth() - others
            would_help = room >= _LEAST_NAME_WIDTH
            widest = room if would_help else round(self.name_share * self.width())
            view.setColumnWidth(0, min(self._first_column_width, max(widest, _LEAST_NAME_WIDTH)))

    def select_row(self, number: int | None) -> None:
        """Mark a row of the table, or none, without a signal."""
        if self.table:
            self._is_selecting = True
            if number is None:
                self.table.clearSelection()
            else:
                self.table.selectRow(number)
            self._is_selecting = False

    def _on_row_change(self, index: Index) -> None:
        if index.isValid() and not self._is_selecting:
            self.row_reached.emit(index.row())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_columns()

    def _table(self) -> QTableView:
        if self.table is None:
            self.table = table_view()
            self.table.setModel(self._model)
            self.table.selectionModel().currentRowChanged.connect(self._on_row_change)
            self.table.clicked.connect(lambda index: self.picked.emit(index.row()))
            self.table.activated.connect(lambda index: self.picked.emit(index.row()))
            self._column.addWidget(self.table, 1)
        return self.table

    def _plot(self) -> "Plot":
        if self.plot is None:
            from losmimo_gui.plots.plot import Plot

            self.plot = Plot()
            self.plot.pointed.connect(self._read_out)
            self.plot.picked.connect(self.picked)
            self.plot.chosen.connect(self.chosen)
            self._column.addWidget(self.plot, 1)
        return self.plot

    def _read_out(self, text: str) -> None:
        self.caption.setText(text or (self.figure.title if self.figure else ""))
        self.caption.setToolTip(plain_tip(self.caption.text()))


class FigureRow(QWidget):
    """Some figures side by side."""

    def __init__(self) -> None:
        super().__init__()
        self.views: list[FigureView] = []
        self.row = box(ACROSS, parent=self)
        mark_as_pane(self)

    def view(self, number: int) -> FigureView:
        while len(self.views) <= number:
            self.views.append(FigureView())
            self.row.addWidget(self.views[-1], 1)
        return self.views[number]

    def show_figures(self, *figures: Figure | None, widths: tuple[int, ...] = ()) -> None:
        shown = [figure for figure in figures if figure is not None]
        for number, figure in enumerate(shown):
            self.view(number).show_figure(figure)
            self.row.setStretchFactor(self.views[number], widths[number] if widths else 1)
        for number, view in enumerate(self.views):
            set_wanted(view, number < len(shown))
