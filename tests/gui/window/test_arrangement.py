from PySide6.QtCore import QByteArray, QSettings, QSize

from losmimo_gui.window.arrangement import first_size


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
