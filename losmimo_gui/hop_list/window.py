"""The window of one list of hops."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget

from losmimo_core import PlannerError
from losmimo_core.basics.messages import say
from losmimo_core.files.hop_list.plans import seen_from
from losmimo_gui.hop_list.exports import Exports
from losmimo_gui.hop_list.preview import Preview
from losmimo_gui.hop_list.results import Results
from losmimo_gui.hop_list.run import ListRun
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import show_error
from losmimo_gui.worker import Jobs


class HopListWindow(QStackedWidget):
    """It has jobs of its own, so that it runs on while the main window shows one hop.

    `hop_wanted` carries a `HopResult` that has entries, and `failed` the error of a run or an export.
    """

    hop_wanted = Signal(object)
    failed = Signal(object)
    closed = Signal()

    def __init__(self, session: Session, path: Path, answers: Mapping[str, str]) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{path.name.replace('[*]', '')} – list of hops")
        self._session, self.jobs = session, Jobs(self)
        self.run = ListRun(self, self.jobs.runner())
        self.exports = Exports(self, self.run, self.jobs.writer(), path)
        self.preview = Preview(session, self.jobs.runner(), path, answers)
        self.results = Results(session, self.jobs, self.run, self.exports)
        self.addWidget(self.preview)
        self.addWidget(self.results)
        self.preview.confirmed.connect(self.start)
        self.results.left.connect(self._go_back)
        self.results.opened.connect(self._open)
        for runner in (self.run.runner, self.exports.writer):
            runner.failed.connect(lambda error: self.failed.emit(error) if isinstance(error, PlannerError) else None)
        QShortcut(QKeySequence.StandardKey.Close, self).activated.connect(self.close)

    def start(self) -> None:
        found, path = self.preview.found, self.preview.path
        assert found is not None
        template, source = self.preview.templates.chosen.template, self.preview.templates.chosen.source
        try:
            rows = seen_from(template, found.rows, path)
            template.check(rows)
        except PlannerError as error:
            self.failed.emit(PlannerError(say("The template cannot be used. {}", str(error))))
            return
        self.exports.sources = [path, source] if source else [path]
        self.run.take(rows, template)
        self.results.show_all()
        self.setCurrentWidget(self.results)
        self.results.table.setFocus()
        self.run.go_on(self._session.scheduler)

    def _go_back(self) -> None:
        self.run.runner.cancel()
        self.setCurrentWidget(self.preview)

    def _open(self, index: int) -> None:
        hop, row, template = self.run.hops[index], self.run.rows[index], self.run.template
        try:
            if row.error:
                raise row.error
            self.hop_wanted.emit(
                hop if hop.entries else replace(hop, entries=template.entries_for(row), folder=template.folder)
            )
        except PlannerError as error:
            show_error(self, say("Row {} makes no plan. Correct it in the list. {}", row.number, str(error)))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.run.runner.cancel()
        if not self.jobs.finish_writing():
            event.ignore()
            return
        self.jobs.shut_down()
        self.run.forget_if_finished()
        self.closed.emit()
