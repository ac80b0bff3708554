"""The one Import, and how few steps lead from the start page to a result."""

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QWidget

import losmimo_core as lm
from losmimo_gui.dialogs.guides.guide import Guide
from tests.gui.driver import LEFT, PLAIN
from tests.support.rooms import draw_hall

MOST_STEPS = 19 - 4  # the rest are for the export or the sheet
PROFILE = "Distance (km),Elevation (m)\n0,230\n4,190\n8,235\n"


class Newcomer:
    """Counts each click, typed field and chosen file, from the start page on."""

    def __init__(self, user, answers):
        self.user, self.answers, self.steps = user, answers, 0
        user.menu("Start page")
        user.settle()

    @property
    def guide(self):
        return next((each for each in self.user.window.findChildren(Guide) if each.isVisible()), None)

    def click(self, name, file=None):
        assert self.user.find(name, self.guide).isVisible()
        self.answers.file = file
        self.user.click(name, self.guide)
        self.user.settle()
        self.steps += 2 if file else 1

    def type(self, name, text):
        (field,) = [each for each in self.guide.findChildren(QWidget, name) if each.isVisible()]
        self.user.type(name, text, enter=False, within=field.parentWidget())
        self.user.settle()
        self.steps += 1

    def finish(self):
        self.click("Design it")
        assert self.guide is None, self.guide.status.text()
        assert self.steps <= MOST_STEPS
        return self.user.result


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    place, copy = QPointF(400, 300), Qt.DropAction.CopyAction
    QApplication.sendEvent(user.window, QDragEnterEvent(place.toPoint(), copy, data, LEFT, PLAIN))
    QApplication.sendEvent(user.window, QDropEvent(place, copy, data, LEFT, PLAIN))
    user.settle()


def test_a_link_on_an_optical_table(user, answers, short_searches, monkeypatch):
    monkeypatch.setattr("losmimo_core.designs.search.effort.MOST_HOPPING_LAYOUTS", 4)
    new = Newcomer(user, answers)
    new.click("A laboratory link or a study")
    new.type("link.frequency", "140 GHz")
    new.type("link.distance", "10 to 14 m")
    new.type("tx.elements", "4 x 2")
    new.type("tx.element_size", "60 x 45 mm")
    new.type("tx.gain", "25 dBi")
    new.type("tx.max_size", "0.6 x 0.4 m")
    new.type("tx.grid", "25 mm")
    result = new.finish()
    assert (result.plan.design.distance_range, result.layout.distance) == ((10, 14), 12)
    for array in result.layout.arrays:
        assert len(array) == 8
        assert array.face / 0.025 == pytest.approx(np.round(array.face / 0.025))


def test_a_room_from_a_drawing(user, answers, tmp_path):
    draw_hall(tmp_path / "hall.dxf")
    new = Newcomer(user, answers)
    new.click("Import a file…", tmp_path / "hall.dxf")
    new.type("rx place", "4")
    new.type("rx height", "1.8")
    result = new.finish()
    assert result.warnings == ()
    assert result.plan.rx.position == pytest.approx((11.9, 6.2, 1.8))
    sheets = lm.export(result, tmp_path / "holes.dxf", format="drill")
    assert [sheet.stat().st_size > 0 for sheet in sheets] == [True, True]


def test_a_hop_from_a_profile(user, answers, tmp_path, short_searches):
    (tmp_path / "path.csv").write_text(PROFILE)
    new = Newcomer(user, answers)
    new.click("Import a file…", tmp_path / "path.csv")
    result = new.finish()
    assert (result.world.hop.tx.ground, result.world.hop.rx.ground) == (230, 235)


def test_a_dropped_file_goes_into_the_plan_as_one_step(user, tmp_path):
    document, path = user.session.document, tmp_path / "file.txt"
    before = document.entries
    path.write_text("Dear Sir")
    drop(user, path)
    assert "These can be imported" in user.messages()[0]
    path.write_text("0\n" * 720)
    drop(user, path)
    assert document.entries == before
    user.click("Receiver", QApplication.activeModalWidget())
    assert document.entries.keys() - before.keys() == {"rx.pattern_file"}
    user.menu("Undo")
    assert document.entries == before
