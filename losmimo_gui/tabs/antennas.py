"""The antenna table. Its selection is the views' own, and its coordinates can be typed."""

from functools import partial
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel
from PySide6.QtWidgets import QGridLayout, QWidget

from losmimo_core import InputError
from losmimo_core.plan.sections import OFFSET
from losmimo_gui.models.editor import SNAP_STEPS
from losmimo_gui.models.session import Session
from losmimo_gui.models.tables import AntennaModel
from losmimo_gui.plots.figure_view import table_view
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Combo, Label, box, button, configured
from losmimo_gui.widgets.fields.editors import UnitLine, shown_unit
from losmimo_gui.widgets.veil import set_out_of_date


class AntennasTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, editor = session, session.editor
        self.model, self.table = AntennaModel(session, self), table_view("Antennas")
        self.table.setModel(self.model)
        self.table.horizontalHeader().setDefaultSectionSize(92)
        self._is_syncing = False
        unit, snap = Combo(("mm", "cm", "m", "in", "ft"), "table unit"), Combo(SNAP_STEPS, "snap")
        unit.currentTextChanged.connect(self.model.set_unit)
        self._unit = unit
        self._follow_units()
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
            *(Label("Show in"), unit, Label("Snap drags to"), snap),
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
        box(ACROSS, (self.table, 1), tools, parent=self, margin=4)
        self.table.selectionModel().selectionChanged.connect(self._share_selection)
        session.selection.changed.connect(self._show_selection)
        self.model.modelReset.connect(self._show_selection)
        session.result.state_changed.connect(self._show_state)
        self._show_selection()
        self._show_state()

    def _follow_units(self) -> None:
        self._unit.setCurrentText(shown_unit("mm"))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange:
            self._follow_units()

    def _show_state(self) -> None:
        set_out_of_date(self.table, self._session.result.is_out_of_date)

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
