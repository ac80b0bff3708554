import numpy as np
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from tests.helpers import keys, link, solved
from tests.support.hops import BOTH_DISHES, RADIO, dishes, hop, level_hop

SMOOTH = keys(link__frequency="7 GHz", link__distance="38.2 km", site__tx_ground="0 m", site__rx_ground="0 m")


def test_layouts_judged_together_keep_their_own_diffraction():
    plan = level_hop()
    propagation, lifts = propagation_of(plan.world), np.array([[[0, 0, -50.0]], [[0, 0, 30.0]]])
    tx, rx = plan.centre("tx") + lifts, plan.centre("rx") + lifts
    low, high = np.abs(propagation.matrix(tx, rx)).ravel()
    assert (low, high) == approx((abs(propagation.matrix(tx[0], rx[0]).item()), 1), rel=1e-6)
    assert low < 0.2


def test_the_stated_diffraction_is_the_lowest_pairs_and_it_costs_rank():
    clear, cut = (solved(hop(30, heights, **dishes(10))) for heights in ((80, 80), (15, 15)))
    single = solved(hop(30, (10, 10)))
    assert cut.path.diffraction_loss_db == approx(single.path.diffraction_loss_db) != approx(0, abs=5)
    assert 1 < cut.effective_rank < clear.effective_rank - 0.05


def stacked(tx, rx, **values):
    ends = {}
    for end, heights in (("tx", tx), ("rx", rx)):
        ends[f"{end}.height"] = f"{np.mean(heights)} m"
        ends[f"{end}.positions_m"] = [[0.0, float(height - np.mean(heights))] for height in heights]
        ends[f"{end}.elements"] = None
    return link(**SMOOTH | BOTH_DISHES | RADIO | ends | keys(**values))


def test_each_pair_has_the_loss_that_it_would_have_alone():
    plan = stacked((10, 43), (10, 34))
    result = solved(plan)
    free_space = plan.wavelength / (4 * np.pi * 38.2e3)
    losses = -20 * np.log10(np.abs(lm.channel_matrix(plan, result.layout)) / free_space)
    alone = [[lm.profile(stacked([tx], [rx])).diffraction_loss_db for tx in (10, 43)] for rx in (10, 34)]
    assert losses == approx(np.array(alone), abs=0.02)
    assert [losses.min(), losses.max()] == approx([0, 36.9], abs=0.05)
    assert result.effective_rank == approx(1.02, abs=0.006)
    levels = [dish.level_dbm for dish in lm.rigging(result).rx]
    assert levels == approx([23 + 84 - 140.99 - 36.87, 23 + 84 - 140.99], abs=0.05)


def test_unequal_losses_never_add_a_stream():
    """Dishes far too close for two streams, whose losses alone would tell them apart."""
    plan = stacked((22, 30), (20, 28), link__frequency="2 GHz", radio__tx_power="70 dBm")
    result = solved(plan)
    own = np.linalg.svd(lm.channel_matrix(plan, result.layout), compute_uv=False) ** 2
    in_free_space = lm.evaluate_positions(result.layout.tx.positions, result.layout.rx.positions, 2e9)
    assert result.effective_rank == approx(min(in_free_space.effective_rank, metrics.effective_rank(own)), abs=1e-4)
    random = np.random.default_rng(1)
    is_capped = []
    for _ in range(12):
        tx, rx = (base + np.array([0, gap]) for base, gap in random.uniform((35, 10), (70, 20), (2, 2)))
        plan = stacked(tx, rx, link__frequency="1 GHz")
        result = solved(plan)
        channel = lm.channel_matrix(plan, result.layout)
        even = np.abs(channel).max() * np.exp(1j * np.angle(channel))
        ranks = [metrics.effective_rank(np.linalg.svd(each, compute_uv=False) ** 2) for each in (channel, even)]
        assert result.effective_rank == approx(min(ranks), abs=1e-6)
        is_capped.append(ranks[1] < ranks[0] - 1e-5)
    assert any(is_capped)
