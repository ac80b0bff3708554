import pytest

import losmimo_core as lm
from losmimo_core.showing.drilling.page import drill_pages
from losmimo_core.showing.drilling.template import template_ends
from tests.support.mounts import solved_ells
from tests.support.window import FIXED


def test_the_stand_off_counts_from_the_wall_behind():
    plan = lm.load_plan("hall").with_values(FIXED | {"tx.position": ["6 m", "0.23 m", "2.5 m"]})
    result = lm.evaluate(plan, lm.design(plan))
    assert drill_pages(result, "tx")[0].standoff.startswith("Stand-off: 230 mm from the wall")


def test_antennas_out_of_one_plane_have_a_column_of_stand_offs():
    result = solved_ells(rx__positions_m=[[0.0, 0.0, 0.0], [0.5, 0.0, 0.04], [0.0, 0.2, 0.01]])
    cells = [cell for row in drill_pages(result, "rx")[0].table.rows for cell in row]
    standoffs = {name: float(cells[cells.index(name) + 3]) for name in ("RX1", "RX2", "RX3")}
    ahead = 1e3 * result.layout.rx.positions @ result.layout.rx.front_axes[2]
    assert list(standoffs.values()) == pytest.approx(ahead - ahead.min(), abs=0.05)
    assert max(standoffs.values()) == 40
    assert drill_pages(result, "tx")[0].standoff == ""


def test_a_template_is_offered_only_for_an_array_that_a_few_sheets_cover():
    result = solved_ells(tx__positions_m=[[0.0, 0.0], [0.2, 0.1]], rx__positions_m=[[0.0, 0.0], [2.0, 0.5]])
    assert template_ends(result) == ["tx"]
