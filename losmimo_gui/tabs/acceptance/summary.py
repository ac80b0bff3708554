"""The verdict in words: pass or fail, what to do, and what cannot be told."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from losmimo_core.basics.messages import say
from losmimo_core.studies.acceptance.check import Finding
from losmimo_core.studies.acceptance.record import finding_lines
from losmimo_core.studies.acceptance.verdict import Acceptance
from losmimo_gui.models.selection import Selection
from losmimo_gui.models.verdict import antennas_of
from losmimo_gui.widgets.basics import DOWN, STRETCH, Label, box, configured


class FindingLabel(Label):
    """A sentence that is picked by a click, or by Space or Enter."""

    picked = Signal()

    def __init__(self, number: int, finding: Finding) -> None:
        super().__init__(say("{}. {}", number, finding.text), wrap=True)
        configured(self, objectName=f"finding {number}", frameShape=QFrame.Shape.StyledPanel, margin=3)
        if finding.antennas:
            configured(self, focusPolicy=Qt.FocusPolicy.StrongFocus, statusTip="Click to select its antennas.")
            self.setCursor(Qt.CursorShape.PointingHandCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.picked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.picked.emit()
        else:
            super().keyPressEvent(event)


class Summary(QScrollArea):
    def __init__(self, selection: Selection) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(220)
        self._selection = selection

    def show_acceptance(self, acceptance: Acceptance) -> None:
        findings = [FindingLabel(number, each) for number, each in enumerate(acceptance.findings, 1)]
        for label, finding in zip(findings, acceptance.findings, strict=True):
            label.picked.connect(partial(self._selection.select, antennas_of(finding)))
        nothing = [] if findings else [Label(line, wrap=True) for line in finding_lines(acceptance)]
        doubts = [Label(say("⚠  {}", doubt.message), "warning", wrap=True) for doubt in acceptance.doubts]
        remarks = [Label(remark, "faint", wrap=True) for remark in acceptance.remarks]
        heading = [Label("What cannot be told")] if remarks else []
        content = QWidget()
        box(DOWN, *findings, *nothing, *doubts, *heading, *remarks, STRETCH, parent=content).setSpacing(3)
        self.setWidget(content)
