"""A figure in which things are taken hold of and moved."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QWidget

from losmimo_core.basics.charts import Chart, HeatMap, Table
from losmimo_gui.drawing.axes import Axes, Span
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.charts import Spans, draw_figure, figure_drawing, whole_spans
from losmimo_gui.drawing.marks import pen
from losmimo_gui.drawing.page import Drawing
from losmimo_gui.drawing.tools import PaneTools
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, ElidedLabel, box, configured

_CLICK_PIXELS = 3
_MOST_ZOOM = 1000
_ZOOM_KEYS: dict[int, float] = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}


class GripCanvas(Canvas):
    """A subclass says what a press takes hold of. Elsewhere a drag pans; the wheel zooms, and Home shows all.

    `pointed` carries the read-out.
    """

    pointed = Signal(str)

    def __init__(self, name: str, tip: str) -> None:
        super().__init__(has_tools=False)
        configured(self, objectName=name, accessibleName=name, statusTip=tip, accessibleDescription=tip)
        configured(self, mouseTracking=True, focusPolicy=Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(110, 100)
        self.figure: Chart | HeatMap | None = None
        self.axes: Axes | None = None
        self.is_gripping = False
        self._zoom: Spans | None = None
        self._pressed: tuple[QPointF, Axes] | None = None
        self._has_moved = False

    def can_grip(self, place: QPointF) -> bool:
        raise NotImplementedError

    def grip(self, place: QPointF) -> bool:
        """Take hold of what is under the pointer, if it can be moved now."""
        raise NotImplementedError

    def pull(self, start: tuple[float, float], now: tuple[float, float]) -> None:
        """The pointer has come from `start` to `now`, in the figure's values."""
        raise NotImplementedError

    def let_go(self) -> None:
        """The drag has ended."""

    def clicked(self, x: float, y: float) -> None:
        """A click took hold of nothing."""

    def reading(self, x: float, y: float) -> str:
        raise NotImplementedError

    def draw_over(self, painter: QPainter, axes: Axes) -> None:
        raise NotImplementedError

    def show_figure(self, figure: Chart | HeatMap | None) -> None:
        is_other_range = not (figure and self.figure) or whole_spans(figure)[0] != whole_spans(self.figure)[0]
        if is_other_range:
            self._zoom = None
        self.figure, self.axes = figure, self.axes if figure else None
        self.pointed.emit("")
        self.update()

    def drawing(self) -> Drawing | None:
        return figure_drawing(self.figure, self._zoom) if self.figure else None

    def draw(self, painter: QPainter) -> None:
        if self.figure:
            held = self._pressed[1] if self._pressed and self.is_gripping else None  # it must not slide under a drag
            spans = (held.x, held.y) if held else self._zoom
            self.axes = draw_figure(painter, QRectF(self.rect()), self.figure, colours(), spans)
            painter.setClipRect(self.axes.body.adjusted(-8, -8, 8, 8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            self.draw_over(painter, self.axes)

    def _look(self, axes: Axes, factor: float, about: QPointF, to: QPointF) -> None:
        """Zoom about a place, and bring it to another."""
        assert self.figure is not None

        def moved(span: Span, whole: Span, centre: float, target: float) -> Span:
            full, old = whole[1] - whole[0], span[1] - span[0]
            width = min(max(old / factor, full / _MOST_ZOOM), full)
            low = max(min(centre - (target - span[0]) * width / old, whole[1] - width), whole[0])
            return low, low + width

        whole = whole_spans(self.figure)
        across, up = map(moved, (axes.x, axes.y), whole, axes.values(about), axes.values(to))
        self._zoom = None if across[1] - across[0] > 0.999 * (whole[0][1] - whole[0][0]) else (across, up)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.axes and event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._has_moved = (event.position(), self.axes), False
            self.is_gripping = self.can_grip(event.position()) and self.grip(event.position())
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = event.position()
        if self._pressed and self.figure:
            start, axes = self._pressed
            self._has_moved |= (place - start).manhattanLength() > _CLICK_PIXELS
            if self._has_moved and self.is_gripping:
                self.pull(axes.values(start), axes.values(place))
            elif self._has_moved:
                self._look(axes, 1, start, place)
            self.update()
        elif self.axes:
            self.setCursor(Qt.CursorShape.OpenHandCursor if self.can_grip(place) else Qt.CursorShape.ArrowCursor)
            self.pointed.emit(self.reading(*self.axes.values(place)) if self.axes.body.contains(place) else "")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, was_gripping = self._pressed, self.is_gripping
        self._pressed, self.is_gripping = None, False
        if was_gripping:
            self.let_go()
        elif pressed and not self._has_moved and pressed[1].body.contains(pressed[0]):
            self.clicked(*pressed[1].values(pressed[0]))
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit("")

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.axes and not self._pressed:
            self._look(self.axes, 1.25 ** (event.angleDelta().y() / 120), event.position(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.axes and event.key() in _ZOOM_KEYS:
            self._look(self.axes, _ZOOM_KEYS[event.key()], self.axes.body.center(), self.axes.body.center())
        elif event.key() == Qt.Key.Key_Home:
            self._zoom = None
            self.update()
        else:
            super().keyPressEvent(event)


def stride(event: QKeyEvent) -> int:
    return 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1


def draw_ring(painter: QPainter, place: QPointF) -> None:
    for colour, width in ((colours().paper, 3.5), (colours().accent, 1.8)):
        painter.setPen(pen(colour, width))
        painter.drawEllipse(place, 6.5, 6.5)


def draw_upright(painter: QPainter, axes: Axes, x: float, colour: str, style: Qt.PenStyle) -> None:
    painter.setPen(pen(colour, 1.2, style))
    painter.drawLine(axes.place(x, axes.y[0]), axes.place(x, axes.y[1]))


class Pane(QWidget):
    """A canvas under its title or read-out, with the buttons that every plot has."""

    def __init__(self, canvas: GripCanvas, table: Callable[[], Table | None]) -> None:
        super().__init__()
        self._canvas = canvas
        self.caption = ElidedLabel()
        self.tools = PaneTools(self, canvas.drawing, table)
        box(DOWN, box(ACROSS, (self.caption, 1), self.tools), (canvas, 1), parent=self).setSpacing(0)
        canvas.pointed.connect(self.read_out)

    def read_out(self, text: str) -> None:
        figure = self._canvas.figure
        self.caption.setText(text or (figure.title if figure else ""))
        self.caption.setToolTip(self.caption.text())
