"""The one Import: any file that is read, chosen or dropped, goes where it belongs."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMessageBox

from losmimo_core import InputError, PlannerError
from losmimo_core.basics.messages import join
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.imported import with_file_as_own_layout, with_imported_link
from losmimo_core.files.importing import check_readable, naming_changes, question_on
from losmimo_core.files.layouts import layout_from_points
from losmimo_core.plan.link_kind import kind_of
from losmimo_core.reading.coordinates.facing import own_layout_notes
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.text import read_bytes
from losmimo_core.reading.uses import TITLES, Use, uses_of
from losmimo_core.world.ends import ENDS
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.hop import HopGuide
from losmimo_gui.dialogs.guides.room import RoomGuide
from losmimo_gui.floor_plan.opening.dialog import floor_plan_dialog
from losmimo_gui.tabs.acceptance.intake import Intake
from losmimo_gui.tabs.acceptance.tab import AcceptanceTab
from losmimo_gui.widgets.basics import message_box, show_error
from losmimo_gui.widgets.catalogue import SheetReader
from losmimo_gui.widgets.climate import ask_for_maps
from losmimo_gui.widgets.import_dialog import ImportDialog

if TYPE_CHECKING:
    from losmimo_gui.window.main_window import MainWindow

_BOTH_ENDS = "the whole link: both ends are in this file"
_TX_FIRST = "the transmitter in site coordinates; the receiver's file comes next"
_OWN_LAYOUTS = {"the receiver's own layout": "rx", "the transmitter's own layout": "tx"}
_SURVEY = "a survey of the link as built, to lay over the design"
_USES = [_BOTH_ENDS, *_OWN_LAYOUTS, _TX_FIRST, _SURVEY]
_COME_TOGETHER = (Use.TERRAIN, Use.CLIMATE, Use.CHANNEL)
_PATTERN_ENDS = {"Both ends": ENDS, "Transmitter": ("tx",), "Receiver": ("rx",)}

Found = tuple[list[Path], tuple[Use, ...]]


def dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _examine(paths: list[Path], use: Use | None, callback: Callback) -> Found:
    uses = (use,) if use else uses_of(paths[0])
    if len(paths) > 1 and {uses_of(path) for path in paths} not in [{(each,)} for each in _COME_TOGETHER]:
        raise InputError(
            "Import one file at a time. Only terrain files can come together, or climate maps, "
            "or the pieces of a measured channel."
        )
    if len(uses) == 1:
        check_readable(paths[0], uses[0])
    return paths, uses


class Importer(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session, self._document = window, window.session, window.session.document
        self._runner = window.session.jobs.runner()
        self._runner.succeeded.connect(self._place)
        self._runner.failed.connect(self._show_failure)
        self._document.replaced.connect(self._runner.abandon)

    @cached_property
    def dialog(self) -> ImportDialog:
        return ImportDialog(self._session, self._window)

    @cached_property
    def _sheets(self) -> SheetReader:
        return SheetReader(self._session, self._window).into_the_plan()

    def ask_file(self) -> None:
        folder = str(self._session.settings.value("folder", ""))
        title = "Import a plan, terrain, a profile, a floor plan, a pattern, a data sheet, coordinates or a measurement"
        if name := QFileDialog.getOpenFileName(self._window, title, folder, "All files (*)")[0]:
            self.take([Path(name)])

    def take(self, paths: Sequence[Path], use: Use | None = None) -> None:
        self._window.files.commit_typed()
        self._runner.start(partial(_examine, [path.absolute() for path in paths], use))

    def paste(self) -> None:
        self.dialog.ask(QGuiApplication.clipboard().text().encode(), "the clipboard", _USES, self._take_points)

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            show_error(self._window, error)

    def _ask(self, question: str, answers: Mapping[str, Callable[[], object]]) -> None:
        asking = message_box(self._window, QMessageBox.Icon.Question, question)
        for words, action in answers.items():
            choice = asking.addButton(words, QMessageBox.ButtonRole.AcceptRole)
            choice.setObjectName(words)
            choice.clicked.connect(lambda _=False, action=action: action())
        asking.addButton(QMessageBox.StandardButton.Cancel)
        asking.open()

    def _place(self, found: Found) -> None:
        paths, uses = found
        path, use = paths[0], uses[0]
        if len(uses) > 1:
            answers = {TITLES[each].capitalize(): partial(self.take, paths, each) for each in uses}
            self._ask(f"{question_on(path, uses)} Which is it?", answers)
        elif use is Use.HOP_LIST:
            self._window.hop_lists.open(path)
        elif use is Use.PLAN:
            self._window.files.open(str(path))
        elif use is Use.CLIMATE:
            ask_for_maps(self._session, self._window).take(paths)
        elif use in (Use.CHANNEL, Use.READINGS):
            self._place_measurement(use, paths)
        elif self._needs_new_plan(use):
            if self._window.files.may_discard():
                guide = RoomGuide if use in (Use.DRAWING, Use.PICTURE) else HopGuide
                guide.ask(self._session, self._window).take_file(use, paths)
        else:
            self._place_in_plan(use, paths)

    def _intake(self) -> Intake:
        tab = self._window.tabs.open_tab("Acceptance")
        assert isinstance(tab, AcceptanceTab)
        return tab.intake

    def _place_measurement(self, use: Use, paths: list[Path]) -> None:
        if self._document.is_loaded:
            self._window.show_plan()
            self._intake().open_files(paths)
        else:
            show_error(self._window, f"{paths[0].name} is {TITLES[use]}. Open the link's plan first, then import it.")

    def _needs_new_plan(self, use: Use) -> bool:
        """A site starts a plan of its own, unless the one on show can take it."""
        entries = self._document.entries
        kind = kind_of(entries, self._document.last_good_plan)
        is_starting = self._window.is_on_start_page
        if use in (Use.DRAWING, Use.PICTURE):
            return is_starting or kind is LinkKind.HOP
        if use is Use.DATA_SHEET:
            return is_starting
        lacks_place = use is Use.TERRAIN and kind is LinkKind.STUDY and "site.tx_latitude" not in entries
        return use in (Use.TERRAIN, Use.PROFILE) and (is_starting or kind is LinkKind.ROOM or lacks_place)

    def _place_in_plan(self, use: Use, paths: list[Path]) -> None:
        if not self._document.is_loaded:
            self._window.files.new()
        self._window.show_plan()
        if use in (Use.DRAWING, Use.PICTURE):
            self._window.tabs.open_tab("Floor plan")
            dialog = floor_plan_dialog(self._session, self._window)
            dialog.ask()
            dialog.chooser.open_file(paths[0])
        elif use is Use.COORDINATES:
            try:
                self.dialog.ask(read_bytes(paths[0]), paths[0].name, _USES, self._take_points)
            except InputError as error:
                self._show_failure(error)
        elif use is Use.DATA_SHEET:
            self._sheets.read(paths[0])
        elif use is Use.PATTERN:
            answers = {words: partial(self._name, use, paths, ends) for words, ends in _PATTERN_ENDS.items()}
            self._ask(f"{paths[0].name} is {TITLES[use]}. Which end has these antennas?", answers)
        else:
            self._name(use, paths, ENDS)

    def _name(self, use: Use, paths: list[Path], ends: Sequence[str]) -> None:
        changes, done = naming_changes(self._document.entries, self._document.folder, use, paths, ends)
        self._document.edit(changes, f"import {TITLES[use]}")
        self._session.announced.emit(done)

    def _take_points(self, points: FilePoints, use: str) -> None:
        document = self._document
        if use == _SURVEY:
            self._intake().take_survey(points)
        elif use in _OWN_LAYOUTS:
            document.edit(with_file_as_own_layout(document.plan, _OWN_LAYOUTS[use], points), "import a layout")
            for note in own_layout_notes(points, bool(document.plan and document.plan.map_frame)):
                self._session.announced.emit(note.message)
        elif use == _TX_FIRST:
            ask = partial(
                self.dialog.ask_file, "The receiver's file", ["the receiver"], lambda rx, _: self._take_link(points, rx)
            )
            QTimer.singleShot(0, self, ask)
        else:
            self._take_link(points, None)

    def _take_link(self, points: FilePoints, rx_points: FilePoints | None) -> None:
        layout, notes = layout_from_points(points, rx_points, plan=self._document.plan)
        self._document.edit(with_imported_link(layout, self._document.plan), "import a link")
        previewed = {*points.notes, *(rx_points.notes if rx_points else ())}
        done = "Imported, with the transmitter's centre as the origin. Check the frequency in the panel."
        if self._document.plan and self._document.plan.is_spread:
            done = "Imported, in the building's frame."
        self._session.announced.emit(join(" ", [*(note.message for note in notes if note not in previewed), done]))
