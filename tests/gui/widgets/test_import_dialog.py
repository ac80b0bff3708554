from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from tests.gui.driver import LEFT

DEGREES = "name,x,y,z\nTX1,8.5,47.3,0\nTX2,8.5,47.3,1\nRX1,8.500001,47.3009,0\nRX2,8.500001,47.3009,1\n"
ARC = "x_m,y_m,z_m\n-0.9,0,0\n-0.3,0.2,0\n0.3,0.2,0\n0.9,0,0\n"


def test_the_import_dialog_asks_what_is_ambiguous(user):
    rows = [
        (1, 5400000, 500000, "TX1"),
        (2, 5400000, 500000.7, "TX2"),
        (3, 5400100, 500040, "RX1"),
        (4, 5400100, 500040.7, "RX2"),
    ]
    QApplication.clipboard().setText("\n".join(f"{n}\t{north}\t{east}\t300\t{name}" for n, north, east, name in rows))
    user.menu("Paste coordinates")
    dialog = user.window.importer.dialog
    for question, option, answer in (("northing or easting", "format", "PNEZD"), ("which unit", "unit", "m")):
        user.settle()
        assert question in dialog.status.text()
        assert not dialog.ok.isEnabled()
        user.choose(option, answer, dialog)
    user.settle()
    QTest.mouseClick(dialog.ok, LEFT)
    np.testing.assert_allclose(user.result.layout.rx.positions, [[39.65, 100, 0], [40.35, 100, 0]], atol=1e-8)


def test_a_file_for_each_end(user, answers):
    Path("tx.csv").write_text("x_m,y_m,z_m\n0,0,0\n0,0,1\n")
    Path("rx.csv").write_text("x_m,y_m,z_m\n0,50,0\n0,50,1\n0,50,2\n")
    answers.file = "tx.csv"
    user.menu("Import")
    user.settle()
    dialog, answers.file = user.window.importer.dialog, "rx.csv"
    user.choose("use", "the transmitter in site", dialog)
    for name in ("tx.csv", "rx.csv"):
        user.wait_until(lambda name=name: name in dialog.windowTitle() and dialog.ok.isEnabled())
        QTest.mouseClick(dialog.ok, LEFT)
    np.testing.assert_allclose(user.result.layout.rx.positions[:, 1:], [[50, -0.5], [50, 0.5], [50, 1.5]], atol=1e-8)


def pasted(user, text):
    QApplication.clipboard().setText(text)
    user.menu("Paste coordinates")
    user.settle()
    return user.window.importer.dialog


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
