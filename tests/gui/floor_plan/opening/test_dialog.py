import struct
import zlib

import ezdxf
import numpy as np
import pytest
from ezdxf.filemanagement import new
from pypdf import PdfWriter
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest

from losmimo_gui.floor_plan.opening.dialog import floor_plan_dialog
from losmimo_gui.floor_plan.underlay import read_underlay
from tests.gui.driver import LEFT


def test_a_drawing_in_the_wrong_unit_is_confirmed_by_its_size(floor, answers, tmp_path):
    drawing = new(units=4)
    for layer, corners in (("A-WALL", [(0, 0), (796, 0), (796, 564), (0, 564)]), ("NOTES", [(0, 0), (900, 900)])):
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    drawing.saveas(tmp_path / "house.dxf")
    floor.user.load("paper-upa")
    dialog = floor.open(answers, tmp_path / "house.dxf")
    assert dialog.ok.text() == "Use it at 20.2 m × 14.3 m"
    assert "says millimetres, but" in dialog.chooser.drawing.claim.text()
    assert floor.plan.room.drawing is None
    dialog.chooser.drawing.layers.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert not dialog.ok.isEnabled()
    dialog.chooser.drawing.layers.item(0).setCheckState(Qt.CheckState.Checked)
    floor.user.click("unit cm", dialog)
    floor.accept(dialog)
    assert np.ptp(floor.tab.model.walls, axis=(0, 1)) == pytest.approx([7.96, 5.64])
    assert floor.plan.tx.position and floor.document.undo_stack.count() == 1


def test_a_picture_is_scaled_by_two_clicks_and_survives_a_move(floor, answers, tmp_path):
    picture = QImage(800, 400, QImage.Format.Format_ARGB32)
    picture.fill(0)
    picture.save(str(tmp_path / "scan.png"))
    assert read_underlay(tmp_path / "scan.png").levels[0].pixelColor(1, 1) == QColor("white")
    dialog = floor.open(answers, tmp_path / "scan.png")
    ruler = dialog.chooser.picture.ruler
    for point in ((0.1, 0.1), (0.7, 0.1)):
        QTest.mouseClick(ruler, LEFT, pos=ruler.frame().place(point).toPoint())
    floor.user.type("known length", "12 kg", enter=False, within=dialog)
    assert not dialog.ok.isEnabled() and "unit" in dialog.chooser.status.text()
    floor.user.type("known length", "12 m", enter=False, within=dialog)
    floor.accept(dialog)
    corners = floor.tab.model.underlay_corners()
    assert corners.ravel() == pytest.approx([-2, -2, 18, 8], abs=0.05)
    assert floor.plan.with_values({"room.underlay_width": "5 m"}).fingerprint() == floor.plan.fingerprint()

    floor.document.save(tmp_path / "plan.toml")
    answers.file = (tmp_path / "scan.png").rename(tmp_path / "moved.png")
    assert floor.user.load(str(tmp_path / "plan.toml")) is not None
    assert "scan.png cannot be read" in floor.tab.problem.text()
    floor.user.click("Find the file…")
    floor.user.settle()
    assert floor.tab.model.underlay_corners() == pytest.approx(corners) and not floor.tab.problem.isVisible()


def test_a_box_is_typed(floor):
    floor.user.menu("Open a floor plan")
    dialog = floor_plan_dialog(floor.user.session, floor.user.window)
    floor.user.type("box size", "14 x 9 m", enter=False, within=dialog)
    floor.accept(dialog)
    assert (floor.plan.room.size, floor.plan.room.drawing, floor.plan.room.height) == ((14, 9), None, 4)


def test_the_dialog_names_what_the_ticked_layers_leave_out(floor, answers, tmp_path):
    document = ezdxf.new(units=6)
    document.modelspace().add_lwpolyline([(0, 0), (12, 0), (12, 8), (0, 8)], dxfattribs={"layer": "WALL"})
    document.modelspace().add_polymesh((2, 2), dxfattribs={"layer": "WALL"})
    document.saveas(tmp_path / "meshed.dxf")
    dialog = floor.open(answers, tmp_path / "meshed.dxf")
    page = dialog.chooser.drawing
    assert page.doubts.isVisible() and "POLYLINE mesh" in page.doubts.text()
    page.layers.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert "POLYLINE mesh" not in page.doubts.text()


def test_bad_files_are_refused_with_their_cause(floor, answers, tmp_path):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.encrypt("secret")
    writer.write(tmp_path / "locked.pdf")
    header = b"IHDR" + struct.pack(">IIBBBBB", 30_000, 30_000, 8, 2, 0, 0, 0)
    huge = b"\x89PNG\r\n\x1a\n\0\0\0\r" + header + struct.pack(">I", zlib.crc32(header)) + b"\0\0\0\0IDAT"
    for name, data in {"cut.pdf": b"%PDF-1.4\n1 0", "huge.png": huge, "empty.jpg": b"", "a.dwg": b"AC1032"}.items():
        (tmp_path / name).write_bytes(data)
    causes = {"locked.pdf": "encrypted", "cut.pdf": "damaged PDF", "huge.png": "30000 × 30000", "empty.jpg": "damaged"}
    for name, cause in (causes | {"a.dwg": "Save it as DXF", "lost.png": "cannot be read"}).items():
        dialog = floor.open(answers, tmp_path / name)
        assert cause in dialog.chooser.notice.label.text() and not dialog.ok.isEnabled()
    dialog.reject()
    assert not floor.document.is_modified
