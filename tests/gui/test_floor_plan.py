"""The Floor plan tab, and opening a floor plan."""

import struct
import zlib

import ezdxf
import numpy as np
import pytest
from ezdxf.filemanagement import new
from pypdf import PdfWriter
from pypdf.generic import ContentStream
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest

import losmimo_core as lm
from losmimo_core.basics import limits
from losmimo_gui.drawing.page import Drawing, picture_bytes, picture_image
from losmimo_gui.floor.opening.dialog import floor_plan_dialog
from losmimo_gui.floor.underlay import read_underlay
from tests.gui.driver import CONTROL, LEFT, PLAIN

Key = Qt.Key


class Floor:
    def __init__(self, user):
        user.load("hall", {"design.method": "fixed", "rx.spacing": "0.4 m"})
        self.user, self.tab, self.document = user, user.tab("Floor plan"), user.session.document
        self.view = self.tab.view
        user.settle()
        user.choose("Snap to", "25 cm")

    @property
    def plan(self):
        return self.document.plan

    def at(self, point):
        return self.view.frame().place(point).toPoint()

    def click(self, *points):
        for point in points:
            QTest.mouseClick(self.view, LEFT, pos=self.at(point))

    def drag(self, start, stop):
        self.user.drag(self.view, self.at(start), self.at(stop))

    def keys(self, *keys, modifier=PLAIN):
        self.view.setFocus()
        for key in keys:
            self.user.press(key, modifier)

    def walls(self):
        return [(*wall.start, *wall.stop) for wall in self.plan.lists["wall"]]

    def open(self, answers, path):
        self.user.menu("Open a floor plan")
        dialog, answers.file = floor_plan_dialog(self.user.session, self.user.window), path
        self.user.click("Choose a file…", dialog)
        self.user.settle()
        return dialog

    def accept(self, dialog):
        QTest.mouseClick(dialog.ok, LEFT)
        self.user.settle()
        assert not dialog.isVisible()


@pytest.fixture
def floor(user):
    assert "Floor plan" not in user.window.tabs.shown_names()
    return Floor(user)


def test_walls_are_drawn_as_a_chain_and_then_edited(floor):
    floor.user.click("Walls")
    floor.click((8, 2), (10, 2.2), (10.2, 5), (7, 6))
    floor.user.menu("Undo")
    floor.click((8.2, 2.2))  # near the first corner, which ends the chain
    assert floor.walls() == [(8, 2, 10, 2), (10, 2, 10, 5), (10, 5, 8, 2)]
    floor.keys(Key.Key_Escape)
    floor.click((8.9, 3.4))
    floor.keys(Key.Key_Delete)
    floor.drag((10, 3.5), (11, 3.5))
    floor.drag((11, 5), (11, 6.5))
    assert floor.walls() == [(8, 2, 10, 2), (11, 2, 11, 6.5)]
    floor.user.menu("Undo")
    assert floor.walls()[1] == (11, 2, 11, 5)


def test_an_obstacle_is_drawn_moved_and_resized_and_the_figures_follow(floor):
    before = floor.user.result.blockage_loss_db
    floor.keys(Key.Key_O)
    floor.drag((8, 2), (10, 3.5))
    floor.keys(Key.Key_S)
    floor.drag((9, 2.75), (6, 2.75))
    floor.drag((7, 3.5), (8, 4))
    box = floor.plan.lists["obstacle"][1]
    assert (box.centre, box.size) == ((6.5, 3, 2), (3, 2, 4))
    assert floor.user.result.blockage_loss_db > before + 10
    assert floor.tab.model.link.is_blocked.all()
    assert floor.document.undo_stack.count() == 3


def test_ends_are_mounted_and_dragged(floor):
    floor.user.click("Rx on a wall")
    floor.click((11.5, 3))
    floor.user.click("Tx on ceiling")
    floor.click((8, 5))
    floor.user.click("Select")
    floor.drag((11.9, 3), (10, 5))
    assert (floor.plan.tx.position, floor.plan.rx.position[:2]) == ((8, 5, 3.9), (11.9, 5))
    assert floor.user.result.layout.distance == pytest.approx(np.hypot(3.9, 3.9 - floor.plan.rx.position[2]))


def test_the_keyboard_alone_draws_and_edits(floor):
    floor.keys(Key.Key_W, Key.Key_Space, *[Key.Key_Right] * 4, Key.Key_Space, Key.Key_Escape, Key.Key_Escape)
    ((x, y, stop_x, stop_y),) = floor.walls()
    assert (x, y, stop_y) == (6, 4, 4) and stop_x >= 7
    before = floor.plan.lists["obstacle"][0]
    floor.keys(*[Key.Key_N] * 3, Key.Key_Left, Key.Key_BracketLeft)
    floor.keys(Key.Key_Up, modifier=CONTROL)
    box = floor.plan.lists["obstacle"][0]
    assert np.subtract(box.centre + box.size, before.centre + before.size) == pytest.approx([-0.25, 0, 0, 0, 0.25, 0])
    assert box.rotation == pytest.approx(np.radians(15))


def test_zooming_keeps_the_point_under_the_pointer_and_the_figure_is_to_scale(floor):
    place = floor.view.frame().place((2, 7))
    floor.view.zoom(3, place)
    assert floor.view.frame().point(place) == pytest.approx([2, 7])
    floor.keys(Key.Key_Home)
    image, frame = picture_image(floor.view.drawing()), floor.view.frame()
    on_wall, beside = (frame.place(point) * image.width() / frame.width for point in ((12, 3.3), (11.5, 3.3)))
    assert image.pixelColor(on_wall.toPoint()).lightness() < 90 < 200 < image.pixelColor(beside.toPoint()).lightness()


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
