"""Drives the window with real clicks and keys."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from losmimo_gui.tabs.views import TABS

LEFT, CONTROL, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.NoModifier


def point(pixels):
    return QPoint(*(round(float(value)) for value in pixels))


class Driver:
    def __init__(self, window, wait_until):
        self.window, self.session, self.wait_until = window, window.session, wait_until

    @property
    def result(self):
        self.settle()
        return self.session.result.evaluation

    def settle(self, with_fixes=False):
        """Trying the fixes can take whole searches, so it is waited for only when asked."""
        QApplication.processEvents()
        spared = None if with_fixes else self.session.fixes.runner
        self.wait_until(lambda: not any(each.is_busy for each in self.session.jobs._runners if each is not spared))
        QApplication.processEvents()

    def load(self, name, changes=None):
        self.window.files.load(name, changes)
        self.session.document.undo_stack.setClean()
        return self.result

    def find(self, name, within=None):
        found = (within or self.window).findChild(QWidget, name)
        assert found is not None, name
        return found

    def type(self, name, text, enter=True, within=None):
        field = self.find(name, within)
        field.setFocus()
        QTest.keyClick(field, Qt.Key.Key_A, CONTROL)
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        if enter:
            QTest.keyClick(field, Qt.Key.Key_Return)

    def choose(self, name, text, within=None):
        combo = self.find(name, within)
        wanted = combo.findData(text)
        if wanted < 0:
            wanted = combo.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert wanted >= 0, text
        combo.showPopup()
        QTest.keyClick(combo.view(), Qt.Key.Key_Home)
        for _ in range(wanted):
            QTest.keyClick(combo.view(), Qt.Key.Key_Down)
        QTest.keyClick(combo.view(), Qt.Key.Key_Return)

    def click(self, name, within=None):
        widget = self.find(name, within)
        QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))

    def press(self, key, modifier=CONTROL):
        self.window.activateWindow()
        self.wait_until(self.window.isActiveWindow)
        QTest.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def menu(self, name):
        self.window.findChild(QAction, name).trigger()

    def tab(self, name):
        tabs, wanted = self.window.tabs, TABS[name]
        self.click(wanted.step.value, tabs)
        if name in tabs.shown_names():
            bar = tabs.header.views
            number = [bar.tabText(each) for each in range(bar.count())].index(wanted.view)
            QTest.mouseClick(bar, LEFT, pos=bar.tabRect(number).center())
            if tabs.current_name != name and tabs.header.pages.findData(name) >= 0:
                self.choose("page of the view", name)
        if tabs.current_name != name:  # it does not suit the plan, or is scrolled out of sight
            self.menu(name)
        QApplication.processEvents()
        return tabs.built(tabs.current_name)

    def drag(self, widget, start, stop, button=LEFT):
        QTest.mousePress(widget, button, pos=start)
        for share in (0.3, 0.6, 1.0):
            QTest.mouseMove(widget, start + (stop - start) * share)
        QTest.mouseRelease(widget, button, pos=stop)

    def on_face(self, end, row):
        view = self.window.faces.views[end]
        return view, point(view.frame().pixels(self.session.result.evaluation.layout.end(end).face[row]))

    def messages(self):
        """Return the texts of the open message boxes, and close them."""
        boxes = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.done(0)
        return texts
