import numpy as np
import pytest

from losmimo_core.studies.paper import paper_figures
from tests.helpers import lam, paper, solved


def test_all_twelve_cells_of_the_papers_table():
    rows = paper_figures(["table_2"])["table_2"].rows
    printed = [
        *((63.00, 20.50), (56.00, 24.50), (58.46, 24.48), (10.67, 10.67)),
        *((6.55, 5.70), (6.30, 5.85), (6.30, 5.87), (5.33, 5.33)),
        *((2.80, 2.70), (2.75, 2.75), (2.77, 2.72), (2.67, 2.67)),
    ]
    np.testing.assert_allclose([row[2:4] for row in rows], printed, atol=0.01)
    assert [tuple(row[4:6]) for row in rows] == printed


def test_other_figures_of_the_papers_link():
    result = solved(paper())
    assert result.effective_rank_amplitude == pytest.approx(15.8508, abs=1e-4)
    assert (result.worst_orthogonality_db, result.capacity_bps_hz) == pytest.approx((-8.85, 114.3), abs=0.05)
    ranks = [solved(paper(design__method="paraxial", tx__spacing=lam(step))).effective_rank for step in (0.5, 1)]
    assert ranks == pytest.approx([12.1895, 14.9603], abs=1e-4)
    assert not result.warnings


def test_the_papers_curves_show_what_its_text_says(short_searches):
    figures = paper_figures(["rank_vs_antennas", "rank_vs_elevation_formula", "rank_vs_spacing_m48"])
    chart = figures["rank_vs_antennas"]
    assert chart.marks[0][0] == pytest.approx(25.5, abs=0.15)
    design_3, design_4 = (series.y[series.x >= 28] for series in chart.series[2:])
    assert (design_3 > design_4 + 1.5).all()
    assert all(series.y[0] > series.y[-1] for series in figures["rank_vs_elevation_formula"].series)
    assert all(series.y[-1] > 15.85 for series in figures["rank_vs_spacing_m48"].series)


def test_the_papers_table_says_why_the_plots_are_higher(cli):
    assert "only a local optimum" in cli("paper", "--only", "table_2").out
