"""A dimensioned drawing of one array, seen from the front."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from losmimo_core import Evaluation
from losmimo_core.basics.arrays import Array, Mask
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.mounts.drilling import fixings_of
from losmimo_core.world.mounts.mount import Shape
from losmimo_gui.drawing.face_parts import MOST_LABELS, draw_bodies, draw_captions, draw_holes, draw_numbers
from losmimo_gui.drawing.marks import (
    draw_antennas,
    draw_dots,
    draw_path,
    draw_pins,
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


@dataclass(frozen=True, eq=False)
class FaceFrame:
    """Maps u and v [m] to pixels: `origin` is where the array's centre falls, `scale` (2) has each axis's sign."""

    origin: Array
    scale: Array

    def pixels(self, face: Array) -> Array:
        return np.asarray(self.origin + face * self.scale)

    def face(self, place: QPointF) -> Array:
        return np.asarray((np.array([place.x(), place.y()]) - self.origin) / self.scale)

    def on_screen(self, axes: Array) -> Array:
        """Return the view's right and down as rows, for a face with these axes."""
        return np.asarray(np.sign(self.scale)[:, None] * axes[:2])

    def zoomed(self, factor: float, about: QPointF) -> "FaceFrame":
        pivot = np.array([about.x(), about.y()])
        return FaceFrame(pivot + (self.origin - pivot) * factor, self.scale * factor)


def fitted_frame(result: Evaluation, end: str, area: QRectF, also: Sequence[Array] = ()) -> FaceFrame:
    """Return the frame that shows the antennas, their area if it is not vast, and `also` these lines in u and v."""
    array, mount = result.layout.end(end), result.world.end(end).mount
    holes = np.array(result.plan.end(end).holes or ()).reshape(-1, 3)
    reach = np.max([mount.body.half, *(np.abs(holes[:, :2]) + holes[:, 2:] / 2)], axis=0)
    antennas = np.concatenate([array.face - reach, array.face + reach])
    points = np.concatenate([antennas, *mount.borders()])
    if np.ptp(points, axis=0).max() > 6 * np.ptp(antennas, axis=0).max() > 0:  # they would shrink to a dot
        points = antennas
    points = np.concatenate([points, *also])
    room, extent = area.adjusted(44, 56, -22, -56), np.ptp(points, axis=0)
    extent = np.maximum(extent, 1e-9 if extent.any() else 10 * result.plan.wavelength)
    size = min(max(room.width(), 10) / extent[0], max(room.height(), 10) / extent[1])
    scale = size * np.array([array.u_sign, -1])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return FaceFrame(np.array([room.center().x(), room.center().y()]) - middle * scale, scale)


def draw_face(
    painter: QPainter, area: QRectF, frame: FaceFrame, result: Evaluation, end: str, colours: Colours
) -> None:
    draw_array(painter, area.adjusted(0, 34, 0, -18), frame, result, end, colours, (), None, result.breaks_limits[end])
    draw_captions(painter, area, result.layout.end(end), colours, result.plan.is_spread)


def draw_array(
    painter: QPainter,
    body: QRectF,
    frame: FaceFrame,
    result: Evaluation,
    end: str,
    colours: Colours,
    selected: Sequence[int],
    shapes: Sequence[Shape] | None,
    broken: Mask,
) -> None:
    """`shapes` take the place of the result's own area and keep-outs, while those are being edited."""
    array, mount = result.layout.end(end), result.world.end(end).mount
    points = frame.pixels(array.face)
    painter.save()
    painter.setClipRect(body)
    _draw_grid(painter, body, frame, mount.grid, colours)
    _draw_limits(painter, body, frame, mount.shapes() if shapes is None else shapes, array, colours)
    gap = abs(frame.scale[0]) * array.closest[0]
    radius = float(np.clip(0.42 * gap, 2.5 if len(array) <= 100 else 1, 5))
    own_radius = abs(frame.scale[0]) * mount.min_spacing / 2
    if radius + 1 < own_radius < body.width():  # the least gap, as discs that may touch but not overlap
        draw_dots(painter, points[inside(points, body)][:MOST_LABELS], QColor(colours.grid), own_radius, quickly=False)
    half = abs(frame.scale[0]) * mount.body.half
    draw_bodies(painter, body, points, half, mount.body.is_round, broken, colours)
    if half.min() > 2.5:  # the dot must not hide the body
        radius = min(radius, max(half.min() / 2.5, 2.0))
    cross = frame.origin + 9 * np.array([[[-1, 0], [1, 0]], [[0, -1], [0, 1]]])
    draw_segments(painter, body, cross, pen(colours.faint))
    _draw_dimensions(painter, body, points, half, array, colours)
    draw_antennas(painter, body, points, array, colours, radius, selected, broken)
    _draw_fixings(painter, body, frame, result, array, colours)
    pinned = [pin - 1 for pin in result.plan.end(end).pinned or () if pin <= len(array)]
    draw_pins(painter, points[pinned], radius, colours)
    draw_numbers(painter, body, points, max(radius, half[1]), colours)
    painter.restore()


def _draw_fixings(
    painter: QPainter, area: QRectF, frame: FaceFrame, result: Evaluation, array: AntennaArray, colours: Colours
) -> None:
    holes, scale = result.plan.end(array.end).holes, abs(frame.scale[0])
    if not holes or scale * np.abs(holes).max() < 3:  # they would only blot the antenna's dot
        return
    fixings = fixings_of(array.face[inside(frame.pixels(array.face), _grown(area, scale * np.abs(holes).max()))], holes)
    mount = result.world.end(array.end).mount
    astray = fixings.off_area(mount) | fixings.kept_out(mount)
    radii = np.tile(scale * fixings.diameters / 2, len(fixings.places))
    draw_holes(painter, area, frame.pixels(fixings.places.reshape(-1, 2)), radii, astray.ravel(), colours)


def _grown(area: QRectF, pixels: float) -> QRectF:
    return area.adjusted(-pixels, -pixels, pixels, pixels)


def _draw_grid(painter: QPainter, area: QRectF, frame: FaceFrame, grid: float | None, colours: Colours) -> None:
    if grid and (pitch := grid * abs(frame.scale[0])) >= 6:
        columns = np.arange(area.left() + (frame.origin[0] - area.left()) % pitch, area.right(), pitch)
        rows = np.arange(area.top() + (frame.origin[1] - area.top()) % pitch, area.bottom(), pitch)
        lines = [[(x, area.top()), (x, area.bottom())] for x in columns] + [
            [(area.left(), y), (area.right(), y)] for y in rows
        ]
        draw_segments(painter, area, np.array(lines).reshape(-1, 2, 2), pen(colours.grid))


def _draw_limits(
    painter: QPainter, area: QRectF, frame: FaceFrame, shapes: Sequence[Shape], array: AntennaArray, colours: Colours
) -> None:
    for role, corners in shapes:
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


def _draw_dimensions(
    painter: QPainter, area: QRectF, points: Array, half: Array, array: AntennaArray, colours: Colours
) -> None:
    (left, top), (right, bottom) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    x, y = max(left - half[0] - 26, area.left() + 10), min(bottom + half[1] + 24, area.bottom() - 8)
    stroke = pen(colours.faint)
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
