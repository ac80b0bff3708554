import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from losmimo_gui.scene.faces.pane import FacePane
from losmimo_gui.scene.site_view import SiteView
from losmimo_gui.tabs.views import TABS
from losmimo_gui.widgets.fields.table import TableEditor
from tests.gui.driver import LEFT

pytestmark = pytest.mark.slow
Key = Qt.Key
ZONE = {
    "link.frequency": "28 GHz",
    "room.size": ["12 m", "8 m"],
    "room.height": "3 m",
    "tx.elements": 4,
    "tx.surfaces": ["walls", "ceiling"],
    "rx.elements": 2,
    "zone.height": "1.2 m",
    "radio.tx_power": "10 dBm",
    "radio.bandwidth": "100 MHz",
    "design.method": "even-grid",
}


@pytest.fixture
def zone(floor, tmp_path):
    floor.document.load(ZONE, None, tmp_path)
    floor.user.settle()
    floor.user.tab("Floor plan")
    return floor


def places(floor):
    return floor.user.result.layout.tx.positions + floor.plan.origin


def test_a_flat_link_becomes_a_zone_by_clicks_and_each_is_undone(floor):
    before = floor.document.entries
    floor.user.click("Tx surfaces")
    floor.click((6, 2), (11.9, 3))
    floor.user.settle()
    assert floor.plan.tx.surfaces[0] == "ceiling" and len(floor.tab.model.furniture.spread.walls) == 1
    floor.user.click("Zone")
    floor.click((2, 1), (10, 1), (10, 6), (2, 1))
    assert floor.plan.zone.outline == ((2, 1), (10, 1), (10, 6)) and floor.plan.zone.height == 1.2
    assert not floor.tab.model.furniture.ends
    for _ in range(3):
        floor.document.undo_stack.undo()
    assert floor.document.entries == before


def test_the_zone_and_a_keep_out_are_drawn_reshaped_and_deleted(zone):
    zone.user.click("Zone")
    zone.drag((1, 1), (7, 5))
    zone.user.click("Keep-out")
    zone.drag((9, 5), (11, 7))
    zone.user.click("Select")
    zone.drag((7, 5), (8, 7))
    zone.drag((10, 6), (10, 3))
    assert zone.plan.zone.outline == ((1, 1), (7, 1), (8, 7), (1, 5))
    assert zone.plan.tx.keep_out == ((9, 2, 11, 4),)
    zone.keys(Key.Key_Delete)
    zone.click((4, 1))
    zone.keys(Key.Key_Delete)
    assert not zone.plan.has_zone and not zone.plan.tx.keep_out


def test_an_antenna_is_dragged_to_a_wall_along_it_and_pinned(zone):
    before = places(zone)
    zone.drag(before[1, :2], (5, 8))
    zone.user.settle()
    assert places(zone)[1] == pytest.approx([5, 7.9, 2.8])
    zone.drag((5, 7.9), (8, 7.7))
    zone.keys(Key.Key_P)
    zone.user.settle()
    assert places(zone) == pytest.approx(np.array([before[0], (8, 7.9, 2.8), *before[2:]]))
    assert zone.plan.tx.pinned == (2,) and zone.user.session.selection.rows("tx") == [1]

    view = zone.user.window.findChild(FacePane).surface
    assert view.chooser.currentText() == "North wall (1)"
    start = QPoint(*view.pixels()[1].round().astype(int).tolist())
    zone.user.drag(view, start, start + QPoint(20, 0))
    zone.user.settle()
    assert places(zone)[1, :2] == pytest.approx([8 + 20 / abs(view.frame().scale[0]), 7.9], abs=0.002)


def test_the_3d_view_shows_no_link_and_shares_the_selection(zone):
    view = zone.user.window.findChild(SiteView)
    assert set(view.stage.strokes) == {"zone", "in use", "facing"}
    assert view.stage.zone[0][:, 2] == pytest.approx(1.2)
    QTest.mouseClick(view, LEFT, pos=QPoint(*view.pixels(places(zone)[2]).round().astype(int).tolist()))
    assert zone.user.session.selection.rows("tx") == [2]


def test_a_zones_window_says_what_is_in_use_and_in_which_frame(zone):
    zone.user.click("Tx surfaces")
    assert zone.tab.hint.text().startswith("All walls are in use. The ceiling is in use. A click removes")
    zone.click((11.9, 3))
    assert zone.tab.hint.text().startswith("The marked walls are in use.")
    zone.document.edit(
        {
            "tx.keep_out": [["1 m", "1 m", "2 m", "2 m"]],
            "zone.outline": [["2 m", "1 m"], ["9 m", "1 m"], ["9 m", "6 m"]],
        },
        "draw",
    )
    zone.user.settle()
    for key, title in (("zone.outline", "x"), ("tx.keep_out", "x from")):
        editor = zone.tab.window().findChild(TableEditor, key)
        assert editor.table.horizontalHeaderItem(0).text() == title and "floor plan" in editor.note.text()
    assert TABS["Acceptance"].suits(zone.plan)
