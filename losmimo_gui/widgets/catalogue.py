"""Where a radio or a dish comes from: the catalogue, a data sheet's file, or the clipboard."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QInputDialog, QLabel, QMenu, QMessageBox, QToolButton, QWidget

from losmimo_core import InputError, PlannerError
from losmimo_core.basics.errors import Read, quoted
from losmimo_core.basics.messages import join
from losmimo_core.files import catalogue
from losmimo_core.files.catalogue import RADIO, Item
from losmimo_core.files.importing import data_sheet_changes
from losmimo_core.reading.data_sheet import SheetQuestion, data_sheet_in, read_data_sheet
from losmimo_core.world.ends import ENDS
from losmimo_core.world.radio import SheetRow
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import configured, message_box, show_error

_END_NAMES = {"tx": "transmitter", "rx": "receiver"}

Reading = Callable[[Sequence[str]], Read[tuple[SheetRow, ...]]]


def _input_dialog(parent: QWidget, question: str) -> QInputDialog:
    dialog = configured(QInputDialog(parent.window()), windowTitle="LoS MIMO Planner")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLabelText(question)
    for label in dialog.findChildren(QLabel):
        label.setTextFormat(Qt.TextFormat.PlainText)
    return dialog


class SheetReader(QObject):
    """Reads a data sheet, and asks what it leaves open. `taken` gives a plan's changes, and a sentence on them."""

    taken = Signal(object, object)

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._widget = session, parent
        self._again: Callable[[str], None] = lambda answer: None
        self._runner = session.jobs.runner()
        self._runner.succeeded.connect(self._on_success)
        self._runner.failed.connect(self._on_failure)
        session.document.replaced.connect(self._runner.abandon)

    def into_the_plan(self) -> "SheetReader":
        self.taken.connect(partial(put_in_plan, self._session, "take a data sheet"))
        return self

    def ask_file(self) -> None:
        folder = str(self._session.settings.value("folder", ""))
        kinds = "Tables (*.csv *.tsv *.txt *.xlsx);;All files (*)"
        if name := QFileDialog.getOpenFileName(self._widget, "A radio's data sheet", folder, kinds)[0]:
            self.read(Path(name))

    def read(self, path: Path) -> None:
        self._start(partial(read_data_sheet, path), path.name, ())

    def paste(self) -> None:
        data = QGuiApplication.clipboard().text().encode(errors="replace")
        self._start(partial(data_sheet_in, data, "The clipboard"), "the clipboard", ())

    def _start(self, reading: Reading, name: str, answers: tuple[str, ...]) -> None:
        self._again = lambda answer: self._start(reading, name, (*answers, answer))
        self._runner.start(lambda callback: data_sheet_changes(reading(answers), name))

    def _on_success(self, outcome: tuple[Mapping[str, object], list[str]]) -> None:
        changes, (done, *doubts) = outcome
        self.taken.emit(changes, done)
        if doubts:  # the plan keeps only the rows, so this is the one time to say it
            message_box(self._widget, QMessageBox.Icon.Warning, join("\n\n", [done, *doubts])).open()

    def _on_failure(self, error: Exception) -> None:
        if isinstance(error, SheetQuestion):
            dialog = _input_dialog(self._widget, error.question)
            dialog.setOption(QInputDialog.InputDialogOption.UseListViewForComboBoxItems)
            dialog.setComboBoxItems(error.choices)
            dialog.textValueSelected.connect(self._again)
            dialog.open()
        elif isinstance(error, PlannerError):
            show_error(self._widget, error)


def put_in_plan(session: Session, label: str, changes: Mapping[str, object], done: str) -> None:
    session.document.edit(changes, label)
    session.announced.emit(done)


def items_of(kind: str) -> tuple[list[Item], InputError | None]:
    """Return the user's own and then the generic ones. A damaged catalogue leaves the generic ones, and its fault."""
    try:
        own, fault = catalogue.own_items(), None
    except InputError as error:
        own, fault = [], error
    return [item for item in own + catalogue.generic_items() if item.kind == kind], fault


class CatalogueButton(QToolButton):
    """A menu to copy a radio or a dish into the plan, to keep the plan's, or to remove one."""

    def __init__(self, session: Session, kind: str) -> None:
        super().__init__()
        self._session, self._kind, self._menu = session, kind, QMenu(self)
        configured(self, text="Radios" if kind == RADIO else "Dishes", objectName=f"{kind}.catalogue")
        self.setToolTip(f"Pick a {kind} from your catalogue, or keep this one there")
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setMenu(self._menu)
        self._menu.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        items, fault = items_of(self._kind)
        self._menu.clear()
        for old in self._menu.findChildren(QMenu):
            old.deleteLater()
        self._list(self._menu, items, partial(self._pick, ENDS))
        self._menu.addSeparator()
        if self._kind == RADIO:
            self._menu.addAction("Keep this radio as…", partial(self._ask_name, "tx"))
        else:
            for end, name in _END_NAMES.items():
                self._list(self._menu.addMenu(f"For the {name} alone"), items, partial(self._pick, (end,)))
            for end, name in _END_NAMES.items():
                self._menu.addAction(f"Keep the {name}'s dish as…", partial(self._ask_name, end))
        if own := [item for item in items if not item.is_generic]:
            self._list(self._menu.addMenu("Remove"), own, partial(self._confirm, "Remove", catalogue.remove_item))
        if fault:
            self._menu.addAction("Your catalogue is damaged…", partial(show_error, self, fault))

    def _list(self, menu: QMenu, items: list[Item], action: Callable[[Item], None]) -> None:
        for item in items:
            menu.addAction(item.name.replace("&", "&&"), partial(action, item))

    def _pick(self, ends: Sequence[str], item: Item) -> None:
        put_in_plan(self._session, f"pick a {item.kind}", *catalogue.picked(item, self._session.document.entries, ends))

    def _ask_name(self, end: str) -> None:
        dialog = _input_dialog(self, f"The {self._kind}'s name in your catalogue")
        dialog.textValueSelected.connect(partial(self._keep, end))
        dialog.open()

    def _keep(self, end: str, name: str) -> None:
        document = self._session.document
        try:
            item = catalogue.item_of_plan(self._kind, name, document.entries, document.folder, end)
        except InputError as error:
            show_error(self, error)
            return
        if any(old.name.casefold() == item.name.casefold() and not old.is_generic for old in items_of(item.kind)[0]):
            self._confirm("Replace", catalogue.keep_item, item)
        else:
            self._write(catalogue.keep_item, item)

    def _confirm(self, verb: str, change: Callable[[Item], None], item: Item) -> None:
        asking = message_box(self, QMessageBox.Icon.Question, f"{verb} {quoted(item.name)}? Plans keep their copies.")
        choice = configured(asking.addButton(verb, QMessageBox.ButtonRole.AcceptRole), objectName=verb)
        choice.clicked.connect(lambda: self._write(change, item))
        asking.addButton(QMessageBox.StandardButton.Cancel)
        asking.open()

    def _write(self, change: Callable[[Item], None], item: Item) -> None:
        try:
            change(item)
        except PlannerError as error:
            show_error(self, error)
        else:
            self._session.announced.emit(f"Saved your catalogue, {catalogue.catalogue_path()}")
