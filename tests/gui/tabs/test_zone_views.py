"""A zone's map, sweep and count, driven as a user would."""

import pytest

import losmimo_core as lm
from losmimo_core.evaluation import zone
from losmimo_core.plan.plan import make_plan
from tests.core.studies.test_zone_studies import RACK, ZONE


def test_the_views_of_a_zone_show_its_own_figures(user, tmp_path, monkeypatch):
    monkeypatch.setattr(zone, "_TERMINALS", (200, 200))
    lm.save_plan(make_plan(ZONE | RACK), tmp_path / "zone.toml")
    user.load(str(tmp_path / "zone.toml"))
    tab = user.tab("Coverage")
    user.settle()
    assert "in the shadow of Rack 2" in tab.status.text()
    tab = user.tab("Sweep")
    tab.start_as_set()
    user.settle()
    assert tab.outcome.axes[0].key == "radio.tx_power"
    assert tab.figures.views[0].figure.series[0].y[10] == pytest.approx(user.result.zone.throughput_bps)
    user.tab("Layouts")
    user.settle()
    user.type("target", "1.5 Gbit/s")
    user.settle()
    user.click("Adopt")
    user.settle()
    assert len(user.result.layout.tx) > 4
    assert user.result.zone.throughput_bps >= 1.5e9
