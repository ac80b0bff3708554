import pytest

import losmimo_core as lm
from losmimo_core.studies.paper import PRINTED_TABLE
from tests.helpers import WAVELENGTH, assert_limits_kept, lam, paper, planes, solved


@pytest.mark.parametrize(
    ("spacing", "split", "centres", "spacings", "rank"),
    [
        (0.5, [12, 12], [625.0412, 120.3302], [58.4674, 24.4859], 15.3968),
        (1.0, [12, 12], [106.4067, 34.5679], [6.2958, 5.8664], 15.9531),
        (0.5, [14, 10], [400.0309, 93.2597], [36.8278, 21.1273], 15.0632),
        (1.0, [24], [66.0989], [5.8755], 15.4935),
        (0.75, [8, 8, 8], [181.4078, 103.7178, 33.7376], [10.4268, 9.1790, 8.5809], 15.9751),
    ],
)
def test_design_3(spacing, split, centres, spacings, rank):
    result = solved(paper(tx__spacing=lam(spacing), design__split=split))
    half = result.layout.rx.subarrays[: len(split)]
    assert [-block.centre[0] / WAVELENGTH for block in half] == pytest.approx(centres, abs=1e-4)
    assert [block.spacing[0] / WAVELENGTH for block in half] == pytest.approx(spacings, abs=1e-4)
    assert result.effective_rank == pytest.approx(rank, abs=1e-4)


@pytest.mark.parametrize(("spacing", "split"), [(0.5, [10, 14]), (0.4, [12, 12]), (0.5, [9, 12])])
def test_subarrays_with_no_root_are_refused(spacing, split):
    with pytest.raises(lm.NoDesignError, match="endlessly far"):
        lm.design(paper(tx__spacing=lam(spacing), design__split=split, rx__elements=2 * sum(split)))


@pytest.mark.parametrize("spacing", PRINTED_TABLE)
def test_the_fast_search_matches_or_beats_each_printed_design_1(spacing):
    outer_and_inner = lam(*PRINTED_TABLE[spacing][0])
    plan = paper(tx__spacing=lam(spacing), design__method="subarrays-search")
    printed = plan.with_values(
        {"design": {"search": "grid", "search_from": outer_and_inner, "search_to": outer_and_inner}}
    )
    assert solved(plan).effective_rank >= solved(printed).effective_rank


@pytest.mark.parametrize(("spacing", "rank"), [(0.5, 15.2), (0.75, 15.99)])
def test_planar_subarrays(spacing, rank):
    result = solved(
        planes(design__method="subarrays", design__subarrays=[4, 4], rx__elements=[8, 8], tx__spacing=lam(spacing))
    )
    assert result.effective_rank >= rank
    assert [block.counts for block in result.layout.rx.subarrays] == [(2, 2)] * 16
    assert_limits_kept(result.plan, result.layout.rx)


@pytest.mark.parametrize("values", [{"rx__elements": 47}, {"link__azimuth": "20 deg"}, {"rx__rotation": "25 deg"}])
def test_numerical_subarrays_beat_the_paraxial_design(values):
    plan = paper(tx__spacing=lam(1), **values)
    assert solved(plan).effective_rank > max(
        15.9, solved(plan.with_values({"design.method": "paraxial"})).effective_rank
    )


def test_spare_antennas_go_outermost():
    assert [block.count for block in lm.design(paper(rx__elements=50)).rx.subarrays] == [13, 12, 12, 13]
