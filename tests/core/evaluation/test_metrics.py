import numpy as np
import pytest
from hypothesis import given

from losmimo_core.evaluation import metrics
from tests.helpers import C, link, solved
from tests.support.plans import seeds


@given(seeds)
def test_water_filling_beats_any_other_split_of_the_power(seed):
    random = np.random.default_rng(seed)
    gains = np.sort(10 ** random.uniform(-3, 2, 6))[::-1]
    assert metrics.water_filling(gains).sum() == pytest.approx(1)
    assert (
        metrics.capacity(gains) >= np.log2(1 + random.dirichlet(np.full(6, 0.5), 200) * gains).sum(axis=1).max() - 1e-12
    )


@pytest.mark.parametrize(
    ("metres", "expected"), [(10, 156.456516), (50, 65.834065), (100, 50.470198), (200, 40.592371), (500, 33.047509)]
)
def test_capacity_matches_bjornson_and_demirs_figure_4_30(metres, expected):
    lines = {"tx__elements": 100, "rx__elements": 100, "tx__spacing": "0.01 m", "rx__spacing": "0.01 m"}
    result = solved(link(link__frequency=f"{C / 0.01} Hz", link__distance=f"{metres} m", **lines))
    assert result.capacity_bps_hz == pytest.approx(expected, rel=4e-4)
