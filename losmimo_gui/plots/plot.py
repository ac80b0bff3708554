"""A chart or a map in the window, with a cursor and a zoom."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPixmap, QWheelEvent

from losmimo_core.basics.charts import Chart, HeatMap
from losmimo_gui.drawing.axes import Axes, Span
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.drawing.charts import Spans, draw_figure, figure_drawing, whole_spans
from losmimo_gui.drawing.marks import pen
from losmimo_gui.drawing.page import Drawing, prepare
from losmimo_gui.plots.readout import Reading, read, stepped
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import configured

Key = Qt.Key
_STEPS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-1, 0),
    Key.Key_Right: (1, 0),
    Key.Key_Up: (0, 1),
    Key.Key_Down: (0, -1),
}
_ZOOMS: dict[int, float] = {Key.Key_Plus: 1.25, Key.Key_Equal: 1.25, Key.Key_Minus: 0.8, Key.Key_Home: 1e-9}
_MOST_ZOOM = 1e4
_CLICK_PIXELS = 4
_PICK_PIXELS = 14


def _moved(span: Span, whole: Span, factor: float, about: float, shift: float) -> Span:
    """Return a range zoomed by `factor` and shifted, but kept within the whole."""
    full, old = whole[1] - whole[0], span[1] - span[0]
    width = float(np.clip(old / factor, full / _MOST_ZOOM, full))
    low = max(min(about - (about - span[0]) * width / old + shift, whole[1] - width), whole[0])
    return low, low + width


class Plot(Canvas):
    """`pointed` carries the read-out. A click or Enter gives a point's index to `picked`, its x and y to `chosen`."""

    pointed = Signal(str)
    picked = Signal(int)
    chosen = Signal(float, float)

    def __init__(self) -> None:
        super().__init__(has_tools=False)
        configured(self, mouseTracking=True, focusPolicy=Qt.FocusPolicy.StrongFocus, accessibleName="Plot")
        self.setStatusTip(
            "Double-click fills the window. Wheel zooms, drag pans, Home fits. Arrow keys read the values."
        )
        self.setMinimumSize(150, 100)
        self.figure: Chart | HeatMap | None = None
        self._zoom: Spans | None = None
        self._reading: Reading | None = None
        self._held: QPointF | None = None
        self._is_dragging = False
        # The figure is painted once, so that the cursor moves freely over a large one.
        self._painted: tuple[object, QPixmap, Axes] | None = None

    def show_figure(self, figure: Chart | HeatMap) -> None:
        self.figure, self._zoom, self._reading, self._painted = figure, None, None, None
        self.setAccessibleName(figure.title or figure.x_label)
        self.update()

    def drawing(self) -> Drawing | None:
        return figure_drawing(self.figure, self._zoom) if self.figure else None

    def _paint(self) -> tuple[QPixmap, Axes]:
        assert self.figure is not None
        ratio = self.devicePixelRatioF()
        state = (self.size(), ratio, colours(), self._zoom)
        if self._painted is None or self._painted[0] != state:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(colours().paper)
            with QPainter(picture) as painter:
                prepare(painter, is_scaled=False)
                axes = draw_figure(painter, QRectF(self.rect()), self.figure, colours(), self._zoom, ratio)
            self._painted = state, picture, axes
        return self._painted[1:]

    @property
    def axes(self) -> Axes:
        return self._paint()[1]

    def draw(self, painter: QPainter) -> None:
        if self.figure is None:
            return
        picture, axes = self._paint()
        painter.drawPixmap(0, 0, picture)
        if self._reading:
            place = axes.place(self._reading.x, self._reading.y)
            painter.setClipRect(axes.body)
            painter.setPen(pen(colours().faint, 1, Qt.PenStyle.DotLine))
            painter.drawLine(QPointF(place.x(), axes.body.top()), QPointF(place.x(), axes.body.bottom()))
            for colour, width in ((colours().paper, 3.5), (colours().ink, 1.4)) if math.isfinite(place.y()) else ():
                painter.setPen(pen(colour, width))
                painter.drawEllipse(place, 5, 5)

    def _point_to(self, reading: Reading | None) -> None:
        self._reading = reading
        self.pointed.emit(reading.text if reading else "")
        self.update()

    def _reading_at(self, place: QPointF) -> Reading | None:
        if self.figure is None or not self.axes.body.contains(place):
            return None
        return read(self.figure, self.axes, *self.axes.values(place))

    def _move(self, factor: float, about: QPointF, to: QPointF) -> None:
        """Zoom about a place, and bring it to another."""
        if self.figure:
            axes, whole = self.axes, whole_spans(self.figure)
            (x, y), (to_x, to_y) = axes.values(about), axes.values(to)
            self._zoom = _moved(axes.x, whole[0], factor, x, x - to_x), _moved(axes.y, whole[1], factor, y, y - to_y)
            self.update()

    def _pick(self, reading: Reading) -> None:
        self.picked.emit(reading.index)
        self.chosen.emit(reading.x, reading.y)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held, self._is_dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            self._point_to(self._reading_at(event.position()))
        elif self._is_dragging or (event.position() - self._held).manhattanLength() > _CLICK_PIXELS:
            self._move(1, self._held, event.position())
            self._held, self._is_dragging = event.position(), True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = self._held is not None and not self._is_dragging and event.button() == Qt.MouseButton.LeftButton
        self._held = None
        if is_click and (reading := self._reading_at(event.position())):
            # Only a click on the point counts, or the first half of a double click would adopt a design.
            miss = self.axes.place(reading.x, reading.y) - event.position()
            if isinstance(self.figure, HeatMap) or math.hypot(miss.x(), miss.y()) <= _PICK_PIXELS:
                self._pick(reading)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_to(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._move(1.25 ** (event.angleDelta().y() / 120), event.position(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.figure and event.key() in _STEPS:
            stride = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            right, up = _STEPS[event.key()]
            self._point_to(stepped(self.figure, self._reading, stride * right, stride * up))
        elif self.figure and event.key() in _ZOOMS:
            reading, about = self._reading, self.axes.body.center()
            if reading and math.isfinite(reading.y):
                about = self.axes.place(reading.x, reading.y)
            self._move(_ZOOMS[event.key()], about, about)
        elif self._reading and event.key() in (Key.Key_Return, Key.Key_Enter):
            self._pick(self._reading)
        else:
            super().keyPressEvent(event)
