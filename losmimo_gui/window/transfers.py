"""Exports, the report and the sheets."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from losmimo_core import Evaluation, PlannerError, export
from losmimo_core.files.export import FORMATS
from losmimo_core.studies.acceptance.verdict import accept
from losmimo_gui.dialogs.export import ExportDialog
from losmimo_gui.models.result import Waiter
from losmimo_gui.models.session import Session
from losmimo_gui.report.acceptance import write_record
from losmimo_gui.report.report import write_report
from losmimo_gui.widgets.basics import ask_save_path, show_error
from losmimo_gui.window.plan_files import PlanFiles
from losmimo_gui.window.sheets import Sheets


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
        session.record_wanted.connect(self.ask_record)
        self.sheets = Sheets(session, window, files, self._writer, self._when_current)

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
            dialog = ExportDialog(self._session.settings, result.world, self._window)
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

    def ask_record(self) -> None:
        def ask(result: Evaluation) -> None:
            beside_plan = self._files.suggested(".pdf")
            suggested = beside_plan.with_stem(f"{beside_plan.stem}-acceptance")
            if path := ask_save_path(self._window, "Acceptance record", suggested):
                self._writer.start(lambda callback: write_record(accept(result, (), callback), path))

        self._when_current(ask)

    def export(self, result: Evaluation, path: Path, **choices: str) -> None:
        self._writer.start(lambda callback: export(result, path, **choices))

    def report(self, result: Evaluation, path: Path) -> None:
        self._writer.start(partial(write_report, result, path))

    def show_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            show_error(self._window, error)
