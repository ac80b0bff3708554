import pytest

import losmimo_core as lm
from losmimo_core.studies.sizing import trade_off
from tests.helpers import lam, link, paper, planes, solved


def test_sizing_finds_the_fewest_antennas():
    plan = paper(design__method="paraxial", tx__spacing=lam(2))
    ranks = {count: solved(plan.with_values({"rx.elements": count})).effective_rank for count in range(8, 20)}
    assert len(lm.size(plan, rank=12.5).layout.rx) == min(count for count, rank in ranks.items() if rank >= 12.5)
    assert lm.size(plan, capacity=120).capacity_bps_hz >= 120
    for target, limits in ((17, {}), (15, {"rx.max_size": "0.1 m"})):
        with pytest.raises(lm.NoDesignError):
            lm.size(plan.with_values(limits), rank=target)


@pytest.mark.slow
def test_a_larger_area_gives_a_better_result(short_searches):
    found = trade_off(planes(rx__max_size="1.2 m", rx__min_spacing="20 mm"))
    ranks = [result.effective_rank for result in found.results if result]
    assert found.results[0] is None
    assert ranks == sorted(ranks)
    assert all(
        max(result.layout.rx.size) <= size * (1 + 1e-9)
        for size, result in zip(found.sizes, found.results, strict=True)
        if result
    )


@pytest.mark.parametrize(("rank", "count"), [(4, 4), (2.5, 3)])
def test_sizing_reaches_full_rank_and_counts_between_grids(rank, count):
    assert len(lm.size(link(tx__elements=[2, 2], rx__elements=[2, 2]), rank=rank).layout.rx) == count
