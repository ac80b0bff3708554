"""Draws the core's charts and maps. The window, saved pictures and the report all use this."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Area, Chart, HeatMap, Series
from losmimo_gui.drawing import curves, heat
from losmimo_gui.drawing import terrain as relief
from losmimo_gui.drawing.axes import LINE, Axes, Span, draw_axes, fitting, lay_out, span_of, step_of
from losmimo_gui.drawing.marks import draw_text, pen
from losmimo_gui.drawing.page import Drawing
from losmimo_gui.theme import LIGHT, Colours

Spans = tuple[Span, Span]

TITLE_HEIGHT = 20
_PAGE = QSize(600, 380)
_PAGE_SHARPNESS = 3.0
_SAMPLE_WIDTH = 18


def _chart_spans(chart: Chart) -> Spans:
    xs = [np.array([x for x, _ in chart.marks] + [spot.x for spot in chart.spots])]
    ys = [np.array([y for y, _ in chart.thresholds] + [spot.y for spot in chart.spots])]
    has_bars = False
    for series in chart.curves():
        xs.append(series.x)
        ys.append(series.y)
        if series.style == "bars":
            has_bars = True
            xs += [series.x + side * step_of(series.x) for side in (-0.6, 0.6)]
            ys.append(np.zeros(1))
    low, high = span_of(np.concatenate(ys), 0.08)
    if has_bars:
        low = low if (np.concatenate(ys) < 0).any() else 0.0
        high += 0.1 * (high - low) * len(chart.marks)  # room for the marks' labels
    return span_of(np.concatenate(xs), 0.02), chart.y_range or (low, high)


def _map_spans(figure: HeatMap) -> Spans:
    xs = [line.x for line in figure.outlines] + [np.array([spot.x for spot in figure.spots])]
    ys = [line.y for line in figure.outlines] + [np.array([spot.y for spot in figure.spots])]
    if figure.values.size:
        xs.append(heat.cell_edges(figure.x))
        ys.append(heat.cell_edges(figure.y))
    padding = 0.02 if (figure.outlines or figure.spots) and figure.shades is None else 0.0
    return span_of(np.concatenate(xs), padding), span_of(np.concatenate(ys), padding)


def whole_spans(figure: Chart | HeatMap) -> Spans:
    """Return the ranges across and up that show all of a figure."""
    return _chart_spans(figure) if isinstance(figure, Chart) else _map_spans(figure)


def _are_counts(values: Array) -> bool:
    return bool(len(values) and (values == np.round(values)).all())


def _draw_sample(painter: QPainter, middle: QPointF, item: Series | Area, number: int, colours: Colours) -> None:
    patch = QRectF(middle.x() - 6, middle.y() - 4.5, 12, 9)
    if isinstance(item, Area):
        painter.fillRect(patch, curves.fill_of(item, colours))
        return
    colour, half = curves.colour_of(item, number, colours), QPointF(_SAMPLE_WIDTH / 2, 0)
    if item.style == "bars":
        painter.fillRect(patch, colour)
    elif item.style != "points":
        painter.setPen(pen(colour, 1.7, Qt.PenStyle.DashLine if item.style == "dashed" else Qt.PenStyle.SolidLine))
        painter.drawLine(middle - half, middle + half)
    if curves.has_markers(item):
        curves.draw_markers(painter, np.array([[middle.x(), middle.y()]]), colour, number)


def _legend_items(figure: Chart | HeatMap) -> list[Series | Area]:
    return [*figure.series, *figure.areas] if isinstance(figure, Chart) else [*figure.outlines]


def _draw_legend(painter: QPainter, area: QRectF, figure: Chart | HeatMap, colours: Colours) -> float:
    """Draw the legend in rows of its own, where it covers no data. Return its height."""
    named = [(number, item) for number, item in enumerate(_legend_items(figure)) if item.name]
    start = area.left() + 24
    x, row = start, 0
    for number, item in named:
        text = fitting(painter, item.name, area.right() - start - _SAMPLE_WIDTH - 4)
        width = _SAMPLE_WIDTH + 4 + painter.fontMetrics().horizontalAdvance(text)
        if x > start and x + width > area.right():
            x, row = start, row + 1
        y = area.top() + LINE * row + 4
        _draw_sample(painter, QPointF(x + _SAMPLE_WIDTH / 2, y), item, number, colours)
        draw_text(painter, x + _SAMPLE_WIDTH + 2, y, text, colours.ink, anchor=0)
        x += width + 14
    return LINE * (row + 1) + 2 if named else 0


def draw_credit(painter: QPainter, area: QRectF, credit: str, colours: Colours) -> float:
    """Write a credit along the foot, in full unless it would crowd out the figure. Return its height."""
    if not credit:
        return 0
    painter.save()
    font = painter.font()
    font.setPixelSize(9)
    painter.setFont(font)
    painter.setPen(QColor(colours.faint))
    flags = Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
    room = area.adjusted(4, 0, -4, -1)
    if painter.boundingRect(room, flags, credit).height() > area.height() / 4:
        start = painter.fontMetrics().elidedText(credit, Qt.TextElideMode.ElideRight, int(room.width()))
        credit = f"{start} The report has the full credit."
    height = painter.boundingRect(room, flags, credit).height()
    painter.drawText(room, flags, credit)
    painter.restore()
    return height + 2


def draw_figure(
    painter: QPainter,
    area: QRectF,
    figure: Chart | HeatMap,
    colours: Colours,
    spans: Spans | None = None,
    sharpness: float = _PAGE_SHARPNESS,
) -> Axes:
    """Draw all but the title. `spans` zooms in; `sharpness` is a map's pixels for each unit of the painter."""
    area = area.adjusted(0, 0, 0, -draw_credit(painter, area, figure.credit, colours))
    if isinstance(figure, HeatMap) and figure.shades is not None:
        return relief.draw_relief(painter, area.adjusted(2, 2, -2, 0), figure, colours, *(spans or whole_spans(figure)))
    painter.save()
    room = area.adjusted(2, 9, -14, 0)
    room.setTop(room.top() + _draw_legend(painter, room, figure, colours))
    if isinstance(figure, HeatMap):
        room.setRight(room.right() + 8 - heat.colour_bar_width(painter, figure))
        lines, are_counts = figure.outlines, (_are_counts(figure.x), _are_counts(figure.y))
    else:
        lines = figure.series
        are_counts = (all(_are_counts(curve.x) for curve in figure.curves()) and not figure.areas, False)
    axes = lay_out(painter, room, *(spans or whole_spans(figure)), figure.equal_scales)
    x_ticks = figure.x_ticks if isinstance(figure, Chart) else ()
    draw_axes(painter, axes, (figure.x_label, figure.y_label), are_counts, colours, x_ticks)

    painter.save()
    painter.setClipRect(axes.body, Qt.ClipOperation.IntersectClip)
    if isinstance(figure, HeatMap):
        heat.draw_cells(painter, axes, figure, sharpness)
    else:
        for filled in figure.areas:
            curves.draw_area(painter, axes, filled, colours)
    for number, series in enumerate(lines):
        if isinstance(figure, HeatMap) and series.tone == "ink" and not series.name:
            heat.draw_outline(painter, axes, series)
        else:
            curves.draw_series(painter, axes, series, number, colours)
    painter.restore()

    labels = curves.Labels(painter, axes, colours)
    if isinstance(figure, HeatMap):
        heat.draw_colour_bar(painter, axes, figure, colours)
    else:
        labels.marks(figure.marks)
        labels.thresholds(figure.thresholds)
    labels.spots(figure.spots)
    painter.restore()
    return axes


def draw_title(painter: QPainter, area: QRectF, title: str) -> None:
    painter.save()
    font = painter.font()
    font.setBold(True)
    painter.setFont(font)
    draw_text(painter, area.center().x(), area.top() + 10, fitting(painter, title, area.width() - 12), LIGHT.ink)
    painter.restore()


def draw_titled(painter: QPainter, area: QRectF, figure: Chart | HeatMap, spans: Spans | None = None) -> None:
    """Draw a figure for the page, under its title."""
    if figure.title:
        draw_title(painter, area, figure.title)
    draw_figure(painter, area.adjusted(0, TITLE_HEIGHT if figure.title else 0, 0, 0), figure, LIGHT, spans)


def _reworded(figure: Chart | HeatMap, spans: Spans | None, title: str | None, legend: Sequence[str]) -> Drawing:
    names, title = iter(legend), figure.title if title is None else title
    items = [replace(item, name=next(names)) if item.name else item for item in _legend_items(figure)]
    lines = [item for item in items if isinstance(item, Series)]
    if isinstance(figure, HeatMap):
        return figure_drawing(replace(figure, title=title, outlines=lines), spans)
    areas = [item for item in items if isinstance(item, Area)]
    return figure_drawing(replace(figure, title=title, series=lines, areas=areas), spans)


def figure_drawing(figure: Chart | HeatMap, spans: Spans | None = None) -> Drawing:
    area = QRectF(6, 6, _PAGE.width() - 12, _PAGE.height() - 12)
    draw = partial(draw_titled, area=area, figure=figure, spans=spans)
    legend = [item.name for item in _legend_items(figure) if item.name]
    return Drawing(figure.title or figure.x_label, _PAGE, draw, legend, partial(_reworded, figure, spans))
