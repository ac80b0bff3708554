import pytest
from PySide6.QtTest import QTest

from losmimo_gui.floor_plan.opening.dialog import floor_plan_dialog
from tests.gui.driver import LEFT, PLAIN


class Floor:
    def __init__(self, user):
        user.load("hall", {"design.method": "fixed", "rx.spacing": "0.4 m"})
        self.user, self.tab, self.document = user, user.tab("Floor plan"), user.session.document
        self.view = self.tab.view
        user.settle()
        user.choose("Snap to", "25 cm")

    @property
    def plan(self):
        return self.document.plan

    def at(self, point):
        return self.view.frame().place(point).toPoint()

    def click(self, *points):
        for point in points:
            QTest.mouseClick(self.view, LEFT, pos=self.at(point))

    def drag(self, start, stop):
        self.user.drag(self.view, self.at(start), self.at(stop))

    def keys(self, *keys, modifier=PLAIN):
        self.view.setFocus()
        for key in keys:
            self.user.press(key, modifier)

    def walls(self):
        return [(*wall.start, *wall.stop) for wall in self.plan.lists["wall"]]

    def open(self, answers, path):
        self.user.menu("Open a floor plan")
        dialog, answers.file = floor_plan_dialog(self.user.session, self.user.window), path
        self.user.click("Choose a file…", dialog)
        self.user.settle()
        return dialog

    def accept(self, dialog):
        QTest.mouseClick(dialog.ok, LEFT)
        self.user.settle()
        assert not dialog.isVisible()


@pytest.fixture
def floor(user):
    assert "Floor plan" not in user.window.tabs.shown_names()
    return Floor(user)
