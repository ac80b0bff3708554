import numpy as np
from pytest import approx

from losmimo_core.evaluation.ensemble.height_table import HeightTable
from losmimo_core.evaluation.ensemble.ranges import Ranges
from tests.helpers import over_water


def test_the_table_agrees_with_the_whole_model():
    world = over_water(site__k_range=None, radio__polarisation="dual").world
    random = np.random.default_rng(0)
    tx, rx = (world.centre(end) + random.uniform(-25, 25, (20, 2, 1)) * (0, 0, 1) for end in ("tx", "rx"))
    tabulated = HeightTable(world, {"tx": (-25, 25), "rx": (-25, 25)}, lambda: None).snrs(tx, rx)[0, :, 0]
    exact = Ranges(world).snrs(tx, rx, np.zeros((1, 0)))[0]
    assert np.sqrt(tabulated / 1000) == approx(np.sqrt(exact / 1000), abs=0.05)
