"""Both ends side by side, and the tables of their holes, keep-outs and outlines."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

SMALL = {"tx.elements": 2, "rx.elements": 4, "design.method": "paraxial"}


def fill(user, *texts):
    for text in texts:
        for letter in text:
            user.press(letter, Qt.KeyboardModifier.NoModifier)
        user.press(Qt.Key.Key_Tab, Qt.KeyboardModifier.NoModifier)
        QApplication.processEvents()


def test_the_ends_mirror_each_other_while_ticked(user):
    user.load("paper-ula", SMALL | {"site.rx_name": "Hill <b>"})
    same, document = user.find("same at both ends"), user.session.document
    assert (user.find("title of tx").text(), user.find("title of rx").text()) == ("Transmitter", "Hill <b> (Rx)")
    assert user.find("tx.grid").y() == user.find("rx.grid").y()
    assert not same.isChecked()
    user.click("same at both ends")
    assert (document.plan.rx.elements, document.plan.rx.spacing) == ((2, 1), document.plan.tx.spacing)
    user.type("tx.grid", "1")
    user.type("tx.tilt", "5")
    assert (document.entries["rx.grid"], "rx.tilt" in document.entries, same.isChecked()) == ("1 mm", False, True)
    user.type("rx.elements", "3")
    assert (document.plan.tx.count, same.isChecked(), user.find("tx.grid.same").isVisible()) == (3, True, True)
    assert user.window.findChild(QLabel, "tx.height.same") is None
    document.edit({"rx.grid": "5 mm"}, "an edit from elsewhere")
    assert (same.isChecked(), user.find("tx.grid.same").isVisible()) == (False, False)
    document.undo_stack.undo()
    assert same.isChecked()
    user.click("same at both ends")
    user.type("tx.grid", "2")
    assert document.entries["rx.grid"] == "1 mm"
    document.undo_stack.undo()
    assert not same.isChecked()


def test_holes_are_typed_into_a_table(user):
    user.load("paper-ula", SMALL)
    document = user.session.document
    user.click("Install")
    user.click("tx.holes.add")
    fill(user, "-30", "0")
    assert ("tx.holes" in document.entries, user.find("tx.holes.note").text()) == (
        False,
        "Not used yet: fill each cell",
    )
    fill(user, "6")
    user.click("tx.holes.add")
    fill(user, "3cm", "0", "6")
    assert document.plan.tx.holes == (pytest.approx((-0.03, 0, 0.006)), pytest.approx((0.03, 0, 0.006)))
    table = user.find("tx.holes.table")
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(table.item(0, 0)).center())
    user.click("tx.holes.remove")
    assert document.entries["tx.holes"] == [["3cm", "0 mm", "6 mm"]]
    document.undo_stack.undo()
    assert table.rowCount() == 2


def test_a_table_reads_each_spelling_and_waits_for_a_whole_outline(user):
    user.load(
        "paper-ula", SMALL | {"tx.keep_out": "1; 1; 2; 2 m | 3; 3; 4; 4 m", "rx.keep_out": ["1 m", "1 m", "2 m", "5 m"]}
    )
    assert [user.find(f"{end}.keep_out.table").rowCount() for end in ("tx", "rx")] == [2, 1]
    assert user.find("rx.keep_out.table").item(0, 3).text() == "5 m"
    user.click("all fields")
    user.settle()
    user.click("tx.outline.add")
    fill(user, "-1", "-1", "1", "-1")
    assert (user.session.document.errors, user.session.document.plan.tx.outline) == ({}, None)
    fill(user, "0", "1")
    assert user.session.document.plan.tx.outline == ((-1, -1), (1, -1), (0, 1))
