"""What a face view shows besides the antennas: the mount's shapes and handles, bodies, holes, numbers and captions."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from losmimo_core.basics.arrays import Array, Mask, Reals
from losmimo_core.plan.sections import END_TITLES, other_end
from losmimo_core.world.layout import AntennaArray
from losmimo_gui.drawing.marks import draw_path, draw_text, inside, pen, text_box
from losmimo_gui.theme import Colours
from losmimo_gui.wording.names import SPREAD_TITLES
from losmimo_gui.wording.shown import shown, shown_length

_MOST_DRAWN = 2000
_HANDLE_PIXELS = 3.5

MOST_LABELS = 300
_NARROW = 215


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


def draw_numbers(painter: QPainter, area: QRectF, points: Array, radius: float, colours: Colours) -> None:
    """Number every antenna whose number covers no other number and no antenna. The first and the last go first."""
    rows = np.flatnonzero(inside(points, area))
    if not len(rows):
        return
    taken: list[QRectF] = []
    for row in [rows[0], rows[-1], *(rows[1:-1] if len(rows) <= MOST_LABELS else [])]:
        x, y = points[row, 0], points[row, 1] - radius - 7
        for height in (y, y + 2 * radius + 15) if row in (rows[0], rows[-1]) else (y,):
            place = text_box(painter, x, height, str(row + 1)).adjusted(0, 2, 0, -2)
            if (
                not any(place.intersects(other) for other in taken)
                and not inside(points, place.adjusted(-1, -2, 1, 1)).any()
            ):
                taken.append(place)
                painter.fillRect(
                    place.adjusted(1, 0, -1, 0), QColor(colours.paper)
                )  # so that no outline runs through it
                draw_text(painter, x, height, str(row + 1), colours.faint)
                break
        if len(rows) == 1:
            break


def write_line(painter: QPainter, area: QRectF, y: float, text: str, colour: str) -> None:
    fitting = painter.fontMetrics().elidedText(shown(text), Qt.TextElideMode.ElideRight, int(area.width()) - 10)
    draw_text(painter, area.left() + 4, y, fitting, colour, anchor=0)


def write_heading(painter: QPainter, area: QRectF, text: str, colours: Colours) -> None:
    painter.save()
    font = painter.font()
    font.setBold(True)
    painter.setFont(font)
    # The window's buttons stand in the corner.
    write_line(painter, area.adjusted(0, 0, -36, 0), area.top() + 11, text, colours.ink)
    painter.restore()


def draw_captions(painter: QPainter, area: QRectF, array: AntennaArray, colours: Colours, is_spread: bool) -> None:
    titles = SPREAD_TITLES if is_spread else END_TITLES
    name, far = titles[array.end], f"the {titles[other_end(array.end)]}"
    if area.width() < _NARROW:
        name, far = array.end, other_end(array.end).capitalize()
    parts = f" in {len(array.subarrays)} sub-arrays" if len(array.subarrays) > 1 else ""
    write_heading(painter, area, f"{name.capitalize()}: {len(array)} antenna{'s' * (len(array) > 1)}{parts}", colours)
    write_line(painter, area, area.top() + 26, f"Front, seen from {far}", colours.faint)
    steps = dict.fromkeys(shown_length(step) for step in array.spacing or () if step)
    spacing = (
        f"spacing {' × '.join(steps)}"
        if steps
        else f"closest {shown_length(array.closest[0])}"
        if len(array) > 1
        else ""
    )
    if painter.fontMetrics().horizontalAdvance(spacing) <= area.width() - 66:  # half a number would mislead
        write_line(painter, area, area.bottom() - 10, spacing, colours.ink)
    draw_text(
        painter,
        area.right() - 4,
        area.bottom() - 10,
        f"u {'→' if array.u_sign > 0 else '←'}  v ↑",
        colours.faint,
        anchor=1,
    )
