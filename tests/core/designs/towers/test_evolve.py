import numpy as np
import pytest

from losmimo_core.designs.towers.evolve import evolve


def test_each_run_finds_the_deepest_of_its_own_dips_even_at_a_bound():
    bottoms = np.array([[0.3, 0.8], [1.0, 0.15], [0.55, 0.0]])

    def cost(shares, runs):
        offsets = shares - bottoms[runs, None]
        return 3 + (5 * offsets**2 - np.cos(30 * offsets)).sum(axis=-1)

    assert evolve(cost, 2, 2400, 0, 3) == pytest.approx(bottoms, abs=1e-3)
