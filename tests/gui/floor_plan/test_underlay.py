import pytest
from pypdf import PdfWriter
from pypdf.generic import ContentStream
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor

import losmimo_core as lm
from losmimo_core.basics import limits
from losmimo_gui.drawing.page import Drawing, picture_bytes
from losmimo_gui.floor_plan.underlay import read_underlay


def test_a_pdf_page_is_shown_upright_and_in_its_colours(qapp, tmp_path):
    page = Drawing("", QSize(200, 100), lambda painter: painter.fillRect(0, 0, 50, 50, QColor("red")))
    (tmp_path / "red.pdf").write_bytes(picture_bytes(page, ".pdf"))
    writer = PdfWriter(tmp_path / "red.pdf")
    writer.insert_blank_page(index=0)
    writer.write(tmp_path / "two.pdf")
    underlay = read_underlay(tmp_path / "two.pdf", 2)
    assert (underlay.pages, underlay.aspect) == (2, 0.5)
    assert [underlay.levels[0].pixelColor(9, y).name() for y in (9, 2000)] == ["#ff0000", "#ffffff"]
    with pytest.raises(lm.InputError, match="no page 3"):
        read_underlay(tmp_path / "two.pdf", 3)


def test_a_pdf_of_millions_of_strokes_is_stopped_at_the_limit(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "PDF_MEMORY_BYTES", 100_000_000)
    writer, strokes = PdfWriter(), ContentStream(None, None)
    strokes.set_data(b"0 0 m 99 99 l S\n" * 2_000_000)
    writer.add_blank_page(100, 100).replace_contents(strokes.flate_encode())
    writer.write(tmp_path / "dense.pdf")
    with pytest.raises(lm.InputError, match="too detailed to draw within the limit of 100 MB"):
        read_underlay(tmp_path / "dense.pdf")
