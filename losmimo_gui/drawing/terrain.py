"""A shaded relief, drawn as a map is: with north and a scale in place of axes."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from losmimo_core.basics.charts import HeatMap
from losmimo_gui.drawing import curves, heat
from losmimo_gui.drawing.axes import LINE, Axes, Span, fitting
from losmimo_gui.drawing.marks import draw_path, draw_text, pen, round_length
from losmimo_gui.theme import LIGHT, Colours
from losmimo_gui.wording.shown import (
    shown_length,
)

_TINTS = np.array([(150, 190, 140), (205, 215, 160), (228, 205, 155), (205, 170, 135), (240, 235, 228)])
_SEA = (160, 200, 228)
_AMBIENT = 0.35
_METRES_A_UNIT = 1000.0


def _image(figure: HeatMap) -> QImage:
    """Return a pixel for each node: tinted by height and darkened by slope. Unknown ground is left clear."""
    assert figure.shades is not None
    heights, shades = figure.values.T[::-1], figure.shades.T[::-1]
    stops = np.linspace(*heat.levels_of(figure), len(_TINTS))
    known = np.nan_to_num(heights)
    tints = np.stack([np.interp(known, stops, channel) for channel in _TINTS.T], axis=-1)
    tints[known == 0] = _SEA
    lit = np.clip(tints * (_AMBIENT + 0.9 * shades[..., None]), 0, 255)
    pixels = np.dstack([lit, 255 * np.isfinite(heights)]).astype(np.uint8)
    return QImage(pixels.tobytes(), pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBA8888).copy()


def _filling(body: QRectF, x: Span, y: Span) -> Axes:
    scale = min(body.width() / (x[1] - x[0]), body.height() / (y[1] - y[0]))
    fitted = QRectF(0, 0, max(scale * (x[1] - x[0]), 1), max(scale * (y[1] - y[0]), 1))
    fitted.moveCenter(body.center())
    return Axes(fitted, x, y)


def draw_relief(painter: QPainter, area: QRectF, figure: HeatMap, colours: Colours, x: Span, y: Span) -> Axes:
    """The map is as light in the dark theme, so what stands on it takes the light theme's colours."""
    axes = _filling(area.adjusted(0, 0, 0, -LINE - 2), x, y)
    caption = fitting(painter, figure.value_label, area.width())
    draw_text(painter, area.center().x(), axes.body.bottom() + 10, caption, colours.faint)
    painter.save()
    painter.setClipRect(axes.body, Qt.ClipOperation.IntersectClip)
    painter.fillRect(axes.body, QColor(LIGHT.grid))
    easts, norths = heat.cell_edges(figure.x), heat.cell_edges(figure.y)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(QRectF(axes.place(easts[0], norths[-1]), axes.place(easts[-1], norths[0])), _image(figure))
    for line in figure.outlines:
        for stroke in (pen(LIGHT.paper, 3.5), pen(LIGHT.accent, 1.8)):
            draw_path(painter, axes.body, axes.pixels(line.x, line.y), stroke)
    _draw_north(painter, axes.body.topRight() + QPointF(-12, 6))
    _draw_scale(painter, axes)
    curves.Labels(painter, axes, LIGHT).spots(figure.spots)
    painter.restore()
    return axes


def _draw_north(painter: QPainter, tip: QPointF) -> None:
    painter.setPen(pen(LIGHT.paper))
    painter.setBrush(QColor(LIGHT.ink))
    painter.drawPolygon(QPolygonF([tip, tip + QPointF(6, 17), tip + QPointF(0, 13), tip + QPointF(-6, 17)]))
    draw_text(painter, tip.x(), tip.y() + 25, "N", LIGHT.ink)


def _draw_scale(painter: QPainter, axes: Axes) -> None:
    across = axes.x[1] - axes.x[0]
    length = round_length(across * _METRES_A_UNIT / 7) / _METRES_A_UNIT
    left = axes.body.bottomLeft() + QPointF(7, -7)
    right, tick = left + QPointF(axes.body.width() * length / across, 0), QPointF(0, -4)
    for stroke in (pen(LIGHT.paper, 3.5), pen(LIGHT.ink, 1.5)):
        painter.setPen(stroke)
        painter.drawPolyline([left + tick, left, right, right + tick])
    draw_text(painter, left.x(), left.y() - 12, shown_length(length * _METRES_A_UNIT, 6), LIGHT.ink, anchor=0)
