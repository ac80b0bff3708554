import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from tests.gui.driver import LEFT, point
from tests.support.window import wheel


def test_orbit_pan_zoom_and_presets(user):
    view = user.window.scene.view
    camera, heading, scale = view.camera, view.camera.heading, view.camera.scale
    user.drag(view, QPoint(100, 100), QPoint(200, 100))
    assert camera.heading == pytest.approx(heading + 40)
    user.click("view.perspective")
    user.click("view.Top")
    (x0, y0), (x1, y1), (x2, y2) = view.pixels(np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0]]))
    assert (x1 - x0, y1 - y0, x2 - x0, y2 - y0) == pytest.approx((camera.scale, 0, 0, -camera.scale), abs=1e-9)
    user.drag(view, QPoint(100, 100), QPoint(130, 120), Qt.MouseButton.RightButton)
    assert view.pixels(np.zeros(3)) == pytest.approx((x0 + 30, y0 + 20))
    scale, under = camera.scale, point(view.pixels(np.zeros(3)))
    wheel(view, under, 2)
    assert camera.scale == pytest.approx(scale * 1.25**2)
    assert (point(view.pixels(np.zeros(3))) - under).manhattanLength() <= 2


def test_picking_is_shared_by_the_views_and_the_table(user):
    user.load("paper-upa", {"rx.elements": [4, 2]})
    table, view = user.tab("Places").table, user.window.scene.view
    place = point(view.pixels(view.stage.antennas["rx"][2]))
    QTest.mouseMove(view, place + QPoint(30, 30))
    QTest.mouseMove(view, place)
    user.wait_until(lambda: QToolTip.text().startswith("<nobr>RX3:"))
    QTest.mouseClick(view, LEFT, pos=place)
    (index,) = table.selectionModel().selectedRows()
    assert index.data() == "RX3"
    assert float(index.siblingAtColumn(4).data()) == pytest.approx(
        1e3 * user.result.layout.rx.positions[2, 0], abs=0.01
    )
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index.siblingAtRow(index.row() - 1)).center())
    assert user.session.selection.antennas == {("rx", 1)}
