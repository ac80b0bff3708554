"""The xlsx export."""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from losmimo_core.files.tables import antenna_table
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.summary import printable, summary_rows
from losmimo_core.world.frames import Frame


def xlsx_bytes(result: Evaluation, unit: str, frame: Frame) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook, table, project = Workbook(), antenna_table(result, unit, frame), result.plan.project
    antennas, summary = workbook.worksheets[0], workbook.create_sheet("Summary")
    antennas.title, antennas.freeze_panes = "Antennas", "A2"
    for row in (table.header, *table.rows):
        antennas.append(list(row))
    for cells in antennas.iter_rows():
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # a site's name is text, even after a leading "="
    for cell in antennas[1]:
        cell.font = Font(bold=True)
    antennas.sheet_format.defaultColWidth = 14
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
