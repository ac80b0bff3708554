"""Draws the parts of a floor plan."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.messages import Length, Unit, say
from losmimo_core.showing.site.floor_plan import Building, EndMark, Furniture, Link
from losmimo_gui.drawing.axes import fitting, ticks
from losmimo_gui.drawing.marks import (
    draw_dots,
    draw_path,
    draw_segments,
    draw_text,
    inside,
    pen,
    round_length,
    tinted,
)
from losmimo_gui.floor_plan.spread import draw_key, draw_seated, draw_spread
from losmimo_gui.floor_plan.top_view import Frame
from losmimo_gui.floor_plan.underlay import Underlay
from losmimo_gui.theme import DARK, colours
from losmimo_gui.wording.shown import (
    shown_length,
)

_ARROW_PIXELS = 24
_MANY_DOTS = 400
_LABELLED_LINK_PIXELS = 110  # any shorter, and the text would lie on the arrows
_LABELLED_SCALE = 18  # pixels a metre
_ARGB = QColor.NameFormat.HexArgb


def draw_lines(painter: QPainter, frame: Frame, lines: Array, colour: str | QColor, width: float = 1.0) -> None:
    draw_segments(painter, frame.area, frame.pixels(lines), pen(colour, width))


def draw_polygon(painter: QPainter, pixels: Array, edge: str | QColor, fill: str | QColor) -> None:
    painter.setPen(pen(edge))
    painter.setBrush(QColor(fill))
    painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in pixels.tolist()]))
    painter.setBrush(Qt.BrushStyle.NoBrush)


def draw_label(painter: QPainter, place: QPointF, text: str, colour: str, anchor: float = 0.5) -> None:
    draw_text(painter, place.x(), place.y(), text, colour, anchor, ground=tinted(colours().paper, 200).name(_ARGB))


@lru_cache(maxsize=2)
def _inverted(underlay: Underlay, width: int) -> QImage:
    image = underlay.at_least(width).copy()
    image.invertPixels()
    return image


def draw_underlay(painter: QPainter, frame: Frame, underlay: Underlay, corners: Array, opacity: float) -> None:
    """`corners` are the picture's lower left and upper right. A dark theme shows it as a negative."""
    (left, bottom), (right, top) = frame.pixels(corners).tolist()
    whole = QRectF(left, top, right - left, bottom - top)
    shown = whole.intersected(frame.area)
    if shown.isEmpty():
        return
    image = underlay.at_least(whole.width() * painter.deviceTransform().m11())
    image = _inverted(underlay, image.width()) if colours() is DARK else image
    across, down = image.width() / whole.width(), image.height() / whole.height()
    part = QRectF((shown.x() - left) * across, (shown.y() - top) * down, shown.width() * across, shown.height() * down)
    painter.save()
    painter.setOpacity(opacity)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(shown, image, part)
    painter.restore()


def draw_grid(painter: QPainter, frame: Frame) -> None:
    """Draw lines at round coordinates, with their values [m] along the bottom and the left."""
    (left, bottom), (right, top) = frame.point(frame.area.bottomLeft()), frame.point(frame.area.topRight())
    step, faint = round_length(56 / frame.scale), colours().faint
    columns, rows = (
        ticks((low, high), (high - low) / step, title=Unit("m")) for low, high in ((left, right), (bottom, top))
    )
    lines = [[(x, bottom), (x, top)] for x, _ in columns] + [[(left, y), (right, y)] for y, _ in rows]
    draw_lines(painter, frame, np.reshape(lines, (-1, 2, 2)), tinted(colours().grid, 130))
    for x, text in columns:
        if 30 < (across := frame.place((x, 0)).x()) < frame.width - 20:
            draw_text(painter, across, frame.height - 8, text, faint)
    for y, text in rows:
        if 8 < (down := frame.place((0, y)).y()) < frame.height - 20:
            draw_text(painter, 2, down, text, faint, anchor=0)


def draw_scale(painter: QPainter, frame: Frame) -> None:
    length = round_length(50 / frame.scale)
    right, y = frame.width - 12, frame.height - 22
    left = right - length * frame.scale
    draw_label(painter, QPointF((left + right) / 2, y - 12), shown_length(length), colours().ink)
    draw_path(painter, frame.area, np.array([[left, y - 4], [left, y], [right, y], [right, y - 4]]), pen(colours().ink))


def draw_building(painter: QPainter, frame: Frame, building: Building) -> None:
    is_visible = np.abs(building.other[:, 1] - building.other[:, 0]).max(axis=1) * frame.scale > 1
    draw_lines(painter, frame, building.other[is_visible], tinted(colours().faint, 90))
    # Qt strokes a line of one pixel several times as fast as a wider one.
    draw_lines(painter, frame, building.walls, colours().ink, 1.5 if len(building.walls) < 100 else 1.0)


def draw_furniture(painter: QPainter, frame: Frame, furniture: Furniture) -> None:
    draw_lines(painter, frame, furniture.walls, colours().ink, 2.0)
    for box in furniture.obstacles:
        pixels = frame.pixels(box.corners)
        draw_polygon(painter, pixels, colours().ink, tinted(colours().ground, 200))
        has_room = len(furniture.obstacles) <= 12 and frame.scale >= _LABELLED_SCALE
        if has_room or np.ptp(pixels, axis=0).max() > 40:
            place = QPointF(pixels[:, 0].max() + 3, pixels[:, 1].mean())
            name = fitting(painter, box.name, 120)
            if np.ptp(pixels[:, 0]) > painter.fontMetrics().horizontalAdvance(name) + 24:  # clear of its neighbours
                draw_text(painter, pixels[:, 0].mean(), place.y(), name, colours().ink)
            else:
                draw_label(painter, place, name, colours().faint, anchor=0)


def draw_link(painter: QPainter, frame: Frame, furniture: Furniture, link: Link | None) -> None:
    """Without `link` there is no layout for the plan as it stands, and only the centres are joined."""
    centres = np.array([end.centre for end in furniture.ends.values()])
    if link:
        draw_lines(painter, frame, link.rays[~link.is_blocked], tinted(colours().accent, 70))
        draw_lines(painter, frame, link.rays[link.is_blocked], colours().error)
    if len(centres) < 2:
        return
    draw_path(painter, frame.area, frame.pixels(centres[:, :2]), pen(colours().faint, 1, Qt.PenStyle.DashLine))
    distance = shown_length(float(np.linalg.norm(centres[1] - centres[0])))
    run = centres[1, :2] - centres[0, :2]
    pixels = frame.scale * float(np.linalg.norm(run))
    if pixels >= _LABELLED_LINK_PIXELS:
        share = max(0.3, _LABELLED_LINK_PIXELS / 2 / pixels)
        draw_label(painter, frame.place(centres[0, :2] + share * run), distance, colours().ink)


def draw_end(painter: QPainter, frame: Frame, name: str, end: EndMark, antennas: Array | None) -> None:
    """Draw the mounting area, the antennas, and an arrow for the facing: a ring where it faces up or down."""
    colour, centre = colours().of_group(name, 1), frame.pixels(end.centre[:2])
    is_level = abs(end.forward[2]) > 0.95
    if len(end.area):
        pixels = frame.pixels(end.area)
        draw_polygon(painter, pixels, tinted(colour, 110), tinted(colour, 16))
        if not is_level:
            draw_path(painter, frame.area, pixels, pen(tinted(colour, 50), 5))
    if antennas is not None:
        dots = frame.pixels(antennas)
        draw_dots(painter, dots[inside(dots, frame.area)], colour, 2.2, len(dots) > _MANY_DOTS)
    way = np.array([0.0, -1.0]) if is_level else end.forward[:2] * (1, -1) / np.linalg.norm(end.forward[:2])
    if not is_level:
        tip, side = centre + _ARROW_PIXELS * way, np.array([way[1], -way[0]])
        draw_path(painter, frame.area, np.array([centre, tip]), pen(colour, 2))
        draw_polygon(
            painter, np.array([tip + 3 * way, tip - 5 * way + 4 * side, tip - 5 * way - 4 * side]), colour, colour
        )
    painter.setPen(pen(colour, 2))
    painter.drawEllipse(QPointF(*centre.tolist()), 6, 6)
    facing = "" if not is_level else ", facing down" if end.forward[2] < 0 else ", facing up"
    anchor = 0.5 if abs(way[0]) < 0.5 else float(way[0] > 0)
    text = (
        say("{}, {} up{}", name.capitalize(), Length(end.centre[2], ".2f"), facing)
        if end.centre[2] > 0
        else name.capitalize() + facing
    )
    draw_label(painter, QPointF(*(centre - 15 * way).tolist()), text, colour.name(), anchor)


def draw_site(painter: QPainter, frame: Frame, building: Building, furniture: Furniture, link: Link | None) -> None:
    """Draw all that lies over an underlay."""
    draw_grid(painter, frame)
    draw_spread(painter, frame, furniture.spread)
    draw_building(painter, frame, building)
    if furniture.ends:
        draw_link(painter, frame, furniture, link)
    draw_furniture(painter, frame, furniture)
    for name, end in furniture.ends.items():
        draw_end(painter, frame, name, end, link.antennas[name] if link else None)
    if antennas := link.seated if link else furniture.spread.given:
        draw_seated(painter, frame, antennas)
    draw_key(painter, furniture.spread)
    draw_scale(painter, frame)


def draw_handles(painter: QPainter, frame: Frame, points: Array) -> None:
    for pixel in frame.pixels(points):
        square = pixel + 3.5 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
        draw_polygon(painter, square, colours().accent, colours().paper)
