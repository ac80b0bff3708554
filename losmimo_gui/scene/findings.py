"""The antennas that a measurement finds fault with, marked in any view of them."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from losmimo_core.basics.arrays import Array
from losmimo_gui.drawing.marks import draw_segments, draw_text, inside, pen, text_box
from losmimo_gui.models.verdict import Mark
from losmimo_gui.theme import colours

_RING = 7.5  # pixels, as are the next
_ARROW = 21.0  # it must fit in the margin of a face
_BARB = 6.0
_NUMBER = 12.0
_HEIGHT = (25.0, 55.0)
_CLEAR = 4.0
_LEAST_SEEN = 0.05  # of a move that points at the eye
_MOST_WORDS = 8


def arrow(start: Array, heading: Array) -> Array:
    """Return the shaft and the barbs (3, 2, 2) in pixels. Its length is fixed: a move is mostly too small to see."""
    along = heading / np.linalg.norm(heading)
    across = np.array([-along[1], along[0]])
    tip = start + _ARROW * along
    barbs = [[tip - _BARB * (along + side * across), tip] for side in (-0.6, 0.6)]
    return np.array([[start + _RING * along, tip], *barbs])


def word_place(size: QRectF, points: Array, row: int, is_face: bool) -> Array:
    """Return the middle of the box beside an antenna that hides least of the antennas, their numbers and heights."""
    half = np.array([size.width(), size.height()]) / 2
    aside, below = half + _RING
    upper, lower = [(aside, -below), (0, -2 * below)], [(-aside, below), (0, below), (aside, below)]
    # A face has its dimensions below, and the 3D view an end's name above.
    steps = np.array([(aside + 2, 0), *(upper + lower if is_face else lower + upper)])
    taken = [points, points - (0, _NUMBER)] if is_face else [points]
    if is_face and np.ptp(points[:, 0]) < _RING:  # up a mast, each height stands to the right
        taken += [points + np.array([right, 0]) for right in _HEIGHT]
    middles = points[row] + steps
    gaps = np.abs(middles[:, None] - np.vstack(taken))
    hidden = (gaps < half + _CLEAR).all(axis=2).sum(axis=1)
    return np.asarray(middles[hidden.argmin()])


def draw_findings(
    painter: QPainter, area: QRectF, marks: list[Mark], points: Array, on_screen: Array, is_face: bool = True
) -> None:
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
            x, y = word_place(text_box(painter, x, y, mark.kind, 0.5), points, mark.row, is_face).tolist()
            draw_text(painter, x, y, mark.kind, tone, ground=colours().paper)
