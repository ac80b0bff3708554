from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from losmimo_gui.widgets.panes import toggle_floating
from losmimo_gui.widgets.veil import is_out_of_date
from tests.gui.driver import LEFT, PLAIN


def double_click(user, widget):
    QTest.mouseDClick(widget, LEFT, pos=QPoint(widget.width() // 2, widget.height() - 30))
    for _ in range(3):
        user.settle()


def test_a_double_click_fills_the_window_and_another_puts_all_back(user):
    window = user.window
    for pane in (window.scene.view, window.faces.views["rx"], user.tab("Streams").view(1).plot):
        before = pane.size()
        double_click(user, pane)
        assert pane.width() > 0.95 * window.width()
        assert pane.height() > 0.65 * window.height()
        double_click(user, pane)
        assert pane.size() == before
    assert not window.isWindowModified()
    double_click(user, pane)
    user.session.document.edit({"rx.elements": 32}, "")  # new plots must not bring the neighbours back
    user.settle()
    assert [view.isVisible() for view in user.tab("Streams").views] == [False, True, False]
    user.press(Qt.Key.Key_Escape, PLAIN)
    assert all(view.isVisible() for view in [*user.tab("Streams").views, window.scene])


def test_a_floating_plot_stays_live_and_is_remembered_until_a_reset(open_window):
    first = open_window()
    view = first.tab("Streams").view(0)
    toggle_floating(view)
    toggle_floating(first.window.faces.views["tx"])
    first.tab("Places")
    first.session.document.edit({"tx.elements": 8}, "")
    first.settle()
    assert (view.window() is first.window, len(view.figure.series[0].x)) == (False, 8)
    first.type("link.distance", "?")
    assert is_out_of_date(view)
    assert is_out_of_date(first.window.faces)
    first.find("rows").setSizes([100, 500])
    first.window.close()

    second = open_window()
    assert second.window.faces.window() is not second.window
    assert second.window.tabs.slots["Streams"].floating.isVisible()
    assert second.window.tabs.height() > 400
    second.menu("Reset the arrangement")
    second.settle()
    assert (second.window.faces.window(), second.window.faces.isVisible()) == (second.window, True)
    assert second.window.tabs.height() < 330
