"""The antennas that a measurement finds fault with, marked in any view of them."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from losmimo_core.basics.arrays import Array
from losmimo_gui.drawing.marks import draw_segments, draw_text, inside, pen
from losmimo_gui.models.verdict import Mark
from losmimo_gui.theme import colours

_RING = 7.5  # pixels, as are the next
_ARROW = 21.0  # it must fit in the margin of a face
_BARB = 6.0
_LEAST_SEEN = 0.05  # of a move that points at the eye
_MOST_WORDS = 8


def arrow(start: Array, heading: Array) -> Array:
    """Return the shaft and the barbs (3, 2, 2) in pixels. Its length is fixed: a move is mostly too small to see."""
    along = heading / np.linalg.norm(heading)
    across = np.array([-along[1], along[0]])
    tip = start + _ARROW * along
    barbs = [[tip - _BARB * (along + side * across), tip] for side in (-0.6, 0.6)]
    return np.array([[start + _RING * along, tip], *barbs])


def draw_findings(painter: QPainter, area: QRectF, marks: list[Mark], points: Array, on_screen: Array) -> None:
    """`points` are one end's antennas in pixels. The rows of `on_screen` (2, 3) point to the view's right and down."""
    tone, is_seen = colours().error, inside(points, area)
    for mark in marks:
        if not is_seen[mark.row]:
            continue
        x, y = points[mark.row].tolist()
        painter.setPen(pen(tone, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(QPointF(x, y), _RING, _RING)
        heading = on_screen @ mark.way_back
        if np.linalg.norm(heading) > _LEAST_SEEN:
            draw_segments(painter, area, arrow(points[mark.row], heading), pen(tone, 2))
        elif len(marks) <= _MOST_WORDS:
            draw_text(painter, x + _RING + 2, y, mark.kind, tone, anchor=0, ground=colours().paper)
