"""The full-size template as a PDF: an overview, and then a page for each sheet."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter

from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.showing.drilling.marks import Rule
from losmimo_core.showing.drilling.template import OVERLAP, PAPERS, STEP, Template, Tile, overview, tile_marks
from losmimo_gui.drawing.face import FaceFrame
from losmimo_gui.drawing.marks import draw_text, pen
from losmimo_gui.report.drilling.sheet import draw_fitted, draw_marks
from losmimo_gui.report.pages import Pages, pdf_bytes
from losmimo_gui.theme import LIGHT

_MM = 72 / 25.4  # points
_SIZES = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
_WINDOW = QRectF(12 * _MM, 24 * _MM, *(_MM * (STEP + 2 * OVERLAP)))
_MOST_NAMES = 6
_HOW_TO = say(
    "Print at 100% (actual size), never fitted to the page, and check both scale bars on each sheet with a "
    "rule. Place each sheet by its own square marks, measured from the corner 0; do not build on a "
    "neighbour's error. Neighbours overlap by {} and share two marks, as a check. Only the sheets that hold a"
    " hole are printed.",
    Length(20, unit="mm"),
)


def template_bytes(templates: list[Template], callback: Callback = silent) -> bytes:
    """An end has a template for each of its surfaces."""

    def fill(pages: Pages) -> None:
        for number, sheets in enumerate(templates):
            if number:
                pages.new_page()
            _draw(pages, sheets, callback)

    return pdf_bytes(templates[0].drilling.project or "LoS MIMO link", fill, _SIZES[templates[0].paper])


def _draw(pages: Pages, sheets: Template, callback: Callback) -> None:
    _overview(pages, sheets)
    for number, tile in enumerate(sheets.tiles, 1):
        callback(Progress(number / len(sheets.tiles), "Drawing the template"))
        pages.new_page()
        _sheet(pages, sheets, tile, number)


def _overview(pages: Pages, sheets: Template) -> None:
    holes = sheets.drilling
    pages.text(f"1:1 template: {holes.title}", 14, bold=True)
    for note in holes.notes:
        pages.text(note, 8)
    pages.text(say("The paper is {}. {}", PAPERS[sheets.paper], _HOW_TO))
    pages.set_font(7)
    _scale_bar(pages.painter, pages.room(26).topLeft() + QPointF(0, 12), 0, holes.rule)
    pages.heading("Where the sheets go (not full size)", 10)
    draw_fitted(pages, overview(sheets), 330)
    rows = []
    for number, tile in enumerate(sheets.tiles, 1):
        names = [holes.names[row] for row in tile.holes]
        more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
        rows.append([str(number), ", ".join(names[:_MOST_NAMES]) + more, *map(holes.rule.figure, tile.box[0].tolist())])
    header = ("Sheet", "Holes", f"Lower left mark: X ({holes.rule.unit})", f"Y ({holes.rule.unit})")
    pages.table(Table("", header, rows), (1, 6, 3, 1.5), left_aligned=2)


def _sheet(pages: Pages, sheets: Template, tile: Tile, number: int) -> None:
    painter, holes, left = pages.painter, sheets.drilling, _WINDOW.left()
    pages.set_font(11, bold=True)
    draw_text(painter, left, 13 * _MM, f"Sheet {number} of {len(sheets.tiles)}. {holes.title}", LIGHT.ink, 0)
    draw_text(painter, _WINDOW.right(), 13 * _MM, "↑ Y    X →", LIGHT.ink, 1)
    pages.set_font(8)
    x, y = map(holes.rule.length, tile.box[0].tolist())
    draw_text(painter, left, 19 * _MM, f"Put the lower left mark at X {x}, Y {y} from the corner 0.", LIGHT.ink, 0)
    scales = _MM * np.array([1, -1])
    origin = np.array([left, _WINDOW.bottom()]) - tile.window[0] * scales
    draw_marks(painter, _WINDOW, FaceFrame(origin, scales), tile_marks(holes, tile))
    painter.setPen(pen(LIGHT.faint, 0.3, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(_WINDOW)
    pages.set_font(7)
    _scale_bar(painter, _WINDOW.bottomLeft() + QPointF(0, 6 * _MM), 0, holes.rule)
    _scale_bar(painter, _WINDOW.bottomRight() + QPointF(4 * _MM, 0), -90, holes.rule)
    sizes = holes.rule.drills(holes.diameters_mm[tile.holes])
    drill = f"Drill {sizes}." if holes.has_diameters else "The circles mark centres, not sizes."
    draw_text(painter, _WINDOW.right(), _WINDOW.bottom() + 5 * _MM, drill, LIGHT.ink, 1)
    if beside := ", ".join(f"{other} ({side})" for side, other in sheets.neighbours(tile).items()):
        draw_text(painter, _WINDOW.right(), _WINDOW.bottom() + 9 * _MM, f"Overlaps sheet {beside}.", LIGHT.ink, 1)


def _scale_bar(painter: QPainter, start: QPointF, turn: float, rule: Rule) -> None:
    """A printer may stretch one way and not the other, so each sheet has a bar along both."""
    painter.save()
    painter.translate(start)
    painter.rotate(turn)
    painter.setPen(pen(LIGHT.ink, 0.4))
    length = rule.bar * rule.size * _MM
    painter.drawLine(QPointF(0, 0), QPointF(length, 0))
    for number, x in enumerate(np.linspace(0, length, rule.bar_ticks + 1).tolist()):
        is_major = 2 * number % rule.bar_ticks == 0
        painter.drawLine(QPointF(x, 0), QPointF(x, -(3 if is_major else 1.5) * _MM))
    draw_text(painter, length / 2, 2.5 * _MM, f"This bar must measure {rule.bar} {rule.unit}.", LIGHT.ink)
    painter.restore()
