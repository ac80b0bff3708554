"""Coordinates in, and exports and the report out."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from losmimo_core import Evaluation, PlannerError, export
from losmimo_core.basics.messages import join
from losmimo_core.editing.antennas import with_file_as_own_layout, with_imported_link
from losmimo_core.files.export import FORMATS
from losmimo_core.files.layouts import layout_from_points
from losmimo_core.reading.coordinates.facing import own_layout_notes
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.world.frames import frames_of
from losmimo_gui.dialogs.export import ExportDialog
from losmimo_gui.models.result import Waiter
from losmimo_gui.models.session import Session
from losmimo_gui.report.report import write_report
from losmimo_gui.widgets.basics import ask_save_path, show_error
from losmimo_gui.widgets.import_dialog import ImportDialog
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.window.sheets import Sheets

_BOTH_ENDS = "the whole link: both ends are in this file"
_TX_FIRST = "the transmitter in site coordinates; the receiver's file comes next"
_OWN_LAYOUTS = {"the receiver's own layout": "rx", "the transmitter's own layout": "tx"}
_USES = [_BOTH_ENDS, *_OWN_LAYOUTS, _TX_FIRST]


class Transfers(QObject):
    """`failed` carries the error of an export or a report."""

    failed = Signal(object)

    def __init__(self, session: Session, window: QWidget, files: PlanFiles) -> None:
        super().__init__(window)
        self._session, self._window, self._files = session, window, files
        self._waiter = Waiter(session.result, self, opens_dialog=True)
        self._writer = session.jobs.writer()
        self._writer.succeeded.connect(lambda paths: session.announced.emit(f"Wrote {', '.join(map(str, paths))}"))
        self._writer.failed.connect(self.failed)
        session.export_wanted.connect(self.ask_export)
        self.sheets = Sheets(session, window, files, self._writer, self._when_current)

    @cached_property
    def import_dialog(self) -> ImportDialog:
        return ImportDialog(self._session, self._window)

    def import_file(self) -> None:
        self.import_dialog.ask_file("Import coordinates", _USES, self._take)

    def paste(self) -> None:
        self.import_dialog.ask(QGuiApplication.clipboard().text().encode(), "the clipboard", _USES, self._take)

    def _take(self, points: FilePoints, use: str) -> None:
        if use in _OWN_LAYOUTS:
            document = self._session.document
            document.edit(with_file_as_own_layout(document.plan, _OWN_LAYOUTS[use], points), "import a layout")
            for note in own_layout_notes(points, bool(document.plan and document.plan.map_frame)):
                self._session.announced.emit(note.message)
        elif use == _TX_FIRST:
            ask = partial(
                self.import_dialog.ask_file,
                "The receiver's file",
                ["the receiver"],
                lambda rx, _: self._take_link(points, rx),
            )
            QTimer.singleShot(0, self, ask)
        else:
            self._take_link(points, None)

    def _take_link(self, points: FilePoints, rx_points: FilePoints | None) -> None:
        document = self._session.document
        layout, notes = layout_from_points(points, rx_points, plan=document.plan)
        document.edit(with_imported_link(layout, document.plan), "import a link")
        previewed = {*points.notes, *(rx_points.notes if rx_points else ())}
        done = "Imported, with the transmitter's centre as the origin. Check the frequency in the panel."
        self._session.announced.emit(join(" ", [*(note.message for note in notes if note not in previewed), done]))

    def _when_current(self, action: Callable[[Evaluation], None]) -> None:
        self._files.commit_typed()
        if self._writer.is_busy:
            show_error(self._window, "Another file is still being written. Wait for it, or cancel it.")
        else:
            self._waiter.then(partial(self._with_result, action))

    def _with_result(self, action: Callable[[Evaluation], None]) -> None:
        if result := self._session.result.current:
            action(result)
        else:
            show_error(self._window, "The result shown is not that of the present plan. Correct the plan first.")

    def ask_export(self) -> None:
        def ask(result: Evaluation) -> None:
            dialog = ExportDialog(self._session.settings, frames_of(result.world), self._window)
            choices = dialog.choices() if dialog.exec() else None
            dialog.deleteLater()
            if choices and (
                path := ask_save_path(self._window, "Export", self._files.suggested(FORMATS[choices["format"]].suffix))
            ):
                self.export(result, path, **choices)

        self._when_current(ask)

    def ask_report(self) -> None:
        def ask(result: Evaluation) -> None:
            if path := ask_save_path(self._window, "Installation report", self._files.suggested(".pdf")):
                self.report(result, path)

        self._when_current(ask)

    def export(self, result: Evaluation, path: Path, **choices: str) -> None:
        self._writer.start(lambda callback: export(result, path, **choices))

    def report(self, result: Evaluation, path: Path) -> None:
        self._writer.start(partial(write_report, result, path))

    def show_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            show_error(self._window, error)
