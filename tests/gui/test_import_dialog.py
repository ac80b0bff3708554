import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

DEGREES = "name,x,y,z\nTX1,8.5,47.3,0\nTX2,8.5,47.3,1\nRX1,8.500001,47.3009,0\nRX2,8.500001,47.3009,1\n"
ARC = "x_m,y_m,z_m\n-0.9,0,0\n-0.3,0.2,0\n0.3,0.2,0\n0.9,0,0\n"


def pasted(user, text):
    QApplication.clipboard().setText(text)
    user.menu("Paste coordinates")
    user.settle()
    return user.window.transfers.import_dialog


def click(user, button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    user.settle()


def offered(dialog):
    return {button.text(): button for button in dialog.answers if button.isVisible()}


def test_degrees_are_asked_about_and_one_click_answers(user):
    dialog = pasted(user, DEGREES)
    assert "look like degrees" in dialog.status.text()
    assert not dialog.ok.isEnabled()
    click(user, offered(dialog)["degrees on WGS84, x the longitude"])
    assert (dialog.findChild(QLineEdit, "crs").text(), offered(dialog)) == ("EPSG:4326", {})
    click(user, dialog.ok)
    assert round(user.result.layout.distance, 2) == 100.06  # 0.0009° of the meridian, at 111.18 km a degree


def test_an_arc_is_asked_about_before_it_becomes_a_layout(user):
    dialog = pasted(user, ARC)
    user.choose("use", "the receiver's own", dialog)
    click(user, dialog.ok)
    assert dialog.isVisible()
    click(user, offered(dialog)["y is the depth"])
    click(user, dialog.ok)
    np.testing.assert_allclose(user.result.layout.rx.local[:, 1:], [[0, -0.1], [0, 0.1], [0, 0.1], [0, -0.1]])
