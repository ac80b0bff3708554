"""A chart or a map in the window, with a cursor that reads and picks its points."""

import math

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core.basics.charts import Chart, HeatMap
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.drawing.marks import pen
from losmimo_gui.plots.host import FigureHost
from losmimo_gui.plots.readout import Reading, read, stepped
from losmimo_gui.theme import colours

Key = Qt.Key
_STEPS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-1, 0),
    Key.Key_Right: (1, 0),
    Key.Key_Up: (0, 1),
    Key.Key_Down: (0, -1),
}
_PICK_PIXELS = 14


class Plot(FigureHost):
    """`pointed` carries the read-out. A click or Enter gives a point's index to `picked`, its x and y to `chosen`."""

    picked = Signal(int)
    chosen = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Plot")
        self.setStatusTip(
            "Double-click fills the window. Wheel zooms, drag pans, Home fits. Arrow keys read the values."
        )
        self.setMinimumSize(150, 100)
        self._reading: Reading | None = None

    def show_figure(self, figure: Chart | HeatMap | None) -> None:
        super().show_figure(figure)
        self._reading = None
        self.setAccessibleName(figure.title or figure.x_label if figure else "Plot")

    @property
    def axes(self) -> Axes:
        return self.painted()[1]

    def draw_over(self, painter: QPainter, axes: Axes) -> None:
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
        values = self.values_at(place)
        return read(self.figure, self.axes, *values) if self.figure and values else None

    def _pick(self, reading: Reading) -> None:
        self.picked.emit(reading.index)
        self.chosen.emit(reading.x, reading.y)

    def hovered(self, place: QPointF | None) -> None:
        self._point_to(None if place is None else self._reading_at(place))

    def clicked_at(self, place: QPointF) -> None:
        if reading := self._reading_at(place):
            # Only a click on the point counts, or the first half of a double click would adopt a design.
            miss = self.axes.place(reading.x, reading.y) - place
            if isinstance(self.figure, HeatMap) or math.hypot(miss.x(), miss.y()) <= _PICK_PIXELS:
                self._pick(reading)

    def zoom_centre(self) -> tuple[float, float] | None:
        reading = self._reading
        return (reading.x, reading.y) if reading and math.isfinite(reading.y) else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.figure and event.key() in _STEPS:
            stride = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            right, up = _STEPS[event.key()]
            self._point_to(stepped(self.figure, self._reading, stride * right, stride * up))
        elif self._reading and event.key() in (Key.Key_Return, Key.Key_Enter):
            self._pick(self._reading)
        else:
            super().keyPressEvent(event)
