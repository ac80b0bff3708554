"""A heat map's cells and its colour bar."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import HeatMap, Series
from losmimo_gui.drawing.axes import LINE, Axes, Span, draw_side_label, span_of, ticks, widest
from losmimo_gui.drawing.marks import draw_dots, draw_segments, draw_text, inside, pen
from losmimo_gui.theme import LIGHT, Colours

# Nine stops of viridis (van der Walt and Smith, CC0), which rises evenly in lightness for every reader.
_STOPS = [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725]
_BAR_GAP, _BAR_WIDTH = 10, 11
_MARKED_GAP = 0xFFA3A8AF
_GOLDEN_TURN = 0.381966
_MANY_DOTS = 400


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


def _number_colours(count: int) -> Array:
    """Return colours as ARGB, of which neighbours are far apart in hue and in lightness."""
    colours = [QColor.fromHslF((0.58 + n * _GOLDEN_TURN) % 1, 0.75, (0.42, 0.6, 0.76)[n % 3]) for n in range(count)]
    return np.array([colour.rgba() for colour in colours], np.uint32)


def _colours(values: Array, figure: HeatMap) -> Array:
    """Return each value's colour as ARGB. NaN is left clear."""
    low, high = levels_of(figure)
    if figure.is_numbered:
        palette = _number_colours(int(high))
        colours = palette[np.clip(np.nan_to_num(values).round().astype(int), 1, len(palette)) - 1]
    else:
        shares = np.clip((values - low) / (high - low), 0, 1)
        colours = _SHADES[(255 * np.nan_to_num(shares)).round().astype(int)]
    return np.where(np.isnan(values), 0, colours).astype(np.uint32)


def _image(colours: Array) -> QImage:
    """`colours` are rows of pixels, the top one first."""
    return QImage(colours.tobytes(), colours.shape[1], colours.shape[0], QImage.Format.Format_ARGB32).copy()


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
    width, height = (max(round(side * sharpness), 1) for side in (axes.body.width(), axes.body.height()))
    columns = _cells_under(figure.x, axes.x, width * _samples_a_pixel(figure.x, axes.x, width))
    rows = _cells_under(figure.y, axes.y, height * _samples_a_pixel(figure.y, axes.y, height))[::-1]
    cells = _colours(figure.values.astype(float), figure)
    if figure.gaps is not None:
        cells[figure.gaps != ""] = _MARKED_GAP
    pixels = cells[np.ix_(columns, rows)].T
    pixels[rows < 0] = pixels[:, columns < 0] = 0
    smoothly = Qt.AspectRatioMode.IgnoreAspectRatio, Qt.TransformationMode.SmoothTransformation
    painter.drawImage(axes.body, _image(pixels).scaled(width, height, *smoothly))


def _samples_a_pixel(centres: Array, span: Span, pixels: int) -> int:
    """Cells smaller than a pixel are averaged: picking one of them would show a moiré."""
    shown = int(((centres >= span[0]) & (centres <= span[1])).sum())
    return 1 if shown <= pixels else min(2 * shown // pixels + 1, 8)


def draw_outline(painter: QPainter, axes: Axes, outline: Series) -> None:
    """Draw dark on a light edge, which shows on every colour of a map."""
    points = axes.pixels(outline.x, outline.y)
    segments = np.stack([points[:-1], points[1:]], axis=1)
    for colour, width in ((LIGHT.paper, 3.2), (LIGHT.ink, 1.4)):
        if outline.style == "points":
            shown = points[inside(points, axes.body.adjusted(-3, -3, 3, 3))]
            draw_dots(painter, shown, QColor(colour), 0.7 + width / 2, quickly=len(shown) > _MANY_DOTS)
        else:
            draw_segments(painter, axes.body, segments[np.isfinite(segments).all(axis=(1, 2))], pen(colour, width))


def colour_bar_width(painter: QPainter, figure: HeatMap) -> float:
    return _BAR_GAP + _BAR_WIDTH + widest(painter, ticks(levels_of(figure), 8)) + LINE + 4


def draw_colour_bar(painter: QPainter, axes: Axes, figure: HeatMap, colours: Colours) -> None:
    levels = levels_of(figure)
    bar = QRectF(axes.body.right() + _BAR_GAP, axes.body.top(), _BAR_WIDTH, axes.body.height())
    painter.drawImage(bar, _image(_colours(np.linspace(levels[1], levels[0], 256)[:, None], figure)))
    marks = ticks(levels, min(bar.height() / 26, 8), figure.is_numbered, figure.value_label)
    for value, text in marks:
        y = Axes(bar, (0, 1), levels).place(0, value).y()
        painter.setPen(pen(colours.faint, 0.8))
        painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 3, y))
        draw_text(painter, bar.right() + 3, y, text, colours.ink, anchor=0)
    draw_side_label(painter, bar.right() + widest(painter, marks) + LINE, bar, figure.value_label, colours)
