"""A data sheet gets into the plan by typing, pasting, the one Import, the catalogue and the guided start."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog

from losmimo_core.files import catalogue
from losmimo_core.plan.lists import items_in
from losmimo_gui.dialogs.guides.hop import HopGuide

SHEET = "Modulation\tRate\tThreshold\tPower\nQPSK\t80\t-85,5\t20\n16-QAM\t160\t-79\t18\n"


def rates(user):
    user.settle()
    return [mode.get("rate") for mode in items_in(user.session.document.entries, "mode")]


def answer(user, text):
    user.settle()
    dialog = next(each for each in user.window.findChildren(QInputDialog) if each.isVisible())
    dialog.setTextValue(text)
    dialog.accept()


def from_menu(user, button, words):
    menu = user.find(button).menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text() == words).trigger()


def test_modes_are_pasted_typed_kept_and_picked(user, short_searches):
    user.load("microwave-hop")
    table = user.find("mode.table")
    QApplication.clipboard().setText(SHEET)
    QTest.keyClick(table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    answer(user, "Mbit/s")
    assert rates(user) == ["80 Mbit/s", "160 Mbit/s"]
    table.item(2, 1).setText("240")
    assert rates(user)[2] == "240 Mbit/s"
    assert "Mode 3" in user.find("mode.fault").text()
    table.selectRow(2)
    QTest.keyClick(table, Qt.Key.Key_Delete)
    from_menu(user, "radio.catalogue", "Keep this radio as…")
    answer(user, "Mine")
    assert len(catalogue.find_item("radio", "Mine").values["mode"]) == 2
    from_menu(user, "radio.catalogue", "Generic 28 MHz")
    from_menu(user, "dish.catalogue", "Generic 1.2 m")
    assert (rates(user)[0], user.result.plan.rx.diameter) == ("43 Mbit/s", 1.2)


def test_a_sheet_that_is_imported_on_the_start_page_starts_a_hop(user, tmp_path, short_searches):
    (tmp_path / "radio.tsv").write_text(SHEET)
    user.menu("Start page")
    user.window.importer.take([tmp_path / "radio.tsv"])
    answer(user, "Mbit/s")
    user.settle()
    guide = user.window.findChild(HopGuide)
    assert not guide.ok.isEnabled()  # the sheet does not say its width
    user.type("radio.bandwidth", "56", enter=False, within=guide)
    user.type("tx.existing_height", "36", enter=False, within=guide)
    user.type("rx.existing_height", "30", enter=False, within=guide)
    user.settle()
    user.click("Design it", guide)
    assert rates(user) == ["80 Mbit/s", "160 Mbit/s"]
    assert user.result.plan.tx.existing_height == 36
