import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from tests.helpers import both, codes, solved
from tests.support.hops import heights, over_a_wood


@pytest.mark.parametrize("method", ["auto", "freeform", "uniform-search"])
def test_an_array_of_given_spacing_slides_up_its_tower(method, tmp_path):
    plan = over_a_wood(rx__spacing="9 m", design__method=method)
    result = solved(plan)
    assert np.ptp(lm.profile(plan, result.layout).heights("rx")) == approx(9)
    assert result.layout.rx.face[:, 1].mean() > 1 and "exceeds_mounting_area" not in codes(result)
    if method != "uniform-search":
        assert result.effective_rank > 1.99 and "obstructed" not in codes(result)
    lm.save_plan(plan, "saved.toml", result.layout)
    assert lm.design(lm.load_plan("saved.toml")).rx.positions == approx(result.layout.rx.positions)


def test_a_stated_height_or_a_clear_path_leaves_the_array_where_it_is():
    assert heights(over_a_wood(rx__spacing="9 m", rx__height="23 m"), "rx") == approx([18.5, 27.5])
    assert heights(over_a_wood(**both(spacing="9 m"), design__method="fixed"), "rx") == approx([18.5, 27.5])
    assert heights(over_a_wood(**both(spacing="9 m", max_height="37 m")), "rx") == approx([19, 28])
    assert heights(over_a_wood(rx__spacing="9 m", **both(max_height="70 m")), "rx") == approx([35.5, 44.5])
