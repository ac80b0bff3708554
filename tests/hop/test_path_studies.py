"""The streams against k, the relief map, edits on both, and the download of what a plan lacks."""

from pathlib import Path

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.pipeline.edits import hop as hop_editing
from losmimo_core.reading.terrain.sources import COPERNICUS, SKADI
from losmimo_core.showing.terrain.profile import profile_chart
from losmimo_core.showing.terrain.relief import relief_map
from tests.core.test_terrain_download import TIFF, _no_proxy, server  # noqa: F401
from tests.helpers import codes, solved
from tests.hop.test_planned_hop import dishes, hop, over_tile, write_tile

NO_GROUND = """
link.frequency = "11 GHz"
tx = {elements = [1, 2], height = "30 m"}
rx = {elements = [1, 2], height = "40 m"}
[site]
tx_latitude = "10.5 N"
tx_longitude = "20.5 E"
rx_latitude = "10.6 N"
rx_longitude = "20.5 E"
"""


@pytest.fixture
def mirror(server, monkeypatch):  # noqa: F811
    monkeypatch.setenv("LOSMIMO_TERRAIN_ADDRESS", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr("losmimo_core.reading.terrain.download.cache_folder", lambda: server.cache)
    Path("plan.toml").write_text(NO_GROUND)
    return server


def test_the_curves_are_what_a_plan_at_that_k_gives_and_reach_each_notch():
    plan = hop(environment__ground="sea-water", radio__bandwidth="28 MHz", site__k_range=[0.67, 10])
    streams = lm.streams_over_k(plan)
    (levels,) = streams.snr_db.T
    for row in (0, levels.argmin(), levels.argmax()):
        at_k = solved(plan.with_values({"site.k_factor": streams.k[row], "site.k_range": None}))
        assert levels[row] == approx(at_k.modes.stream_snrs_db[0], abs=1e-6)
    # Over a flat Earth the detour is 2·h1·h2/d = 8.0 wavelengths, and at k = 0.5 it is 1.5: a notch at each whole one.
    is_notch = (levels[1:-1] < levels[:-2]) & (levels[1:-1] < levels[2:])
    assert is_notch.sum() in (6, 7)
    assert streams.direct_snr_db[-1] == approx(20) and 25 < levels.max() < 26.03
    layout, propagation = lm.design(plan), propagation_of(plan.world)
    for row in 1 + np.flatnonzero(is_notch):
        around = 1 / (1 / streams.k[row] + np.linspace(-0.01, 0.01, 21))
        foot = min(
            propagation.at_k(k).gains(layout.tx.positions, layout.rx.positions).item() for k in around[around > 0]
        )
        assert levels[row] < 20 + 10 * np.log10(foot) + 0.1
    assert {label for _, label in streams.chart().marks} == {"4/3", "kₑ", "from 0.67", "to 10"}


def test_the_map_has_north_up_and_the_sun_in_the_north_west():
    write_tile(ridge=200)
    relief = relief_map(over_tile(site__rx_name="Mill"))
    figure, line = relief.figure, Geodesic.WGS84.Inverse(48.1, 11.2, 48.2, 11.3)
    mill = figure.spots[1]
    assert mill.label == "Mill" and relief.place_at(mill.x, mill.y) == approx((48.2, 11.3))
    assert (np.hypot(mill.x, mill.y), np.degrees(np.arctan2(mill.x, mill.y))) == approx(
        (line["s12"] / 1e3, line["azi1"])
    )
    column = np.abs(figure.x).argmin()
    crest = figure.values[column].argmax()
    assert figure.y[crest] == approx(5.56, abs=0.3)
    assert figure.shades[column].argmin() <= crest < figure.shades[column].argmax()


@pytest.mark.parametrize("end", ["tx", "rx"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: hop(**dishes(10)),
        lambda: hop(**dishes(10, tilt="20 deg"), rx__height=None, link__elevation="0.01 deg"),
        lambda: lm.load_plan("microwave-hop"),
        lambda: over_tile(),
        lambda: over_tile(tx__height=None, site__tx_altitude="590 m"),
    ],
)
def test_a_lift_moves_what_is_held_and_nothing_else(make, end):
    write_tile()
    plan = make()
    before, other = lm.profile(plan), "rx" if end == "tx" else "tx"
    for changes, rises in (
        (hop_editing.array_raised(plan, before.layout, end, 2.5), [2.5, 2.5]),
        (hop_editing.antennas_raised(plan, before.layout, end, [1], 2.5), [0, 2.5]),
    ):
        after = lm.profile(plan.with_values(changes))
        assert after.heights(end) - before.heights(end) == approx(rises, abs=2e-3)
        assert after.heights(other) == approx(before.heights(other), abs=2e-3)
        assert after.ground_m[0] == approx(before.ground_m[0], abs=2e-3)


def test_a_lift_stops_at_the_tower_s_top_and_at_the_ground():
    plan = hop(**dishes(10), tx__max_height="90 m")
    layout = lm.design(plan)
    assert lm.profile(plan.with_values(hop_editing.array_raised(plan, layout, "tx", 50))).heights("tx").max() == 90
    lowered = plan.with_values(hop_editing.antennas_raised(plan, layout, "rx", [0], -500))
    assert lm.profile(lowered).heights("rx").min() == approx(0.01)


def test_a_site_placed_by_a_bearing_can_be_moved():
    write_tile()
    plan = over_tile(site__rx_latitude=None, site__rx_longitude=None, site__bearing="30 deg", link__distance="9 km")
    moved = plan.with_values(hop_editing.site_moved(plan, "rx", (48.3, 11.25)))
    assert np.array(moved.grounds.places) == approx(np.array([(48.1, 11.2), (48.3, 11.25)]))


def test_the_sea_s_floor_is_not_taken_for_the_ground_in_silence():
    write_tile(level=5, ridge=-60)
    (warning,) = [advice for advice in solved(over_tile()).warnings if advice.code == "below-sea-level"]
    assert "55 m under sea level" in warning.message
    assert "below-sea-level" not in codes(solved(over_tile().with_values(warning.fix.changes)))


def test_nothing_is_fetched_until_asked_and_then_the_plan_has_its_ground(mirror, cli):
    assert "--download" in cli("profile", "plan.toml").err and not mirror.asked
    done = cli("profile", "plan.toml", "--download", "--save", "plan.toml", "--json")
    assert (done.json["tx"]["ground_m"], done.json["credits"]) == (approx(1180), [COPERNICUS.credit])
    plan = lm.download_terrain(lm.load_plan("plan.toml"))
    assert profile_chart(lm.profile(plan)).credit == relief_map(plan).figure.credit == COPERNICUS.credit
    assert mirror.asked == [TIFF]


def test_open_sea_points_to_the_other_source(mirror, cli):
    del mirror.answers[TIFF]
    refused = cli("profile", "plan.toml", "--download")
    assert refused.code == 2 and "N10E020" in refused.err and "skadi" in refused.err
    assert SKADI.credit in cli("profile", "plan.toml", "--download", "--source", "skadi").out


def test_no_test_can_reach_a_public_host(cli):
    Path("plan.toml").write_text(NO_GROUND)
    assert "Downloads are turned off" in cli("profile", "plan.toml", "--download").err
