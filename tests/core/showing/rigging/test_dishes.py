import math

import pytest
from pyproj import Geod
from pytest import approx

import losmimo_core as lm
from losmimo_core.showing.rigging.sheet import rigger_sheet
from losmimo_core.showing.summary import result_document, shown_warnings
from tests.helpers import both, solved
from tests.support.hops import RAIN, high, solved_hop

LIGHT = 299_792_458.0


@pytest.mark.parametrize(("polarisation", "ports"), [("vertical", 2), ("dual", 4)])
def test_the_level_is_friis_for_one_port_in_dry_weather(polarisation, ports):
    rigged = lm.rigging(solved_hop({"radio.polarisation": polarisation, "environment.rain_rate": "20 mm/h"}))
    sent = 24 - 10 * math.log10(ports)
    friis = sent - 1 + 39 - 20 * math.log10(4 * math.pi * 1e4 * 18e9 / LIGHT) + 39 - 0.5
    assert rigged.port_power_dbm == pytest.approx(sent)
    assert [dish.level_dbm for dish in (*rigged.tx, *rigged.rx)] == pytest.approx([friis] * 4, abs=0.01)
    assert [(dish.height_m, dish.partner) for dish in rigged.tx] == [(55.5, "RX1"), (64.5, "RX2")]


def test_a_blocked_path_lowers_the_level_by_its_diffraction_and_is_warned_of_once():
    result = solved_hop({"tx.height": "5 m", "rx.height": "5 m"})
    lost = lm.rigging(solved_hop()).tx[0].level_dbm - lm.rigging(result).tx[0].level_dbm
    assert lost == pytest.approx(result.path.diffraction_loss_db, abs=0.01) and lost > 6
    assert [advice.code for advice in result.warnings] == ["obstructed"]
    assert [advice.code for advice in shown_warnings(result)] == ["obstructed"]


def test_bearings_are_the_geodesics_and_elevations_follow_the_refracted_ray():
    places = {"tx_latitude": -33.9, "tx_longitude": -70.7, "rx_latitude": -33.7, "rx_longitude": -71.0}
    site = {f"site.{key}": value for key, value in (places | {"tx_ground": "500 m", "rx_ground": "900 m"}).items()}
    result = solved_hop(site | {"link.distance": None})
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
    result = solved_hop(side_by_side | {"site.tx_latitude": 10, "site.tx_longitude": 10, "site.tx_ground": "0 m"})
    rigged = lm.rigging(result)
    # The hop runs north, so a dish to the east is on the right at its southern end, and on the left at the other.
    for end, sign in (("tx", 1), ("rx", -1)):
        east = result.layout.end(end).positions[:, 0]
        assert [dish.right_m for dish in rigged.dishes(end)] == pytest.approx(sign * east)
    assert [dish.bearing_deg for dish in rigged.tx] == pytest.approx([0.0258, 359.9742], abs=1e-4)
    assert [row[2] for row in rigger_sheet(result).sites[0].table.rows] == ["4.50 m left", "4.50 m right"]


def test_a_dish_on_a_leaning_frame_has_its_polarisation_turned():
    # Turned by 90°, the transmitter's axis 1 points along the link. A positive tilt then leans its top to the left.
    result = solved_hop({"tx.rotation": "90 deg", "tx.tilt": "10 deg"})
    assert [dish.roll_deg for dish in lm.rigging(result).tx] == pytest.approx([-10, -10], abs=0.01)
    assert "V, 10.0° anticlockwise" in rigger_sheet(result).sites[0].table.rows[0]


def test_the_sheet_and_the_promise_use_the_same_senders():
    result = solved(high(18, 10, **RAIN | both(min_spacing="1 m"), tx__elements=[2, 2], rx__elements=[1, 2]))
    rigged = lm.rigging(result)
    silent = [dish.name for dish in rigged.tx if dish.is_silent]
    assert rigged.port_power_dbm == approx(26 - 3.01, abs=0.01)
    assert len(silent) == 2 and silent == result_document(result)["silent_antennas"]
    assert not {dish.partner for dish in rigged.rx} & set(silent)
    assert any(", ".join(silent) in note for note in rigger_sheet(result).sites[0].notes)
    precoded = lm.rigging(solved(result.plan.with_values({"radio.receiver": "svd"})))
    assert precoded.port_power_dbm == approx(26 - 6.02, abs=0.01)
