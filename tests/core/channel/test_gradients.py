import numpy as np
import pytest
from pytest import approx

from losmimo_core import design, make_plan
from losmimo_core.channel.gradients import MovingChannel
from losmimo_core.channel.propagation import propagation_of
from tests.helpers import link
from tests.support.rooms import BOX, PILLAR


def test_gradients_hold_with_every_effect_of_a_hop():
    ends = {f"{end}__{key}": value for end in ("tx", "rx") for key, value in (("pattern", "dish"), ("gain", "39 dBi"))}
    air = {"environment__ground": "sea-water", "environment__gas": True, "radio__polarisation": "dual"}
    plan = link(link__frequency="7.5 GHz", link__distance="30 km", tx__height="70 m", **ends, **air)
    propagation, random = propagation_of(plan.world), np.random.default_rng(1)
    tx, rx = (plan.centre(end) + 10 * random.normal(size=(2, 3)) * (1, 0, 1) for end in ("tx", "rx"))
    weights = random.normal(size=(4, 4)) + 1j * random.normal(size=(4, 4))
    by_tx, _ = MovingChannel(propagation, tx, rx).gradients(weights)
    step = np.array([[0, 0, 1e-2], [0, 0, 0]])
    ahead, back = (2 * (weights * propagation.matrix(tx + sign * step, rx)).real.sum() for sign in (1, -1))
    assert by_tx[0, 2] == approx((ahead - back) / 2e-2, rel=1e-3)


def test_the_gradient_follows_shadows_and_echoes():
    plan = make_plan(BOX | PILLAR | {"room.material": "concrete", "room.floor_material": "concrete"})
    layout, propagation, rng = design(plan), propagation_of(plan.world), np.random.default_rng(0)
    tx, rx, weights = layout.tx.positions, layout.rx.positions, rng.normal(size=(4, 4)) + 0j
    by_rx = MovingChannel(propagation, tx, rx).gradients(weights)[1]
    step = 1e-7 * rng.normal(size=rx.shape)
    change = (weights * (propagation.matrix(tx, rx + step) - propagation.matrix(tx, rx - step))).sum().real
    assert (by_rx * step).sum() == pytest.approx(change, rel=1e-4)
