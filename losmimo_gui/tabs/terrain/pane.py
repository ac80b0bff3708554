"""A figure in which things are taken hold of and moved."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from losmimo_core.basics.charts import Chart, HeatMap, Table
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.drawing.buttons import PaneTools
from losmimo_gui.drawing.charts import whole_spans
from losmimo_gui.drawing.marks import pen
from losmimo_gui.plots.host import FigureHost
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, ElidedLabel, box, configured, plain_tip
from losmimo_gui.wording.shown import shown

_CLICK_PIXELS = 3


class GripCanvas(FigureHost):
    """A subclass says what a press takes hold of. Elsewhere a drag pans; the wheel zooms, and Home shows all."""

    def __init__(self, name: str, tip: str) -> None:
        super().__init__()
        configured(self, objectName=name, accessibleName=name, statusTip=shown(tip), accessibleDescription=shown(tip))
        self.setMinimumSize(110, 100)
        self._grip: tuple[QPointF, Axes] | None = None
        self._is_pulling = False

    @property
    def axes(self) -> Axes | None:
        return self.painted()[1] if self.figure else None

    @property
    def is_gripping(self) -> bool:
        return self._grip is not None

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

    def draw_handles(self, painter: QPainter, axes: Axes) -> None:
        raise NotImplementedError

    def draw_over(self, painter: QPainter, axes: Axes) -> None:
        painter.setClipRect(axes.body.adjusted(-8, -8, 8, 8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        self.draw_handles(painter, axes)

    def show_figure(self, figure: Chart | HeatMap | None) -> None:
        is_same_range = figure and self.figure and whole_spans(figure)[0] == whole_spans(self.figure)[0]
        self.figure = figure
        if figure and not self.is_gripping:  # it must not slide under a drag
            self.fit(whole_spans(figure), self.zoom if is_same_range else None)
        self.pointed.emit("")
        self.update()

    def hovered(self, place: QPointF | None) -> None:
        values = None if place is None else self.values_at(place)
        self.pointed.emit(self.reading(*values) if values else "")
        if place is not None and self.figure:
            self.setCursor(Qt.CursorShape.OpenHandCursor if self.can_grip(place) else Qt.CursorShape.ArrowCursor)

    def clicked_at(self, place: QPointF) -> None:
        if values := self.values_at(place):
            self.clicked(*values)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place, axes = event.position(), self.axes
        if axes and event.button() == Qt.MouseButton.LeftButton and self.can_grip(place) and self.grip(place):
            self._grip, self._is_pulling = (place, axes), False
        else:
            super().mousePressEvent(event)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            super().mouseMoveEvent(event)
            return
        start, axes = self._grip
        self._is_pulling |= (event.position() - start).manhattanLength() > _CLICK_PIXELS
        if self._is_pulling and self.figure:
            self.pull(axes.values(start), axes.values(event.position()))
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            super().mouseReleaseEvent(event)
        else:
            self._grip = None
            self.let_go()
            if self.figure:
                self.fit(whole_spans(self.figure), self.zoom)
        self.update()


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
        self.caption.setToolTip(plain_tip(self.caption.text()))
