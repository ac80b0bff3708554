"""The Coverage and Beams tabs, driven as a user would."""

import importlib

import numpy as np
import pytest
from PySide6.QtCore import Qt

import losmimo_core as lm
from losmimo_gui.plots.readout import read
from tests.gui.driver import PLAIN
from tests.support.rooms import hall


@pytest.fixture
def user(user, tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.import_module("losmimo_core.studies.maps.beams"), "_PIXELS", 4000)
    lm.save_plan(hall(), tmp_path / "hall.toml")
    user.load(str(tmp_path / "hall.toml"))
    return user


def test_coverage_follows_the_edits_that_affect_it_and_saves(user, answers, tmp_path):
    tab = user.tab("Coverage")
    user.type("step", "1 m", within=tab)
    user.settle()
    first, view = tab.outcome, tab.figures.views[0]
    assert first.effective_rank[3, 4] == pytest.approx(user.result.effective_rank)
    assert read(view.figure, view.plot.axes, 2, 3).text == "Inside Pillar at 2, 3"

    user.session.document.edit({"project.notes": "Hall"}, "title")
    user.settle()
    assert tab.is_current
    assert tab.outcome is first
    user.session.document.edit({"radio.snr": "30 dB"}, "SNR")
    assert not tab.is_current
    user.settle()
    user.settle()
    assert tab.outcome.capacity_bps_hz[3, 4] == pytest.approx(user.result.capacity_bps_hz)

    answers.file = tmp_path / "map.csv"
    user.click("Save all…", tab)
    user.settle()
    assert len(answers.file.read_text().splitlines()) == 31
    user.type("step", "1 mm", within=tab)
    user.settle()
    assert "the limit is" in tab.status.text()
    assert not tab.is_current


def test_a_cancelled_map_says_that_it_is_unfinished_and_is_not_saved(user):
    tab = user.tab("Coverage")
    user.type("step", "1.3 cm", within=tab)
    user.wait_until(lambda: tab.is_current and tab.outcome.step_m < 0.02)
    user.press(Qt.Key.Key_Escape, PLAIN)
    user.settle()
    assert "Cancelled" in tab.status.text()
    assert "unfinished" in tab.figures.views[0].figure.title
    user.click("Save all…", tab)
    assert "not finished" in user.messages()[0]


def test_beams_show_the_chosen_stream_and_plane(user):
    tab = user.tab("Beams")
    user.settle()
    user.choose("plane", "From the side", tab)
    user.settle()
    user.choose("stream", "Stream 2", tab)
    expected = lm.beams(user.result.plan, user.result.layout, "side").gains_db[1]
    np.testing.assert_allclose(tab.figures.views[0].figure.values, expected)
    assert np.nanmax(tab.figures.views[1].figure.values) == 3
