import pytest

import losmimo_core as lm
from losmimo_core.basics.assets import bundled
from losmimo_core.reading.floor_plan.dxf import read_drawing
from scripts.make_hall import write_hall
from tests.helpers import GENERIC_VALLEY
from tests.support.rooms import HALL


@pytest.mark.parametrize("name", lm.examples())
def test_every_example_designs_with_no_warning(cli, name, short_searches, few_placements):
    assert cli("design", name, "--json").json["warnings"] == []


def test_the_example_is_what_its_script_writes(tmp_path):
    write_hall(tmp_path / "hall.dxf")
    for ours, shipped in zip(read_drawing(tmp_path / "hall.dxf").layers, read_drawing(HALL).layers, strict=True):
        assert ours.segments == pytest.approx(shipped.segments)


def test_the_manuals_snippet_runs(capsys):
    page = bundled("docs", "wall.md").read_text("utf-8")
    exec(page.partition("```python\n")[2].partition("```")[0], {})
    assert "('WALL', [12.5, 8.5])" in capsys.readouterr().out


def test_the_pillar_matters_in_the_example(hall_example):
    blind = lm.evaluate(
        hall_example, lm.design(hall_example.with_values({"obstacle": None, "design.method": "paraxial"}))
    )
    result = lm.evaluate(hall_example, lm.design(hall_example))
    assert not result.warnings
    assert blind.effective_rank < 7.2 < 7.7 < result.effective_rank


def test_the_valley_has_an_echo_from_its_lake_and_a_rate_to_promise():
    plan = lm.load_plan("valley-hop")
    result = lm.evaluate(plan, lm.design(plan))
    reflection = lm.profile(plan, result.layout).reflection
    assert (reflection.level, reflection.is_hidden) == (pytest.approx(520, abs=0.1), False)
    assert result.modes.promised and result.warnings == ()


def test_the_layout_that_an_example_holds_is_used():
    assert all(lm.design(lm.load_plan(name)).was_saved for name in ("valley-hop", "warehouse"))


@pytest.mark.slow
def test_the_search_plainly_beats_the_even_grid_in_the_warehouse():
    plan = lm.load_plan("warehouse").with_values({"result": None})
    zone = lm.evaluate(plan, lm.design(plan)).zone
    assert zone.capacity_bps_hz > 1.1 * zone.even_grid_capacity_bps_hz


def test_a_default_aim_leaves_the_released_fingerprint_alone():
    assert lm.load_plan(GENERIC_VALLEY).fingerprint() == "907fd4b134e5921c518fe416"
