import math
from pathlib import Path

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

import losmimo_core as lm
from losmimo_core.showing.hop import path_document
from losmimo_core.world.map_frame import geoid_height
from tests.helpers import keys, link, solved
from tests.support.hops import PLACES, dishes, hop, over_profile, over_tile, write_tile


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
