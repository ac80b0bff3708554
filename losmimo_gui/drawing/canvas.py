"""A widget that is painted by hand, and the keys that move and zoom in every one."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from losmimo_gui.drawing.buttons import PaneTools
from losmimo_gui.drawing.page import Drawing, prepare
from losmimo_gui.theme import colours
from losmimo_gui.widgets.panes import filling, pane_of

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
ZOOM_KEYS: dict[int, float] = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}


class Canvas(QWidget):
    """Whatever `draw` paints can be saved and copied, and fills the window on a double click.

    A double click with Ctrl or Shift is left to the subclass.
    """

    _tools: PaneTools | None = None

    def __init__(self, has_tools: bool = True) -> None:
        super().__init__()
        if has_tools:
            self._tools = PaneTools(self, self.drawing)

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def drawing(self) -> Drawing | None:
        """Return what is shown, for a page."""
        return Drawing(self.accessibleName() or "View", self.size(), self.draw)

    def event(self, event: QEvent) -> bool:
        if self._tools and event.type() == QEvent.Type.Resize:
            self._tools.adjustSize()
            self._tools.move(self.width() - self._tools.width() - 1, 1)
        if isinstance(event, QMouseEvent) and fills_on_double_click(self, event):
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            prepare(painter, is_scaled=False)
            self.draw(painter)


def fills_on_double_click(widget: QWidget, event: QMouseEvent) -> bool:
    """On a plain double click, have the widget's pane fill the window or go back. Return whether it did."""
    is_double = event.type() == QEvent.Type.MouseButtonDblClick
    is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
    pane = pane_of(widget) if is_double and is_plain else None
    if pane:
        filling(pane).toggle(pane)
    return pane is not None
