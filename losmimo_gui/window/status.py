"""The status bar: messages, the selection, and progress with its Cancel button."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QWidget

from losmimo_core.basics.tasks import Progress
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, Label, box, button, configured
from losmimo_gui.wording.shown import (
    shown,
)


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session = session
        self.selection, self._doing = Label(), Label(tone="faint")
        self.selection.setIndent(16)  # apart from a long message, which is cut off there
        self._bar = configured(QProgressBar(maximum=1000, textVisible=False), maximumWidth=160, maximumHeight=14)
        self.cancel = button(
            "Cancel", session.jobs.cancel, "Stop this work (Esc); any other goes on. A search keeps its best layout."
        )
        self.cancel.setMaximumHeight(20)
        self._progress = QWidget(visible=False)
        box(ACROSS, self._doing, self._bar, self.cancel, parent=self._progress)
        self.addPermanentWidget(self.selection)
        self.addPermanentWidget(self._progress)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(26)
        self.setContentsMargins(0, 0, 8, 0)
        # Work that ends within a blink shows no bar.
        self._delay = QTimer(self, singleShot=True, interval=120)
        self._delay.timeout.connect(self._progress.show)
        session.jobs.busy_changed.connect(self._on_busy_changed)
        session.jobs.progressed.connect(self._on_progress)
        session.announced.connect(lambda text: self.showMessage(shown(text), 10_000))
        for signal in (session.selection.changed, session.result.evaluated):
            signal.connect(lambda: self.selection.setText(session.selection.summary()))

    def _on_busy_changed(self) -> None:
        if not self._session.jobs.is_busy:
            self._delay.stop()
            self._progress.hide()
            self._on_progress(Progress(0.0))
        elif not self._delay.isActive():
            self._delay.start()

    def _on_progress(self, progress: Progress) -> None:
        self._bar.setValue(int(1000 * progress.fraction))
        self._doing.setText(progress.text)
