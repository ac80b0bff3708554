"""The Profile tab, driven by clicks, drags and keys."""

import threading
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog
from pytest import approx

import losmimo_core as lm
from losmimo_core.reading.terrain.sources import SKADI
from losmimo_gui.tabs.hop.side import Grip
from tests.core.test_terrain_download import TIFF, Handler, _no_proxy, server  # noqa: F401
from tests.gui.driver import LEFT
from tests.hop.test_path_studies import mirror  # noqa: F401
from tests.hop.test_planned_hop import over_tile, write_tile

Key = Qt.Key


def opened(user, name):
    user.load(name)
    assert user.window.tabs.current_name == "Profile"
    return drawn(user)


def drawn(user):
    user.settle()
    user.window.grab()
    return user.window.tabs.built("Profile")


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


def test_two_places_and_heights_are_offered_terrain_and_the_sea_another_source(user, mirror):  # noqa: F811
    del mirror.answers[TIFF]
    tab = opened(user, "plan.toml")
    assert "N10E020" in tab.download.words.text() and not mirror.asked
    user.click("Download terrain")
    assert "open sea" in drawn(user).download.words.text() and "Skadi" in user.find("Download terrain").text()
    user.click("Download terrain")
    assert drawn(user).side.profile.ground_m[0] == approx(1180) and not tab.download.isVisible()
    assert tab.side.figure.credit == tab.map.figure.credit == SKADI.credit


def test_a_tile_is_open_sea_once_the_user_says_so(user, mirror):  # noqa: F811
    del mirror.answers[TIFF]
    tab = opened(user, "plan.toml")
    user.click("Download terrain")
    assert "site.terrain" not in user.session.document.entries and drawn(user).download.isVisible()
    user.click("It is open sea")
    assert not drawn(user).side.profile.ground_m.any() and not tab.download.isVisible()


@pytest.mark.parametrize("is_cancelled", [True, False])
def test_a_cancelled_or_refused_download_changes_nothing(user, mirror, monkeypatch, is_cancelled):  # noqa: F811
    may_answer, answer = threading.Event(), Handler.do_GET
    monkeypatch.setattr(Handler, "do_GET", lambda handler: may_answer.wait(10) and answer(handler))
    tab = opened(user, "plan.toml")
    user.click("Download terrain")
    assert tab.download.progress.isVisible()
    if is_cancelled:
        user.click("Cancel download")
    else:
        mirror.answers[TIFF] = (503, b"", 0)
    may_answer.set()
    user.wait_until(lambda: not user.session.jobs.has_threads)
    assert ("HTTP 503" in drawn(user).download.words.text()) != is_cancelled
    assert user.find("Download terrain").isVisible() and not list(mirror.cache.glob("*"))
    assert "site.terrain" not in user.session.document.entries


@pytest.mark.slow
def test_k_leaves_the_layout_standing_however_long_the_drag(user):
    slider = opened(user, "valley-hop").slider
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


def test_terrain_beside_a_new_plan_moves_with_it_or_is_found_again(user, monkeypatch):
    write_tile()
    document, folder = user.session.document, Path.cwd()
    document.load(over_tile(site__terrain=str(folder / "N48E011.hgt")).entries, None, folder.parent)
    user.settle()
    document.save(folder / "hop.toml")
    assert lm.load_plan("hop.toml").site.terrain == ("N48E011.hgt",)

    Path("tiles").mkdir()
    moved = Path("N48E011.hgt").rename(folder / "tiles" / "N48E011.hgt")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(moved)], ""))
    user.click("Find the files…", opened(user, "hop.toml"))
    assert user.result.plan.site.terrain == ("tiles/N48E011.hgt",) and user.result.path is not None
