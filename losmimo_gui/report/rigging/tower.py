"""A tower with its dishes, dimensioned, as seen from behind them; and a compass. Lengths are in points."""

import math
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from losmimo_core.basics.messages import Length, join, say
from losmimo_core.showing.heights import EXISTING
from losmimo_core.showing.rigging.sheet import SitePage, bearing_text, dish_label, height_form, sideways_text
from losmimo_gui.drawing.axes import fitting
from losmimo_gui.drawing.marks import draw_text, pen
from losmimo_gui.theme import LIGHT
from losmimo_gui.wording.shown import (
    in_feet,
)

_ROOM_FOR_INCHES = 14

_DISH_RADIUS = 7.0
_HALF_WIDTHS = (15.0, 6.0)  # of the tower, at its foot and its top
_REACH = 62.0  # of the farthest dish to one side
_LINE = 12.0
_MOST_NAMED = 12


def _line(painter: QPainter, x1: float, y1: float, x2: float, y2: float) -> None:
    painter.drawLine(QPointF(x1, y1), QPointF(x2, y2))


def _arrow_head(painter: QPainter, tip: QPointF, way: QPointF, colour: str, size: float = 5.0) -> None:
    base, side = tip - way * size, QPointF(-way.y(), way.x()) * (size / 3)
    painter.save()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(QPolygonF([tip, base + side, base - side]))
    painter.restore()


def _spread(wanted: list[float], lowest: float) -> list[float]:
    """Return places for labels, given from the foot up, that lie at least a line apart."""
    places: list[float] = []
    for y in wanted:
        places.append(min(y, places[-1] - _LINE if places else lowest))
    return places


class _Tower:
    """Heights are to scale. Sideways offsets have a scale of their own, since they are far smaller."""

    def __init__(self, painter: QPainter, area: QRectF, site: SitePage) -> None:
        self._painter, self._area, self._site = painter, area, site
        self._levels = sorted({round(dish.height_m, 3): dish.height_m for dish in site.dishes}.values())
        if len(self._levels) > _MOST_NAMED:
            self._levels = [self._levels[0], self._levels[-1]]
        self._top = max(site.usable[1] or 0.0, 1.06 * self._levels[-1], 1e-3)
        self._axis, self._foot = area.center().x(), area.bottom() - 30
        self._rise = (self._foot - area.top() - 26) / self._top
        self._widest = max(abs(dish.right_m) for dish in site.dishes)

    def _y(self, height: float) -> float:
        return self._foot - max(height, 0.0) * self._rise

    def draw(self) -> None:
        self._ground()
        self._usable_part()
        self._lattice()
        self._heights()
        self._gaps()
        self._dishes()

    def _ground(self) -> None:
        painter, area = self._painter, self._area
        painter.setPen(pen(LIGHT.ground, 0.7))
        for x in range(int(area.left()) + 6, int(area.right()), 7):
            _line(painter, x, self._foot, x - 5, self._foot + 6)
        painter.setPen(pen(LIGHT.ink, 1.2))
        _line(painter, area.left(), self._foot, area.right(), self._foot)
        view = fitting(painter, f"Seen from behind, looking towards {self._site.far_name}", area.width())
        draw_text(painter, self._axis, self._foot + 17, view, LIGHT.ink)

    def _usable_part(self) -> None:
        lowest, highest = self._site.usable
        if lowest is None and highest is None:
            return
        top, bottom = self._y(highest or self._top), self._y(lowest or 0.0)
        self._painter.fillRect(QRectF(self._axis - 20, top, 40, bottom - top), QColor(LIGHT.grid))
        limits = [
            say("{} {}", word, Length(limit))
            for word, limit in (("from", lowest), ("up to", highest))
            if limit is not None
        ]
        draw_text(
            self._painter, self._axis, self._area.top() + 8, say("Shaded: usable {}", join(" ", limits)), LIGHT.faint
        )

    def _lattice(self) -> None:
        panels, (wide, narrow) = 16, _HALF_WIDTHS
        joints = [(wide + (narrow - wide) * n / panels, self._y(self._top * n / panels)) for n in range(panels + 1)]
        self._painter.setPen(pen(LIGHT.faint, 0.6))
        for (low_half, low), (high_half, high) in pairwise(joints):
            for side in (-1, 1):
                _line(self._painter, self._axis + side * low_half, low, self._axis + side * high_half, high)
                _line(self._painter, self._axis + side * low_half, low, self._axis - side * high_half, high)

    def _heights(self) -> None:
        """Each height is read from the ground, along one line."""
        painter, rule = self._painter, self._area.left() + 72 + _ROOM_FOR_INCHES * in_feet()
        ys = [self._y(level) for level in self._levels]
        painter.setPen(pen(LIGHT.ink, 0.6))
        _line(painter, rule, self._foot, rule, ys[-1])
        for level, y, label_y in zip(self._levels, ys, _spread(ys, self._foot - 7), strict=True):
            painter.setPen(pen(LIGHT.ink, 0.4))
            _line(painter, rule - 8, label_y, rule - 2, y)
            _line(painter, rule - 2, y, self._area.right() - 62, y)
            _arrow_head(painter, QPointF(rule, y), QPointF(0, -1), LIGHT.ink)
            draw_text(painter, rule - 8, label_y, Length(level, height_form(self._site.dishes)), LIGHT.ink, anchor=1)

    def _gaps(self) -> None:
        painter, rule = self._painter, self._area.right() - 66
        pairs = list(pairwise(self._levels))
        middles = _spread([self._y((low + high) / 2) for low, high in pairs], self._foot - 7)
        for (low, high), label_y in zip(pairs, middles, strict=True):
            painter.setPen(pen(LIGHT.ink, 0.6))
            _line(painter, rule, self._y(low), rule, self._y(high))
            if self._y(low) - self._y(high) > 10:
                _arrow_head(painter, QPointF(rule, self._y(high)), QPointF(0, -1), LIGHT.ink)
                _arrow_head(painter, QPointF(rule, self._y(low)), QPointF(0, 1), LIGHT.ink)
            draw_text(
                painter,
                rule + 5,
                label_y,
                Length(round(high, 3) - round(low, 3), height_form(self._site.dishes)),
                LIGHT.ink,
                anchor=0,
            )

    def _dishes(self) -> None:
        painter, dishes = self._painter, self._site.dishes[::-1]
        across = _REACH / max(self._widest, 0.5)
        centres = [QPointF(self._axis + dish.right_m * across, self._y(dish.height_m)) for dish in dishes]
        for centre in centres:
            painter.setPen(pen(LIGHT.ink, 1.6))
            _line(painter, self._axis, centre.y(), centre.x(), centre.y())
        for dish, centre in zip(dishes, centres, strict=True):
            painter.setPen(pen(LIGHT.faint if dish.state == EXISTING else LIGHT.accent, 1.4))
            painter.setBrush(QColor(LIGHT.grid if dish.state == EXISTING else LIGHT.paper))
            painter.drawEllipse(centre, _DISH_RADIUS, _DISH_RADIUS)
            painter.drawEllipse(centre, 0.7, 0.7)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if len(dishes) > _MOST_NAMED:
            return
        for side in (-1, 1):
            here = [(d, c) for d, c in zip(dishes, centres, strict=True) if (d.right_m < -5e-4) == (side < 0)]
            ys = _spread([centre.y() - _DISH_RADIUS - 7 for _, centre in here], self._foot - 7)
            for (dish, centre), y in zip(here, ys, strict=True):
                is_beside = abs(dish.right_m) >= 5e-4
                label = say("{}, {}", dish_label(dish), sideways_text(dish)) if is_beside else dish_label(dish)
                x = self._axis + side * max(abs(centre.x() - self._axis) - 50, 8 if is_beside else 21)
                draw_text(painter, x, y, label, LIGHT.accent, anchor=float(side < 0), ground=LIGHT.paper)


def draw_tower(painter: QPainter, area: QRectF, site: SitePage) -> None:
    painter.save()
    _Tower(painter, area, site).draw()
    painter.restore()


def draw_compass(painter: QPainter, area: QRectF, bearing_deg: float, far_name: str) -> None:
    """Draw the way to the far end, seen from above with true north up."""
    painter.save()
    centre, radius = area.center(), area.width() / 2 - 22
    painter.setPen(pen(LIGHT.faint, 0.7))
    painter.drawEllipse(centre, radius, radius)
    for letter, (east, north) in zip("NESW", ((0, 1), (1, 0), (0, -1), (-1, 0)), strict=True):
        way = QPointF(east, -north)
        painter.setPen(pen(LIGHT.faint, 0.7))
        painter.drawLine(centre + way * (radius - 4), centre + way * radius)
        place = centre + way * (radius + 8)
        draw_text(painter, place.x(), place.y(), letter, LIGHT.faint)
    way = QPointF(math.sin(math.radians(bearing_deg)), -math.cos(math.radians(bearing_deg)))
    painter.setPen(pen(LIGHT.accent, 1.8))
    painter.drawLine(centre, centre + way * (radius - 6))
    _arrow_head(painter, centre + way * radius, way, LIGHT.accent, 10)
    lines = [f"{bearing_text(bearing_deg)} true", fitting(painter, f"to {far_name}", area.width())]
    for number, text in enumerate(lines):
        draw_text(painter, centre.x(), centre.y() + radius + 24 + _LINE * number, text, LIGHT.ink)
    painter.restore()
