"""The button that finds the lowest towers, and takes them over as one step of undo."""

from functools import partial

from PySide6.QtWidgets import QMessageBox, QPushButton

from losmimo_core import Evaluation, PlannerError, heights
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.studies.hop.heights import TowersTooLowError
from losmimo_core.world.ends import ENDS
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import configured, message_box, show_error

_TIP = (
    "Find the lowest towers that meet the clearance rules and the least rank or rate under Method. "
    "With none given, the rank must be 97.5 % of the most, or 95 % under an echo over a range of k."
)


class LowestTowersButton(QPushButton):
    def __init__(self, session: Session) -> None:
        super().__init__("Lowest towers")
        configured(self, objectName=self.text(), toolTip=_TIP, autoDefault=False)
        self._document, self._runner = session.document, session.jobs.runner()
        self._announced = session.announced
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
        tx, rx = (format_length(result.plan.end(end).max_height or 0.0) for end in ENDS)
        self._announced.emit(say("The lowest towers are {} and {}, at rank {:.2f}.", tx, rx, result.effective_rank))

    def _offer(self, refusal: TowersTooLowError) -> None:
        question = message_box(self, QMessageBox.Icon.Question, str(refusal))
        use = question.addButton("Use those towers", QMessageBox.ButtonRole.AcceptRole)
        question.addButton(QMessageBox.StandardButton.Cancel)
        use.clicked.connect(lambda: self._adopt(refusal.taller))
        question.open()

    def _on_failure(self, error: Exception) -> None:
        if isinstance(error, TowersTooLowError):
            self._offer(error)
        elif isinstance(error, PlannerError):
            show_error(self, error)
