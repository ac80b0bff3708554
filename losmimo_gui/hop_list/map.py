"""The hops from above, each in its verdict's colour."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent

from losmimo_core.basics.arrays import Array
from losmimo_core.studies.hop_list.map import colour_number, hop_map
from losmimo_core.studies.hop_list.result import ERROR, HopResult
from losmimo_gui.drawing.axes import Axes, fitting
from losmimo_gui.drawing.marks import PICK_PIXELS, draw_dots, draw_segments, draw_text, inside, pen, text_box
from losmimo_gui.plots.host import FigureHost
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import plain_tip

_MARGIN = 1.2
_LEAST_SPAN = 0.1  # km
_AROUND_THE_AXES = 70  # pixels
_NAME_WIDTH = 130
_MOST_NAMED_ENDS = 120


class HopMapView(FigureHost):
    """A click gives a hop's index to `picked`, and a double click to `opened`."""

    picked = Signal(int)
    opened = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Map of the hops")
        self.setStatusTip("Wheel zooms, drag pans, Home fits.")
        self.setMinimumSize(260, 200)
        self._hops: Sequence[HopResult] = ()
        self._map = hop_map(())
        self.selected: int | None = None

    def show_hops(self, hops: Sequence[HopResult]) -> None:
        """A zoom stays while the hops keep their places."""
        earlier, self._hops, self._map = self._map.lines, tuple(hops), hop_map(hops)
        self.figure = self._map.chart if np.isfinite(self._map.lines).any() else None
        if self.zoom is None or not np.array_equal(earlier, self._map.lines, equal_nan=True):
            self._fit_hops()
        self.update()

    def select(self, index: int | None) -> None:
        self.selected = index
        self.update()

    def _fit_hops(self) -> None:
        """Fill the pane with the sound hops: a mistyped place may be half the world away."""
        is_placed = np.isfinite(self._map.lines).all(axis=(1, 2))
        is_sound = is_placed & np.array([hop.verdict != ERROR for hop in self._hops], bool)
        ends = self._map.lines[is_sound if is_sound.any() else is_placed].reshape(-1, 2)
        if not len(ends):
            return
        pixels = np.maximum(np.array([self.width(), self.height()]) - _AROUND_THE_AXES, 1)
        per_pixel = (np.maximum(np.ptp(ends, axis=0), _LEAST_SPAN) / pixels).max()
        middle, half = (ends.min(axis=0) + ends.max(axis=0)) / 2, _MARGIN * per_pixel * pixels / 2
        (left, low), (right, high) = (middle - half).tolist(), (middle + half).tolist()
        self.fit(((left, right), (low, high)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if hasattr(self, "_map"):  # pyqtgraph calls this from its constructor
            self._fit_hops()

    def pixels(self) -> Array:
        """Return (hop, end, x and y)."""
        return self.painted()[1].pixels(*self._map.lines.reshape(-1, 2).T).reshape(-1, 2, 2)

    def hop_at(self, place: QPointF) -> int | None:
        if self.values_at(place) is None:
            return None
        lines = self.pixels()
        spans, towards = lines[:, 1] - lines[:, 0], np.array([place.x(), place.y()]) - lines[:, 0]
        shares = np.clip((spans * towards).sum(axis=1) / np.maximum((spans**2).sum(axis=1), 1e-9), 0, 1)
        misses = np.nan_to_num(np.hypot(*(towards - shares[:, None] * spans).T), nan=np.inf)
        return int(misses.argmin()) if misses.min() <= PICK_PIXELS else None

    def hovered(self, place: QPointF | None) -> None:
        index = None if place is None else self.hop_at(place)
        self.setToolTip("" if index is None else plain_tip(self._hops[index].name))

    def clicked_at(self, place: QPointF) -> None:
        if (index := self.hop_at(place)) is not None:
            self.picked.emit(index)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (index := self.hop_at(event.position())) is not None:
            self.picked.emit(index)
            self.opened.emit(index)

    def draw_over(self, painter: QPainter, axes: Axes) -> None:
        painter.setClipRect(axes.body)
        lines = self.pixels()
        ends = lines.reshape(-1, 2)
        in_sight = inside(ends, axes.body)
        if in_sight.sum() <= _MOST_NAMED_ENDS:
            draw_dots(painter, ends[in_sight], QColor(colours().ink), 2.2, quickly=False)
            self._draw_names(painter, axes)
        else:  # from afar a hop may be shorter than a pixel
            numbers = np.repeat([colour_number(hop.verdict) for hop in self._hops], 2)
            for number in np.unique(numbers[in_sight]):
                draw_dots(painter, ends[in_sight & (numbers == number)], colours().of_series(number), 1.5, quickly=True)
        if self.selected is not None and np.isfinite(lines[self.selected]).all():
            own = colours().of_series(colour_number(self._hops[self.selected].verdict))
            for colour, width in ((QColor(colours().ink), 8), (QColor(colours().paper), 5.5), (own, 3)):
                draw_segments(painter, axes.body, lines[[self.selected]], pen(colour, width))

    def _draw_names(self, painter: QPainter, axes: Axes) -> None:
        """A name that would cover another waits for a closer look."""
        taken: list[QRectF] = []
        for east, north, name in self._map.names:
            place = axes.place(east, north)
            if not axes.body.contains(place):
                continue
            text = fitting(painter, name, _NAME_WIDTH)
            boxes = [
                text_box(painter, place.x(), place.y() + up, text, side) for side in (0.5, 0, 1) for up in (-11, 11)
            ]
            free = (box for box in boxes if axes.body.contains(box) and not any(map(box.intersects, taken)))
            if box := next(free, None):
                taken.append(box)
                draw_text(painter, box.center().x(), box.center().y(), text, colours().ink)
