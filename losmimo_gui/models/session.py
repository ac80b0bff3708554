"""The models of one window."""

from PySide6.QtCore import QObject, QSettings, Signal

from losmimo_core import Evaluation
from losmimo_gui.models.document import Document
from losmimo_gui.models.editor import Editor
from losmimo_gui.models.fixes import Fixes
from losmimo_gui.models.result import Result
from losmimo_gui.models.selection import Selection
from losmimo_gui.models.steps import Step
from losmimo_gui.models.verdict import Verdict
from losmimo_gui.wording.shown import (
    set_feet,
)
from losmimo_gui.worker import Jobs


class Session(QObject):
    """Views talk to each other only through this."""

    announced = Signal(object)  # a message, whose parts a Qt string would lose
    kept_changed = Signal()
    step_changed = Signal()
    export_wanted = Signal()
    record_wanted = Signal()  # of the acceptance
    section_wanted = Signal(str)  # of the parameter panel

    def __init__(self, parent: QObject, settings: QSettings) -> None:
        super().__init__(parent)
        self.settings = settings
        set_feet(bool(settings.value("feet", False, bool)))
        self.scheduler: str | None = None
        self.kept: Evaluation | None = None
        self.step = Step.SITE
        self.jobs = Jobs(self)
        self.document = Document(self)
        self.result = Result(self.document, self.jobs.runner())
        self.fixes = Fixes(self.document, self.result, self.jobs.runner(is_in_background=True))
        self.verdict = Verdict(self.document, self.result, self.jobs.runner())
        self.selection = Selection(self.result)
        self.editor = Editor(self.document, self.result, self.selection)
        self.editor.refused.connect(self.announced)

    def go_to(self, step: Step) -> None:
        if step is not self.step:
            self.step = step
            self.step_changed.emit()

    def keep(self, result: Evaluation | None) -> None:
        """Keep a result to compare later ones with, even those of another plan."""
        self.kept = result
        self.kept_changed.emit()

    def keep_result(self) -> None:
        if self.result.current:
            self.keep(self.result.current)
        else:
            self.announced.emit("There is no finished design to keep yet.")
