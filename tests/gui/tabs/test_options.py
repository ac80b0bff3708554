"""The Options and Pinned tabs, with real clicks."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import losmimo_core as lm
from losmimo_core.showing.trades import standing
from tests.gui.driver import LEFT

SMALL = {"design.method": None, "tx.elements": 2, "rx.elements": 2, "tx.spacing": "20 lambda"}


def _click(tab, option):
    plot, own = tab.figures.view(0).plot, standing(option)
    QTest.mouseClick(plot, LEFT, pos=plot.axes.place(own.size, own.rank).toPoint())


@pytest.mark.usefixtures("short_searches")
def test_a_click_previews_and_a_second_adopts_for_good(user, tmp_path):
    before = user.load("paper-ula", SMALL)
    tab = user.tab("Options")
    user.settle()
    option = tab.outcome.designs[1]
    _click(tab, option)
    assert tab.previewed is option
    assert [index.row() for index in tab.figures.view(1).table.selectionModel().selectedRows()] == [1]
    assert user.result is before
    _click(tab, option)
    assert np.array_equal(user.result.layout.rx.positions, option.layout.rx.positions)
    assert tab.is_current

    user.session.document.save(tmp_path / "chosen.toml")
    reopened = lm.load_plan(tmp_path / "chosen.toml")
    assert np.array_equal(lm.design(reopened).rx.positions, option.layout.rx.positions)
    user.press(Qt.Key.Key_Z)
    assert np.array_equal(user.result.layout.rx.positions, before.layout.rx.positions)


@pytest.mark.usefixtures("short_searches")
def test_stopping_keeps_the_options_so_far(user):
    user.load("paper-ula", SMALL)
    tab = user.tab("Options")
    tab.runner.progressed.connect(lambda step: step.partial and tab.runner.is_busy and user.click("Stop", tab))
    user.settle()
    assert len(tab.outcome.designs) == 1
    assert "Stopped" in tab.status.text()
