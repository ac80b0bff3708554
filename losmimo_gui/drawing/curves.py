"""What stands between a plot's axes: curves, bars, filled areas and labelled marks."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Area, Series, Spot
from losmimo_gui.drawing.axes import LINE, Axes, fitting, step_of
from losmimo_gui.drawing.marks import draw_dots, draw_text, inside, pen, text_box
from losmimo_gui.theme import Colours

_MOST_MARKERS = 45
_MOST_BARS = 256
_MOST_THICK = 600
_FAR = 1e5  # pixels; Qt is slow to trace what lies farther off
# Shapes tell curves apart in a grey print. The first series has circles.
_SHAPES = (
    [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    [(0, -1.25), (1.15, 0.9), (-1.15, 0.9)],
    [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    [(0, 1.25), (1.15, -0.9), (-1.15, -0.9)],
)


def _polygon(points: Array) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in np.clip(points, -_FAR, _FAR).tolist()])


def _runs(is_known: Array) -> list[Array]:
    """Return the indices of each stretch between gaps."""
    rows = np.flatnonzero(is_known)
    return np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []


def _thinned(points: Array) -> Array:
    """Keep the ends, the top and the bottom of each half pixel across, which look the same as all its points."""
    if len(points) <= _MOST_THICK:
        return points
    columns = np.cumsum(np.diff(np.floor(2 * points[:, 0]), prepend=np.nan) != 0)
    firsts = np.flatnonzero(np.diff(columns, prepend=0))
    lasts = np.append(firsts[1:], len(points)) - 1
    by_height = np.lexsort((points[:, 1], columns))
    return np.asarray(points[np.unique([firsts, lasts, by_height[firsts], by_height[lasts]])])


def colour_of(series: Series, number: int, colours: Colours) -> QColor:
    return QColor(getattr(colours, series.tone)) if series.tone else colours.of_series(number)


def has_markers(series: Series) -> bool:
    is_sampled = series.style == "line" and series.tone is None and len(series.x) <= _MOST_MARKERS
    return series.style == "points" or is_sampled


def draw_markers(painter: QPainter, points: Array, colour: QColor, number: int, radius: float = 2.8) -> None:
    shape = number % (len(_SHAPES) + 1)
    if shape == 0 or len(points) > _MOST_THICK:
        draw_dots(painter, points, colour, radius, quickly=len(points) > _MOST_THICK)
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for point in points:
        painter.drawPolygon(_polygon(point + radius * np.array(_SHAPES[shape - 1])))


def draw_series(painter: QPainter, axes: Axes, series: Series, number: int, colours: Colours) -> None:
    points, colour = axes.pixels(series.x, series.y), colour_of(series, number, colours)
    is_known = np.isfinite(series.x) & np.isfinite(series.y)
    if series.style == "bars" and len(points) <= _MOST_BARS:
        half = 0.4 * step_of(series.x)
        tops, feet = axes.pixels(series.x - half, series.y), axes.pixels(series.x + half, 0)
        for top, foot in zip(tops[is_known].tolist(), feet[is_known].tolist(), strict=True):
            painter.fillRect(QRectF(QPointF(*top), QPointF(*foot)).normalized(), colour)
        return
    markers = is_known & has_markers(series)
    if series.style != "points":
        style = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
        stroke = pen(colour, 1.7 if len(points) <= _MOST_THICK else 1.0, style)
        stroke.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(stroke)
        for run in _runs(is_known):
            painter.drawPolyline(_polygon(_thinned(points[run])))
            markers[run] |= len(run) == 1  # a point between two gaps makes no line
    radius = 2.8 if len(points) <= 2 * _MOST_MARKERS else 1.4
    draw_markers(painter, points[markers & inside(points, axes.body.adjusted(-4, -4, 4, 4))], colour, number, radius)


def fill_of(area: Area, colours: Colours) -> QColor:
    """A band lets what is behind it show; the ground does not."""
    colour = QColor(getattr(colours, area.tone))
    colour.setAlpha(255 if area.low is None else 150 if area.tone == "cover" else 60)
    return colour


def draw_area(painter: QPainter, axes: Axes, area: Area, colours: Colours) -> None:
    top = axes.pixels(area.x, area.high)
    bottom = axes.pixels(area.x, axes.y[0] if area.low is None else area.low)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill_of(area, colours))
    for run in _runs(np.isfinite(top + bottom).all(axis=1)):
        painter.drawPolygon(_polygon(np.concatenate([_thinned(top[run]), _thinned(bottom[run])[::-1]])))


class Labels:
    """Writes labels inside the plot, each at the first of its places that covers no earlier one and no dot."""

    def __init__(self, painter: QPainter, axes: Axes, colours: Colours) -> None:
        self._painter, self._axes, self._colours = painter, axes, colours
        self._taken: list[QRectF] = []

    def _write(self, text: str, x: float, heights: Sequence[float], colour: str) -> None:
        body = self._axes.body
        text = fitting(self._painter, text, body.width() - 8)
        if not text:
            return
        anchors = (1.0, 0.0) if x > body.center().x() else (0.0, 1.0)
        places = [text_box(self._painter, x + 4 - 8 * side, y, text, side) for y in heights for side in anchors]
        for place in places:
            place.moveLeft(max(min(place.left(), body.right() - place.width()), body.left() + 1))
            place.moveTop(max(min(place.top(), body.bottom() - place.height() - 1), body.top()))
        place = next((each for each in places if not any(map(each.intersects, self._taken))), places[0])
        self._taken.append(place)
        ground = QColor(self._colours.paper)
        ground.setAlpha(215)
        self._painter.fillRect(place, ground)
        draw_text(self._painter, place.center().x(), place.center().y(), text, colour)

    def _rule(self, start: QPointF, stop: QPointF) -> None:
        self._painter.setPen(pen(self._colours.faint, 1, Qt.PenStyle.DashLine))
        self._painter.drawLine(start, stop)

    def marks(self, marks: Sequence[tuple[float, str]]) -> None:
        body = self._axes.body
        shown = [(self._axes.place(x, 0).x(), text) for x, text in marks if self._axes.x[0] <= x <= self._axes.x[1]]
        for x, _ in shown:
            self._rule(QPointF(x, body.top()), QPointF(x, body.bottom()))
        for x, text in shown:
            self._write(text, x, [body.top() + 8 + LINE * row for row in range(len(shown))], self._colours.ink)

    def thresholds(self, thresholds: Sequence[tuple[float, str]]) -> None:
        body = self._axes.body
        for value, text in thresholds:
            if self._axes.y[0] <= value <= self._axes.y[1]:
                y = self._axes.place(0, value).y()
                self._rule(QPointF(body.left(), y), QPointF(body.right(), y))
                self._write(text, body.right(), [y - 9, y + 9], self._colours.ink)

    def spots(self, spots: Sequence[Spot]) -> None:
        dots = [self._axes.place(spot.x, spot.y) for spot in spots if spot.has_dot]
        self._taken += [QRectF(dot.x() - 3, dot.y() - 3, 6, 6) for dot in dots]
        for spot in spots:
            point, colour = self._axes.pixels(spot.x, spot.y), getattr(self._colours, spot.tone)
            if inside(point, self._axes.body.adjusted(-1, -1, 1, 1)).all():
                if spot.has_dot:
                    draw_dots(self._painter, point, QColor(self._colours.paper), 4.6, quickly=False)
                    draw_dots(self._painter, point, QColor(colour), 3.4, quickly=False)
                x, y = point[0].tolist()
                down = 1 if spot.is_under else -1
                self._write(spot.label, x, [y + down * step for step in (12, -12, 12 + LINE, -12 - LINE)], colour)
