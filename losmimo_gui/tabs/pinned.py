"""A result that was pinned, beside the present one."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from losmimo_core import side_by_side
from losmimo_gui.models.session import Session
from losmimo_gui.plots.figure_view import FigureRow
from losmimo_gui.tabs.compare import Strips
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, Notice, box, button
from losmimo_gui.widgets.veil import set_out_of_date


class PinnedTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.figures, self._strips, self.body = FigureRow(), Strips(), QWidget()
        box(ACROSS, (self.figures, 3), (self._strips, 2), parent=self.body)
        self._notice = Notice("Pin a result, then change the plan or open another, to see both side by side.")
        self._pin = button("Pin this result", session.pin_result)
        self._forget = button("Forget it", lambda: session.pin(None))
        self._status = Label(tone="faint")
        controls = box(ACROSS, self._pin, self._forget, self._status, STRETCH)
        box(DOWN, controls, (self._notice, 1), (self.body, 1), parent=self, margin=4)
        session.pinned_changed.connect(self._refresh)
        session.result.state_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        pinned, result = self._session.pinned, self._session.result
        self._pin.setEnabled(result.current is not None and result.current is not pinned)
        self._forget.setEnabled(pinned is not None)
        self._status.setText("Now change the plan, or open another." if pinned and pinned is result.current else "")
        self._notice.setVisible(pinned is None)
        self.body.setVisible(bool(pinned and result.evaluation))
        if pinned and result.evaluation:
            self.figures.show_figures(side_by_side(pinned, result.evaluation))
            self._strips.show_named({"Pinned": pinned, "Now": result.evaluation})
            set_out_of_date(self.body, result.current is None)
