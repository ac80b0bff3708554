"""The one comparison, with real clicks."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import losmimo_core as lm
from losmimo_core.showing.layouts import point_of
from losmimo_gui.drawing import buttons
from tests.gui.driver import LEFT
from tests.support.window import svg_texts

pytestmark = pytest.mark.usefixtures("short_searches")
SMALL = {"design.method": None, "tx.elements": 2, "rx.elements": 2, "tx.spacing": "20 lambda"}


def opened(user, changes=SMALL):
    user.load("paper-ula", changes)
    user.settle()
    assert user.window.tabs.current_name == "Layouts"
    return user.window.tabs.built("Layouts")


def row_named(tab, name):
    return next(row for row in tab.rows if name in row.names)


def click_row(tab, number):
    table = tab.figures.view(0).table
    index = table.model().index(number, 0)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())


def test_a_point_previews_and_adopt_takes_it_for_good(user, tmp_path):
    tab, before = opened(user), user.result
    assert "Now" in row_named(tab, "Design 4").names
    assert (tab.outcome.options.designs, tab.outcome.methods) == ((), ())
    user.click("More layouts")
    user.settle()
    option, plot = row_named(tab, "B"), tab.figures.view(1).plot
    QTest.mouseClick(plot, LEFT, pos=plot.axes.place(*point_of(option.result, "rank")).toPoint())
    assert tab.previewed is option
    assert [index.row() for index in tab.figures.view(0).table.selectionModel().selectedRows()] == [
        tab.rows.index(option)
    ]
    assert user.result is before
    user.click("Adopt")
    assert np.array_equal(user.result.layout.rx.positions, option.result.layout.rx.positions)
    assert "Now" in row_named(tab, "B").names

    user.session.document.save(tmp_path / "chosen.toml")
    reopened = lm.load_plan(tmp_path / "chosen.toml")
    assert np.array_equal(lm.design(reopened).rx.positions, option.result.layout.rx.positions)
    click_row(tab, len(tab.rows))
    assert tab.outcome.reasons()[0][0] in tab.status.text()
    assert not user.find("Adopt").isEnabled()
    user.press(Qt.Key.Key_Z)
    assert np.array_equal(user.result.layout.rx.positions, before.layout.rx.positions)


def test_a_formula_is_reached_by_the_keys_and_adopted_with_its_method(user):
    tab = opened(user, {})
    click_row(tab, 0)
    for _ in range(tab.rows.index(row_named(tab, "Design 4"))):
        QTest.keyClick(tab.figures.view(0).table, Qt.Key.Key_Down)
    user.click("Adopt")
    assert user.result.plan.design.method == user.result.layout.method == "paraxial"


def test_stopping_keeps_the_layouts_so_far(user):
    tab = opened(user)
    tab.runner.progressed.connect(lambda step: step.partial and step.partial.options.designs and tab.runner.cancel())
    user.click("More layouts")
    user.settle()
    assert tab.is_current
    assert row_named(tab, "A")
    assert "Stopped" in tab.status.text()


def test_fewest_antennas_and_smaller_arrays_join_the_table(user):
    tab = opened(user, SMALL | {"rx.elements": 4})
    user.type("target", "1.5")
    user.settle()
    user.click("Adopt")
    assert (len(user.result.layout.rx), user.result.effective_rank >= 1.5) == (2, True)
    user.type("target", "9")
    user.settle()
    assert "2 streams at most" in tab.status.text()
    user.click("Smaller arrays")
    user.settle()
    smallest = tab.rows[-1].result
    click_row(tab, len(tab.rows) - 1)
    user.click("Adopt")
    assert user.result.effective_rank == smallest.effective_rank
    assert user.result.plan.rx.max_size[0] == pytest.approx(tab.outcome.smaller.sizes[0], rel=1e-5)


def test_a_kept_layout_stands_beside_the_next(user):
    tab, first = opened(user), user.result
    user.click("Keep to compare")
    user.session.document.edit({"rx.elements": 3}, "more")
    second = user.result
    user.settle()
    assert row_named(tab, "Kept").result is first
    user.click("Side by side")
    rows = {row[0]: row[1:] for row in tab.figures.view(1).figure.rows}
    assert rows["Effective rank"][:2] == [first.effective_rank, second.effective_rank]
    assert (rows["Antennas"], rows["rx.elements"][1]) == ([4, 5, 1], "3")
    user.click("Forget it")
    assert all("Kept" not in row.names for row in tab.rows)


def test_a_plot_is_saved_under_an_edited_title(user, tmp_path, monkeypatch):
    monkeypatch.setattr(buttons, "ask_save_path", lambda parent, title, suggested: tmp_path / suggested)
    opened(user).figures.view(1).tools.edit_and_save()
    user.choose("kind of picture", ".svg")
    user.type("figure title", "Bench <2>")
    assert "Bench <2>" in svg_texts((tmp_path / "bench-2.svg").read_bytes())


@pytest.mark.parametrize(
    "later",
    [{"link.distance": "3 m"}, {"wall.1": {"name": "Screen", "start": "-1; 1 m", "stop": "1; 1 m"}}],
    ids=["another distance", "a named wall"],
)
def test_adopting_a_kept_layout_brings_back_its_plan_and_its_rivals(user, later):
    tab, first = opened(user), user.result
    user.click("Keep to compare")
    user.session.document.edit(later, "change")
    user.settle()
    click_row(tab, tab.rows.index(row_named(tab, "Kept")))
    user.click("Adopt")
    user.settle()
    assert user.result.plan.entries == first.plan.entries
    assert {row.result.plan.link.distance for row in tab.rows} == {first.plan.link.distance}
