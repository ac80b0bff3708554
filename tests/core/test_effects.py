"""Each effect against a value worked out here, on links where a plausible slip would change it."""

import cmath
import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.gradients import MovingChannel
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.availability.rain import rain_paths
from losmimo_core.world.surfaces.materials import Material
from tests.helpers import WAVELENGTH, C, codes, link, paper, solved

CONCRETE = 5.24 - 17.98j * 0.0462 * 28**0.7822 / 28


def relative_channel(plan):
    """Return H over the free-space wave of the first pair."""
    layout = lm.design(plan)
    length = np.linalg.norm(layout.rx.positions[0] - layout.tx.positions[0])
    wave = plan.wavelength / (4 * np.pi * length) * np.exp(-2j * np.pi * length / plan.wavelength)
    return lm.channel_matrix(plan, layout) / wave


def fresnel(sine, in_plane):
    z = cmath.sqrt(CONCRETE - (1 - sine**2)) / (CONCRETE if in_plane else 1)
    return (sine - z) / (sine + z)


def echo(direct, length):
    return direct / length * cmath.exp(-2j * math.pi * (length - direct) / WAVELENGTH)


def test_the_vertical_port_comes_first():
    rain = relative_channel(link(link__distance="1 km", radio__polarisation="dual", environment__rain_rate="25 mm/h"))
    assert -20 * np.log10(np.abs(rain.diagonal())) == approx([3.8911, 4.6236], abs=1e-3)
    floor = {"tx__height": "2 m", "environment__ground": "concrete"}
    bounced = relative_channel(link(link__distance="10 m", radio__polarisation="dual", **floor))
    length = math.hypot(10, 4)
    expected = [1 + fresnel(4 / length, in_plane) * echo(10, length) for in_plane in (True, False)]
    np.testing.assert_allclose(bounced, np.diag(expected), atol=1e-8)


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_echo_leaves_and_arrives_towards_the_floor(end):
    # Tipped 20° down, the antenna sees the echo nearer to its boresight than the direct ray.
    tilt = {f"{end}__tilt": "20 deg" if end == "tx" else "-20 deg", f"{end}__pattern": "cos"}
    plan = link(link__distance="10 m", tx__height="2 m", environment__ground="concrete", **tilt)
    length, down = math.hypot(10, 4), math.atan2(4, 10)
    tipped = math.radians(20)
    expected = math.cos(tipped) + math.cos(down - tipped) * fresnel(4 / length, True) * echo(10, length)
    assert relative_channel(plan)[0, 0] == approx(expected, abs=1e-8)


def test_each_path_is_absorbed_over_its_own_length():
    wall = {"environment__right_wall": "40 m", "environment__rain_rate": "25 mm/h"}
    length, per_metre = math.hypot(100, 80), 3.8911e-3
    direct, bounced = (10 ** (-per_metre * metres / 20) for metres in (100, length))
    expected = direct + bounced * fresnel(80 / length, False) * echo(100, length)
    assert relative_channel(link(**wall))[0, 0] == approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("values", "length", "sine", "in_plane"),
    [
        ({"environment__far_wall": "1.5 m"}, 13, 1, False),
        ({"environment__back_wall": "0.5 m"}, 11, 1, False),
        ({"environment__left_wall": "3 m"}, math.hypot(10, 6), 6 / math.hypot(10, 6), False),
        ({"environment__ceiling": "3 m", "tx__height": "2 m"}, math.hypot(10, 2), 2 / math.hypot(10, 2), True),
    ],
)
def test_each_surface_stands_where_the_plan_says(values, length, sine, in_plane):
    expected = 1 + fresnel(sine, in_plane) * echo(10, length)
    assert relative_channel(link(link__distance="10 m", **values))[0, 0] == approx(expected, abs=1e-8)


def test_the_left_wall_is_towards_minus_x():
    plan = link(link__distance="10 m", link__azimuth="30 deg", environment__left_wall="3 m")
    length = math.hypot(11, 10 * math.cos(math.radians(30)))
    assert relative_channel(plan)[0, 0] == approx(1 + fresnel(11 / length, False) * echo(10, length), abs=1e-8)


@pytest.mark.parametrize(("revision", "loss"), [(17, 8.03089), (19, 10.4671)])
def test_only_revision_17_caps_the_rain_path_of_a_short_link(revision, loss):
    setting = link(link__frequency="80 GHz", link__distance="200 m").world.setting
    assert rain_paths(setting, 42, revision)[0].loss_db(0.01) == approx(loss, rel=1e-4)


def test_a_stated_rain_rate_falls_on_the_whole_path():
    assert solved(lm.load_plan("microwave-hop", {"environment.rain_rate": "25 mm/h"})).rain_loss_db == approx(
        19.43, abs=0.01
    )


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


@pytest.mark.parametrize("polarisation", ["vertical", "horizontal"])
def test_facing_arrays_lose_nothing_off_boresight(polarisation):
    values = {"link__distance": "1 m", "link__azimuth": "40 deg", "link__elevation": "35 deg"}
    plan = link(**values, radio__polarisation="dual")
    port = int(polarisation == "horizontal")
    assert relative_channel(plan)[:, port] == approx(np.eye(2)[port], abs=1e-9)


def test_materials_have_their_own_rows_above_100_ghz():
    assert [Material("plywood").permittivity(ghz * 1e9).real for ghz in (28, 140)] == approx([2.71, 1.94])
    assert "outside_model_range" not in codes(
        solved(link(link__frequency="140 GHz", environment__left_wall="1 m", environment__wall_material="plywood"))
    )


def test_a_slab_reflects_from_both_faces():
    glass = Material("glass").permittivity(6e9)
    half_wave = C / 6e9 / math.sqrt(glass.real) / 2
    thick, none, most, deep = (
        abs(Material("glass", thickness).reflection(np.array(1.0), 6e9, False))
        for thickness in (None, half_wave, half_wave / 2, 5.0)
    )
    assert none < 0.1 * thick  # the two echoes would cancel, but for the loss inside
    assert most == approx((glass.real - 1) / (glass.real + 1), rel=0.03)  # a quarter-wave transformer
    assert deep == approx(thick, rel=1e-3)
    thin = link(link__distance="10 m", environment__far_wall="1 m", environment__wall_thickness="0.1 mm")
    assert abs(relative_channel(thin)[0, 0] - 1) < 0.12 < abs(fresnel(1, False) * echo(10, 12))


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


@pytest.mark.parametrize(
    "values",
    [
        {"tx__spacing": "0.2 m", "rx__spacing": "0.2 m"},
        {"tx__max_size": "0.6 m", "rx__max_size": "0.6 m"},
        {
            "tx__spacing": "0.2 m",
            "design__method": "uniform-search",
            "design__search": "grid",
            "design__search_to": "0.2 m",
        },
    ],
)
def test_low_rank_is_warned_of_and_its_fix_helps(values):
    plan = link(tx__elements=4, rx__elements=4, **values)
    (advice,) = [advice for advice in solved(plan).warnings if advice.code == "low-rank"]
    assert solved(plan.with_values(advice.fix.changes)).effective_rank > 3.9


def test_an_array_that_stands_off_its_centre_is_warned_of():
    plan = link(link__distance="10 m", link__elevation="60 deg", rx__positions_m=[[0, -1.0]], rx__elements=None)
    result = solved(plan)
    assert result.mean_distance_m == approx(math.hypot(5, 10 * math.sin(math.pi / 3) - 1))
    assert "off-centre" in codes(result)
    assert "off-centre" not in codes(solved(plan.with_values({"rx.positions_m": [[0, -0.2]]})))


def test_judging_a_layout_never_asks_the_formula_for_a_design():
    assert lm.evaluate(paper(link__frequency="27 GHz", tx__spacing="5.353 mm"), lm.design(paper())).effective_rank > 15
