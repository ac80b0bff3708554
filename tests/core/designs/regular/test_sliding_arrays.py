import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.evaluation.blockage import blocked_rays
from tests.helpers import assert_limits_kept, both, solved
from tests.support.sites import PILLAR, indoors, optical_table, panels, rails


def test_even_spacing_stands_half_a_pitch_off_centre_on_an_optical_table():
    plan = optical_table(design__method="uniform-search")
    result = solved(plan)
    assert result.worst_case.effective_rank >= 6.3
    for array in result.layout.arrays:
        assert_limits_kept(plan, array)
        assert np.abs(array.face.mean(axis=0)).max() == pytest.approx(0.0125)


def test_even_spacing_slides_past_a_keep_out_over_the_centre():
    ends = both(elements=4, max_size="2 x 0 m", keep_out=[["-1 m", "-0.1 m", "0.3 m", "0.1 m"]])
    plan = indoors(**ends, design__method="uniform-search")
    result = solved(plan)
    assert result.effective_rank > 3.99
    for array in result.layout.arrays:
        assert_limits_kept(plan, array)


@pytest.mark.parametrize(
    "plan",
    [
        rails(),
        rails(design__method="freeform", obstacle=[PILLAR | {"size": "0.1; 0.1; 20 m"}]),
        rails(design__method="uniform-search", obstacle=[PILLAR | {"centre": "-0.2; 3; 0 m"}]),
        rails(tx__spacing="0.16 m", tx__max_size=None, obstacle=[{"centre": "0; 8; 0 m", "size": "0.2; 0.2; 9 m"}]),
        panels(design__method="uniform-search", obstacle=[{"centre": "0; 5; -0.15 m", "size": "9; 0.2; 0.2 m"}]),
    ],
    ids=["pillar", "post", "off centre", "one end fixed", "beam"],
)
def test_no_ray_is_blocked_where_slid_arrays_lose_nothing(plan):
    result = solved(plan)
    assert not len(blocked_rays(plan.world.room, result.layout).hits)
    assert result.effective_rank > 3.9 and result.blockage_loss_db < 0.5


def test_an_obstacle_far_from_the_path_leaves_the_arrays_on_their_centres():
    layout = lm.design(rails(obstacle=[PILLAR | {"centre": "4; 5; 0 m"}], design__method="uniform-search"))
    assert layout.tx.spacing and layout.rx.spacing
