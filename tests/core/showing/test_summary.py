import math
import re

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.showing.summary import mounting_rows, summary_rows
from tests.helpers import link, solved
from tests.support.plans import TWO_AN_END
from tests.support.rooms import box_room

DISHES = {"tx__face_far_end": True, "rx__face_far_end": True}


def test_shannons_figure_is_never_called_throughput(cli):
    plan = link(**TWO_AN_END, radio__bandwidth="100 MHz", environment__rain_rate_001="30 mm/h")
    lm.save_plan(plan, "plan.toml")
    lm.export(solved(plan), "built.csv")
    chart = lm.sweep(plan, "link.distance=90m:100m:2").plots("throughput_bps")[0]
    for text in (
        cli("design", "plan.toml", "--budget").out,
        cli("survey", "plan.toml", "built.csv").out,
        chart.y_label,
    ):
        assert "Shannon's limit" in text
        assert not re.search("(?i)modem|throughput", text)
    assert "Modem throughput" in dict(summary_rows(solved(plan.with_values({"radio.max_bits": 8}))))


def tilts(plan, label):
    result = solved(plan)
    texts = [dict(mounting_rows(result, array))[label] for array in result.layout.arrays]
    found = [re.search(r"([0-9.]+)° (up|down)", text) for text in texts]
    return [float(match[1]) * (1 if match[2] == "up" else -1) if match else 0 for match in found]


def test_the_reports_aim_is_the_profiles():
    ground = {"site.tx_ground": "100 m", "site.rx_ground": "700 m", "site.k_factor": 0.8}
    plan = link(link__distance="30 km", tx__height="60 m", rx__height="20 m", **DISHES).with_values(ground)
    expected = np.degrees(list(solved(plan).path.elevations.values()))
    for label in ("Aim at the far end", "Its face"):
        assert tilts(plan, label) == pytest.approx(expected, abs=0.0015)


@pytest.mark.parametrize("label", ["Its face", "Aim at the far end"])
@pytest.mark.parametrize("rise", [0, 300])
@pytest.mark.parametrize("on_map", [False, True])
def test_tilts_count_from_each_ends_own_horizon(label, rise, on_map):
    places = {"site.tx_latitude": "45, 7", "site.rx_latitude": "45.35993, 7"}
    places |= {"site.tx_altitude": "50 m", "site.rx_altitude": f"{50 + rise} m"}
    heights = {"link.distance": "40 km", "link.azimuth": "70 deg", "tx.height": "50 m", "rx.height": f"{50 + rise} m"}
    plan = link(**DISHES).with_values(places if on_map else heights)
    # ITU-R P.530: the slope between the antennas, less d / 2a.
    expected = [math.degrees(math.atan(slope - 40 / (2 * 6371 * 4 / 3))) for slope in (rise / 4e4, -rise / 4e4)]
    assert tilts(plan, label) == pytest.approx(expected, abs=0.0015)


def test_a_short_link_keeps_its_plain_angles():
    assert tilts(link(), "Its face") == [0, 0]
    assert tilts(link(link__elevation="30 deg", **DISHES), "Its face") == pytest.approx([30, -30], abs=0.002)


def test_the_report_places_an_end_on_the_floor_plan():
    result = lm.evaluate(box_room(), lm.design(box_room()))
    rows = dict(mounting_rows(result, result.layout.rx))
    assert (rows["Centre on the floor plan"], rows["Aim at the far end"]) == ("x 4 m, y 7 m, z 1.5 m", "level")


def test_a_hop_with_an_obstacle_is_still_aimed_from_the_horizon():
    mast = {"obstacle.1.centre": ["5 m", "30 m", "0 m"], "obstacle.1.size": ["1 m"] * 3}
    result = solved(link(link__distance="10 km", tx__height="60 m", rx__height="60 m").with_values(mast))
    assert "from the horizon" in dict(mounting_rows(result, result.layout.tx))["Aim at the far end"]


@pytest.mark.parametrize(("distance", "is_named"), [("12 m", False), ("2 km", True)])
def test_a_study_names_the_horizon_only_where_it_matters(distance, is_named):
    result = solved(link(link__distance=distance))
    assert ("horizon" in dict(mounting_rows(result, result.layout.tx))["Aim at the far end"]) is is_named
