"""The hop's radio: one from the catalogue, or a data sheet from a file or the clipboard."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from losmimo_core.files.catalogue import RADIO, picked
from losmimo_core.plan.entries import flatten
from losmimo_core.plan.lists import items_in
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, button, configured
from losmimo_gui.widgets.catalogue import SheetReader, items_of

_OFFERED = "Generic 56 MHz"


class RadioChoice(QWidget):
    """`chosen` gives the radio's channel width, or None where its sheet does not say."""

    chosen = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._radios: dict[str, Mapping[str, object]] = {}
        self._sheet: dict[str, Mapping[str, object]] = {}
        self.reader = SheetReader(session, self)
        self.reader.taken.connect(self._take_sheet)
        self._choice = configured(QComboBox(), objectName="radio choice", accessibleName="Radio")
        self._choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._choice.activated.connect(self._announce)
        self._summary, self._fault = Label("", "faint", wrap=True), Label("", "error", wrap=True)
        from_file = button("Data sheet…", self.reader.ask_file, "Read the modes from a table: CSV, text or xlsx")
        paste = button("Paste", self.reader.paste, "Take a table that was copied from a spreadsheet or a PDF")
        row = box(ACROSS, (self._choice, 1), from_file, paste)
        box(DOWN, row, self._summary, self._fault, parent=self).setSpacing(3)
        self.list_radios()

    @property
    def values(self) -> dict[str, object]:
        """The plan's keys for the chosen radio, but for its width, which is a question of its own."""
        radio = self._radios[self._choice.currentText()]
        return {key: value for key, value in radio.items() if key != "radio.bandwidth"}

    def list_radios(self, wanted: str = "") -> None:
        wanted = wanted or self._choice.currentText()
        items, fault = items_of(RADIO)
        self._radios = self._sheet | {item.name: picked(item, {})[0] for item in items}
        self._choice.clear()
        self._choice.addItems(list(self._radios))
        self._choice.setCurrentText(wanted if wanted in self._radios else _OFFERED)
        self._fault.setText(str(fault or ""))
        self._fault.setVisible(fault is not None)
        self._summarise()
        if wanted not in self._radios:
            self._announce()

    def _take_sheet(self, changes: Mapping[str, object]) -> None:
        self._sheet = {"Your data sheet": changes}
        self.list_radios(*self._sheet)
        self._announce()

    def _summarise(self) -> None:
        first, *others = items_in(flatten(self.values), "mode")
        ends = [f"{mode['name']} at {mode['rate']}" for mode in (first, *others[-1:])]
        self._summary.setText(f"{' to '.join(ends)} a stream")

    def _announce(self) -> None:
        self._summarise()
        self.chosen.emit(self._radios[self._choice.currentText()].get("radio.bandwidth"))
