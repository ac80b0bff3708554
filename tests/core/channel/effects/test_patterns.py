import math

import numpy as np
import pytest
from pytest import approx

from tests.helpers import link
from tests.support.plans import echo, fresnel, relative_channel


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_echo_leaves_and_arrives_towards_the_floor(end):
    # Tipped 20° down, the antenna sees the echo nearer to its boresight than the direct ray.
    tilt = {f"{end}__tilt": "20 deg" if end == "tx" else "-20 deg", f"{end}__pattern": "cos"}
    plan = link(link__distance="10 m", tx__height="2 m", environment__ground="concrete", **tilt)
    length, down = math.hypot(10, 4), math.atan2(4, 10)
    tipped = math.radians(20)
    expected = math.cos(tipped) + math.cos(down - tipped) * fresnel(4 / length, True) * echo(10, length)
    assert relative_channel(plan)[0, 0] == approx(expected, abs=1e-8)


@pytest.mark.parametrize("polarisation", ["vertical", "horizontal"])
def test_facing_arrays_lose_nothing_off_boresight(polarisation):
    values = {"link__distance": "1 m", "link__azimuth": "40 deg", "link__elevation": "35 deg"}
    plan = link(**values, radio__polarisation="dual")
    port = int(polarisation == "horizontal")
    assert relative_channel(plan)[:, port] == approx(np.eye(2)[port], abs=1e-9)
