import pytest

import losmimo_core as lm
from losmimo_core.evaluation.ensemble import built_channel


def test_keeping_the_drawn_shadows_gives_the_figures_of_tracing_each_installation(monkeypatch):
    plan = lm.load_plan("hall", {"design.method": "paraxial", "room.material": "concrete", "tolerance.trials": 12})
    layout = lm.design(plan)
    traced = lm.tolerance(plan, layout).samples["capacity_bps_hz"]
    monkeypatch.setattr(built_channel, "_PAIRS_TO_KEEP_SHADOWS", 1)
    kept = lm.tolerance(plan, layout).samples["capacity_bps_hz"]
    assert kept == pytest.approx(traced, rel=5e-3)
    assert (kept != traced).any() and traced.std() > 0.1
