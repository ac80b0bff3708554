"""What the 3D view and the face views do alike with the pointer."""

import html

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QToolTip

from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.models.selection import Antenna, describe
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import configured

_CLICK_PIXELS = 4


class AntennaCanvas(Canvas):
    """Hover shows an antenna's coordinates, a click selects it, and Ctrl or Shift adds it to the selection."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        configured(
            self, objectName=name, accessibleName=name, mouseTracking=True, focusPolicy=Qt.FocusPolicy.StrongFocus
        )
        self.session = session
        self.pressed_at: QPointF | None = None
        self.is_dragging = False
        self._last = QPointF()
        self.setMinimumSize(170, 100)
        session.selection.changed.connect(self.update)
        session.verdict.changed.connect(self.update)

    def antenna_at(self, place: QPointF) -> Antenna | None:
        raise NotImplementedError

    def dragged(self, event: QMouseEvent, step: QPointF) -> None:
        raise NotImplementedError

    def clicked(self, event: QMouseEvent) -> None:
        antenna = self.antenna_at(event.position())
        self.session.selection.select([antenna] if antenna else [], toggle=extends_selection(event))

    def describe(self, place: QPointF) -> str:
        """Return the tip for what lies under the pointer."""
        antenna, result = self.antenna_at(place), self.session.result.evaluation
        return f"<nobr>{html.escape(describe(result, antenna))}</nobr>" if antenna and result else ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pressed_at, self._last, self.is_dragging = event.position(), event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.pressed_at is None:
            QToolTip.showText(event.globalPosition().toPoint(), self.describe(event.position()), self)
        elif self.is_dragging or (event.position() - self.pressed_at).manhattanLength() > _CLICK_PIXELS:
            self.dragged(event, event.position() - self._last)
            self._last, self.is_dragging = event.position(), True
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.pressed_at is not None and not self.is_dragging and event.button() == Qt.MouseButton.LeftButton:
            self.clicked(event)
        self.pressed_at, self.is_dragging = None, False
        self.update()


def extends_selection(event: QMouseEvent) -> bool:
    return bool(event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier))
