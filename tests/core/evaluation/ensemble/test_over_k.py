import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.channel.gram import gains_by_port
from losmimo_core.evaluation.ensemble.case import states
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.world.hop import reflecting_surface
from tests.helpers import GENERIC_VALLEY


def _dishes(world, random, batch):
    """They are low enough for the ground to take something at a small k."""
    return [world.centre(end) + random.uniform(-29, -15, (*batch, 2, 1)) * (0, 0, 1) for end in ("tx", "rx")]


@pytest.mark.parametrize(
    ("changes", "batch"),
    [({}, ()), ({"radio.polarisation": "horizontal"}, (3,)), ({"design.band": "200 MHz"}, ())],
)
def test_many_values_of_k_at_once_give_what_each_gives_alone(changes, batch):
    world, random = lm.load_plan(GENERIC_VALLEY, changes).world, np.random.default_rng(len(batch) + len(changes))
    tx, rx = _dishes(world, random, batch)
    for state in states(world if batch else world.around(tx, rx)):
        ranges = Ranges(state)
        shares = random.random((12, ranges.axes))
        shares[:, :-1] = shares[:, :-1].round()
        shares[5, -1] = 0  # where the ground takes most
        alone = np.array([ranges.case(each).streams(tx, rx).gains for each in shares])
        assert ranges.snrs(tx, rx, shares) == pytest.approx(alone, rel=1e-6, abs=1e-9 * alone.max())


def test_terrain_that_is_left_out_hides_no_echo(monkeypatch):
    world, random = lm.load_plan(GENERIC_VALLEY).world, np.random.default_rng(0)
    hop, surface = world.hop, world.reflectors[0].surface
    middles = random.uniform(-30, 60, (60, 2, 1)) + [
        [hop.tower(end).altitudes(world.centre(end))] for end in ("tx", "rx")
    ]
    cases = [(*(middle + random.uniform(-3, 3, (2, 20))), random.uniform(0.5, 3, 20)) for middle in middles]

    def hidden():
        return np.array([reflecting_surface.echo_is_hidden(*hop.outline, surface, *case) for case in cases])

    quick = hidden()
    monkeypatch.setattr(reflecting_surface, "_lowest_ray", lambda *_: -np.inf)
    assert 0.05 < quick.mean() < 0.95
    assert np.array_equal(quick, hidden())


def test_two_ports_gains_come_in_falling_order():
    fields = np.random.default_rng(0).normal(size=(200, 3, 2, 2, 2)) @ [1, 1j]
    by_port = np.linalg.svd(np.moveaxis(fields, -1, 1), compute_uv=False) ** 2
    assert gains_by_port(fields) == pytest.approx(-np.sort(-by_port.reshape(200, 4)))
