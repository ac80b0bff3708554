from PySide6.QtTest import QTest

from losmimo_gui.dialogs.manual import ManualDialog


def test_the_manual_is_searched(user):
    user.menu("Search the manual")
    manual = user.window.findChild(ManualDialog)
    QTest.keyClicks(manual.query, "CLUSTERS")
    assert manual.results.item(0).text().endswith("Clusters")
    assert manual.browser.extraSelections()[0].cursor.selectedText() == "Clusters"
    QTest.keyClicks(manual.query, " (zebra")
    assert manual.results.count() == 0


def test_the_manual_opens_from_the_help_menu(user):
    user.menu("Manual")
    assert "A backhaul hop" in user.window.findChild(ManualDialog).browser.toPlainText()
