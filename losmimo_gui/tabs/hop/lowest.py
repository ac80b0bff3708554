"""The button that finds the lowest towers, and takes them over as one step of undo."""

from functools import partial

from PySide6.QtWidgets import QPushButton

from losmimo_core import Evaluation, PlannerError, heights
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import configured, show_error

_TIP = (
    "Find the lowest towers that meet the clearance rules and the least rank or rate under Method. "
    "With none given, the rank must be 97.5 % of the most."
)


class LowestTowersButton(QPushButton):
    def __init__(self, session: Session) -> None:
        super().__init__("Lowest towers")
        configured(self, objectName=self.text(), toolTip=_TIP, autoDefault=False)
        self._document, self._runner = session.document, session.jobs.runner()
        self.clicked.connect(self._start)
        self._runner.succeeded.connect(self._adopt)
        self._runner.failed.connect(self._on_failure)
        self._runner.busy_changed.connect(self._refresh)
        self._document.changed.connect(self._runner.abandon)  # its answer would undo the edit
        self._refresh()

    def _refresh(self) -> None:
        self.setEnabled(self._document.plan is not None and not self._runner.is_busy)

    def _start(self) -> None:
        if self._document.plan:
            self._runner.start(partial(heights, self._document.plan))

    def _adopt(self, result: Evaluation) -> None:
        self._document.adopt(result.plan, result.layout, "use the lowest towers")

    def _on_failure(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            show_error(self, error)
