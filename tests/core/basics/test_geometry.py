import numpy as np
import pytest

import losmimo_core as lm
from tests.helpers import link


def test_elevation_counts_from_the_horizontal_and_azimuth_towards_x():
    assert lm.design(link(link__elevation="30 deg")).rx.positions[0, 2] == pytest.approx(50)
    assert lm.design(link(link__azimuth="90 deg")).rx.positions[0] == pytest.approx([100, 0, 0], abs=1e-9)


def test_arrays_turned_to_the_far_end_are_square_to_the_link():
    plan = link(link__azimuth="35 deg", link__elevation="25 deg", tx__face_far_end=True, rx__face_far_end=True)
    layout = lm.design(plan)
    np.testing.assert_allclose([layout.tx.front_axes[2], -layout.rx.front_axes[2]], [plan.direction] * 2, atol=1e-12)
