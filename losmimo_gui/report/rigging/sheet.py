"""The rigger's sheet on paper: alone, or as part of the report."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF

from losmimo_core import Evaluation
from losmimo_core.basics.charts import Table
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.files.atomic import write_file
from losmimo_core.showing.rigging.sheet import RiggerSheet, SitePage, rigger_sheet
from losmimo_gui.report.pages import WIDTH, Pages, draw_chart, pdf_bytes
from losmimo_gui.report.rigging.tower import draw_compass, draw_tower
from losmimo_gui.theme import LIGHT

_COMPASS_WIDTH = 130.0
_MOST_WARNINGS_AT_A_SITE = 3


def write_sheet(result: Evaluation, path: Path, callback: Callback) -> list[Path]:
    callback(Progress(0.0, "Drawing the rigger's sheet"))
    write_file(path, sheet_bytes(rigger_sheet(result)))
    return [path]


def sheet_bytes(sheet: RiggerSheet) -> bytes:
    return pdf_bytes(sheet.title, lambda pages: draw_sheet(pages, sheet))


def draw_sheet(pages: Pages, sheet: RiggerSheet) -> None:
    """Each site has a page that can go up its tower alone."""
    for site in sheet.sites:
        pages.fresh_page()
        _site(pages, site, sheet.warnings)
    pages.fresh_page()
    pages.text("The path", 16, bold=True)
    area = pages.room(250)
    pages.set_font(7)
    draw_chart(pages.painter, area, replace(sheet.profile, credit=""))
    pages.room(6)
    pages.table(Table("", (), sheet.facts), (1, 4), left_aligned=2)
    for message in sheet.warnings[_MOST_WARNINGS_AT_A_SITE:]:
        pages.text("Warning: " + message, colour=LIGHT.error)
    for table in sheet.tables:
        pages.heading(table.title, 9)
        pages.table(table, pages.widths_for(table))
    if sheet.profile.credit:
        pages.room(6)
        pages.text(f"Terrain: {sheet.profile.credit}.", 7)


def _site(pages: Pages, site: SitePage, warnings: list[str]) -> None:
    pages.text(f"Rigger's sheet: {site.title}", 16, bold=True)
    for message in warnings[:_MOST_WARNINGS_AT_A_SITE]:
        pages.text("Warning: " + message, colour=LIGHT.error)
    pages.table(Table("", (), site.facts), (1, 4), left_aligned=2, size=9)
    area = pages.room(300 if warnings or len(site.dishes) > 4 else 380)
    pages.set_font(10)
    draw_tower(pages.painter, area.adjusted(0, 0, -_COMPASS_WIDTH - 10, 0), site)
    if (bearing := site.bearing_deg) is not None:
        corner = QRectF(area.right() - _COMPASS_WIDTH, area.top() + 20, _COMPASS_WIDTH, _COMPASS_WIDTH)
        draw_compass(pages.painter, corner, bearing, site.far_name)
    pages.room(6)
    widths = pages.widths_for(site.table)
    pages.table(site.table, widths, size=9 if sum(widths) <= WIDTH else 8)
    pages.room(4)
    for note in site.notes:
        pages.text(note)
