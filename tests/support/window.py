"""Steps that several tests of the window take."""

from xml.etree import ElementTree

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from losmimo_core.basics.charts import Area, Chart, Series, Spot
from tests.gui.driver import PLAIN

X = np.arange(5.0)
HILL = Chart(
    "<b>North</b> & λ\x07",
    "Distance (km)",
    "Height (m)",
    [Series("Ray", X, np.full(5, 90.0), tone="accent")],
    areas=[Area("Ground", X, np.array([10, 20, 60, 20, 10.0]), tone="ground")],
    spots=[Spot(2, 60, "Summit")],
)

FIXED = {"design.method": "fixed", "rx.spacing": "0.4 m"}


def svg_texts(data):
    return [node.text for node in ElementTree.fromstring(data).iter("{http://www.w3.org/2000/svg}text")]


def drawn(user):
    user.settle()
    user.window.grab()
    return user.window.tabs.built("Profile")


def opened(user, name):
    user.load(name)
    assert user.window.tabs.current_name == "Profile"
    return drawn(user)


def place_in(plot, x, y):
    return plot.axes.place(x, y).toPoint()


def wheel(widget, place, notches):
    event = QWheelEvent(
        QPointF(place),
        QPointF(place),
        QPoint(),
        QPoint(0, 120 * notches),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, event)
