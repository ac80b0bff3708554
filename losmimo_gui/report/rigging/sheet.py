"""One site's page of the rigger's sheet."""

from PySide6.QtCore import QRectF, Qt

from losmimo_core.basics.charts import Table
from losmimo_core.showing.rigging.sheet import SitePage
from losmimo_gui.drawing.marks import pen
from losmimo_gui.report.pages import WIDTH, Pages, height_of
from losmimo_gui.report.rigging.tower import draw_compass, draw_tower
from losmimo_gui.theme import LIGHT

_COMPASS_WIDTH = 130.0
_BOX_HEIGHT = 22.0
_LOWEST, _TALLEST = 200.0, 420.0


def draw_site_page(pages: Pages, site: SitePage, tolerance: str, credit: str) -> None:
    def below(pages: Pages) -> None:
        pages.room(6)
        widths = pages.widths_for(site.table)
        pages.table(site.table, widths, size=9 if sum(widths) <= WIDTH else 8)
        pages.text(tolerance, bold=True)
        for note in site.notes:
            pages.text(note)
        _boxes(pages, site.to_fill_in)
        pages.credit(credit)

    pages.fresh_page()
    pages.text(f"Rigger's sheet: {site.title}", 16, bold=True)
    pages.table(Table("", (), site.facts), (1, 4), left_aligned=2, size=9)
    spare = pages.height_left - height_of(below)
    area = pages.room(min(spare, _TALLEST) if spare >= _LOWEST else _TALLEST)
    pages.set_font(10)
    draw_tower(pages.painter, area.adjusted(0, 0, -_COMPASS_WIDTH - 10, 0), site)
    if (bearing := site.bearing_deg) is not None:
        corner = QRectF(area.right() - _COMPASS_WIDTH, area.top() + 20, _COMPASS_WIDTH, _COMPASS_WIDTH)
        draw_compass(pages.painter, corner, bearing, site.far_name)
    below(pages)


def _boxes(pages: Pages, table: Table) -> None:
    """Draw a table with ruled cells that are tall enough to write in."""
    pages.heading(table.title, 10, keep=3 * _BOX_HEIGHT)
    width = WIDTH / len(table.header)
    for cells in (table.header, *table.rows):
        is_header = cells is table.header
        line = pages.room(14 if is_header else _BOX_HEIGHT)
        pages.set_font(9, bold=is_header)
        for column, cell in enumerate(cells):
            box = QRectF(line.left() + column * width, line.top(), width, line.height())
            pages.painter.drawText(box.adjusted(4, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, str(cell))
            pages.painter.save()
            pages.painter.setPen(pen(LIGHT.ink, 0.5))
            pages.painter.drawRect(box)
            pages.painter.restore()
    pages.room(4)
