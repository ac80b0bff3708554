import time

import pytest
from PySide6.QtCore import Qt

from losmimo_core.basics.tasks import Progress
from losmimo_gui.models.steps import Step
from losmimo_gui.tabs.views import TABS, tab_named

RELEASED = (
    *("Profile", "Floor plan", "Streams", "Modes", "Orthogonality", "Models", "Options", "Compare", "Sweep", "Sizing"),
    *("Coverage", "Beams", "Budget", "Patterns", "Tolerance", "Survey", "Rigging", "Antennas", "Pinned"),
)


def views(user):
    bar = user.window.tabs.header.views
    return [bar.tabText(number) for number in range(bar.count())]


def test_each_step_has_a_few_views_that_suit_the_link(user):
    user.load("microwave-hop")
    assert (user.session.step, views(user)) == (Step.SITE, ["Profile", "Patterns"])
    user.click("Check")
    assert views(user) == ["Streams", "Budget", "Errors", "What if"]
    user.press(Qt.Key.Key_4)
    assert (user.session.step, views(user)) == (Step.INSTALL, ["Places", "Tolerances", "Acceptance"])


def test_a_step_returns_to_its_last_view_and_the_menu_has_those_that_do_not_suit(user):
    user.load("microwave-hop")
    user.menu("Beams")
    user.click("Site")
    user.session.document.edit({"project.name": "Ours"}, "")
    user.click("Check")
    assert user.window.tabs.current_name == "Beams"
    user.load("microwave-hop")
    user.click("Check")
    assert "Beams" not in views(user)


@pytest.mark.parametrize("step", Step)
def test_a_step_is_opened_by_its_name(user, step):
    user.window.tabs.open_tab(tab_named(step.value.lower()))
    assert TABS[user.window.tabs.current_name].step is user.session.step is step


def test_every_released_name_is_still_known():
    assert [tab_named(name.lower()) for name in RELEASED] == list(RELEASED)


def test_cancelling_one_study_stops_no_other(user):
    def until_stopped(callback):
        while True:
            callback(Progress(0.5, "Waiting"))
            time.sleep(0.005)

    first, second = user.tab("Sweep"), user.tab("Tolerance")
    for tab in (first, second):
        tab.run(until_stopped)
    user.window.status.cancel.click()
    user.wait_until(lambda: not second.runner.is_busy)
    assert first.runner.is_busy
    user.tab("Sweep")
    user.wait_until(user.find("Stop this study", first).isVisible)
    user.click("Stop this study", first)
    user.wait_until(lambda: not first.runner.is_busy)
