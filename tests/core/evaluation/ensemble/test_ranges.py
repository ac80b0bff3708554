import math

import numpy as np
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.ensemble.ranges import Ranges
from tests.helpers import WAVELENGTH, keys, link
from tests.support.hops import level_hop
from tests.support.plans import PAIRS_AT_60_GHZ, RANGE


def test_a_range_of_distance_is_sampled_several_times_in_each_fade_of_an_echo():
    floor = {"tx__height": "2 m", "environment__ground": "metal"}
    plan = link(link__distance="40 m", design__distance_range=["5 m", "50 m"], **floor)
    fades = ((math.hypot(5, 4) - 5) - (math.hypot(50, 4) - 50)) / WAVELENGTH
    (steps,) = Ranges(plan.world).steps_needed(plan.centre("tx")[None], plan.centre("rx")[None])
    assert 15 * fades < steps < 40 * fades


def test_a_range_is_sampled_several_times_in_each_swing():
    # Two pairs swing once each time that spacing² / (λD) grows by 1.
    plan = link().with_values(PAIRS_AT_60_GHZ | RANGE | keys(tx__spacing="1.5 m", rx__spacing="1.5 m"))
    swings = 1.5**2 / plan.wavelength * (1 / 10 - 1 / 100)
    (steps,) = Ranges(plan.world).steps_needed(*(array.positions for array in lm.design(plan).arrays))
    assert 7 * swings < steps < 16 * swings


def test_the_range_of_k_runs_between_its_ends_evenly_in_the_bulge():
    ranges = Ranges(level_hop(site__k_range=[0.5, 4]).world)
    assert [ranges.case(np.array([share])).propagation.setting.k for share in (0, 0.5, 1)] == approx([0.5, 8 / 9, 4])
