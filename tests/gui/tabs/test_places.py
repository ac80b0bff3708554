import csv
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from losmimo_gui.dialogs.export import ExportDialog
from losmimo_gui.models.result import State
from losmimo_gui.tabs.views import pages_of, tab_named
from tests.gui.driver import LEFT

HOP = {"tx.spacing": "8 m", "rx.spacing": "10 m", "site.tx_name": "Mill <b>Hill"}


def column(tab, title):
    table = tab.model.table()
    return [row[table.header.index(title)] for row in table.rows]


def type_into(tab, row, title, text):
    tab.table.setCurrentIndex(tab.model.index(row, tab.model.table().header.index(title)))
    tab.table.setFocus()
    QTest.keyClick(tab.table, Qt.Key.Key_F2)
    editor = tab.table.indexWidget(tab.table.currentIndex())
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)


def test_the_released_names_open_it():
    assert pages_of(tab_named("Antennas")) == pages_of(tab_named("rigging")) == ["Places"]


def test_a_hop_is_typed_dragged_and_exported_as_heights(user, answers):
    user.load("microwave-hop", HOP)
    tab = user.tab("Places")
    user.settle()
    assert column(tab, "Site")[::2] == ["Mill <b>Hill", "Receiver"]
    assert column(tab, "Above ground (m)") == [31, 39, 40, 50]
    assert column(tab, "True bearing (°)")[0] == pytest.approx(70, abs=0.01)
    elevation = column(tab, "Elevation (°)")[0]
    type_into(tab, 0, "Above ground (m)", "21,6")
    user.settle()
    user.settle()
    assert column(tab, "Above ground (m)") == [21.6, 39, 40, 50] and column(tab, "Elevation (°)")[0] > elevation
    assert user.window.status.selection.text().startswith("TX1 at Mill <b>Hill:  21.6 m above the ground")

    view, start = user.on_face("rx", 0)
    ground = view.frame().pixels([0, -45])[1]
    assert view.height() - 40 < ground < view.height()
    user.drag(view, start, start + QPoint(6, round((ground - start.y()) / 2)))
    assert user.result.layout.rx.face[0, 0] == 0
    assert column(tab, "Above ground (m)")[2] == pytest.approx(20, abs=0.5)

    def accept():
        dialog = user.window.findChild(ExportDialog)
        QTest.mouseClick(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok), LEFT)

    answers.file = "out"
    QTimer.singleShot(0, accept)
    user.click("Export…", tab)
    user.settle()
    assert next(csv.DictReader(Path("out.csv").read_text().splitlines()))["above_ground_m"] == "21.6"


def test_a_room_is_typed_in_the_buildings_frame_or_the_links(user):
    user.load("hall")
    tab = user.tab("Places")
    assert [column(tab, f"{axis} (m)")[0] for axis in "xyz"] == [5.9625, 0.1, 2.48]
    type_into(tab, 0, "z (m)", "2.4")
    assert user.result.layout.tx.face[0, 1] == pytest.approx(-0.1)
    assert "x 5.9625 m,  y 100 mm,  z 2.4 m above the floor" in user.window.status.selection.text()
    user.choose("table frame", "The link's", tab)
    assert column(tab, "z (mm)")[0] == -100


def test_a_provisional_layout_shows_no_warnings(user):
    result = user.load("microwave-hop", HOP | {"tx.spacing": "0.1 m"})
    tab = user.tab("Places")
    assert user.window.headline.notices and "breaks a limit" in column(tab, "Remarks")
    user.session.result._show(result, State.SEARCHING)
    assert not user.window.headline.notices and not any(column(tab, "Remarks"))
