"""Dots, lines and text, drawn in batches."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.units import LENGTH, to_base
from losmimo_core.world.layout import AntennaArray
from losmimo_gui.theme import Colours
from losmimo_gui.wording.shown import (
    in_feet,
    shown,
)

_MOST_ROUND_DOTS = 400
PICK_PIXELS = 9.0


def pen(colour: str | QColor, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style)


def tinted(colour: str | QColor, alpha: int) -> QColor:
    made = QColor(colour)
    made.setAlpha(alpha)
    return made


def fill_area(painter: QPainter, rings: Sequence[Array], colour: QColor) -> None:
    """Fill the area within closed lines of pixels, of which an inner one is a hole."""
    path = QPainterPath()
    for ring in rings:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in ring.tolist()]))
    painter.fillPath(path, colour)


def draw_pins(painter: QPainter, points: Array, radius: float, colours: Colours) -> None:
    """Draw a square round each dot of that radius."""
    painter.setPen(pen(colours.ink, 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for x, y in points.tolist():
        painter.drawRect(QRectF(x - radius - 2, y - radius - 2, 2 * radius + 4, 2 * radius + 4))


def round_step(least: float) -> float:
    """Return the smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def round_length(least: float) -> float:
    """Return a length [m] of at least `least` that is round in the units shown, for a scale or a grid."""
    if not in_feet():
        return round_step(least)
    inch, foot, mile = (to_base(1, unit, LENGTH) for unit in ("in", "ft", "mi"))
    unit = inch if least <= 10 * inch else foot if least <= 2000 * foot else mile
    return unit * round_step(max(least / unit, float(unit != inch)))


def inside(points: Array, area: QRectF) -> Array:
    return np.asarray(((points >= (area.left(), area.top())) & (points <= (area.right(), area.bottom()))).all(axis=1))


def nearest(points: Array, place: QPointF) -> int | None:
    """Return the row of the point under the pointer."""
    gaps = np.hypot(points[:, 0] - place.x(), points[:, 1] - place.y())
    return int(gaps.argmin()) if gaps.min() <= PICK_PIXELS else None


def draw_dots(painter: QPainter, points: Array, colour: QColor, radius: float, quickly: bool) -> None:
    painter.save()
    if quickly:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen(colour, round(2 * radius)))
        painter.drawPointsNp(*np.ascontiguousarray(points.T))
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for x, y in points.tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)
    painter.restore()


def draw_antennas(
    painter: QPainter,
    area: QRectF,
    points: Array,
    array: AntennaArray,
    colours: Colours,
    radius: float,
    selected: Sequence[int] = (),
    broken: Array | None = None,
) -> None:
    """Draw an array at `points` (N, 2), by sub-array. A ring marks the selected, a cross those that break a limit."""
    shown, quickly = inside(points, area), len(points) > _MOST_ROUND_DOTS
    chosen = points[list(selected)][shown[list(selected)]]
    if len(chosen):
        draw_dots(painter, chosen, QColor(colours.ink), radius + 3.5, quickly)
        draw_dots(painter, chosen, QColor(colours.paper), radius + 1.5, quickly)
    shades = array.groups % len(colours.series)
    for shade in np.unique(shades[shown]):
        draw_dots(painter, points[shown & (shades == shade)], colours.of_group(array.end, int(shade)), radius, quickly)
    if broken is not None and broken.any():
        arms = (radius + 2) * np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]])
        crossed = points[broken & shown][:_MOST_ROUND_DOTS, None, None]
        draw_segments(painter, area, (crossed + arms).reshape(-1, 2, 2), pen(colours.error, 1.5))


def draw_segments(painter: QPainter, area: QRectF, segments: Array, stroke: QPen) -> None:
    """Draw (K, 2, 2) segments, cut to `area`: Qt would trace every dash of a line that runs far off screen."""
    start, span = segments[:, 0], segments[:, 1] - segments[:, 0]
    safe = np.where(np.abs(span) < 1e-9, 1e-9, span)
    edges = np.array(
        [(np.array(corner) - start) / safe for corner in ((area.left(), area.top()), (area.right(), area.bottom()))]
    )
    enter, leave = np.maximum(edges.min(axis=0).max(axis=1), 0), np.minimum(edges.max(axis=0).min(axis=1), 1)
    cut = np.column_stack([start + span * enter[:, None], start + span * leave[:, None]])[enter < leave]
    if len(cut):
        painter.setPen(stroke)
        painter.drawLines([QLineF(*row) for row in cut.tolist()])


def draw_path(painter: QPainter, area: QRectF, points: Array, stroke: QPen) -> None:
    draw_segments(painter, area, np.stack([points[:-1], points[1:]], axis=1), stroke)


def text_box(painter: QPainter, x: float, y: float, text: str, anchor: float = 0.5) -> QRectF:
    """Return the box of a text centred on `y`. `anchor` is the share of its width that lies left of `x`."""
    metrics = painter.fontMetrics()
    width = metrics.horizontalAdvance(shown(text)) + 4
    return QRectF(x - anchor * width, y - metrics.height() / 2, width, metrics.height())


def draw_text(
    painter: QPainter, x: float, y: float, text: str, colour: str, anchor: float = 0.5, ground: str | None = None
) -> None:
    place = text_box(painter, x, y, text, anchor)
    if ground:
        painter.fillRect(place, QColor(ground))
    painter.setPen(QColor(colour))
    painter.drawText(place, Qt.AlignmentFlag.AlignCenter, shown(text))


def draw_upright_text(painter: QPainter, x: float, y: float, text: str, colour: str, ground: str | None = None) -> None:
    painter.save()
    painter.translate(x, y)
    painter.rotate(-90)
    draw_text(painter, 0, 0, text, colour, ground=ground)
    painter.restore()
