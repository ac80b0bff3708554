"""The radio's modes as its data sheet lists them: a table to type or paste into."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from losmimo_core.basics.messages import say
from losmimo_core.basics.units import split_quantity
from losmimo_core.editing.modes import MODE_UNITS, with_modes
from losmimo_core.files.catalogue import RADIO
from losmimo_core.plan.entries import caption
from losmimo_core.plan.lists import items_in
from losmimo_gui.models.session import Session
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, button, configured, plain_tip
from losmimo_gui.widgets.catalogue import CatalogueButton, SheetReader
from losmimo_gui.widgets.form import faults_of

_KEYS = list(MODE_UNITS)
_HEADINGS = {
    "Mode": "The modulation's name",
    "Rate": "The user rate of one stream",
    "Threshold": "The receive threshold",
    "Power": "Of one transmitter",
    "SNR": "What the mode needs, if the sheet gives it",
}
_MOST_ROWS_IN_SIGHT = 14


class _Table(QTableWidget):
    block_pasted = Signal()
    cleared = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            text = QApplication.clipboard().text().strip()
            if len(text.split()) > 3 or "\n" in text:
                self.block_pasted.emit()
            elif item := self.currentItem():
                item.setText(text)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.cleared.emit()
        else:
            super().keyPressEvent(event)


class ModesForm(QWidget):
    """The last row is always empty, for the next mode. A row whose cells are all emptied is removed."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        reader = SheetReader(session, self).into_the_plan()
        self._table = table = configured(_Table(0, len(_KEYS)), objectName="mode.table", accessibleName="Modes")
        for column, ((title, tip), unit) in enumerate(zip(_HEADINGS.items(), MODE_UNITS.values(), strict=True)):
            heading = QTableWidgetItem(f"{title}\n{unit}")
            heading.setToolTip(tip)
            table.setHorizontalHeaderItem(column, heading)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        table.setTabKeyNavigation(False)
        table.itemChanged.connect(self._commit)
        table.block_pasted.connect(reader.paste)
        table.cleared.connect(self._clear_selected)
        self._buttons = [
            CatalogueButton(session, RADIO),
            button("From a file…", reader.ask_file, "Copy the modes from a data sheet: CSV, text or xlsx"),
            button("Paste", reader.paste, "Take a table that was copied from a spreadsheet or a PDF"),
        ]
        self._remark = configured(Label(wrap=True), objectName="mode.fault")
        box(DOWN, box(ACROSS, *self._buttons, STRETCH), table, self._remark, parent=self, margin=4).setSpacing(4)
        session.result.state_changed.connect(self.refresh)
        self.refresh()

    def controls(self) -> list[QWidget]:
        return [*self._buttons, self._table]

    def refresh(self) -> None:
        table, modes = self._table, items_in(self._session.document.entries, "mode")
        faults = {key: reason for key, reason in faults_of(self._session).items() if key.partition(".")[0] == "mode"}
        with QSignalBlocker(table):
            table.setRowCount(len(modes) + 1)
            for row, mode in enumerate([*modes, {}]):
                for column, (key, unit) in enumerate(MODE_UNITS.items()):
                    text = str(mode.get(key, ""))
                    shown = text.removesuffix(f" {unit}") if unit else text
                    self._show_cell(row, column, shown, faults.get(f"mode.{row + 1}.{key}"))
        rows_in_sight = min(table.rowCount(), _MOST_ROWS_IN_SIGHT)
        frame = table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth()
        table.setFixedHeight(frame + rows_in_sight * table.rowHeight(0))
        key, reason = next(iter(faults.items()), ("", ""))
        self._remark.setText(say("{}: {}", caption(key), reason) if key.count(".") == 2 else reason)
        if not faults and "radio.data_sheet" in self._session.document.entries:
            self._remark.setText("The modes come from the file under Radio. Rows given here take its place.")
        self._remark.set_tone("error" if faults else "faint")
        self._remark.setVisible(bool(self._remark.text()))

    def _show_cell(self, row: int, column: int, text: str, fault: str | None) -> None:
        if (item := self._table.item(row, column)) is None:
            self._table.setItem(row, column, item := QTableWidgetItem())
            side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
            item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        item.setText(text)
        item.setToolTip(plain_tip("" if column else text))
        item.setData(Qt.ItemDataRole.ForegroundRole, QColor(colours().error) if fault else None)

    def _commit(self, item: QTableWidgetItem) -> None:
        key, text = _KEYS[item.column()], item.text().strip()
        is_bare_number = MODE_UNITS[key] and (quantity := split_quantity(text)) and not quantity[1]
        typed = f"{text} {MODE_UNITS[key]}" if is_bare_number else text
        if items_in(self._session.document.entries, "mode"):
            self._session.document.edit({f"mode.{item.row() + 1}.{key}": typed}, "edit a mode")
        elif typed:
            self._session.document.edit(with_modes([{key: typed}]), "add a mode")

    def _clear_selected(self) -> None:
        keys = [f"mode.{cell.row() + 1}.{_KEYS[cell.column()]}" for cell in self._table.selectedIndexes()]
        self._session.document.edit(dict.fromkeys(keys), "clear modes")
