"""pyqtgraph's view box and the painter agree on where every value lies."""

import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from losmimo_core.basics.charts import Chart, Series
from losmimo_gui.plots.plot import Plot
from tests.gui.driver import LEFT, PLAIN


def turn_wheel(plot, place, notches):
    on_screen, phase = plot.viewport().mapToGlobal(place), Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(
        place, on_screen, QPoint(), QPoint(0, 120 * notches), Qt.MouseButton.NoButton, PLAIN, phase, False
    )
    QApplication.sendEvent(plot.viewport(), turn)


@pytest.mark.parametrize(("x", "y"), [((0, 10), (0, 1)), ((2.8e10, 3e10), (1e9, 9e9)), ((1e-9, 3e-9), (-5e-7, 0))])
def test_the_wheel_and_a_drag_keep_the_value_under_the_pointer(qtbot, x, y):
    plot, picked = Plot(), []
    qtbot.addWidget(plot)
    plot.picked.connect(picked.append)
    plot.resize(500, 300)
    plot.show_figure(Chart("", "x", "y", [Series("", np.linspace(*x, 50), np.linspace(*y, 50))]))
    plot.show()
    whole, start, stop = plot.axes, QPointF(250, 140), QPointF(290, 120)
    value = whole.values(start)

    def lies_at(place):
        assert plot.values_at(place) == pytest.approx(plot.axes.values(place), rel=1e-9, abs=0)
        return (plot.axes.place(*value) - place).manhattanLength() < 8  # the labels' width moves the axes a little

    turn_wheel(plot, start, 4)
    assert np.ptp(plot.axes.x) / np.ptp(whole.x) == pytest.approx(1.25**-4)
    assert lies_at(start)
    QTest.mousePress(plot.viewport(), LEFT, pos=start.toPoint())
    QTest.mouseMove(plot.viewport(), stop.toPoint())
    QTest.mouseRelease(plot.viewport(), LEFT, pos=stop.toPoint())
    assert lies_at(stop)
    assert not picked
    turn_wheel(plot, start, -30)
    assert (plot.axes.x, plot.axes.y) == (whole.x, whole.y)
    assert lies_at(start)


def test_the_window_is_built_without_loading_pyqtgraph():
    code = "import sys, losmimo_gui.window.main_window; sys.exit('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
