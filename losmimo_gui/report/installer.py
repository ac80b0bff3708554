"""The installer's sheet on paper: alone, or as the last pages of the report."""

from losmimo_core.showing.rigging.sheet import RiggerSheet
from losmimo_core.studies.hop_list.sheets import SheetBundle
from losmimo_core.studies.sheets import InstallerSheet
from losmimo_gui.report.drilling.sheet import draw_drill_page
from losmimo_gui.report.pages import Pages, pdf_bytes
from losmimo_gui.report.rigging.sheet import draw_site_page


def sheet_bytes(sheet: InstallerSheet) -> bytes:
    return pdf_bytes(sheet.title, lambda pages: draw_sheet(pages, sheet))


def bundle_bytes(bundle: SheetBundle) -> bytes:
    """Each page's foot names its hop. What the planner must know comes last, on a page of its own."""

    def fill(pages: Pages) -> None:
        for sheet in bundle.sheets:
            pages.title = sheet.title
            draw_sheet(pages, sheet)
        if bundle.left_to_settle.rows:
            pages.title = bundle.left_to_settle.title
            pages.fresh_page()
            pages.text(pages.title, 16, bold=True)
            pages.table(bundle.left_to_settle, (2, 1, 6), left_aligned=3)

    return pdf_bytes(bundle.sheets[0].title if bundle.sheets else bundle.left_to_settle.title, fill)


def draw_sheet(pages: Pages, sheet: InstallerSheet, with_credit: bool = True) -> None:
    """Each end has a page that can go to its site alone."""
    if isinstance(sheet.ends, RiggerSheet):
        for site in sheet.ends.sites:
            draw_site_page(pages, site, sheet.tolerance, sheet.ends.credit if with_credit else "")
    else:
        for page in sheet.ends:
            draw_drill_page(pages, page, sheet.tolerance)
