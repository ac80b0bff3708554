"""The table of places. Its selection is the views' own, and its coordinates can be typed."""

from functools import partial
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from losmimo_core import InputError, PlannerError
from losmimo_core.basics.charts import Table
from losmimo_core.plan.sections import OFFSET
from losmimo_core.showing.rigging.table import aim_table, has_aims
from losmimo_core.world.frames import FRAME_TITLES, Frame, frames_of
from losmimo_gui.drawing.buttons import PaneTools
from losmimo_gui.models.editor import SNAP_STEPS
from losmimo_gui.models.places import PlacesModel
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.plots.figure_view import table_view
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Combo, Label, box, button, configured
from losmimo_gui.widgets.fields.editors import UnitLine, shown_unit
from losmimo_gui.widgets.veil import set_out_of_date, set_provisional


class PlacesTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, editor = session, session.editor
        self.model, self.table = PlacesModel(session, self), table_view("Antennas")
        self.table.setModel(self.model)
        self.table.horizontalHeader().setMinimumSectionSize(58)
        self._is_syncing = False
        self._aims: Table | None = None
        self._offered: list[Frame] = []
        self._runner = session.jobs.runner(is_in_background=True)
        self._runner.succeeded.connect(self._take_aims)
        self._runner.failed.connect(self._on_failure)
        self._frame, self._unit = Combo(name="table frame"), Combo(("mm", "cm", "m", "in", "ft"), "table unit")
        self._frame.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self._frame.activated.connect(self._follow_units)
        self._unit.activated.connect(self._fill)
        snap = Combo(SNAP_STEPS, "snap")
        snap.setCurrentIndex(list(SNAP_STEPS.values()).index(editor.snap))
        snap.currentTextChanged.connect(lambda text: setattr(editor, "snap", SNAP_STEPS[text]))
        self._shifts = [
            configured(
                UnitLine("mm"),
                placeholderText=f"Δ{axis}: 0",
                objectName=f"shift {axis}",
                accessibleName=f"Move along {axis} by",
            )
            for axis in "uv"
        ]
        cells: list[QWidget] = [
            *(Label("Snap drags to"), snap),
            *(button("Add a Tx", partial(editor.add, "tx")), button("Add an Rx", partial(editor.add, "rx"))),
            *(
                *self._shifts,
                button("Move", self._move, "Move the selection by Δu and Δv"),
                button("Delete", editor.delete),
            ),
            *(
                button("Pin or release", editor.toggle_pins),
                button("Optimise the rest", editor.optimise_rest, "Free placement moves all that is not pinned"),
            ),
        ]
        grid = QGridLayout()
        grid.setSpacing(3)
        for number, cell in enumerate(cells):
            grid.addWidget(cell, number // 2, number % 2)
        tools = QWidget()
        tools.setFixedWidth(256)
        box(DOWN, grid, STRETCH, parent=tools)
        export = button("Export…", session.export_wanted.emit, "Write these places to a file (Ctrl+E)")
        self._pane = QWidget()
        copying = PaneTools(self._pane, lambda: None, self.model.table)
        top = box(ACROSS, self._frame, Label("Unit"), self._unit, export, STRETCH, copying)
        box(DOWN, top, (self.table, 1), parent=self._pane)
        box(ACROSS, (self._pane, 1), tools, parent=self, margin=4)
        self.table.selectionModel().selectionChanged.connect(self._share_selection)
        session.selection.changed.connect(self._show_selection)
        self.model.modelReset.connect(self._show_selection)
        self.model.modelReset.connect(self._fit_columns)
        session.result.evaluated.connect(self._on_evaluated)
        session.result.state_changed.connect(self._show_state)
        self._on_evaluated()
        self._show_state()

    def _on_evaluated(self) -> None:
        """A link of another kind starts in its likeliest frame."""
        self._runner.abandon()
        self._aims, result = None, self._session.result.evaluation
        if result and frames_of(result.world) != self._offered:
            self._offered = frames_of(result.world)
            self._frame.clear()
            self._frame.addItems([FRAME_TITLES[frame] for frame in self._offered])
            self._follow_units()
        else:
            self._fill()

    def _chosen_frame(self) -> Frame:
        return self._offered[self._frame.currentIndex()] if self._offered else Frame.LINK

    def _follow_units(self) -> None:
        self._unit.setCurrentText(shown_unit("m" if self._chosen_frame() in (Frame.GROUND, Frame.BUILDING) else "mm"))
        self._fill()

    def _fill(self) -> None:
        self.model.show(self._session.result.evaluation, self._chosen_frame(), self._unit.currentText(), self._aims)

    def _fit_columns(self) -> None:
        header = self.table.horizontalHeader()
        header.setStretchLastSection(False)  # or the last column would keep its stretched width
        self.table.resizeColumnsToContents()
        for column in range(self.model.columnCount()):  # with room for a longer value
            self.table.setColumnWidth(column, self.table.columnWidth(column) + 10)
        header.setStretchLastSection(True)

    def _work_out_aims(self) -> None:
        result = self._session.result.current
        if result and has_aims(result) and self.isVisible() and self._aims is None and not self._runner.is_busy:
            self._runner.start(lambda callback: aim_table(result))

    def _take_aims(self, aims: Table) -> None:
        self._aims = aims
        self._fill()

    def _on_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            self._session.announced.emit(str(error))

    def showEvent(self, event: QShowEvent) -> None:
        self._work_out_aims()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange:
            self._follow_units()

    def _show_state(self) -> None:
        set_out_of_date(self._pane, self._session.result.is_out_of_date)
        set_provisional(self._pane, self._session.result.state is State.SEARCHING)
        self._work_out_aims()

    def _move(self) -> None:
        plan, selection = self._session.document.plan, self._session.selection
        try:
            if len(selection.by_end()) != 1:
                raise InputError("Select the antennas to move, at one end.")
            shift = [OFFSET.parse(line.typed() or "0 m", plan.wavelength if plan else None) for line in self._shifts]
        except InputError as error:
            self._session.announced.emit(str(error))
        else:
            self._session.editor.move(next(iter(selection.by_end())), shift)

    def _share_selection(self) -> None:
        if not self._is_syncing:
            self._is_syncing = True
            ranges = self.table.selectionModel().selection()
            rows = {row for n in range(ranges.count()) for row in range(ranges.at(n).top(), ranges.at(n).bottom() + 1)}
            self._session.selection.select(map(self.model.antenna, rows))
            self._is_syncing = False

    def _show_selection(self) -> None:
        if self._is_syncing:
            return
        rows = [
            self.model.row_of((end, row)) for end, chosen in self._session.selection.by_end().items() for row in chosen
        ]
        chosen = QItemSelection()
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            block = [row for _, row in run]
            chosen.select(self.model.index(block[0], 0), self.model.index(block[-1], self.model.columnCount() - 1))
        self._is_syncing = True
        self.table.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_syncing = False
        if rows:
            self.table.scrollTo(self.model.index(rows[0], 0))
