import numpy as np
import pytest

from losmimo_core.designs.search.shade import LitRank
from tests.helpers import link
from tests.support.rooms import BOX, result_of


def test_a_search_places_the_antennas_around_a_rack_and_not_in_its_shadow():
    rack = {"obstacle": [{"centre": "2; 9.6; 2 m", "size": "1.5; 0.4; 4 m"}]}
    result = result_of(BOX | rack | {"rx.spacing": None, "rx.max_size": "3.8 x 0 m", "design.method": "freeform"})
    assert result.effective_rank > 3.5 and result.blockage_loss_db < 1


def test_rank_is_marked_down_only_in_the_shade_and_its_slopes_are_true():
    merit, snrs = LitRank(link().world, enough=100.0), np.array([9.0, 4.0, 3.0])
    assert merit.guide(np.full(3, 40.0)) == pytest.approx(3) and merit.guide(np.full(3, 0.004)) < 0.1
    differences = (merit.guide(snrs + 1e-6 * np.eye(3)) - merit.guide(snrs - 1e-6 * np.eye(3))) / 2e-6
    assert merit.slopes(snrs) == pytest.approx(differences, rel=1e-5)
