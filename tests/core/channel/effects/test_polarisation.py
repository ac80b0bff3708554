import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from tests.helpers import link, solved
from tests.support.plans import echo, fresnel, relative_channel


def test_the_vertical_port_comes_first():
    rain = relative_channel(link(link__distance="1 km", radio__polarisation="dual", environment__rain_rate="25 mm/h"))
    assert -20 * np.log10(np.abs(rain.diagonal())) == approx([3.8911, 4.6236], abs=1e-3)
    floor = {"tx__height": "2 m", "environment__ground": "concrete"}
    bounced = relative_channel(link(link__distance="10 m", radio__polarisation="dual", **floor))
    length = math.hypot(10, 4)
    expected = [1 + fresnel(4 / length, in_plane) * echo(10, length) for in_plane in (True, False)]
    np.testing.assert_allclose(bounced, np.diag(expected), atol=1e-8)


def twisted(**values):
    overhead = {"link__elevation": "90 deg", "tx__face_far_end": True, "rx__face_far_end": True}
    return link(link__distance="5 m", rx__rotation="60 deg", **overhead, **values)


def test_polarisation_turns_with_the_array():
    assert solved(twisted(tx__pattern="cos", rx__pattern="cos")).received_power_db == approx(-6.0206, abs=1e-4)
    assert solved(twisted(radio__polarisation="horizontal")).received_power_db == approx(-6.0206, abs=1e-4)
    assert solved(twisted()).received_power_db == approx(0, abs=1e-9)
    np.testing.assert_allclose(
        np.abs(relative_channel(twisted(radio__polarisation="dual"))) ** 2, [[0.25, 0.75], [0.75, 0.25]], atol=1e-9
    )


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_with_one_end_aimed_a_single_port_is_the_same_as_that_port_of_two(end):
    slant = {"link__azimuth": "50 deg", "link__elevation": "40 deg", "radio__polarisation": "vertical"}
    plan = link(**slant, **{f"{end}__aim": "far-end", f"{end}__pattern": "cos"})
    dual = plan.with_values({"radio.polarisation": "dual"})
    layout = lm.design(plan)
    assert lm.channel_matrix(plan, layout)[0, 0] == approx(lm.channel_matrix(dual, layout)[0, 0], rel=1e-9)


def test_dual_polarisation_doubles_the_streams_and_shares_the_power():
    plan = link(tx__elements=2, rx__elements=2, radio__polarisation="dual")
    ideal = solved(plan)
    assert (ideal.max_rank, ideal.effective_rank, ideal.capacity_bps_hz) == pytest.approx(
        (4, 4, 4 * math.log2(1 + 100 * 2 / 4)), rel=1e-4
    )
    leaky, single = plan.with_values({"radio.xpd": "10 dB"}), plan.with_values({"radio.polarisation": "vertical"})
    coupling = np.sqrt(np.array([[10, 1], [1, 10]]) / 11)
    np.testing.assert_allclose(
        lm.channel_matrix(leaky, ideal.layout), np.kron(lm.channel_matrix(single, ideal.layout), coupling)
    )
