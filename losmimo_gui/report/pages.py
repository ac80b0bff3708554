"""Lays text, tables and charts down the pages. Lengths are in points."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import date

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPageSize, QPainter, QPdfWriter

from losmimo_core import __version__
from losmimo_core.basics.charts import Chart, HeatMap, Table, aligned_text, shared_decimals
from losmimo_core.showing.summary import printable
from losmimo_gui.drawing.charts import draw_titled
from losmimo_gui.drawing.page import TEXT_PIXELS, prepare
from losmimo_gui.theme import LIGHT
from losmimo_gui.wording.shown import (
    shown,
    shown_table,
)

LEFT, WIDTH, TOP, BOTTOM = 48.0, 499.0, 46.0, 792.0
_A4_HEIGHT = 842
_WRAP = Qt.TextFlag.TextWordWrap.value
_WIDEST_CELL = 190
_SLACK = 30.0  # a heading or a table asks for more room below it than its last line takes

_SCALE = 7 / TEXT_PIXELS


def _unbroken(text: str) -> str:
    """Keep a ± on one line with its number and its unit."""
    return re.sub(r"± \S+( (mm|cm|m|km|in|ft|µm)\b)?", lambda span: span[0].replace(" ", "\N{NO-BREAK SPACE}"), text)


def _texts(table: Table) -> list[list[str]]:
    table = shown_table(table)
    decimals = [shared_decimals(column) for column in zip(*table.rows, strict=True)]
    return [[printable(aligned_text(*pair))[:600] for pair in zip(row, decimals, strict=True)] for row in table.rows]


class Pages:
    """A cursor that runs down the page. All text is painted as it is, so none can act as markup."""

    def __init__(self, device: QIODevice, title: str, paper: QPageSize.PageSizeId) -> None:
        self._writer = QPdfWriter(device)
        self._writer.setPageSize(QPageSize(paper))
        self._bottom = BOTTOM - _A4_HEIGHT + QPageSize(paper).sizePoints().height()
        self._writer.setPageMargins(QMarginsF())
        self._writer.setResolution(72)
        self._writer.setTitle(title)
        self._writer.setCreator("LoS MIMO Planner")
        self.painter = QPainter(self._writer)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.title, self._number, self._y = title, 1, TOP
        self._footer()

    def set_font(self, size: int = 9, bold: bool = False, colour: str = LIGHT.ink) -> None:
        font = QFont()
        font.setPixelSize(size)
        font.setBold(bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))

    def _footer(self) -> None:
        self.set_font(7, colour=LIGHT.faint)
        line = QRectF(LEFT, self._bottom + 12, WIDTH, 12)
        self.painter.drawText(
            line, 0, self.painter.fontMetrics().elidedText(self.title, Qt.TextElideMode.ElideRight, 290)
        )
        issue = f"{date.today().isoformat()}, LoS MIMO Planner {__version__}. Page {self._number}"
        self.painter.drawText(line, Qt.AlignmentFlag.AlignRight, issue)

    @property
    def height_left(self) -> float:
        return self._bottom - self._y

    def credit(self, credit: str) -> None:
        if credit:
            self.text(f"Terrain: {credit.rstrip('.')}.", 6, colour=LIGHT.faint)

    def fresh_page(self) -> None:
        if self._y > TOP:
            self.new_page()

    def new_page(self) -> None:
        self.painter.save()
        self._writer.newPage()
        self._number, self._y = self._number + 1, TOP
        self._footer()
        self.painter.restore()

    def room(self, height: float, keep: float = 0.0) -> QRectF:
        """Return the next `height` of the page, on a new one unless `keep` more fits below it."""
        if self._y + height + keep > self._bottom and self._y > TOP:
            self.new_page()
        self._y += height
        return QRectF(LEFT, self._y - height, WIDTH, height)

    def heading(self, text: str, size: int = 12, keep: float = 50.0) -> None:
        self.room(8, keep + 2 * size)
        self.text(text, size, bold=True)

    def _height(self, text: str, width: float) -> float:
        return self.painter.boundingRect(QRectF(0, 0, width, 1e4), _WRAP, text or " ").height()

    def text(self, text: str, size: int = 9, bold: bool = False, colour: str = LIGHT.ink) -> None:
        self.set_font(size, bold, colour)
        for paragraph in printable(shown(text)).split("\n"):
            # Cut so that no word is wider, and no piece longer, than a page.
            words = [word[at : at + 50] for word in paragraph.split() for at in range(0, len(word), 50)]
            for first in range(0, max(len(words), 1), 150):
                piece = _unbroken(" ".join(words[first : first + 150]))
                self.painter.drawText(self.room(self._height(piece, WIDTH) + 3), _WRAP, piece)

    def widths_for(self, table: Table) -> list[float]:
        """Return the widths, in type of 9 points, of each column's longest cell or its title's longest word."""
        self.set_font(9, bold=True)
        measure = self.painter.fontMetrics().horizontalAdvance
        titles = [max(map(measure, title.split())) for title in table.header]
        self.set_font(9)
        measure = self.painter.fontMetrics().horizontalAdvance
        rows = [[min(measure(cell), _WIDEST_CELL) for cell in row] for row in _texts(table)]
        return [max(column) + 10.0 for column in zip(titles, *rows, strict=True)]

    def table(self, table: Table, widths: Sequence[float], left_aligned: int = 1, size: int = 8) -> None:
        """Draw a table whose first `left_aligned` columns are text. Its header repeats on each page."""
        header = [shown(title) for title in table.header]
        for number, cells in enumerate(_texts(table)):
            self.set_font(size)
            if self._y + self._row_height(cells, widths) + 24 * (number == 0) > self._bottom:
                self.new_page()
            if header and (number == 0 or self._y == TOP):
                self.set_font(size, bold=True)
                self._row(header, widths, left_aligned, LIGHT.grid)
                self.set_font(size)
            self._row(cells, widths, left_aligned, LIGHT.window if number % 2 else LIGHT.paper)
        self.room(min(4, self._bottom - self._y))

    def _row_height(self, cells: Sequence[str], widths: Sequence[float]) -> float:
        rooms = [share / sum(widths) * WIDTH - 8 for share in widths]
        tightest = sorted(zip(cells, rooms, strict=True), key=lambda pair: len(pair[0]) / pair[1])[-3:]
        return max(self._height(cell, room) for cell, room in tightest) + 3

    def _row(self, cells: Sequence[str], widths: Sequence[float], left_aligned: int, ground: str) -> None:
        line, x = self.room(self._row_height(cells, widths)), LEFT
        self.painter.fillRect(line, QColor(ground))
        for column, (cell, share) in enumerate(zip(cells, widths, strict=True)):
            width = share / sum(widths) * WIDTH
            side = Qt.AlignmentFlag.AlignLeft if column < left_aligned else Qt.AlignmentFlag.AlignRight
            self.painter.drawText(QRectF(x + 4, line.top() + 1.5, width - 8, line.height()), side.value | _WRAP, cell)
            x += width


def pdf_bytes(
    title: str, fill: Callable[[Pages], None], paper: QPageSize.PageSizeId = QPageSize.PageSizeId.A4
) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, title, paper)
    try:
        fill(pages)
    finally:
        pages.painter.end()
    return bytes(buffer.data().data())


def height_of(fill: Callable[[Pages], None]) -> float:
    """Return the height that `fill` needs, by trying it on a page with no end."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, "", QPageSize.PageSizeId.A4)
    pages._bottom = math.inf
    try:
        fill(pages)
    finally:
        pages.painter.end()
    return pages._y - TOP + _SLACK


def draw_chart(painter: QPainter, area: QRectF, chart: Chart | HeatMap) -> None:
    """Fill `area` [points] with a figure whose text is 7 points high."""
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(_SCALE, _SCALE)
    prepare(painter, is_scaled=True)
    draw_titled(painter, QRectF(0, 0, area.width() / _SCALE, area.height() / _SCALE), chart)
    painter.restore()
