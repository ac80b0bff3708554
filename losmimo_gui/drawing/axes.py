"""A plot's axes: what they span, where a value falls, and their ticks and labels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.showing.summary import printable
from losmimo_gui.drawing.marks import draw_text, draw_upright_text, pen, round_step
from losmimo_gui.theme import Colours
from losmimo_gui.wording.shown import (
    in_feet,
    shown,
    shown_scale,
)

Span = tuple[float, float]

LINE = 15
_FOOT = 34
_TICK = 4
_ROOM_FOR_FEET = 7  # they may take one more digit


@dataclass(frozen=True)
class Axes:
    """The values from `x[0]` to `x[1]` and from `y[0]` to `y[1]` fill `body` [pixels]."""

    body: QRectF
    x: Span
    y: Span

    def pixels(self, x: Array | float, y: Array | float) -> Array:
        """Return (N, 2) pixels."""
        across = (np.asarray(x, float) - self.x[0]) / (self.x[1] - self.x[0])
        up = (np.asarray(y, float) - self.y[0]) / (self.y[1] - self.y[0])
        left, top = self.body.left() + across * self.body.width(), self.body.bottom() - up * self.body.height()
        return np.column_stack(np.broadcast_arrays(left, top))

    def place(self, x: float, y: float) -> QPointF:
        return QPointF(*self.pixels(x, y)[0].tolist())

    def values(self, place: QPointF) -> tuple[float, float]:
        across = (place.x() - self.body.left()) / self.body.width()
        up = (self.body.bottom() - place.y()) / self.body.height()
        return self.x[0] + across * (self.x[1] - self.x[0]), self.y[0] + up * (self.y[1] - self.y[0])


def span_of(values: Array, padding: float) -> Span:
    """Return a range that holds the finite values, with that share of it to spare at each end."""
    known = values[np.isfinite(values)]
    if not len(known):
        return 0.0, 1.0
    low, high = float(known.min()), float(known.max())
    if high - low <= 1e-6 * abs(high):  # or rounding noise fills the plot
        spare = 0.01 * abs(high) or 1.0
        return low - spare, high + spare
    spare = padding * (high - low)
    return low - spare, high + spare


def step_of(values: Array) -> float:
    """Return the least gap between neighbours."""
    gaps = np.diff(np.unique(values[np.isfinite(values)]))
    return float(gaps.min()) if len(gaps) else 1.0


def ticks(span: Span, most: float, are_counts: bool = False, title: str = "") -> list[tuple[float, str]]:
    """Return round values within `span`, each with a text that tells it from its neighbours.

    They are round in the unit in which the axis's `title` is shown.
    """
    if (scale := shown_scale(title)) != 1:
        return [(value / scale, text) for value, text in ticks((span[0] * scale, span[1] * scale), most)]
    step = max(round_step((span[1] - span[0]) / max(most, 2.5)), float(are_counts))
    first, last = math.ceil(span[0] / step - 1e-9), math.floor(span[1] / step + 1e-9)
    values = [number * step for number in range(first, last + 1)]
    power, largest = math.floor(math.log10(step) + 1e-9), max(abs(span[0]), abs(span[1]))
    if 1e-4 <= largest < 1e7:
        return [(value, f"{value:.{max(-power, 0)}f}".replace("-", "−")) for value in values]
    digits = math.floor(math.log10(largest)) - power + 1
    return [(value, f"{value:.{max(digits, 1)}g}".replace("-", "−")) for value in values]


def fitting(painter: QPainter, text: str, width: float) -> str:
    return painter.fontMetrics().elidedText(
        " ".join(printable(shown(text)).split()), Qt.TextElideMode.ElideRight, int(width)
    )


def widest(painter: QPainter, marks: list[tuple[float, str]]) -> int:
    return max((painter.fontMetrics().horizontalAdvance(text) for _, text in marks), default=0)


def _y_ticks(span: Span, height: float, are_counts: bool, title: str = "") -> list[tuple[float, str]]:
    return ticks(span, min(height / 26, 9), are_counts, title)


def lay_out(painter: QPainter, area: QRectF, x: Span, y: Span, equal_scales: bool) -> Axes:
    """Return axes that leave room in `area` for their own labels."""
    height = max(area.height() - _FOOT, 10)
    margin = widest(painter, _y_ticks(y, height, False)) + LINE + 14 + _ROOM_FOR_FEET * in_feet()
    body = QRectF(area.left() + margin, area.top(), max(area.width() - margin, 10), height)
    if equal_scales:
        scale = min(body.width() / (x[1] - x[0]), body.height() / (y[1] - y[0]))
        middle = body.center()
        body = QRectF(0, 0, max(scale * (x[1] - x[0]), 1), max(scale * (y[1] - y[0]), 1))
        body.moveCenter(middle)
    return Axes(body, x, y)


def _spaced(painter: QPainter, axes: Axes, marks: Sequence[tuple[float, str]]) -> list[tuple[float, str]]:
    """Return the ticks in sight, less those that would touch an earlier one."""
    room = (widest(painter, list(marks)) + 6) * (axes.x[1] - axes.x[0]) / axes.body.width()
    kept: list[tuple[float, str]] = []
    for value, text in marks:
        if axes.x[0] <= value <= axes.x[1] and all(abs(value - other) >= room for other, _ in kept):
            kept.append((value, text))
    return kept


def draw_axes(
    painter: QPainter,
    axes: Axes,
    labels: tuple[str, str],
    are_counts: tuple[bool, bool],
    colours: Colours,
    x_ticks: Sequence[tuple[float, str]] = (),
) -> None:
    """Draw the grid, the ticks and the labels. An axis of counted things gets no tick at 1.5."""
    body, up = axes.body, _y_ticks(axes.y, axes.body.height(), are_counts[1], labels[1])
    room = widest(painter, ticks(axes.x, 10, are_counts[0], labels[0])) + 18
    round_ticks = ticks(axes.x, min(body.width() / room, 11), are_counts[0], labels[0])
    for value, text in _spaced(painter, axes, x_ticks) if x_ticks else round_ticks:
        x = axes.place(value, 0).x()
        painter.setPen(pen(colours.faint, 0.8))
        painter.drawLine(QPointF(x, body.bottom()), QPointF(x, body.bottom() + _TICK))
        draw_text(painter, x, body.bottom() + 11, text, colours.ink)
    for value, text in up:
        y = axes.place(0, value).y()
        painter.setPen(pen(colours.grid, 0.7))
        painter.drawLine(QPointF(body.left() - _TICK, y), QPointF(body.right(), y))
        draw_text(painter, body.left() - _TICK, y, text, colours.ink, anchor=1)
    painter.setPen(pen(colours.faint, 0.8))
    painter.drawPolyline([body.topLeft(), body.bottomLeft(), body.bottomRight()])
    draw_text(
        painter, body.center().x(), body.bottom() + 25, fitting(painter, labels[0], body.width() + 60), colours.ink
    )
    draw_side_label(painter, body.left() - widest(painter, up) - 18, body, labels[1], colours)


def draw_side_label(painter: QPainter, x: float, body: QRectF, text: str, colours: Colours) -> None:
    """A long label slides down beside the foot before it is cut short."""
    text = fitting(painter, text, body.height() + _FOOT)
    length = painter.fontMetrics().horizontalAdvance(text)
    draw_upright_text(painter, x, body.top() + max(body.height(), length) / 2, text, colours.ink)
