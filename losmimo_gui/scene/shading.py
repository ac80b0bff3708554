"""Paints solids, farthest face first."""

from functools import cache
from typing import Any

import numpy as np
import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from losmimo_core.basics.arrays import Array, Mask, Points
from losmimo_gui.scene.camera import Camera
from losmimo_gui.scene.faces.both import Faces
from losmimo_gui.theme import DARK, Colours

_TINTS = {
    "wall": "#dfe2e6",
    "obstacle": "#d9b98a",
    "antenna": "#c4dcec",
    "terrain": "#b5c79c",
    "tower": "#aab0b8",
    "water": "#a5d2f0",
    "cover": "#6fae72",
}
_SHADES = 12
_SEE_THROUGH_ALPHA = 40
_FARTHEST_PIXEL = 1e6


def polygon_of(pixels: Array) -> QPolygonF:
    """Return points (N, 2) as a polygon, without making a Python object of each."""
    polygon = QPolygonF()
    polygon.resize(len(pixels))
    if len(pixels):
        memory: Any = shiboken6.VoidPtr(polygon.data(), 16 * len(pixels), True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(memory, float)[:] = np.clip(pixels, -_FARTHEST_PIXEL, _FARTHEST_PIXEL).ravel()
    return polygon


@cache
def _brushes(role: str, is_dark: bool) -> list[QBrush]:
    """Return a role's shades from dark to bright, then the same again see-through."""
    tint = QColor(_TINTS[role])
    levels = np.linspace(0.66, 1.0, _SHADES) * (0.5 if is_dark else 1.0)
    return [
        QBrush(QColor(round(tint.red() * level), round(tint.green() * level), round(tint.blue() * level), alpha))
        for alpha, depth in ((255, 1.0), (_SEE_THROUGH_ALPHA, 1.5 if is_dark else 0.6))  # stronger, or it is lost
        for level in levels * depth
    ]


def draw_floor(painter: QPainter, corners: Array, theme: Colours) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.window))
    painter.drawConvexPolygon(polygon_of(corners))
    painter.restore()


def draw_solids(
    painter: QPainter, faces: Faces, camera: Camera, size: tuple[float, float], watched: Points, theme: Colours
) -> Mask:
    """Paint the solids. A wall that would hide one of the `watched` points is see-through: return which faces are."""
    if not faces.solids:
        return np.zeros(0, bool)
    pixels = camera.project(faces.corners, size)
    see_through = faces.hiding(camera, pixels, size, watched)
    rows = faces.order(camera, pixels, size)
    brushes = [brush for each in faces.solids for brush in _brushes(each.role, theme is DARK)]
    shades = (faces.brightness * (_SHADES - 1)).round().astype(int) + _SHADES * (2 * faces.kinds + see_through)
    is_outlined = faces.is_closed | faces.has_role("antenna")
    pens = [QPen(Qt.PenStyle.NoPen), QPen(QColor(theme.faint), 0)]
    table = np.column_stack([faces.starts, faces.sizes, shades, is_outlined])[rows].tolist()

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # or seams would show between faces
    part_of = polygon_of(pixels).mid
    last_shade = last_outline = -1
    for start, count, shade, outline in table:
        if shade != last_shade:
            painter.setBrush(brushes[last_shade := shade])
        if outline != last_outline:
            painter.setPen(pens[last_outline := outline])
        painter.drawConvexPolygon(part_of(start, count))
    painter.restore()
    if len(faces.crests) and camera.pitch >= 0:  # from above, nothing hides the tops of the highest walls
        painter.setPen(pens[1])
        painter.drawLines(polygon_of(camera.project(faces.crests, size)).toList())
    return see_through
