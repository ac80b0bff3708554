"""Solids' faces: which the camera sees and which lie under the pointer, and painting them, the farthest first."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from losmimo_core.basics.arrays import Array, Directions, Indices, Mask, Points, Reals, Vector
from losmimo_core.showing.site.solids import Solids
from losmimo_gui.scene.camera import Camera
from losmimo_gui.theme import DARK, Colours

_LIGHT = np.array([0.35, -0.62, 0.7])
_DOT_PIXELS = 5  # a smaller body lies under its antenna's dot
_IN_FRONT = 1e-3  # metres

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


@dataclass(frozen=True, eq=False)
class Pick:
    """A point [m] on a solid. `normal` is the face's, on the side that was seen."""

    name: str
    role: str
    point: Vector
    normal: Directions


class Faces:
    """`corners` (N, 3) holds each face's corners in turn: `sizes` of them, from its row in `starts`."""

    def __init__(self, solids: Sequence[Solids]) -> None:
        self.solids = solids = [each for each in solids if len(each.faces)]
        counts = [len(each.faces) for each in solids]
        self.kinds = np.repeat(np.arange(len(solids)), counts)
        self.sizes = np.array([each.faces.shape[1] for each in solids], int)[self.kinds]
        self.starts = self.sizes.cumsum() - self.sizes
        self.corners = _stacked([each.faces.reshape(-1, 3) for each in solids])
        self.centres = _stacked([each.faces.mean(axis=1) for each in solids])
        self.normals = _stacked([each.normals for each in solids])
        self.crests = _stacked([each.crests.reshape(-1, 3) for each in solids if each.crests is not None])
        self.names = [name for each in solids for name in each.names]
        firsts = np.cumsum([0, *(len(each.names) for each in solids)])
        owners = [each.owners + first for each, first in zip(solids, firsts, strict=False)]
        self.owners = np.concatenate([np.zeros(0, int), *owners])
        self.is_closed = np.array([each.is_closed for each in solids], bool)[self.kinds]
        self.brightness = np.abs(self.normals @ _LIGHT)
        self._quads = self.starts[:, None] + self.sizes[:, None] * np.arange(4) // 4
        self._is_scenery = ~self.has_role("antenna")

    def has_role(self, *roles: str) -> Mask:
        return np.asarray(np.array([each.role in roles for each in self.solids], bool)[self.kinds])

    def order(self, camera: Camera, pixels: Array, size: tuple[float, float]) -> Indices:
        """Return the faces that can be seen, farthest first. `pixels` are those of `corners`."""
        sight = camera.sight_lines(self.centres)
        is_seen = ~self.is_closed | ((sight * self.normals).sum(axis=1) < 0)
        least, largest = self._bounds(pixels)
        is_seen &= ((largest >= 0) & (least <= size)).all(axis=1)
        is_seen &= self._is_scenery | ((largest - least).max(axis=1) > _DOT_PIXELS)
        # All stands upright, so the level distance decides what hides what, and the height only breaks a tie.
        depths = camera.level_depths(self.centres) + 1e-3 * self.centres @ camera.axes[2]
        rows = np.flatnonzero(is_seen)
        return rows[np.lexsort((-depths[rows], ~self._is_scenery[rows]))]

    def _bounds(self, pixels: Array) -> tuple[Array, Array]:
        return np.minimum.reduceat(pixels, self.starts), np.maximum.reduceat(pixels, self.starts)

    def _crossings(self, pixels: Array, places: Array, points: Points, ways: Directions) -> tuple[Indices, Reals]:
        """Return the faces that cover `places` (S, 2), and how far [m] each lies along its line of sight."""
        least, largest = self._bounds(pixels)
        x, y = places.T[:, :, None]
        is_near = (least[:, 0] <= x) & (x <= largest[:, 0]) & (least[:, 1] <= y) & (y <= largest[:, 1])
        lines, rows = np.nonzero(is_near & self._is_scenery)
        around = pixels[self._quads[rows]] - places[lines, None]
        following = np.roll(around, -1, axis=1)
        turns = around[..., 0] * following[..., 1] - around[..., 1] * following[..., 0]
        slants = (ways[lines] * self.normals[rows]).sum(axis=1)
        covers = ((turns >= 0).all(axis=1) | (turns <= 0).all(axis=1)) & (np.abs(slants) > 1e-6)
        lines, rows = lines[covers], rows[covers]
        return rows, ((self.centres[rows] - points[lines]) * self.normals[rows]).sum(axis=1) / slants[covers]

    def hiding(self, camera: Camera, pixels: Array, size: tuple[float, float], points: Points) -> Mask:
        """Return, for each face, whether it belongs to a wall that hides one of `points` (S, 3)."""
        rows, distances = self._crossings(pixels, camera.project(points, size), points, camera.sight_lines(points))
        hides = np.zeros(len(self.names), bool)
        hides[self.owners[rows[distances < -_IN_FRONT]]] = True
        return np.asarray(hides[self.owners] & self.has_role("wall"))

    def pick(self, camera: Camera, size: tuple[float, float], place: Array, skipped: Mask) -> Pick | None:
        """Return the nearest point under a pixel, apart from those on `skipped` faces."""
        if not self.solids:
            return None
        point, way = camera.line_through(place, size)
        rows, distances = self._crossings(camera.project(self.corners, size), place[None], point[None], way[None])
        rows, distances = rows[~skipped[rows]], distances[~skipped[rows]]
        if not len(rows):
            return None
        row = rows[distances.argmin()]
        normal = -np.sign(self.normals[row] @ way) * self.normals[row]
        role = self.solids[self.kinds[row]].role
        return Pick(self.names[self.owners[row]], role, point + distances.min() * way, normal)


def _stacked(parts: Sequence[Points]) -> Points:
    return np.concatenate([np.zeros((0, 3)), *parts])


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
