import numpy as np
from pytest import approx

import losmimo_core as lm
from tests.helpers import both, over_water, solved
from tests.support.hops import CLEAR, heights_of, over_a_ridge, over_a_wood


def test_over_water_the_design_beats_the_textbook_spacing_at_its_worst_k():
    assert solved(over_water(design__method="paraxial")).worst_case.capacity_bps_hz == approx(9.05, abs=0.1)
    result = solved(over_water(design__robust=False))
    assert result.worst_case.capacity_bps_hz >= 16.7
    assert all(((end >= 50) & (end <= 100)).all() for end in heights_of(result))
    calm = lm.evaluate(result.plan.with_values({"environment.ground": None}), result.layout)
    assert calm.worst_case.capacity_bps_hz >= result.worst_case.capacity_bps_hz - 1e-9


def test_the_dishes_climb_until_the_path_is_clear():
    result = solved(over_a_ridge(**both(min_height="20 m", max_height="90 m")))
    assert result.effective_rank > 1.99
    assert np.mean([end.min() for end in heights_of(result)]) >= CLEAR
    assert not result.warnings


def test_on_towers_that_cannot_clear_the_top_dishes_stand_at_the_top():
    found = lm.profile(over_a_wood(**both(min_height="2 m", max_height="19 m")))
    assert [found.heights(end).max() for end in ("tx", "rx")] == approx([19, 19])
