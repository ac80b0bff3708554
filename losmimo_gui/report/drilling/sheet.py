"""The drill sheet on paper, with its table of holes."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.charts import Table
from losmimo_core.showing.drilling.holes import Drilling
from losmimo_core.showing.drilling.marks import Layer, Marks, Words
from losmimo_core.showing.drilling.sheet import paper_detail, paper_sheet
from losmimo_gui.drawing.face import FaceFrame
from losmimo_gui.drawing.marks import draw_path, pen
from losmimo_gui.report.pages import WIDTH, Pages
from losmimo_gui.theme import LIGHT

# Each layer's colour, and its lines' width in points.
_STROKES: dict[Layer, tuple[str, float]] = {
    "HOLES": (LIGHT.ink, 0.4),
    "OUTLINE": (LIGHT.ink, 1.0),
    "KEEP_OUTS": (LIGHT.error, 0.5),
    "BODIES": (LIGHT.accent, 0.5),
    "LABELS": (LIGHT.ink, 0.3),
    "DIMENSIONS": (LIGHT.faint, 0.2),
    "CORNER": (LIGHT.warning, 0.4),
    "NOTES": (LIGHT.ink, 0.3),
    "WARNINGS": (LIGHT.error, 0.3),
}
_FONT_PIXELS = 100  # scaled down from here, since a font's own size is a whole number
_LEAST_RADIUS = 0.9  # points
_TALLEST = 520.0
_MOST_ROWS = 2048
_KEY = "Black: the mounting area and the holes. Blue: the antennas. Red and crossed: keep out. Do not scale."


def draw_marks(painter: QPainter, area: QRectF, frame: FaceFrame, marks: Marks) -> None:
    """`frame` maps the drawing's millimetres to the page's points."""
    scale = float(frame.scale[0])
    painter.save()
    painter.setClipRect(area)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for line in marks.lines:
        draw_path(painter, area, frame.pixels(line.points), pen(*_STROKES[line.layer]))
    for circle in marks.circles:
        radius = max(scale * circle.radius, _LEAST_RADIUS)
        painter.setPen(pen(*_STROKES[circle.layer]))
        painter.drawEllipse(QPointF(*frame.pixels(np.array([circle.x, circle.y]))), radius, radius)
    font = QFont(painter.font())
    font.setPixelSize(_FONT_PIXELS)
    font.setBold(False)
    painter.setFont(font)
    for words in marks.words:
        place = QPointF(*frame.pixels(np.array([words.x, words.y])))
        if area.contains(place):
            _draw_words(painter, place, words, scale, QFontMetricsF(font))
    painter.restore()


def _draw_words(painter: QPainter, place: QPointF, words: Words, scale: float, metrics: QFontMetricsF) -> None:
    shrink = scale * words.size / metrics.capHeight()
    painter.save()
    painter.translate(place)
    painter.rotate(-90 * words.is_upright)
    painter.scale(shrink, shrink)
    painter.setPen(QColor(LIGHT.ink if words.layer == "DIMENSIONS" else _STROKES[words.layer][0]))
    start = QPointF(-words.anchor * metrics.horizontalAdvance(words.text), metrics.capHeight() / 2)
    painter.drawText(start, words.text)
    painter.restore()


def draw_fitted(pages: Pages, marks: Marks, tallest: float) -> None:
    """Draw as large as the page's width and `tallest` [points] allow."""
    box: Reals = marks.box()
    width, height = np.ptp(box, axis=0).tolist()
    scale = min((WIDTH - 4) / width, tallest / height)
    area = pages.room(scale * height + 12)
    scales = scale * np.array([1, -1])
    origin = np.array([area.center().x(), area.center().y()]) - box.mean(axis=0) * scales
    draw_marks(pages.painter, area, FaceFrame(origin, scales), marks)


def write_notes(pages: Pages, drilling: Drilling) -> None:
    for warning in drilling.warnings:
        pages.text("Warning: " + warning, colour=LIGHT.error)
    for note in drilling.notes:
        pages.text(note, 8)


def draw_drill_sheet(pages: Pages, drilling: Drilling) -> None:
    pages.fresh_page()
    pages.text(f"Drill sheet: {drilling.title}", 14, bold=True)
    write_notes(pages, drilling)
    marks, left_out = paper_sheet(drilling)
    draw_fitted(pages, marks, _TALLEST)
    pages.text(f"{_KEY} {left_out}", 8, colour=LIGHT.faint)
    if detail := paper_detail(drilling):
        pages.heading("The antennas, enlarged. The dimensions are from the same corner", 10, keep=_TALLEST / 2)
        draw_fitted(pages, detail, _TALLEST * 2 / 3)
    if len(drilling.names) > _MOST_ROWS:
        pages.text(f"The table would have {len(drilling.names)} rows. The exported drill sheet has every dimension.")
        return
    table = _side_by_side(drilling)
    pages.table(table, [1] * len(table.header), left_aligned=0)


def _side_by_side(drilling: Drilling) -> Table:
    """Return the table of holes in two or three blocks, which take less paper."""
    unit, decimals = drilling.rule.unit, drilling.rule.decimals
    rows = [
        [str(name), f"{x:.{decimals}f}", f"{y:.{decimals}f}", *([f"{size:g}"] if drilling.has_diameters else [])]
        for name, x, y, size in drilling.table().rows
    ]
    header = ["Hole", f"X ({unit})", f"Y ({unit})", *([f"Ø ({unit})"] if drilling.has_diameters else [])]
    length = math.ceil(len(rows) / (2 if drilling.has_diameters else 3))
    blocks = math.ceil(len(rows) / length)
    rows += [[""] * len(header)] * (blocks * length - len(rows))
    lines = [[cell for row in rows[line::length] for cell in row] for line in range(length)]
    return Table("", header * blocks, lines)
