import math

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs.closed_form.paraxial import link_factors
from losmimo_core.designs.closed_form.tiling import tile_line
from losmimo_core.studies.paper import PRINTED_TABLE, least_workable_spacing, paper_figures
from tests.helpers import WAVELENGTH, assert_limits_kept, codes, lam, link, paper, plain_rank, planes, solved

TURNED = {
    "link__distance": "25600 lambda",
    "tx__spacing": "80 lambda",
    "link__azimuth": "35 deg",
    "link__elevation": "25 deg",
    "rx__rotation": "-20 deg",
    "rx__tilt": "30 deg",
}


def test_all_twelve_cells_of_the_papers_table():
    rows = paper_figures(["table_2"])["table_2"].rows
    printed = [
        *((63.00, 20.50), (56.00, 24.50), (58.46, 24.48), (10.67, 10.67)),
        *((6.55, 5.70), (6.30, 5.85), (6.30, 5.87), (5.33, 5.33)),
        *((2.80, 2.70), (2.75, 2.75), (2.77, 2.72), (2.67, 2.67)),
    ]
    np.testing.assert_allclose([row[2:4] for row in rows], printed, atol=0.01)
    assert [tuple(row[4:6]) for row in rows] == printed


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


def test_the_tiling_matches_the_papers_closed_forms():
    assert tile_line([24], 0.8, 1, 256)[0].centre == pytest.approx(256 / math.sqrt(3.2**2 - 1))
    outer, inner = 14, 10
    eta = (2 * inner - outer + math.sqrt(9 * outer**2 + 16 * outer * inner + 16 * inner**2)) / 96
    assert tile_line([outer, inner], 0.5, 1, 256)[0].centre == pytest.approx(256 * math.tan(math.asin(eta)))
    assert [tile.spacing for tile in tile_line([12, 12], 200, 1, 256)] == pytest.approx([256 / 48 / 200] * 2, rel=1e-4)


def test_other_figures_of_the_papers_link():
    result = solved(paper())
    assert result.effective_rank_amplitude == pytest.approx(15.8508, abs=1e-4)
    assert (result.worst_orthogonality_db, result.capacity_bps_hz) == pytest.approx((-8.85, 114.3), abs=0.05)
    ranks = [solved(paper(design__method="paraxial", tx__spacing=lam(step))).effective_rank for step in (0.5, 1)]
    assert ranks == pytest.approx([12.1895, 14.9603], abs=1e-4)
    assert not result.warnings


@pytest.mark.parametrize(("spacing", "split"), [(0.5, [10, 14]), (0.4, [12, 12]), (0.5, [9, 12])])
def test_subarrays_with_no_root_are_refused(spacing, split):
    with pytest.raises(lm.NoDesignError, match="endlessly far"):
        lm.design(paper(tx__spacing=lam(spacing), design__split=split, rx__elements=2 * sum(split)))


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


def test_the_skewed_lattice():
    plan = planes(**TURNED)
    np.testing.assert_allclose(
        link_factors(plan.world), [[0.81775465, -0.09913345], [-0.24678858, 0.52636237]], atol=1e-8
    )
    assert solved(plan).effective_rank == pytest.approx(15.2930, abs=1e-4)
    assert solved(plan.with_values({"design.method": "skewed"})).effective_rank == pytest.approx(15.9903, abs=1e-4)
    assert (
        solved(
            plan.with_values({"design.method": "skewed", "tx.spacing": None, "rx.spacing": "80 lambda"})
        ).effective_rank
        > 15.98
    )


def test_independent_subarrays_each_carry_all_streams():
    layout = lm.design(
        paper(design__method="independent-subarrays", tx__spacing=lam(20), link__distance="25600 lambda")
    )
    ranks = [plain_rank(layout.tx.positions, layout.rx.positions[layout.rx.groups == group]) for group in (1, 2, 3)]
    assert min(ranks) > 15.98


@pytest.mark.parametrize("spacing", PRINTED_TABLE)
def test_the_fast_search_matches_or_beats_each_printed_design_1(spacing):
    outer_and_inner = lam(*PRINTED_TABLE[spacing][0])
    plan = paper(tx__spacing=lam(spacing), design__method="subarrays-search")
    printed = plan.with_values(
        {"design": {"search": "grid", "search_from": outer_and_inner, "search_to": outer_and_inner}}
    )
    assert solved(plan).effective_rank >= solved(printed).effective_rank


def test_the_uniform_search_finds_the_best_spacing():
    assert solved(paper(design__method="uniform-search")).effective_rank == pytest.approx(15.43, abs=0.01)
    high = planes(design__method="uniform-search", link__elevation="60 deg", rx__max_size=lam(128, 384))
    assert solved(high).effective_rank >= 9.95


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


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"design__split": [12, 10]}, "44 antennas, but rx has 48"),
        ({"design__subarrays": 3}, "even number"),
        ({"rx__spacing": "1 m"}, "nothing to design"),
        ({"design__method": "fixed"}, "Give rx.spacing"),
        ({"design__method": "subarrays-search", "design__search": "grid", "design__search_step": "1 um"}, "limit of"),
    ],
)
def test_methods_refuse_plans_that_they_cannot_take(values, words):
    with pytest.raises(lm.InputError, match=words):
        lm.design(paper(**values))


@pytest.mark.parametrize(
    ("plan", "code"),
    [
        (paper(design__method="paraxial"), "paraxial_invalid"),
        (paper(rx__elements=24), "too_few_antennas"),
        (planes(rx__elements=[8, 2]), "too_few_antennas"),
        (planes(**TURNED), "no_rectangular_grid"),
        (paper(design__subarrays=2), "antennas_coincide"),
        (paper(rx__min_spacing="50 mm"), "antennas_too_close"),
        (paper(rx__max_size=["10 m", "0 m"]), "exceeds_mounting_area"),
        (paper(rx__keep_out="1 m; 0 m; 2 m; 0 m"), "in_keep_out"),
        (planes(tx__height="0.3 m"), "behind_surface"),
        (lm.load_plan("microwave-hop", {"tx.height": "8 m", "rx.height": "9 m"}), "obstructed"),
        (planes(tx__pattern="cos", tx__rotation="180 deg"), "faces_away"),
    ],
)
def test_each_warning_comes_with_a_fix_that_works(plan, code, short_searches):
    advice = next(advice for advice in solved(plan).warnings if advice.code == code)
    assert code not in codes(solved(plan.with_values(advice.fix.changes)))


def test_the_minimum_antenna_count():
    assert "at least 26 (28 for equal" in solved(paper(rx__elements=24)).warnings[0].message
    assert "too_few_antennas" not in codes(solved(paper(rx__elements=26)))
    least = least_workable_spacing(16)
    warned = [
        "too_few_antennas" in codes(solved(paper(rx__elements=16, tx__spacing=lam(least * f)))) for f in (0.99, 1.01)
    ]
    assert warned == [True, False]


def test_the_papers_curves_show_what_its_text_says(short_searches):
    figures = paper_figures(["rank_vs_antennas", "rank_vs_elevation_formula", "rank_vs_spacing_m48"])
    chart = figures["rank_vs_antennas"]
    assert chart.marks[0][0] == pytest.approx(25.5, abs=0.15)
    design_3, design_4 = (series.y[series.x >= 28] for series in chart.series[2:])
    assert (design_3 > design_4 + 1.5).all()
    assert all(series.y[0] > series.y[-1] for series in figures["rank_vs_elevation_formula"].series)
    assert all(series.y[-1] > 15.85 for series in figures["rank_vs_spacing_m48"].series)
