"""A small floor plan on the drill sheet, which says what wall is meant."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from losmimo_core.basics.arrays import Reals
from losmimo_core.showing.drilling.key_plan import KeyPlan, Seat
from losmimo_core.world.ends import END_TITLES, other_end
from losmimo_gui.drawing.marks import draw_path, draw_segments, draw_text, pen
from losmimo_gui.report.pages import WIDTH, Pages
from losmimo_gui.theme import LIGHT

_MARGIN, _DOT, _ARROW = 8.0, 3.5, 14.0  # points
_WIDEST = 0.6 * WIDTH


def draw_key_plan(pages: Pages, key: KeyPlan, end: str, height: float) -> None:
    """Draw in `height` [points], with marks that a black and white copy keeps apart."""
    building, furniture = key.building, key.furniture
    area, painter = pages.room(height), pages.painter
    points = np.vstack([building.walls.reshape(-1, 2), furniture.corners()])
    low, high = points.min(axis=0), points.max(axis=0)
    scale = float((np.array([_WIDEST, height - 2 * _MARGIN]) / np.maximum(high - low, 1.0)).min())
    scales = scale * np.array([1, -1])
    origin = np.array([area.left(), area.top()]) + _MARGIN - np.array([low[0], high[1]]) * scales
    painter.save()
    painter.setBrush(Qt.BrushStyle.NoBrush)
    draw_segments(painter, area, origin + building.walls * scales, pen(LIGHT.faint, 0.5))
    for box in furniture.obstacles:
        draw_path(painter, area, origin + box.corners[[0, 1, 2, 3, 0]] * scales, pen(LIGHT.faint, 0.5))
    pages.set_font(8)
    if key.seat:
        caption = key.seat.caption
        _draw_seat(painter, area, key.seat, origin, scales)
    else:
        caption = f"The solid dot is this end, the {END_TITLES[end]}.\nThe ring is the {END_TITLES[other_end(end)]}."
        here, there = (origin + furniture.ends[name].centre[:2] * scales for name in (end, other_end(end)))
        draw_path(painter, area, np.array([here, there]), pen(LIGHT.faint, 0.4, Qt.PenStyle.DashLine))
        _draw_arrow(painter, area, here, furniture.ends[end].forward[:2] * (1, -1), LIGHT.error)
        _draw_dot(painter, there, LIGHT.ink, LIGHT.paper)
        _draw_dot(painter, here, LIGHT.error, LIGHT.error)
    pages.set_font(8)
    beside = area.adjusted(scale * float(high[0] - low[0]) + 3 * _MARGIN, 0, 0, 0)
    flags = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value
    painter.drawText(beside, flags, f"Key plan, seen from above.\n{caption}")
    painter.restore()


def _draw_seat(painter: QPainter, area: QRectF, seat: Seat, origin: Reals, scales: Reals) -> None:
    for line in seat.borders:
        draw_path(painter, area, origin + line * scales, pen(LIGHT.error, 1.6))
    if seat.corner is not None:
        corner = origin + seat.corner * scales
        for name, way in zip("XY", seat.ways * (1, -1), strict=False):
            _draw_arrow(painter, area, corner, way, LIGHT.ink)
            x, y = (corner + (_ARROW + 6) * way).tolist()
            draw_text(painter, x, y, name, LIGHT.ink, ground=LIGHT.paper)
        _draw_dot(painter, corner, LIGHT.ink, LIGHT.paper)
    if seat.facing is not None:
        _draw_arrow(painter, area, origin + seat.antennas.mean(axis=0) * scales, seat.facing * (1, -1), LIGHT.error)
    for place in origin + seat.antennas * scales:
        _draw_dot(painter, place, LIGHT.ink, LIGHT.ink, _DOT / 2)


def _draw_arrow(painter: QPainter, area: QRectF, start: Reals, way: Reals, colour: str) -> None:
    tip, side = start + _ARROW * way, np.array([way[1], -way[0]])
    arrow = np.array([start, tip, tip - 4 * way + 3 * side, tip, tip - 4 * way - 3 * side])
    draw_path(painter, area, arrow, pen(colour, 1.0))


def _draw_dot(painter: QPainter, place: Reals, edge: str, fill: str, radius: float = _DOT) -> None:
    painter.setPen(pen(edge, 0.7))
    painter.setBrush(QColor(fill))
    painter.drawEllipse(QPointF(*place.tolist()), radius, radius)
