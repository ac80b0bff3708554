"""The acceptance record on paper."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLineF, QRectF, Qt

from losmimo_core.basics.charts import Chart, HeatMap, Table
from losmimo_core.files.atomic import write_file
from losmimo_core.studies.acceptance.record import Record, record_of
from losmimo_core.studies.acceptance.verdict import Acceptance
from losmimo_gui.report.pages import Pages, draw_chart, pdf_bytes
from losmimo_gui.theme import LIGHT

_CHART_HEIGHT, _FACE_HEIGHT, _SIGNING_HEIGHT = 160.0, 130.0, 30.0  # points
_SIGNERS = ("Measured by", "Installer", "Customer")
_BLANKS = (("Name", 0.15, 0.47), ("Date", 0.5, 0.65), ("Signature", 0.68, 1.0))  # shares of the width


def write_record(acceptance: Acceptance, path: Path) -> list[Path]:
    write_file(path, record_bytes(record_of(acceptance)))
    return [path]


def record_bytes(record: Record) -> bytes:
    return pdf_bytes(record.title, partial(_record, record=record))


def _record(pages: Pages, record: Record) -> None:
    pages.text("Acceptance record", 10, colour=LIGHT.faint)
    pages.text(record.title, 18, bold=True)
    pages.text("PASS" if record.passed else "FAIL", 17, bold=True, colour=LIGHT.good if record.passed else LIGHT.error)
    pages.text(record.reason, 10)
    pages.table(Table("", (), record.facts), (1, 5), left_aligned=2)
    if record.figures.rows:
        pages.heading(record.figures.title, 11)
        pages.table(record.figures, (1,) * len(record.figures.header), left_aligned=2)
    _side_by_side(pages, record.charts, _CHART_HEIGHT)
    pages.heading("Findings", 11, keep=0)
    for line in record.findings:
        pages.text(line)
    _side_by_side(pages, record.faces, _FACE_HEIGHT)
    if record.remarks:
        pages.heading("What cannot be told, and other remarks", 11, keep=0)
    for remark in record.remarks:
        pages.text(remark, 8)
    _signatures(pages)


def _side_by_side(pages: Pages, charts: Sequence[Chart | HeatMap], height: float) -> None:
    if not charts:
        return
    area = pages.room(height)
    width = area.width() / len(charts)
    for number, chart in enumerate(charts):
        draw_chart(pages.painter, QRectF(area.left() + number * width, area.top(), width, height), chart)


def _signatures(pages: Pages) -> None:
    pages.room(0, keep=len(_SIGNERS) * _SIGNING_HEIGHT)
    for signer in _SIGNERS:
        area = pages.room(_SIGNING_HEIGHT)
        line = area.bottom() - 8
        pages.set_font(9, bold=True)
        pages.painter.drawText(area.adjusted(0, 0, 0, -8), Qt.AlignmentFlag.AlignBottom, signer)
        pages.set_font(6, colour=LIGHT.faint)
        for caption, start, stop in _BLANKS:
            left, right = (area.left() + share * area.width() for share in (start, stop))
            pages.painter.drawLine(QLineF(left, line, right, line))
            pages.painter.drawText(QRectF(left, line + 1, right - left, 8), 0, caption)
