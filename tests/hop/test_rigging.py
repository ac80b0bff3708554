"""The rigger's figures, the patterns on show and the table of modes, against values worked out apart."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from pyproj import Geod

import losmimo_core as lm
from losmimo_core.showing.hop import mode_tables, rate_figures
from losmimo_core.showing.patterns import all_round_chart, main_lobe_chart
from losmimo_core.showing.sheet import rigger_sheet
from losmimo_core.showing.summary import shown_warnings
from losmimo_core.studies.link import study_link

LIGHT = 299_792_458.0
DISHES = {"elements": [1, 2], "spacing": "9 m", "face_far_end": True, "pattern": "dish", "gain": "39 dBi"}
HOP = {
    "link": {"frequency": "18 GHz", "distance": "10 km"},
    "tx": DISHES | {"height": "60 m", "feeder_loss": "1 dB"},
    "rx": DISHES | {"height": "60 m", "feeder_loss": "0.5 dB"},
    "radio": {"tx_power": "24 dBm", "bandwidth": "56 MHz", "noise_figure": "6 dB", "modulations": "generic"},
}
CLIMATE = {"environment.rain_rate_001": "32 mm/h", "environment.dn1": -350, "environment.terrain_roughness": "20 m"}


def solved(changes=None):
    plan = lm.make_plan(HOP).with_values(changes or {})
    return lm.evaluate(plan, lm.design(plan))


@pytest.mark.parametrize(("polarisation", "ports"), [("vertical", 2), ("dual", 4)])
def test_the_level_is_friis_for_one_port_in_dry_weather(polarisation, ports):
    rigged = lm.rigging(solved({"radio.polarisation": polarisation, "environment.rain_rate": "20 mm/h"}))
    sent = 24 - 10 * math.log10(ports)
    friis = sent - 1 + 39 - 20 * math.log10(4 * math.pi * 1e4 * 18e9 / LIGHT) + 39 - 0.5
    assert rigged.port_power_dbm == pytest.approx(sent)
    assert [dish.level_dbm for dish in (*rigged.tx, *rigged.rx)] == pytest.approx([friis] * 4, abs=0.01)
    assert [(dish.height_m, dish.partner) for dish in rigged.tx] == [(55.5, "RX1"), (64.5, "RX2")]


def test_a_blocked_path_lowers_the_level_by_its_diffraction_and_is_warned_of_once():
    result = solved({"tx.height": "5 m", "rx.height": "5 m"})
    lost = lm.rigging(solved()).tx[0].level_dbm - lm.rigging(result).tx[0].level_dbm
    assert lost == pytest.approx(result.path.diffraction_loss_db, abs=0.01) and lost > 6
    assert [advice.code for advice in result.warnings] == ["obstructed"]
    assert [advice.code for advice in shown_warnings(result)] == ["obstructed"]


def test_bearings_are_the_geodesics_and_elevations_follow_the_refracted_ray():
    places = {"tx_latitude": -33.9, "tx_longitude": -70.7, "rx_latitude": -33.7, "rx_longitude": -71.0}
    site = {f"site.{key}": value for key, value in (places | {"tx_ground": "500 m", "rx_ground": "900 m"}).items()}
    result = solved(site | {"link.distance": None})
    rigged = lm.rigging(result)
    there, back, length = Geod(ellps="WGS84").inv(-70.7, -33.9, -71.0, -33.7)
    for dishes, bearing, ground, far in ((rigged.tx, there, 500, 960), (rigged.rx, back, 900, 560)):
        for dish in dishes:
            elevation = math.atan((far - ground - dish.height_m) / length - length / (2 * 4 / 3 * 6371e3))
            assert dish.bearing_deg == pytest.approx(bearing % 360, abs=0.002)
            assert dish.elevation_deg == pytest.approx(math.degrees(elevation), abs=0.001)
    assert rigger_sheet(result).sites[0].facts[0][1].startswith("33°54′00.0″ S, 70°42′00.0″ W")


def test_right_is_that_of_someone_who_looks_at_the_far_end():
    side_by_side = {"tx.elements": [2, 1], "rx.elements": [2, 1], "site.bearing": "0 deg"}
    result = solved(side_by_side | {"site.tx_latitude": 10, "site.tx_longitude": 10, "site.tx_ground": "0 m"})
    rigged = lm.rigging(result)
    # The hop runs north, so a dish to the east is on the right at its southern end, and on the left at the other.
    for end, sign in (("tx", 1), ("rx", -1)):
        east = result.layout.end(end).positions[:, 0]
        assert [dish.right_m for dish in rigged.dishes(end)] == pytest.approx(sign * east)
    assert [dish.bearing_deg for dish in rigged.tx] == pytest.approx([0.0258, 359.9742], abs=1e-4)
    assert [row[2] for row in rigger_sheet(result).sites[0].table.rows] == ["4.500 m left", "4.500 m right"]


def test_the_echo_is_marked_where_geometry_puts_it_and_bounds_the_level():
    flat = {"environment.ground": "metal", "site.k_factor": 1e6, "rx.height": "40 m"}
    result = solved(flat | {"tx.elements": 1, "rx.elements": 1, "tx.spacing": None, "rx.spacing": None})
    below = {"tx": math.atan(100 / 1e4) - math.atan(20 / 1e4), "rx": math.atan(100 / 1e4) + math.atan(20 / 1e4)}
    down_db = 0.0
    for end, angle in below.items():
        pattern = lm.antenna_pattern(result, end)
        (spot,) = main_lobe_chart(pattern).spots
        lobe = 0.0025 * (10 ** ((39 - 7.7) / 20) * math.degrees(angle)) ** 2
        assert (spot.x, spot.y) == pytest.approx((-math.degrees(angle), 39 - lobe), abs=0.002)
        assert pattern.beamwidths_deg == pytest.approx((1.89, 1.89), abs=0.01)
        assert np.ptp(main_lobe_chart(pattern).series[0].x) < 6 * 1.89
        down_db += lobe
    mirrored = lm.rigging(result).tx[0].echo_share / 10 ** (-down_db / 20)
    assert 0.95 < mirrored <= 1  # at so flat an angle, even metal takes a little


def test_a_makers_file_is_drawn_the_right_way_up():
    across = [f"{angle} {min(angle / 10, (360 - angle) / 5)}" for angle in range(360)]
    down = [f"{angle} {min(angle / 4, (360 - angle) / 2, 30)}" for angle in range(360)]
    Path("a.msi").write_text("\n".join(["NAME Panel", "GAIN 15 dBi", "HORIZONTAL 360", *across, "VERTICAL 360", *down]))
    result = solved({"tx.pattern": None, "tx.gain": None, "tx.pattern_file": "a.msi"})
    azimuth, elevation = all_round_chart(lm.antenna_pattern(result, "tx")).series
    assert np.interp([30, -30], azimuth.x, azimuth.y) == pytest.approx([12, 9])
    assert np.interp([10, -10], elevation.x, elevation.y) == pytest.approx([10, 12.5])


def test_each_availability_names_its_revision_and_the_causes_add_up():
    result = solved(CLIMATE | {"environment.required_availability": "99.99 %"})
    streams, modes = mode_tables(result)
    assert [row[0] for row in streams.rows] == ["TX1", "TX2"]
    assert list(modes.header[3:]) == ["Rain (P.530-19)", "Multipath (P.530-17)", "Together"]
    for row in modes.rows:
        rain, multipath, both = (float(cell.strip("≥≤ %")) for cell in row[3:])
        assert both == pytest.approx(rain + multipath - 100, abs=2.1e-4)
    (promised,) = [row for row in modes.rows if "promised" in row[0]]
    assert promised == next(row for row in modes.rows if float(row[-1].strip("≥ %")) >= 99.99)
    assert rate_figures(result, result.modes)[1] == (promised[-1], "of the year (P.530-19, -17)")
    assert study_link(result, rain_curve=False).remark == ""
    asked = solved(CLIMATE | {"environment.required_throughput": "500 Mbit/s", "environment.rain_revision": 17})
    assert "rain alone (ITU-R P.530-17)" in study_link(asked, rain_curve=False).remark


def test_no_rate_is_shown_where_none_can_be_promised():
    result = solved(CLIMATE | {"environment.required_availability": "99.9999 %"})
    assert rate_figures(result, result.modes) == [("No rate", "can be promised for 99.9999 %")]


def test_the_commands(cli):
    answer = cli("sheet", "microwave-hop", "--set", "site.tx_name==Hill", "-o", "a.csv", "--json").json
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [row["site"] for row in rows] == ["'=Hill", "'=Hill", "Receiver", "Receiver"]
    assert float(rows[3]["level_dbm"]) == pytest.approx(answer["rx"][1]["level_dbm"], abs=0.005)
    assert cli("pattern", "microwave-hop", "--json").json["elevation_beamwidth_deg"] == pytest.approx(1.89, abs=0.01)
    assert "Fade margin (dB)" in cli("design", "microwave-hop").out
    for arguments, cause in ((["paper-ula"], "heights"), (["microwave-hop", "-o", "a.png"], ".pdf")):
        refusal = cli("sheet", *arguments)
        assert refusal.code == 2 and cause in refusal.err


def test_the_valley_has_an_echo_from_its_lake_and_a_rate_to_promise():
    plan = lm.load_plan("valley-hop")
    result = lm.evaluate(plan, lm.design(plan))
    reflection = lm.profile(plan, result.layout).reflection
    assert (reflection.level, reflection.is_hidden) == (pytest.approx(520, abs=0.1), False)
    assert result.modes.promised and result.warnings == ()


def test_a_dish_on_a_leaning_frame_has_its_polarisation_turned():
    # Turned by 90°, the transmitter's axis 1 points along the link. A positive tilt then leans its top to the left.
    result = solved({"tx.rotation": "90 deg", "tx.tilt": "10 deg"})
    assert [dish.roll_deg for dish in lm.rigging(result).tx] == pytest.approx([-10, -10], abs=0.01)
    assert "V, 10.0° anticlockwise" in rigger_sheet(result).sites[0].table.rows[0]
