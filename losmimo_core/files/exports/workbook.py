"""The xlsx export."""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from losmimo_core.basics.charts import Table
from losmimo_core.files.tables import antenna_table
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.summary import printable, summary_rows
from losmimo_core.world.frames import Frame


def _workbook(table: Table, title: str) -> Any:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = title, "A2"
    for row in (table.header, *table.rows):
        sheet.append(list(row))
    for cells in sheet.iter_rows():
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # a site's name is text, even after a leading "="
    for cell in sheet[1]:
        cell.font = Font(bold=True)
    sheet.sheet_format.defaultColWidth = 14
    return workbook


def table_xlsx_bytes(table: Table) -> bytes:
    workbook = _workbook(table, table.title)
    workbook.active.auto_filter.ref = workbook.active.dimensions
    return _packed(workbook)


def xlsx_bytes(result: Evaluation, unit: str, frame: Frame) -> bytes:
    workbook, project = _workbook(antenna_table(result, unit, frame), "Antennas"), result.plan.project
    summary = workbook.create_sheet("Summary")
    warnings = [("Warning", advice.message) for advice in result.warnings]
    for number, (label, text) in enumerate(
        [("Name", project.name), ("Notes", project.notes), *summary_rows(result), *warnings], 1
    ):
        summary.cell(number, 1, label)
        summary.cell(number, 2, printable(text)).data_type = "s"  # text, even after a leading "="
    summary.column_dimensions["A"].width, summary.column_dimensions["B"].width = 22, 90
    return _packed(workbook)


def _packed(workbook: Any) -> bytes:
    """`Workbook.save` takes each sheet through a temporary file, and cannot fail cleanly when that disk is full."""
    from openpyxl.worksheet._writer import WorksheetWriter
    from openpyxl.writer.excel import ExcelWriter

    class InMemory(ExcelWriter):
        def write_worksheet(self, ws: Any) -> None:
            writer = WorksheetWriter(ws, io.BytesIO())
            writer.write()
            archive.writestr(ws.path.removeprefix("/"), writer.read())
            self.manifest.append(ws)

    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        InMemory(workbook, archive).save()
    return stream.getvalue()
