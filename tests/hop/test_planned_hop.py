"""A hop from its plan: the ground, the heights, the echo on the sphere, and the modes."""

import math
from pathlib import Path

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

import losmimo_core as lm
from losmimo_core.showing.hop import path_document
from losmimo_core.showing.summary import result_document
from losmimo_core.world.geoid import geoid_height
from tests.helpers import codes, keys, link, solved

PLACES = keys(
    site__tx_latitude="48.1 N", site__tx_longitude="11.2 E", site__rx_latitude="48.2 N", site__rx_longitude="11.3 E"
)


def hop(km=30, heights=(80, 60), ghz=7.5, **values):
    ends = {"tx__height": f"{heights[0]} m", "rx__height": f"{heights[1]} m"}
    return link(**{"link__frequency": f"{ghz} GHz", "link__distance": km and f"{km} km", **ends} | values)


def dishes(spacing, elements=(1, 2), **values):
    ends = {f"{end}__{key}": value for end in ("tx", "rx") for key, value in values.items()}
    return (
        ends
        | {f"{end}__spacing": f"{spacing} m" for end in ("tx", "rx")}
        | {f"{end}__elements": list(elements) for end in ("tx", "rx")}
    )


def over_profile(km, ground, heights, ghz, cover=None, **values):
    rows = [f"{x},{g},{c}" for x, g, c in zip(km, ground, cover or [0] * len(km), strict=True)]
    Path("path.csv").write_text("\n".join(["distance_km,height_m,cover_m", *rows]))
    return hop(None, heights, ghz, site__profile="path.csv", **values)


def write_tile(level=500, ridge=0):
    """The tile from 48° N, 11° E: level, with a ridge along 48.15° N."""
    heights = np.full((1201, 1201), level, ">i2")
    heights[1018:1023] += ridge
    heights.tofile("N48E011.hgt")


def over_tile(**values):
    return lm.make_plan(
        keys(link__frequency="11 GHz", site__terrain="N48E011.hgt", tx__height="30 m", rx__height="40 m")
        | keys(tx__elements=[1, 2], rx__elements=[1, 2])
        | PLACES
        | keys(**values)
    )


@pytest.mark.parametrize(
    ("k", "clearance", "radii", "loss"), [("4/3", 8.02409, 0.682153, 0), (0.5, -6.10242, -0.518785, 21.1724)]
)
def test_a_profile_gives_the_distance_the_clearance_and_the_loss(k, clearance, radii, loss):
    ground = [120, 105, 98, 118, 131, 112, 90, 96, 110]
    plan = over_profile(range(0, 25, 3), ground, (30, 35), 13, site__k_factor=k, radio__polarisation="horizontal")
    result = solved(plan)
    found = path_document(result.path)
    assert (found["length_m"], found["clearance_at_m"], found["rx"]["ground_m"]) == (24e3, 12e3, 110)
    assert [found["clearance_m"], found["clearance_f1"], found["diffraction_loss_db"]] == approx(
        [clearance, radii, loss], abs=1e-3
    )
    assert result.reference_snr_db == approx(20 - loss, abs=1e-3)
    assert "obstructed" in codes(result)


def test_the_fix_for_an_obstruction_clears_it_and_no_more():
    plan = hop(20, (20, 20), 11, cover=[{"name": "Oaks", "start": "9 km", "stop": "9.1 km", "height": "25 m"}])
    (advice,) = solved(plan).warnings
    assert "“Oaks” at 9" in advice.message
    assert -0.51 < solved(plan.with_values(advice.fix.changes)).path.rules.shortfall <= 0


def test_the_stated_diffraction_is_the_lowest_pairs_and_it_costs_rank():
    clear, cut = (solved(hop(30, heights, **dishes(10))) for heights in ((80, 80), (15, 15)))
    single = solved(hop(30, (10, 10)))
    assert cut.path.diffraction_loss_db == approx(single.path.diffraction_loss_db) != approx(0, abs=5)
    assert 1 < cut.effective_rank < clear.effective_rank - 0.05


def test_at_40_km_with_equal_heights_both_dishes_point_down():
    found = path_document(solved(hop(40, (50, 50))).path)
    assert [found[end]["elevation_deg"] for end in ("tx", "rx")] == approx([-0.134898] * 2, abs=1e-5)


@pytest.mark.parametrize(
    ("elements", "k", "singular_values"),
    [
        ((1, 2), "4/3", [2.0494, 1.3407]),
        ((1, 2), 1, [2.5284, 0.5684]),
        ((1, 2), 10, [2.277, 0.2742]),
        ((2, 1), "2/3", [0.7548, 0.7548]),
    ],
)
def test_the_echo_of_a_round_mirror(elements, k, singular_values):
    values = dishes(24.4864, elements) | {"radio__polarisation": "horizontal"}
    plan = hop(site__k_factor=k, environment__ground="metal", **values)
    channel = lm.channel_matrix(plan, lm.design(plan)) * 4 * np.pi * 30e3 / plan.wavelength
    assert np.linalg.svd(channel, compute_uv=False) == approx(singular_values, abs=0.003)


@pytest.mark.parametrize(("k", "singular_values"), [("4/3", [2.0092, 0.2022]), (10, [2.4285, 0.6928])])
def test_the_echo_of_a_rough_sea_between_dishes(k, singular_values, monkeypatch):
    monkeypatch.setattr("losmimo_core.world.hop.water.water_permittivity", lambda *_: 65 - 35j)
    # These values aim each dish along every pair's own ray. A real one has one aim, at the far centre.
    values = dishes(15, pattern="dish", gain="39 dBi")
    plan = hop(site__k_factor=k, environment__ground="sea-water", environment__roughness="0.3 m", **values)
    channel = lm.channel_matrix(plan, lm.design(plan)) * 4 * np.pi * 30e3 / plan.wavelength
    assert np.linalg.svd(channel, compute_uv=False) == approx(singular_values, abs=0.004)


def test_the_microwave_example_over_reflecting_ground_loses_its_second_stream():
    layout = lm.design(lm.load_plan("microwave-hop"))
    plan = lm.load_plan("microwave-hop", {"environment.ground": "medium-dry-ground"})
    assert lm.evaluate(plan, layout).effective_rank < 1.9


def test_a_ridge_that_hides_the_water_takes_the_echo_away():
    km = np.arange(0, 30.1, 0.25)
    ridge = np.where(km == 5, 62, 0)
    open_water, shielded = (
        solved(over_profile(km, ground, (80, 60), 7.5, environment__ground="sea-water")) for ground in (0 * km, ridge)
    )
    assert abs(open_water.received_power_db) > 0.5
    assert shielded.received_power_db == approx(0, abs=1e-9)


def test_terrain_sets_the_altitudes_and_the_bearings():
    write_tile()
    plan = over_tile()
    found, line = path_document(solved(plan).path), Geodesic.WGS84.Inverse(48.1, 11.2, 48.2, 11.3)
    assert plan.site.tx_altitude == approx(530 + geoid_height(48.1, 11.2))
    assert [found["length_m"], found["tx"]["bearing_deg"], found["rx"]["bearing_deg"]] == approx(
        [line["s12"], line["azi1"], line["azi2"] + 180], abs=1e-3
    )


def test_one_place_and_a_bearing_find_the_same_ridge():
    write_tile(ridge=60)
    both = solved(over_tile())
    far = {"site__rx_latitude": None, "site__rx_longitude": None, "link__distance": f"{both.layout.distance} m"}
    one = solved(over_tile(**far, site__bearing=f"{both.path.hop.tx.bearing} rad"))
    assert one.path.clearance == approx(both.path.clearance, abs=0.05)
    assert both.path.clearance < -25


def test_a_plan_whose_terrain_has_moved_opens_with_its_layout_and_says_so():
    write_tile()
    plan = over_tile()
    layout = lm.design(plan)
    lm.save_plan(plan, "hop.toml", layout)
    Path("N48E011.hgt").unlink()
    result = solved(lm.load_plan("hop.toml"))
    np.testing.assert_allclose(result.layout.rx.positions, layout.rx.positions, atol=1e-9)
    assert "N48E011.hgt" in result.warnings[0].message
    assert result.path is None
    with pytest.raises(lm.InputError, match=r"site\.terrain.*N48E011"):
        lm.design(lm.load_plan("hop.toml", {"link.frequency": "13 GHz"}))


def test_a_plan_whose_profile_has_moved_keeps_its_length():
    plan = over_profile([0, 5, 12], [100, 80, 140], (30, 30), 11, **dishes(5))
    lm.save_plan(plan, "hop.toml", lm.design(plan))
    Path("path.csv").unlink()
    assert lm.design(lm.load_plan("hop.toml")).rx.centre == approx(plan.centre("rx"))


def test_a_void_on_the_path_is_named_and_never_taken_for_the_sea():
    write_tile(level=0, ridge=-32768)
    with pytest.raises(lm.InputError, match="void"):
        lm.design(over_tile())


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_with_one_place_the_far_end_stands_on_its_mast(end):
    place = {f"site__{end}_latitude": "48.1", f"site__{end}_longitude": "11.2", f"site__{end}_altitude": "640 m"}
    plan = hop(40, (35, 45), site__bearing="70 deg", link__azimuth="25 deg", **place)
    places = plan.map_frame.geodetic(np.array([plan.centre("tx"), plan.centre("rx")]))
    tx, rx = (altitude - geoid_height(math.degrees(lat), math.degrees(lon)) for lat, lon, altitude in places)
    assert rx - tx == approx(10, abs=1e-6)
    assert places[int(end == "rx")] == approx([math.radians(48.1), math.radians(11.2), 640], abs=1e-8)
    assert math.degrees(plan.world.hop.tx.bearing) == approx(95, abs=1e-3)


def test_a_lost_minus_is_refused_and_a_hop_just_past_the_horizon_is_warned_of():
    def between(longitude, altitude):
        places = {"site__tx_latitude": "39.7", "site__rx_latitude": "39.8", "site__tx_longitude": "-105"}
        altitudes = {"site__tx_altitude": altitude, "site__rx_altitude": altitude}
        return link(link__distance=None, site__rx_longitude=longitude, **places, **altitudes)

    with pytest.raises(lm.InputError, match=r"no line of sight.*longitude's sign"):
        between("104.9", "1650 m")
    assert "obstructed" in codes(solved(between("-104.3", "15 m")))
    assert not codes(solved(between("-104.3", "1650 m")))


def test_with_both_places_an_azimuth_only_turns_the_frame():
    altitudes = keys(site__tx_altitude="600 m", site__rx_altitude="620 m")
    plan = link(link__distance=None, tx__elements=2, rx__elements=2, **PLACES, **altitudes)
    turned = plan.with_values({"link.azimuth": "30 deg"})
    assert not plan.applies("link.azimuth")
    places = [each.map_frame.geodetic(lm.design(each).rx.positions) for each in (plan, turned)]
    np.testing.assert_allclose(*places, atol=1e-6, rtol=0)
    lm.save_plan(turned, "turned.toml", lm.design(turned))
    assert lm.design(lm.load_plan("turned.toml")).tx.axes == approx(turned.axes("tx"))
    # As version 1.0 saved it, with the arrays square to the frame.
    Path("turned.toml").write_text(Path("turned.toml").read_text().replace("faces_along_link = true", ""))
    assert lm.design(lm.load_plan("turned.toml")).tx.axes[0] == approx([1, 0, 0])


CLIMATE = {"environment__dn1": -350, "environment__terrain_roughness": "20 m"}
MODEM = {"radio__bandwidth": "56 MHz", "radio__modulations": "generic", "radio__snr": "45 dB"}


def test_each_mode_has_its_margin_and_its_availability():
    document = result_document(solved(hop(**dishes(24.4864), **MODEM, **CLIMATE)))
    assert document["multipath_occurrence_percent"] == approx(20.5912, rel=1e-3)
    assert document["rx"]["heights_m"] == approx([60 - 12.2432, 60 + 12.2432])
    assert document["throughput_bps"] == 24 * 56e6
    fastest, *_, slowest = document["modes"]
    # Half the power to each stream, and 3 dB from two receive antennas.
    assert (fastest["name"], fastest["fade_margin_db"]) == ("4096-QAM", approx(45 - 40.1, abs=0.01))
    assert (slowest["name"], slowest["throughput_bps"]) == ("QPSK", 4 * 56e6)
    worst_month = 20.5912 * 10 ** (-(45 - 8.8) / 10)
    assert 100 - slowest["availability_percent"] == approx((worst_month / 2.85) ** (1 / 0.87), rel=0.01)


@pytest.mark.parametrize(("revision", "loss"), [(17, 8.2452), (19, 14.1238)])
def test_a_margin_equal_to_the_rain_loss_is_there_for_the_rest_of_the_year(revision, loss):
    values = MODEM | {"radio__snr": f"{8.8 + loss} dB", "environment__rain_rate_001": "42 mm/h"}
    modes = solved(hop(60, (200, 200), 11, environment__rain_revision=revision, **values)).modes
    assert modes.modes[-1].availability_percent == approx(99.9, abs=1e-4)
    assert modes.sources == f"rain: ITU-R P.530-{revision}"


def test_the_promised_rate_is_the_fastest_that_keeps_the_availability():
    plan = hop(**dishes(24.4864), **MODEM, **CLIMATE, environment__required_availability="99.99 %")
    modes = solved(plan).modes
    row = modes.modes.index(modes.promised)
    assert modes.modes[row - 1].availability_percent < 99.99 <= modes.promised.availability_percent
    assert "unavailable" in codes(solved(plan.with_values({"radio.snr": "20 dB"})))


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"environment__dn1": -300}, "environment.terrain_roughness"),
        ({"environment__rain_revision": 18}, "environment.rain_revision"),
        ({"radio__modulations": "generic"}, "radio.bandwidth"),
        ({"radio__bandwidth": "1 MHz", "environment__required_availability": "99 %"}, "environment.rain_rate_001"),
        ({"site__terrain": "tiles"}, "site.tx_latitude"),
        ({"tx__min_height": "90 m"}, "tx.height"),
        ({"tx__pattern_file": "lost.msi"}, "tx.pattern_file"),
        ({"site__tx_latitude": "48", "site__tx_longitude": "11", "site__bearing": "1 deg"}, "site.tx_altitude"),
    ],
)
def test_what_a_hop_lacks_is_named(values, key):
    with pytest.raises(lm.InputError) as refusal:
        hop(**values)
    assert refusal.value.key == key
