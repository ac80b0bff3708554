"""Any figure of the core, with its title, a read-out, and saving as PNG and CSV."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QMenu, QSizePolicy, QTableView, QToolButton, QWidget

from losmimo_core import PlannerError
from losmimo_core.basics.charts import Figure, Table
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_gui.models.tables import TableModel
from losmimo_gui.plots.plot import Plot
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, ask_save_path, box, configured, show_error
from losmimo_gui.widgets.veil import is_out_of_date


def png_bytes(widget: QWidget) -> bytes:
    buffer = QBuffer()
    widget.grab().save(buffer, "PNG")
    return bytes(buffer.data().data())


def table_view() -> QTableView:
    view = configured(QTableView(wordWrap=False), alternatingRowColors=True, tabKeyNavigation=False)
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
    """`picked` carries the index of a clicked point, or of a clicked row."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self.plot: Plot | None = None
        self.table: QTableView | None = None
        self._model = TableModel(self)
        self.caption = Label()
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        menu = QMenu(self)
        menu.addAction("Picture (PNG)…", lambda: self.save(".png"))
        menu.addAction("Numbers (CSV)…", lambda: self.save(".csv"))
        save = configured(
            QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup), text="Save "
        )
        save.setMenu(menu)
        save.setFixedHeight(self.fontMetrics().height() + 4)
        self._column = box(DOWN, box(ACROSS, (self.caption, 1), save), parent=self)
        self._column.setSpacing(0)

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
        self._model.show(table)
        view.horizontalHeader().setStretchLastSection(any(isinstance(row[last], str) for row in table.rows))
        view.resizeColumnsToContents()
        # A row with no figures, only the reason why, gets the whole width for that reason.
        reasons = {n for n, row in enumerate(table.rows) if last > 1 and row[last] and set(row[1:last]) == {None}}
        self._model.show(
            replace(table, rows=[[r[0], *r[:0:-1]] if n in reasons else r for n, r in enumerate(table.rows)])
        )
        for number in reasons:
            view.setSpan(number, 1, 1, last)

    def _table(self) -> QTableView:
        if self.table is None:
            self.table = table_view()
            self.table.setModel(self._model)
            self.table.clicked.connect(lambda index: self.picked.emit(index.row()))
            self.table.activated.connect(lambda index: self.picked.emit(index.row()))
            self._column.addWidget(self.table, 1)
        return self.table

    def _plot(self) -> Plot:
        if self.plot is None:
            self.plot = Plot()
            self.plot.pointed.connect(self._read_out)
            self.plot.picked.connect(self.picked)
            self._column.addWidget(self.plot, 1)
        return self.plot

    def _read_out(self, text: str) -> None:
        self.caption.setText(text or (self.figure.title if self.figure else ""))
        self.caption.setToolTip(self.caption.text())

    def save(self, suffix: str) -> None:
        if self.figure is None or is_out_of_date(self):
            return show_error(self, "This is out of date. Compute it for the present plan before you save it.")
        data = png_bytes(self) if suffix == ".png" else csv_bytes(self.figure.table())
        try:
            if path := ask_save_path(self, "Save", Path(f"figure{suffix}")):
                write_file(path, data)
        except PlannerError as error:
            show_error(self, error)
        return None


class FigureRow(QWidget):
    """Some figures side by side."""

    def __init__(self) -> None:
        super().__init__()
        self.views: list[FigureView] = []
        self._row = box(ACROSS, parent=self)

    def view(self, number: int) -> FigureView:
        while len(self.views) <= number:
            self.views.append(FigureView())
            self._row.addWidget(self.views[-1], 1)
        return self.views[number]

    def show_figures(self, *figures: Figure | None, widths: tuple[int, ...] = ()) -> None:
        shown = [figure for figure in figures if figure is not None]
        for number, figure in enumerate(shown):
            self.view(number).show_figure(figure)
            self._row.setStretch(number, widths[number] if widths else 1)
        for number, view in enumerate(self.views):
            view.setVisible(number < len(shown))
