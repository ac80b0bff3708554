"""The Profile tab, driven by clicks, drags and keys."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from pytest import approx

import losmimo_core as lm
from losmimo_gui.tabs.terrain.side import Grip
from tests.gui.driver import LEFT
from tests.helpers import GENERIC_VALLEY
from tests.support.hops import over_tile, write_tile
from tests.support.window import drawn, opened

Key = Qt.Key


def heights(user, end):
    return lm.profile(user.result.plan, user.result.layout).heights(end)


def test_an_antenna_and_an_array_are_dragged_in_one_step_each(user):
    side = opened(user, "microwave-hop").side
    before, undo = heights(user, "rx"), user.session.document.undo_stack
    metres = 12 * np.ptp(side.axes.y) / side.axes.body.height()
    start = side.pixel_of(Grip("rx", (0,))).toPoint()
    user.drag(side, start, start + QPoint(0, 12))
    assert heights(user, "rx") - before == approx([-metres, 0], abs=0.06) and undo.count() == 1
    assert drawn(user).side.profile.heights("rx") == approx(heights(user, "rx"))
    undo.undo()
    start = drawn(user).side.foot_of("rx").toPoint() - QPoint(0, 10)
    user.drag(side, start, start - QPoint(0, 12))
    assert heights(user, "rx") - before == approx([metres, metres], abs=0.06) and undo.count() == 1


def test_quick_keys_add_up(user):
    side = opened(user, "microwave-hop").side
    before = heights(user, "tx")
    for key in (Key.Key_Space, Key.Key_Up, Key.Key_Up, Key.Key_Space, Key.Key_Space, Key.Key_Up):
        QTest.keyClick(side, key, Qt.KeyboardModifier.ShiftModifier)
    assert heights(user, "tx") - before == approx([2, 3], abs=1e-3)


def test_the_slider_moves_k_in_one_step_and_the_figures_follow(user):
    tab = opened(user, "microwave-hop")
    clearance, slider = tab.side.profile.clearance_m, tab.slider
    start = QPoint(round(8 + (slider.width() - 16) * 175 / 249), slider.height() // 2)
    user.drag(slider, start, start - QPoint(60, 0))
    assert user.result.plan.site.k_factor < 0.8 and user.session.document.undo_stack.count() == 1
    assert tab.side.profile.clearance_m == user.result.path.clearance < clearance - 1
    user.session.document.undo_stack.undo()
    assert slider.value() == -75


def test_trees_grow_where_the_click_was(user):
    side = opened(user, "microwave-hop").side
    QTest.mouseClick(side, LEFT, pos=side.axes.place(3, np.mean(side.axes.y)).toPoint())
    user.click("Add trees")
    (trees,) = user.result.plan.lists["cover"]
    assert trees.span == approx((2900, 3100), abs=20)
    assert "Trees" in [spot.label for spot in side.figure.spots]


def test_a_site_is_dragged_on_the_map_and_back_from_beyond_the_terrain(user):
    write_tile()
    lm.save_plan(over_tile(site__tx_latitude="48.02 N"), "plan.toml")
    tab = opened(user, "plan.toml")
    start, stop = tab.map.axes.place(0, 0).toPoint(), tab.map.axes.place(0, 5).toPoint()
    user.drag(tab.map, start, stop)
    assert user.result.plan.grounds.places[0] == approx((48.02 + 5 / 111.2, 11.2), abs=0.003)
    assert user.session.document.undo_stack.count() == 1
    axes = drawn(user).map.axes
    user.drag(tab.map, axes.place(0, 0).toPoint(), axes.place(0, -9).toPoint())
    assert "N47E011" in drawn(user).notice.label.text() and tab.download.isVisible() and tab.map.isVisible()
    user.session.document.undo_stack.undo()
    assert drawn(user).side.isVisible() and not tab.download.isVisible()


@pytest.mark.slow
def test_k_leaves_the_layout_standing_however_long_the_drag(user):
    slider = opened(user, GENERIC_VALLEY).slider
    before, document = heights(user, "tx"), user.session.document
    slider.setSliderDown(True)
    for value in range(-80, -130, -1):
        slider.setValue(value)
    slider.setSliderDown(False)
    assert document.plan.saved and heights(user, "tx") == approx(before)
    document.undo_stack.undo()
    assert document.plan.saved


def test_a_dish_that_stops_at_the_towers_top_says_why(user):
    user.load("microwave-hop", {"tx.max_height": "42 m"})
    side = drawn(user).side
    start = side.pixel_of(Grip("tx", (1,))).toPoint()
    user.drag(side, start, start - QPoint(0, 14))
    assert heights(user, "tx").max() == approx(42, abs=0.01)
    assert user.window.status.currentMessage().startswith("Stopped at 42 m.")
    assert "42 m above the ground" in user.window.status.selection.text()
