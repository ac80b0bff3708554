"""The drill sheet on paper, with its table of holes."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from losmimo_core.basics.arrays import Reals
from losmimo_core.showing.drilling.holes import Drilling
from losmimo_core.showing.drilling.marks import Layer, Marks, Words
from losmimo_core.showing.drilling.page import DrillPage
from losmimo_core.showing.drilling.sheet import paper_detail, paper_sheet
from losmimo_gui.drawing.face import FaceFrame
from losmimo_gui.drawing.marks import draw_path, pen
from losmimo_gui.report.drilling.key_plan import draw_key_plan
from losmimo_gui.report.pages import WIDTH, Pages, height_of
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
_LOWEST, _TALLEST = 200.0, 480.0
_KEY_PLAN_HEIGHTS = 70.0, 110.0
_MOST_ROWS = 2048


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


def draw_drill_page(pages: Pages, page: DrillPage, tolerance: str) -> None:
    """The drawing takes what the table leaves of the page. Only a table too long for that runs on."""
    drilling = page.drilling
    marks, left_out = paper_sheet(drilling)
    detail = paper_detail(drilling)

    def below(pages: Pages) -> None:
        pages.text(f"{_key(drilling)} {left_out}", 7, colour=LIGHT.faint)
        if len(drilling.names) > _MOST_ROWS:
            pages.text(
                f"The table would have {len(drilling.names)} rows. The exported drill sheet has every dimension."
            )
            return
        widths = pages.widths_for(page.table)
        pages.table(page.table, widths, left_aligned=0, size=8 if sum(widths) <= WIDTH else 7)

    pages.fresh_page()
    pages.text(f"Drill sheet: {drilling.title}", 14, bold=True)
    for line in filter(None, (tolerance, page.standoff)):
        pages.text(line, bold=True)
    for note in (*drilling.notes, *page.aims):
        pages.text(note, 8)
    spare = pages.height_left - height_of(below)
    if page.key_plan:
        # It shrinks before it would push the table on to another page.
        least, most = _KEY_PLAN_HEIGHTS
        key_height = float(np.clip(spare - _LOWEST, least, most)) if spare >= _LOWEST else most
        draw_key_plan(pages, page.key_plan, drilling.end, key_height)
        height = spare - key_height if spare >= _LOWEST else _TALLEST - key_height
    else:
        height = spare if spare >= _LOWEST else _TALLEST
    if detail:
        draw_fitted(pages, marks, height / 2)
        pages.text("The antennas, enlarged. The dimensions are from the same corner.", 8, bold=True)
        draw_fitted(pages, detail, height / 2 - 28)
    else:
        draw_fitted(pages, marks, min(height, _TALLEST))
    below(pages)


def _key(drilling: Drilling) -> str:
    """Name only what is drawn."""
    area = "the surface's edge" if drilling.surface else "the mounting area"
    parts = [f"Black: {area} and the holes." if drilling.outlines else "Black: the holes."]
    parts += [] if drilling.body_mm.is_point else ["Blue: the antennas."]
    parts += ["Red and crossed: keep out."] if drilling.keep_outs else []
    return " ".join([*parts, "Do not scale."])
