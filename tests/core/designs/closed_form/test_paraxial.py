import pytest

import losmimo_core as lm
from tests.helpers import lam, link, paper, planes, solved


@pytest.mark.parametrize(
    ("spacing", "elevation", "rank"),
    [(0.5, 0, 10.9261), (1, 30, 13.0247), (2, 0, 15.8906), (2, 60, 6.2243), (4, 60, 9.7750)],
)
def test_paraxial_planes(spacing, elevation, rank):
    assert solved(planes(tx__spacing=lam(spacing), link__elevation=f"{elevation} deg")).effective_rank == pytest.approx(
        rank, abs=1e-4
    )


def test_paraxial_spacings_and_orders():
    plan = link(tx__elements=4, rx__elements=4, design__method="paraxial")
    layout = lm.design(plan)
    assert layout.tx.spacing == layout.rx.spacing == pytest.approx((0.51737, 0), abs=1e-5)
    third = solved(plan.with_values({"design.order": 3, "rx.spacing": "1 m"}))
    assert (third.layout.tx.spacing[0], third.effective_rank) == pytest.approx((3 * 0.51737**2, 4), abs=1e-3)
    with pytest.raises(lm.NoDesignError, match="order 2"):
        lm.design(plan.with_values({"design.order": 2}))
    with pytest.raises(lm.NoDesignError, match="edge-on"):
        lm.design(plan.with_values({"rx.rotation": "90 deg"}))


@pytest.mark.parametrize(
    "method", ["paraxial", "subarrays", "independent-subarrays", "uniform-search", "subarrays-search"]
)
def test_either_end_may_be_the_larger_and_lines_may_stand_upright(method):
    forward = solved(paper(design__method=method, tx__spacing=lam(1)))
    backward = paper(
        design__method=method, tx__elements=[1, 48], rx__elements=[1, 16], tx__spacing=None, rx__spacing=lam(1)
    )
    assert solved(backward).effective_rank == pytest.approx(forward.effective_rank, abs=1e-6)
