"""Draws a zone, the surfaces in use and the antennas on them, from above."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.showing.site.spread import Seated, Spread
from losmimo_gui.drawing.marks import draw_dots, draw_path, draw_pins, draw_segments, draw_text, fill_area, pen, tinted
from losmimo_gui.floor_plan.top_view import Frame
from losmimo_gui.theme import colours

_RADIUS = 4.0  # pixels, as is the next
_ARROW = 15
_MOST_PREFIXED = 24


def draw_spread(painter: QPainter, frame: Frame, spread: Spread) -> None:
    theme, colour = colours(), colours().of_group("tx", 1)
    fill_area(painter, [frame.pixels(ring) for ring in spread.ceiling], tinted(colour, 18))
    for ring in spread.ceiling:
        draw_path(painter, frame.area, frame.pixels(ring), pen(colour, 1, Qt.PenStyle.DashLine))
    fill_area(painter, [frame.pixels(ring) for ring in spread.zone], tinted(theme.good, 45))
    if len(corners := spread.corners):
        draw_path(painter, frame.area, frame.pixels(np.vstack([corners, corners[:1]])), pen(theme.good, 1.5))
    for corners in spread.keep_outs:
        fill_area(painter, [frame.pixels(corners)], tinted(theme.error, 45))
        draw_path(painter, frame.area, frame.pixels(np.vstack([corners, corners[:1]])), pen(theme.error))
    if spread.walls:
        draw_segments(painter, frame.area, frame.pixels(spread.walls), pen(tinted(colour, 130), 5))


def draw_key(painter: QPainter, spread: Spread) -> None:
    theme, colour = colours(), colours().of_group("tx", 1).name()
    entries = (
        (spread.zone, "■ zone", theme.good),
        (spread.walls, "▬ wall in use", colour),
        (spread.ceiling, "- - ceiling in use", colour),
        (spread.keep_outs, "■ keep-out", theme.error),
    )
    y = 10.0
    for shapes, text, tone in entries:
        if shapes:
            draw_text(painter, 26, y, text, tone, anchor=0, ground=theme.paper)
            y += painter.fontMetrics().height()


def draw_seated(painter: QPainter, frame: Frame, antennas: Seated) -> None:
    """An arrow shows the way that one faces, and a ring that it looks down."""
    colour, points = colours().of_group("tx", 1), frame.pixels(antennas.places[:, :2])
    draw_dots(painter, points, colour, _RADIUS, quickly=False)
    prefix = "TX" if len(points) <= _MOST_PREFIXED else ""
    for number, (point, facing) in enumerate(zip(points, antennas.facing, strict=True), 1):
        if abs(facing[2]) > 0.95:
            way = np.array([0.0, 1.0])
            painter.setPen(pen(colour, 1.2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(QPointF(*point.tolist()), _RADIUS + 2.5, _RADIUS + 2.5)
        else:
            way = facing[:2] * (1, -1) / np.linalg.norm(facing[:2])
            tip, side = point + _ARROW * way, np.array([way[1], -way[0]])
            strokes = np.array([point, tip, tip - 5 * way + 3 * side, tip, tip - 5 * way - 3 * side])
            draw_path(painter, frame.area, strokes, pen(colour, 1.5))
        is_sideways = abs(way[0]) > 0.5
        x, y = point - (8 if is_sideways else 15) * way
        anchor = float(way[0] > 0) if is_sideways else 0.5
        draw_text(painter, x, y, f"{prefix}{number}", colours().ink, anchor, ground=colours().paper)
    draw_pins(painter, points[antennas.pinned], _RADIUS + 2, colours())


def draw_chosen(painter: QPainter, frame: Frame, places: Array, rows: Sequence[int]) -> None:
    painter.setPen(pen(colours().ink, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for x, y in frame.pixels(places[list(rows), :2]).tolist():
        painter.drawEllipse(QPointF(x, y), _RADIUS + 5, _RADIUS + 5)
