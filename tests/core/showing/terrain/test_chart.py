"""The path profile: its chart, its table and its command."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.basics.messages import render
from losmimo_core.cli.main import main
from losmimo_core.showing.feet import in_imperial
from losmimo_core.showing.terrain.chart import profile_chart
from tests.helpers import link
from tests.support.hops import dishes, hop, over_profile, over_tile, write_tile


def named(items, name):
    return next(item for item in items if item.name == name)


def test_the_ground_stands_on_the_bulge_and_the_zone_around_the_lowest_ray():
    chart = profile_chart(lm.profile(hop(30, (80, 80), 7.5, **dishes(10))))
    ground, zone = named(chart.areas, "Smooth ground"), named(chart.areas, "First Fresnel zone")
    assert ground.high.max() == approx(15 * 15 / (12.74 * 4 / 3), rel=1e-3)  # the planners' d1·d2 / (12.74 k)
    assert (zone.high - zone.low).max() / 2 == approx(17.3 * np.sqrt(15 * 15 / (7.5 * 30)), rel=2e-3)
    assert (zone.high + zone.low) / 2 == approx(75)
    rays = named(chart.series, "Rays")
    assert sorted(zip(rays.y[::3], rays.y[1::3], strict=True)) == [(75, 75), (75, 85), (85, 75), (85, 85)]
    assert [spot.label for spot in chart.spots[:2]] == ["Tx: 75.0, 85.0 m", "Rx: 75.0, 85.0 m"]


def test_the_echo_leaves_the_drawn_water_at_the_angle_at_which_it_came():
    chart = profile_chart(lm.profile(hop(environment__ground="sea-water")))
    echo, water = named(chart.series, "Echo"), named(chart.areas, "Water")
    assert echo.y[1] == approx(np.interp(echo.x[1], water.x, water.high), abs=1e-3)
    slope = np.interp(echo.x[1], water.x, np.gradient(water.high, water.x))
    falling, rising = np.diff(echo.y) / np.diff(echo.x)
    assert slope - falling == approx(rising - slope, rel=1e-3)


def test_cover_is_named_and_a_blocked_ray_says_so():
    cover = {"cover__1__name": "Silo", "cover__1__start": "15 km", "cover__1__height": "70 m"}
    spots = profile_chart(lm.profile(hop(30, (80, 80), **cover))).spots
    assert {"Silo", "Blocked by 3.24 m (-0.19 F1) at 15 km"} <= {spot.label for spot in spots}


def test_a_short_link_has_a_profile_over_smooth_ground():
    found = lm.profile(link(tx__height="2 m", rx__height="2 m"))
    assert (found.clearance_m, found.clearance_at_m) == approx((2, 50), abs=1e-3)
    assert profile_chart(found).x_label == "Distance (m)"


@pytest.mark.parametrize("dialect", ["comma", "semicolon"])
def test_the_table_reads_back_as_the_same_path(capsys, dialect):
    write_tile(ridge=35)
    plan = over_tile(cover__1__start="2 km", cover__1__stop="3 km", cover__1__height="12 m")
    lm.save_plan(plan, "plan.toml")
    assert main(["profile", "plan.toml", "-o", "path.csv", "--dialect", dialect, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    again = lm.profile(plan.with_values({"site.profile": "path.csv", "cover.1": None}))
    assert again.cover_m.max() == 12
    assert printed["diffraction_loss_db"] > 10
    for name in ("clearance_m", "clearance_at_m", "diffraction_loss_db"):
        assert getattr(again, name) == approx(printed[name], abs=0.01)


def test_what_is_missing_is_named(capsys):
    write_tile()
    lm.save_plan(over_tile(site__rx_longitude="12.1 E"), "plan.toml")
    for arguments, cause in ((["plan.toml"], "N48E012"), (["paper-ula"], "tx.height")):
        assert main(["profile", *arguments, "-o", "path.csv"]) == 2
        assert cause in capsys.readouterr().err
    assert not Path("path.csv").exists()


@pytest.mark.parametrize(("ridge", "words"), [(0, " km"), (48, "for some pairs"), (70, "it is screened")])
def test_the_echo_is_called_screened_only_if_no_pair_hears_it(ridge, words):
    km = np.arange(0, 30.1, 0.25)
    plan = over_profile(km, np.where(km == 5, ridge, 0), (80, 60), 7.5, environment__ground="sea-water", **dishes(24))
    chart = profile_chart(lm.profile(plan))
    assert chart.spots[2].label.endswith(words)
    starts = [series.y[0] for series in chart.series if series.name == "Echo"]
    assert starts == approx({0: [68], 48: [92], 70: []}[ridge], abs=0.01)


def test_heights_on_the_profile_are_right_to_the_inch():
    label = profile_chart(lm.profile(hop(30, (79.66, 80)))).spots[0].label
    assert render(label, in_imperial) == "Tx: 261 ft 4 in"  # 79.66 m are 261 ft 4.2 in


def test_a_blocked_path_is_not_blamed_on_the_power():
    radio = {"radio__tx_power": "20 dBm", "radio__bandwidth": "56 MHz", "radio__modulations": "generic"}
    plan = hop(30, (5, 5), **radio)
    warnings = {advice.code: advice.message for advice in lm.evaluate(plan, lm.design(plan)).warnings}
    assert warnings["no-mode"].endswith("Clear the path first.")
