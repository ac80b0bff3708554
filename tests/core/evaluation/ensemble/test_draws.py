"""A surface's error, against the same link traced again with that surface moved."""

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.ensemble.draws import Draws
from tests.helpers import both, link, over_water


def test_a_wall_out_of_place_lengthens_its_echo_as_moving_it_does():
    plan = link(**both(elements=2), link__distance="8 m", environment__left_wall="1.5 m", design__method="paraxial")
    tx, rx = (array.positions for array in lm.design(plan).arrays)
    (echo,), draws = propagation_of(plan.world).echoes(tx, rx), Draws(plan.world, (2, 2), 4, [0])
    for offset, detours in zip(draws.surface_offsets(echo.surface)[0], draws.detours(echo, after=2), strict=True):
        image = tx * (-1, 1, 1) - (2 * (1.5 + offset), 0, 0)
        assert detours == pytest.approx(np.linalg.norm(rx[:, None] - image, axis=-1) - echo.lengths, rel=0.02)


def test_each_tower_out_of_height_lengthens_the_echo_as_raising_it_does():
    world, up = over_water().world, np.array([0, 0, 1])
    tx, rx = world.tx.centre[None] - 25 * up, world.rx.centre[None] + 25 * up
    propagation, draws = propagation_of(world), Draws(world, (1, 1), 4, [0])
    (echo,) = propagation.echoes(tx, rx)
    for tx_rise, rx_rise, detour in zip(*draws.surface_offsets(echo.surface), draws.detours(echo, 2), strict=True):
        (moved,) = propagation.echoes(tx + tx_rise * up, rx + rx_rise * up)
        assert detour == pytest.approx(moved.detours - echo.detours, abs=4e-4)
