"""A row of controls that takes two lines in a narrow pane."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QWidget

from losmimo_gui.widgets.basics import ACROSS, DOWN, box


class WrappingRow(QWidget):
    """Two groups of controls: at both ends of one line, or one above the other."""

    def __init__(self, first: QLayout, second: QLayout) -> None:
        super().__init__()
        self._groups = first, second
        self._box = box(ACROSS, (box(ACROSS, first, None), 1), box(ACROSS, second, None), parent=self)
        self._box.setSpacing(0)
        self._box.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)

    def minimumSizeHint(self) -> QSize:
        return QSize(max(group.minimumSize().width() for group in self._groups), self._box.minimumSize().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        one_line = sum(group.sizeHint().width() for group in self._groups)
        self._box.setDirection(ACROSS if self.width() >= one_line else DOWN)
