from PySide6.QtTest import QTest

from tests.gui.driver import LEFT


def test_one_click_adopts_a_compared_method(user, short_searches):
    tab = user.tab("Compare")
    user.settle()
    table = tab.figures.view(0).table
    for row in (7, 1):
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center())
        assert user.result.effective_rank == tab.outcome[row].evaluation.effective_rank
        assert user.find("design.method").currentData() == tab.outcome[row].method
