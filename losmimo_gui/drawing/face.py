"""A dimensioned drawing of one array, seen from the front."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from losmimo_core import Evaluation
from losmimo_core.basics.arrays import Array
from losmimo_core.plan.sections import END_TITLES, other_end
from losmimo_core.showing.scenery import limit_rectangles
from losmimo_core.world.layout import AntennaArray
from losmimo_gui.drawing.marks import (
    draw_antennas,
    draw_dots,
    draw_path,
    draw_segments,
    draw_text,
    draw_upright_text,
    inside,
    pen,
    text_box,
)
from losmimo_gui.theme import Colours
from losmimo_gui.wording.shown import (
    shown_length,
)

_MOST_LABELS = 300
_NARROW = 215


@dataclass(frozen=True, eq=False)
class FaceFrame:
    """Maps u and v [m] to pixels: `origin` is where the array's centre falls, `scale` (2) has each axis's sign."""

    origin: Array
    scale: Array

    def pixels(self, face: Array) -> Array:
        return np.asarray(self.origin + face * self.scale)

    def face(self, place: QPointF) -> Array:
        return np.asarray((np.array([place.x(), place.y()]) - self.origin) / self.scale)

    def zoomed(self, factor: float, about: QPointF) -> "FaceFrame":
        pivot = np.array([about.x(), about.y()])
        return FaceFrame(pivot + (self.origin - pivot) * factor, self.scale * factor)


def fitted_frame(result: Evaluation, end: str, area: QRectF) -> FaceFrame:
    array = result.layout.end(end)
    points = np.concatenate(
        [array.face, *(box for role, box in limit_rectangles(result.plan, array) if role == "area")]
    )
    if np.ptp(points, axis=0).max() > 6 * max(array.size) > 0:  # a vast area would shrink the antennas to a dot
        points = array.face
    room, extent = area.adjusted(44, 56, -22, -56), np.ptp(points, axis=0)
    extent = np.maximum(extent, 1e-9 if extent.any() else 10 * result.plan.wavelength)
    size = min(max(room.width(), 10) / extent[0], max(room.height(), 10) / extent[1])
    scale = size * np.array([array.u_sign, -1])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return FaceFrame(np.array([room.center().x(), room.center().y()]) - middle * scale, scale)


def draw_face(
    painter: QPainter,
    area: QRectF,
    frame: FaceFrame,
    result: Evaluation,
    end: str,
    colours: Colours,
    selected: Sequence[int] = (),
) -> None:
    array = result.layout.end(end)
    points, body = frame.pixels(array.face), area.adjusted(0, 34, 0, -18)
    painter.save()
    painter.setClipRect(body)
    _draw_limits(painter, body, frame, result, array, colours)
    gap = abs(frame.scale[0]) * array.closest[0]
    radius = float(np.clip(0.42 * gap, 2.5 if len(array) <= 100 else 1, 5))
    own_radius = abs(frame.scale[0]) * result.plan.end(end).min_spacing / 2
    if radius + 1 < own_radius < area.width():  # the least gap, as discs that may touch but not overlap
        draw_dots(painter, points[inside(points, body)][:_MOST_LABELS], QColor(colours.grid), own_radius, quickly=False)
    cross = frame.origin + 9 * np.array([[[-1, 0], [1, 0]], [[0, -1], [0, 1]]])
    draw_segments(painter, body, cross, pen(colours.faint))
    _draw_dimensions(painter, body, points, array, colours)
    draw_antennas(painter, body, points, array, colours, radius, selected, result.breaks_limits[end])
    painter.setPen(pen(colours.ink, 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for x, y in points[[pin - 1 for pin in result.plan.end(end).pinned or () if pin <= len(array)]].tolist():
        painter.drawRect(QRectF(x - radius - 2, y - radius - 2, 2 * radius + 4, 2 * radius + 4))
    _draw_numbers(painter, body, points, radius, colours)
    painter.restore()
    _draw_captions(painter, area, frame, array, colours)


def _draw_limits(
    painter: QPainter, area: QRectF, frame: FaceFrame, result: Evaluation, array: AntennaArray, colours: Colours
) -> None:
    grid = result.plan.end(array.end).grid
    if grid and (pitch := grid * abs(frame.scale[0])) >= 6:
        columns = np.arange(area.left() + (frame.origin[0] - area.left()) % pitch, area.right(), pitch)
        rows = np.arange(area.top() + (frame.origin[1] - area.top()) % pitch, area.bottom(), pitch)
        lines = [[(x, area.top()), (x, area.bottom())] for x in columns] + [
            [(area.left(), y), (area.right(), y)] for y in rows
        ]
        draw_segments(painter, area, np.array(lines).reshape(-1, 2, 2), pen(colours.grid))
    for role, corners in limit_rectangles(result.plan, array):
        outline = frame.pixels(corners)
        if role == "area":
            draw_path(painter, area, outline, pen(colours.faint, 1, Qt.PenStyle.DashLine))
            continue
        flat = 4 * (np.ptp(outline, axis=0) < 1)
        patch = QRectF(QPointF(*(outline.min(axis=0) - flat)), QPointF(*(outline.max(axis=0) + flat))).intersected(area)
        tint = QColor(colours.error)
        tint.setAlpha(45)
        painter.fillRect(patch, QBrush(tint))
        draw_path(painter, area, outline, pen(colours.error))
        label = text_box(painter, patch.center().x(), patch.top() + 14, "keep out")
        if patch.contains(label) and not inside(frame.pixels(array.face), label.adjusted(-6, -4, 6, 18)).any():
            draw_text(painter, patch.center().x(), label.center().y(), "keep out", colours.error)


def _draw_dimensions(painter: QPainter, area: QRectF, points: Array, array: AntennaArray, colours: Colours) -> None:
    (left, top), (right, bottom) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    x, y, stroke = max(left - 26, area.left() + 10), min(bottom + 24, area.bottom() - 8), pen(colours.faint)
    if array.size[0] > 1e-9:
        lines = [[(left, y), (right, y)], *([(edge, y - 14), (edge, y + 4)] for edge in (left, right))]
        draw_segments(painter, area, np.array(lines), stroke)
        middle = (max(left, area.left()) + min(right, area.right())) / 2
        draw_text(painter, middle, y, shown_length(array.size[0], 5), colours.ink, ground=colours.paper)
    if array.size[1] > 1e-9:
        lines = [[(x, top), (x, bottom)], *([(x - 4, edge), (x + 14, edge)] for edge in (top, bottom))]
        draw_segments(painter, area, np.array(lines), stroke)
        middle = (max(top, area.top()) + min(bottom, area.bottom())) / 2
        draw_upright_text(painter, x, middle, shown_length(array.size[1], 5), colours.ink, colours.paper)


def _draw_numbers(painter: QPainter, area: QRectF, points: Array, radius: float, colours: Colours) -> None:
    """Number every antenna whose number covers no other number and no antenna. The first and the last go first."""
    rows = np.flatnonzero(inside(points, area))
    if not len(rows):
        return
    taken: list[QRectF] = []
    for row in [rows[0], rows[-1], *(rows[1:-1] if len(rows) <= _MOST_LABELS else [])]:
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


def _draw_captions(painter: QPainter, area: QRectF, frame: FaceFrame, array: AntennaArray, colours: Colours) -> None:
    def write(y: float, text: str, colour: str, room: float = area.width()) -> None:
        fitting = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(room) - 10)
        draw_text(painter, area.left() + 4, y, fitting, colour, anchor=0)

    name, far = END_TITLES[array.end], f"the {END_TITLES[other_end(array.end)]}"
    if area.width() < _NARROW:
        name, far = array.end, other_end(array.end).capitalize()
    parts = f" in {len(array.subarrays)} sub-arrays" if len(array.subarrays) > 1 else ""
    painter.save()
    font = painter.font()
    font.setBold(True)
    painter.setFont(font)
    write(
        area.top() + 11,
        f"{name.capitalize()}: {len(array)} antenna{'s' * (len(array) > 1)}{parts}",
        colours.ink,
        area.width() - 36,  # the window's buttons stand in the corner
    )
    painter.restore()
    write(area.top() + 26, f"Front, seen from {far}", colours.faint)
    steps = dict.fromkeys(shown_length(step) for step in array.spacing or () if step)
    spacing = (
        f"spacing {' × '.join(steps)}"
        if steps
        else f"closest {shown_length(array.closest[0])}"
        if len(array) > 1
        else ""
    )
    if painter.fontMetrics().horizontalAdvance(spacing) <= area.width() - 66:  # half a number would mislead
        write(area.bottom() - 10, spacing, colours.ink)
    draw_text(
        painter,
        area.right() - 4,
        area.bottom() - 10,
        f"u {'→' if frame.scale[0] > 0 else '←'}  v ↑",
        colours.faint,
        anchor=1,
    )
