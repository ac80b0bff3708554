"""What a face view shows of the mount, to scale: shapes with their handles, antenna bodies and fixing holes."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from losmimo_core.basics.arrays import Mask, Reals
from losmimo_gui.drawing.marks import draw_path, inside, pen
from losmimo_gui.theme import Colours

_MOST_DRAWN = 2000
_HANDLE_PIXELS = 3.5


def draw_bodies(
    painter: QPainter, area: QRectF, centres: Reals, half: Reals, is_round: bool, broken: Mask, colours: Colours
) -> None:
    """`centres` (N, 2) and `half` (2) a body's size are in pixels."""
    across, down = half.tolist()
    if max(across, down) < 1.5:
        return
    rows = np.flatnonzero(inside(centres, area.adjusted(-across, -down, across, down)))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(rows) <= _MOST_DRAWN)
    for colour, group in ((colours.faint, rows[~broken[rows]]), (colours.error, rows[broken[rows]])):
        tint = QColor(colour)
        tint.setAlpha(40)
        painter.setPen(pen(colour))
        painter.setBrush(tint)
        for x, y in centres[group].tolist():
            body = QRectF(x - across, y - down, 2 * across, 2 * down)
            if is_round:
                painter.drawEllipse(body)
            else:
                painter.drawRect(body)
    painter.restore()


def draw_holes(painter: QPainter, area: QRectF, centres: Reals, radii: Reals, astray: Mask, colours: Colours) -> None:
    """`centres` (H, 2) and `radii` (H) are in pixels."""
    rows = np.flatnonzero(inside(centres, area))
    if len(rows) > _MOST_DRAWN:
        return
    painter.save()
    painter.setBrush(QColor(colours.paper))
    for row in rows:
        radius = max(float(radii[row]), 1.0)
        painter.setPen(pen(colours.error, 2) if astray[row] else pen(colours.ink))
        painter.drawEllipse(QPointF(*centres[row]), radius, radius)
    painter.restore()


def draw_handles(
    painter: QPainter, area: QRectF, border: Reals, handles: Reals, held: int | None, ink: Colours
) -> None:
    """Mark a line and its handles, in pixels: squares at the corners, and between them discs."""
    draw_path(painter, area, border, pen(ink.accent, 1.6))
    painter.save()
    painter.setPen(pen(ink.accent, 1.2))
    for row in np.flatnonzero(inside(handles, area)):
        x, y = handles[row].tolist()
        spot = QRectF(x - _HANDLE_PIXELS, y - _HANDLE_PIXELS, 2 * _HANDLE_PIXELS, 2 * _HANDLE_PIXELS)
        painter.setBrush(QColor(ink.accent if row == held else ink.paper))
        if row % 2:
            painter.drawEllipse(spot)
        else:
            painter.drawRect(spot)
    painter.restore()
