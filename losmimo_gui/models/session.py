"""The models of one window."""

from PySide6.QtCore import QObject, QSettings, Signal

from losmimo_gui.models.document import Document
from losmimo_gui.models.editor import Editor
from losmimo_gui.models.result import Result
from losmimo_gui.models.selection import Selection
from losmimo_gui.wording.shown import (
    set_feet,
)
from losmimo_gui.worker import Jobs


class Session(QObject):
    """Views talk to each other only through this."""

    announced = Signal(str)

    def __init__(self, parent: QObject, settings: QSettings) -> None:
        super().__init__(parent)
        self.settings = settings
        set_feet(bool(settings.value("feet", False, bool)))
        self.scheduler: str | None = None
        self.jobs = Jobs(self)
        self.document = Document(self)
        self.result = Result(self.document, self.jobs.runner())
        self.selection = Selection(self.result)
        self.editor = Editor(self.document, self.result, self.selection)
        self.editor.refused.connect(self.announced)
