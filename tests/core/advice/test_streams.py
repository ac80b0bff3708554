import math

import pytest
from pytest import approx

from tests.helpers import codes, link, solved


@pytest.mark.parametrize(
    "values",
    [
        {"tx__spacing": "0.2 m", "rx__spacing": "0.2 m"},
        {"tx__max_size": "0.6 m", "rx__max_size": "0.6 m"},
        {
            "tx__spacing": "0.2 m",
            "design__method": "uniform-search",
            "design__search": "grid",
            "design__search_to": "0.2 m",
        },
    ],
)
def test_low_rank_is_warned_of_and_its_fix_helps(values):
    plan = link(tx__elements=4, rx__elements=4, **values)
    (advice,) = [advice for advice in solved(plan).warnings if advice.code == "low-rank"]
    assert solved(plan.with_values(advice.fix.changes)).effective_rank > 3.9


def test_an_array_that_stands_off_its_centre_is_warned_of():
    plan = link(link__distance="10 m", link__elevation="60 deg", rx__positions_m=[[0, -1.0]], rx__elements=None)
    result = solved(plan)
    assert result.mean_distance_m == approx(math.hypot(5, 10 * math.sin(math.pi / 3) - 1))
    assert "off-centre" in codes(result)
    assert "off-centre" not in codes(solved(plan.with_values({"rx.positions_m": [[0, -0.2]]})))
