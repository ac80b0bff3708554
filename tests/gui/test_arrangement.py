"""Which tabs show, panes that fill the window or float, and small screens."""

from PySide6.QtCore import QByteArray, QPoint, QSettings, QSize, Qt
from PySide6.QtTest import QTest

from losmimo_gui.widgets.room import toggle_floating
from losmimo_gui.widgets.veil import is_out_of_date
from losmimo_gui.window.arrangement import first_size
from tests.gui.driver import LEFT, PLAIN


def double_click(user, widget):
    QTest.mouseDClick(widget, LEFT, pos=QPoint(widget.width() // 2, widget.height() - 30))
    for _ in range(3):
        user.settle()


def test_only_the_tabs_that_suit_a_plan_show_and_more_has_the_rest(user):
    tabs = user.window.tabs
    user.tab("Models")
    user.load("microwave-hop")
    assert "Models" not in tabs.shown_names()
    assert tabs.current_name in tabs.shown_names()
    next(action for action in user.find("more tabs").menu().actions() if "Models" in action.text()).trigger()
    user.tab("Streams")
    user.session.document.edit({"radio.snr": "10 dB"}, "")
    assert "Models" in tabs.shown_names()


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
    first.tab("Antennas")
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


def test_the_settings_of_version_1_still_load(open_window, tmp_path):
    settings = QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)
    columns = "000000ff0000000100000002000001c20000039000ffffffff010000000100"  # 450 and 912 pixels
    settings.setValue("window/columns", QByteArray.fromHex(columns.encode()))
    settings.setValue("window/rows", "not a state")
    assert open_window().find("columns").sizes()[0] == 450


def test_the_window_fits_small_screens(user):
    user.load("e-band-8x8")
    # 1366 × 768, and 1920 × 1080 at 200 %, each less a task bar.
    for available in (QSize(1366, 720), QSize(960, 492)):
        size = first_size(available)
        assert size.height() + 30 <= available.height()
        user.window.resize(size)
        user.settle()
        user.settle()
        assert user.window.size() == size
        for view in (user.window.scene, user.window.faces):
            assert view.visibleRegion().boundingRect() == view.rect()
        shown = [label for label in user.window.headline.values if label.isVisible()]
        assert len(shown) >= 4
        assert all(label.width() >= label.sizeHint().width() for label in shown)
