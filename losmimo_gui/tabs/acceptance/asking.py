"""What the dialogs that read a measurement share."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from losmimo_core.basics.errors import AmbiguityError, Read
from losmimo_core.basics.messages import join, say
from losmimo_core.studies.acceptance.saved import noted
from losmimo_core.world.measurement import MeasuredChannel, Readings
from losmimo_gui.widgets.basics import Label
from losmimo_gui.worker import Job, Runner


class ReadingDialog(QDialog):
    """OK is offered only while `measured` is what the fields now say."""

    taken = Signal(object)

    def __init__(self, runner: Runner, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.runner, self.status = runner, Label("Reading…", "faint", wrap=True)
        self.measured: MeasuredChannel | Readings | None = None
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.buttons.accepted.connect(self._confirm)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(runner.abandon)
        runner.failed.connect(self.show_fault)

    def read(self, job: Job) -> None:
        self.measured = None
        self.ok.setEnabled(False)
        self.runner.start(job)

    def wait_for(self, words: str) -> None:
        self.runner.abandon()
        self.measured = None
        self.ok.setEnabled(False)
        self._say(words, "faint")

    def offer(self, found: Read[MeasuredChannel] | Read[Readings], done: str) -> None:
        self.measured = noted(found)
        self.ok.setEnabled(True)
        self._say(join("\n", [done, *(doubt.message for doubt in found.doubts)]), "warning" if found.doubts else "ink")

    def show_fault(self, error: Exception) -> None:
        if isinstance(error, AmbiguityError):
            self._say(say("{} Answer above, such as {}", error.question, error.example.strip('"')), "accent")
        else:
            self._say(str(error) or "Cancelled.", "error")

    def _confirm(self) -> None:
        if self.measured:
            self.accept()
            self.taken.emit(self.measured)

    def _say(self, text: str, tone: str) -> None:
        self.status.setText(text)
        self.status.set_tone(tone)
