import numpy as np
import pytest

import losmimo_core as lm
from tests.helpers import assert_limits_kept, both, solved
from tests.support.sites import indoors, optical_table


def test_the_default_search_reaches_the_floor_on_an_optical_table():
    plan = optical_table()
    result = solved(plan)
    assert result.worst_case.effective_rank >= 7.0
    for array in result.layout.arrays:
        assert_limits_kept(plan, array)
        assert plan.world.end(array.end).mount.allows(array.face)


@pytest.mark.parametrize("symmetric", [False, True])
def test_hops_on_a_grid_with_no_area_keep_the_mean_on_the_centre(symmetric):
    plan = indoors(**both(elements=3, grid="70 mm"), design__method="freeform", design__symmetric=symmetric)
    for array in lm.design(plan).arrays:
        assert_limits_kept(plan, array)
        np.testing.assert_allclose(array.face.mean(axis=0), 0, atol=1e-9)
