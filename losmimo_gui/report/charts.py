"""Charts as vector drawings. The window's plot widgets cannot be used from a worker thread."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Chart
from losmimo_core.basics.units import format_number
from losmimo_gui.drawing.marks import draw_dots, draw_path, draw_text, draw_upright_text, pen, round_step
from losmimo_gui.theme import LIGHT


def _ticks(values: Array, are_counts: bool) -> Array:
    low, high = float(values.min()), float(values.max())
    step = max(round_step(max(high - low, 1e-3 * abs(high), 1e-9) / 6), are_counts)
    return np.arange(np.floor(low / step), max(np.ceil(high / step), np.floor(low / step) + 1) + 1) * step


def draw_chart(painter: QPainter, area: QRectF, chart: Chart) -> None:
    body = area.adjusted(38, 30, -12, -32)
    bars = next((series.x for series in chart.series if series.style == "bars"), None)
    half = 0.0 if bars is None else 0.4 * (float(bars[1] - bars[0]) if len(bars) > 1 else 1.0)
    x = np.concatenate([*(series.x for series in chart.series), [mark for mark, _ in chart.marks]])
    y = np.concatenate([*(s.y[np.isfinite(s.y)] for s in chart.series), [0.0]])
    xs, ys = _ticks(np.concatenate([x - half, x + half]), not (x % 1).any()), _ticks(y, False)

    def pixels(across: Array | float, up: Array | float) -> Array:
        left = body.left() + (np.asarray(across) - xs[0]) / (xs[-1] - xs[0]) * body.width()
        return np.column_stack(
            np.broadcast_arrays(left, body.bottom() - (np.asarray(up) - ys[0]) / (ys[-1] - ys[0]) * body.height())
        )

    for tick in ys:
        draw_path(painter, area, pixels(xs[[0, -1]], tick), pen(LIGHT.grid, 0.5))
        draw_text(painter, body.left() - 2, pixels(0, tick)[0, 1], format_number(tick), LIGHT.ink, anchor=1)
    for tick in xs:
        draw_text(painter, pixels(tick, 0)[0, 0], body.bottom() + 8, format_number(tick, 5), LIGHT.ink)
    draw_text(painter, body.center().x(), body.bottom() + 20, chart.x_label, LIGHT.ink)
    draw_upright_text(painter, area.left() + 5, body.center().y(), chart.y_label, LIGHT.ink)
    draw_text(painter, body.left(), area.top() + 8, chart.title, LIGHT.ink, anchor=0)
    legend = body.left()
    for number, series in enumerate(chart.series):
        colour, known = LIGHT.of_series(number), np.isfinite(series.y)
        if series.style == "bars":
            for top, foot in zip(
                pixels(series.x - half, series.y)[known], pixels(series.x + half, 0)[known], strict=True
            ):
                painter.fillRect(QRectF(QPointF(*top), QPointF(*foot)), colour)
        elif series.style == "points":
            draw_dots(painter, pixels(series.x, series.y)[known], colour, 1.6, quickly=False)
        else:
            style = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
            draw_path(painter, area, pixels(series.x, series.y)[known], pen(colour, 1.2, style))
        if series.name:
            draw_text(painter, legend, area.top() + 20, f"■ {series.name}", colour.name(), anchor=0)
            legend += painter.fontMetrics().horizontalAdvance(series.name) + 20
    for number, (mark, label) in enumerate(chart.marks):
        draw_path(painter, area, pixels(mark, ys[[0, -1]]), pen(LIGHT.faint, 0.6, Qt.PenStyle.DashLine))
        draw_text(painter, pixels(mark, 0)[0, 0], body.top() + 6 + 10 * number, label, LIGHT.ink, ground=LIGHT.paper)
