import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.driver import LEFT
from tests.support.window import HILL


def test_the_keys_read_zoom_and_pick_and_a_click_beside_a_point_does_not(figure_shown):
    view, picked = figure_shown(HILL), []
    view.picked.connect(picked.append)
    whole = view.plot.axes.x
    for key in (Qt.Key.Key_Right,) * 3 + (Qt.Key.Key_Return, Qt.Key.Key_Plus):
        QTest.keyClick(view.plot, key)
    assert view.caption.text() == "2:  Ray 90;  Ground 60"
    assert np.ptp(view.plot.axes.x) == pytest.approx(np.ptp(whole) / 1.25)
    QTest.keyClick(view.plot, Qt.Key.Key_Home)
    assert view.plot.axes.x == pytest.approx(whole)
    for y in (55, 90):
        QTest.mouseClick(view.plot, LEFT, pos=view.plot.axes.place(3, y).toPoint())
    assert picked == [2, 3]
