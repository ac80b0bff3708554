"""The installation report: the answer and its picture, what backs it, and the installer's page for each end."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF, Qt

from losmimo_core import Evaluation, InputError
from losmimo_core.basics.charts import Table
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.files.atomic import write_file
from losmimo_core.showing.report import answer_figures, link_facts, place_rows, tower_row
from losmimo_core.showing.rigging.sheet import RiggerSheet
from losmimo_core.showing.summary import shown_warnings
from losmimo_core.studies.acceptance.record import OfTheMeasurement, for_the_report
from losmimo_core.studies.link import LinkStudy, study_link
from losmimo_core.studies.maps.coverage import coverage
from losmimo_core.studies.maps.covered import Coverage
from losmimo_core.studies.sheets import InstallerSheet, installer_sheet
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.report.details import draw_coverage, draw_details, draw_plots
from losmimo_gui.report.installer import draw_sheet
from losmimo_gui.report.pages import Pages, height_of, pdf_bytes
from losmimo_gui.report.picture import draw_picture
from losmimo_gui.theme import LIGHT
from losmimo_gui.wording.shown import in_feet, shown

_LOWEST_PICTURE, _TALLEST_PICTURE = 200.0, 360.0  # points
_LONGEST_NOTES_ON_TOP = 400  # letters


def write_report(result: Evaluation, path: Path, callback: Callback) -> list[Path]:
    is_hop, link = result.path is not None, None
    if not result.zone and (result.world.kind is not LinkKind.ROOM or result.plan.environment.rain_rate_001):
        link = study_link(result, part_of(callback, 0, 0.1), rain_curve=is_hop)
    sheet = installer_sheet(result, is_hop, in_feet(), part_of(callback, 0.1, 0.5 if result.zone else 0.9))
    covered = _zone_map(result, part_of(callback, 0.5, 0.9)) if result.zone else None
    measured = for_the_report(result, part_of(callback, 0.9, 0.95))
    callback(Progress(0.95, "Drawing the report"))
    fill = partial(_report, result=result, link=link, sheet=sheet, covered=covered, measured=measured)
    write_file(path, pdf_bytes(sheet.title, fill))
    return [path]


def _zone_map(result: Evaluation, callback: Callback) -> Coverage | None:
    try:
        return coverage(result.plan, result.layout, callback=callback)
    except InputError:
        return None  # a zone narrower than a cell


def _report(
    pages: Pages,
    result: Evaluation,
    link: LinkStudy | None,
    sheet: InstallerSheet,
    covered: Coverage | None,
    measured: OfTheMeasurement,
) -> None:
    notes = result.plan.project.notes or ""
    are_notes_short = len(notes) <= _LONGEST_NOTES_ON_TOP and notes.count("\n") < 4

    def details(pages: Pages) -> None:
        if covered:
            draw_coverage(pages, covered)
        draw_details(pages, result, link)
        if not are_notes_short:
            pages.heading("Notes", 11)
            pages.text(notes)

    pages.text("Installation report", 10, colour=LIGHT.faint)
    pages.text(sheet.title, 18, bold=True)
    if notes and are_notes_short:
        pages.text(notes)
    _figures(pages, result)
    answer = partial(_answer, result=result, sheet=sheet, measured=measured)
    for_picture = pages.height_left - height_of(answer)
    beside_details = for_picture - height_of(details)
    # Antennas all over a room need a large plan for their labels.
    is_one_page = beside_details >= (_TALLEST_PICTURE if result.world.tx.surfaces else _LOWEST_PICTURE)
    height = beside_details if is_one_page else max(for_picture, _LOWEST_PICTURE)
    draw_picture(pages, result, sheet, min(height, _TALLEST_PICTURE))
    answer(pages)
    if not is_one_page and for_picture >= _LOWEST_PICTURE:
        pages.new_page()
    details(pages)
    draw_plots(pages, result, link)
    draw_sheet(pages, sheet, with_credit=False)


def _figures(pages: Pages, result: Evaluation) -> None:
    pages.room(4)
    area, figures = pages.room(48), answer_figures(result)
    pages.painter.fillRect(area, LIGHT.window)
    width, centred = area.width() / len(figures), Qt.AlignmentFlag.AlignCenter
    for number, (value, caption) in enumerate(figures):
        left = area.left() + number * width
        for size in (17, 14, 11, 9):  # the largest that fits
            pages.set_font(size, bold=True, colour=LIGHT.accent)
            if pages.painter.fontMetrics().horizontalAdvance(shown(value)) < width - 6:
                break
        pages.painter.drawText(QRectF(left, area.top() + 4, width, 26), centred, shown(value))
        pages.set_font(8)
        pages.painter.drawText(QRectF(left, area.top() + 29, width, 14), centred, shown(caption))
    pages.room(6)


def _answer(pages: Pages, result: Evaluation, sheet: InstallerSheet, measured: OfTheMeasurement) -> None:
    if isinstance(sheet.ends, RiggerSheet):
        pages.credit(sheet.ends.credit)
        places = [tower_row(site) for site in sheet.ends.sites]
    else:
        places = place_rows(result)
    pages.heading("Where the antennas go", 11, keep=0)
    pages.table(Table("", (), places), (1, 3), left_aligned=2, size=9)
    warnings = [advice.message for advice in shown_warnings(result)] + sheet.tolerance_doubts + measured.warnings
    if warnings:
        pages.heading("Warnings", 11, keep=0)
    for message in warnings:
        pages.text(message, colour=LIGHT.error)
    facts = link_facts(result) + measured.facts
    if sheet.allowed:
        facts.append(("Built to the sheets", f"{sheet.allowed.promise} (± is two standard deviations)"))
    pages.heading("The link", 11, keep=0)
    pages.table(Table("", (), facts if warnings else [*facts, ("Warnings", "none")]), (1, 3), left_aligned=2)
