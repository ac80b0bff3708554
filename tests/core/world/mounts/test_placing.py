import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs.search.problem import Problem
from losmimo_core.world.layout import free_array
from losmimo_core.world.mounts.placing import legalise
from tests.helpers import assert_limits_kept, paper, planes


def test_antennas_that_cannot_fit_are_told_how_much_room_they_need(short_searches):
    plan = paper(design__method="auto", rx__max_size=["1 m", "0 m"], rx__min_spacing="0.1 m")
    with pytest.raises(lm.NoDesignError, match=r"room was found for 11. They need 4.70\d m") as refusal:
        lm.design(plan)
    assert len(lm.design(plan.with_values(refusal.value.fix.changes)).rx) == 48


@pytest.mark.parametrize(("size", "count"), [(["0.7 m", "0 m"], 8), (["0.3 m", "0.3 m"], [4, 4])])
def test_antennas_that_only_just_fit_are_placed(size, count, short_searches):
    plan = planes(design__method="freeform", rx__elements=count, rx__max_size=size, rx__min_spacing="0.1 m")
    assert_limits_kept(plan, lm.design(plan).rx)


def test_a_crowd_of_a_thousand_antennas_is_spread_out():
    plan = paper(rx__elements=1000, rx__max_size=["20 m", "0 m"], rx__min_spacing="1 cm")
    face = legalise(Problem(plan.world).mounts["rx"], np.zeros((1000, 2)), np.empty((0, 2)))
    assert_limits_kept(plan, free_array(plan.world, "rx", face))
