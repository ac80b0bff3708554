"""A heat map's cells and its colour bar."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import HeatMap
from losmimo_gui.drawing.axes import LINE, Axes, Span, draw_side_label, span_of, ticks, widest
from losmimo_gui.drawing.marks import draw_text, pen
from losmimo_gui.theme import Colours

# Nine stops of viridis (van der Walt and Smith, CC0), which rises evenly in lightness for every reader.
_STOPS = [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725]
_BAR_GAP, _BAR_WIDTH = 10, 11


def _shades() -> Array:
    """Return 256 opaque colours as ARGB."""
    places, shades = np.linspace(0, len(_STOPS) - 1, 256), np.full(256, 0xFF000000, np.uint32)
    for shift in (16, 8, 0):
        channel = np.interp(places, np.arange(len(_STOPS)), [(stop >> shift) & 0xFF for stop in _STOPS])
        shades |= channel.round().astype(np.uint32) << shift
    return shades


_SHADES = _shades()


def cell_edges(centres: Array) -> Array:
    """Return the N + 1 rising edges of cells around N centres, which may be uneven and in any order."""
    rising = np.sort(centres).astype(float)
    if rising[0] == rising[-1]:
        return np.linspace(rising[0] - 0.5, rising[0] + 0.5, len(rising) + 1)
    middles = (rising[1:] + rising[:-1]) / 2
    return np.concatenate([[2 * rising[0] - middles[0]], middles, [2 * rising[-1] - middles[-1]]])


def levels_of(figure: HeatMap) -> Span:
    return span_of(np.array(figure.levels, float) if figure.levels else figure.values, 0)


def _image(values: Array, levels: Span) -> QImage:
    """`values` are rows of pixels, the top one first. NaN is left clear."""
    shares = np.clip((values - levels[0]) / (levels[1] - levels[0]), 0, 1)
    colours = _SHADES[(255 * np.nan_to_num(shares)).round().astype(int)]
    pixels = np.ascontiguousarray(np.where(np.isnan(values), 0, colours), np.uint32)
    return QImage(pixels.tobytes(), pixels.shape[1], pixels.shape[0], QImage.Format.Format_ARGB32).copy()


def _cells_under(centres: Array, span: Span, pixels: int) -> Array:
    """Return the cell under each pixel along an axis, or -1."""
    places = span[0] + (np.arange(pixels) + 0.5) / pixels * (span[1] - span[0])
    cells = np.searchsorted(cell_edges(centres), places) - 1
    is_on_map = (cells >= 0) & (cells < len(centres))
    return np.where(is_on_map, np.argsort(centres)[np.clip(cells, 0, len(centres) - 1)], -1)


def draw_cells(painter: QPainter, axes: Axes, figure: HeatMap, sharpness: float) -> None:
    """Draw `sharpness` pixels a unit, not one a cell: a viewer of SVG or PDF would blur those."""
    if not figure.values.size:
        return
    columns = _cells_under(figure.x, axes.x, max(round(axes.body.width() * sharpness), 1))
    rows = _cells_under(figure.y, axes.y, max(round(axes.body.height() * sharpness), 1))[::-1]
    values = figure.values[np.ix_(columns, rows)].T.astype(float)
    values[rows < 0] = values[:, columns < 0] = np.nan
    painter.drawImage(axes.body, _image(values, levels_of(figure)))


def colour_bar_width(painter: QPainter, figure: HeatMap) -> float:
    return _BAR_GAP + _BAR_WIDTH + widest(painter, ticks(levels_of(figure), 8)) + LINE + 4


def draw_colour_bar(painter: QPainter, axes: Axes, figure: HeatMap, colours: Colours) -> None:
    levels = levels_of(figure)
    bar = QRectF(axes.body.right() + _BAR_GAP, axes.body.top(), _BAR_WIDTH, axes.body.height())
    painter.drawImage(bar, _image(np.linspace(levels[1], levels[0], 256)[:, None], levels))
    marks = ticks(levels, min(bar.height() / 26, 8))
    for value, text in marks:
        y = Axes(bar, (0, 1), levels).place(0, value).y()
        painter.setPen(pen(colours.faint, 0.8))
        painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 3, y))
        draw_text(painter, bar.right() + 3, y, text, colours.ink, anchor=0)
    draw_side_label(painter, bar.right() + widest(painter, marks) + LINE, bar, figure.value_label, colours)
