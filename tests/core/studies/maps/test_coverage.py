"""The receiver moved over the floor: each place must hold what a plan with the receiver there gives."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.studies.maps.moving import moved
from tests.helpers import keys, link, plain_rank, solved
from tests.support.rooms import hall

BUDGET = keys(radio__tx_power="0 dBm", radio__bandwidth="20 MHz")
PARTITION = keys(wall__1__start=["4.2 m", "2.5 m"], wall__1__stop=["4.2 m", "4.5 m"], wall__1__loss="6 dB")
SURROUNDINGS = {
    "pillar": {},
    "budget": BUDGET | keys(radio__modem_gap="3 dB", radio__max_bits=6, environment__gas=True),
    "echoes": BUDGET | keys(room__material="concrete", room__floor_material="concrete"),
    "partition": PARTITION | keys(room__floor_material="concrete", radio__bandwidth="20 MHz"),
    "echoing partition": PARTITION | keys(room__material="concrete"),
    "aimed": keys(tx__pattern="cos", tx__aim="far-end", rx__pattern="cos", rx__rotation="20 deg"),
    "dual in rain": keys(radio__polarisation="dual", environment__rain_rate="50 mm/h", rx__tilt="10 deg"),
}


@pytest.mark.parametrize("changes", SURROUNDINGS.values(), ids=SURROUNDINGS)
def test_each_place_equals_the_plan_with_the_receiver_there(changes):
    plan = hall(**changes)
    found = lm.coverage(plan, lm.design(plan), "1.7 m", "1.2 m")
    places = np.argwhere(found.unavailable == "")
    assert len(places) >= 7
    for i, j in places:
        there = solved(plan.with_values({"rx.position": [f"{found.x_m[i]} m", f"{found.y_m[j]} m", "1.2 m"]}))
        assert found.effective_rank[i, j] == pytest.approx(there.effective_rank, rel=1e-6)
        assert found.capacity_bps_hz[i, j] == pytest.approx(there.capacity_bps_hz, rel=1e-6)
        if there.throughput_bps is not None:
            assert found.throughput_bps[i, j] == pytest.approx(there.throughput_bps, rel=1e-6)


def test_among_many_short_walls_a_larger_array_still_equals_its_evaluation():
    walls = {}
    for number, start in enumerate(np.random.default_rng(3).uniform(0.5, 5.5, (50, 2)), 1):
        walls[f"wall.{number}.start"] = [f"{value} m" for value in start]
        walls[f"wall.{number}.stop"] = [f"{value} m" for value in start + 0.1 * np.array([number % 3, 1])]
    plan = hall(tx__elements=[4, 4], rx__elements=[4, 4], rx__spacing=["0.1 m", "0.1 m"], **walls)
    layout = lm.design(plan)
    found = lm.coverage(plan, layout, 0.7)
    for i, j in np.argwhere(found.unavailable == ""):
        there = lm.evaluate(plan, moved(layout, np.array([found.x_m[i], found.y_m[j], 1.5]) - plan.origin))
        assert found.capacity_bps_hz[i, j] == pytest.approx(there.capacity_bps_hz, rel=1e-9, abs=1e-9)


def test_on_a_hop_the_map_lies_around_the_receiver():
    plan = lm.load_plan("microwave-hop")
    layout = lm.design(plan)
    found = lm.coverage(plan, layout, 25)
    assert abs(found.y_m - layout.rx.centre[1]).max() < 50
    there = lm.evaluate(plan, moved(layout, np.array([found.x_m[0], found.y_m[0], layout.rx.centre[2]])))
    assert found.capacity_bps_hz[0, 0] == pytest.approx(there.capacity_bps_hz)
    assert found.throughput_bps[0, 0] == pytest.approx(there.throughput_bps)


@pytest.mark.parametrize("radio", [{}, BUDGET], ids=["stated SNR", "budget"])
def test_along_the_link_it_is_a_frozen_sweep_of_the_distance(radio):
    plan = link(link__distance="8 m", tx__elements=4, rx__elements=4, **radio)
    layout = lm.design(plan)
    found = lm.coverage(plan, layout, 2.0, rate=False)
    swept = lm.sweep(plan, ["link.distance=2m:10m:5"], frozen=True)
    ahead = np.ix_(found.x_m == 0, found.y_m > 0)
    assert found.capacity_bps_hz[ahead].ravel() == pytest.approx(swept.figure("capacity_bps_hz").ravel())
    shift = np.array([found.x_m[0], found.y_m[0], 0]) - layout.rx.centre
    assert found.effective_rank[0, 0] == pytest.approx(plain_rank(layout.tx.positions, layout.rx.positions + shift))
    assert found.unavailable[found.x_m == 0, found.y_m == 0] == "on the transmitter"


def test_places_where_the_receiver_cannot_stand_are_marked():
    plan = hall(**PARTITION)
    found = lm.coverage(plan, lm.design(plan), 1, "2 m")
    marked = {(found.x_m[i], found.y_m[j]): why for (i, j), why in np.ndenumerate(found.unavailable) if why}
    walls = dict.fromkeys([(4, 3), (4, 4), *((6, y) for y in range(1, 6))], "through a wall")
    assert marked == walls | {(2, 3): "inside Pillar", (3, 1): "on the transmitter"}
    assert (np.isnan(found.effective_rank) == (found.unavailable != "")).all()


def test_it_fills_in_over_the_whole_floor_and_can_be_cancelled():
    plan, pictures = hall(**PARTITION), []

    def stop_at_the_first_picture(progress):
        if progress.partial:
            pictures.append(progress.partial)
            raise lm.Cancelled

    with pytest.raises(lm.Cancelled):
        lm.coverage(plan, lm.design(plan), "2 cm", callback=stop_at_the_first_picture)
    picture = pictures[0].map()
    assert "unfinished" in picture.title
    assert (np.isfinite(picture.values) | (picture.gaps != "")).all()
    assert np.ptp(np.argwhere(pictures[0].done("rank")), axis=0).min() >= 128


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--step", "2mm"], "the limit is 250000"),
        (["--step", "0m"], "The step"),
        (["--step", "0.25"], "The step"),
        (["--step", "50m"], "too long"),
        (["--height", "4m"], "beyond the ceiling"),
        (["-o", "map.dxf"], ".csv, .png"),
        (["-o", "map.png", "--show", "rate"], "bandwidth"),
    ],
)
def test_bad_flags_are_refused(cli, flags, words):
    lm.save_plan(hall(), "hall.toml")
    run = cli("coverage", "hall.toml", *flags)
    assert run.code == 2
    assert words in run.err


def test_the_command_writes_the_sites_coordinates(cli):
    lm.save_plan(hall(), "hall.toml")
    run = cli("coverage", "hall.toml", "--step", "1m", "-o", "map.csv", "--json")
    rows = {(row["x_m"], row["y_m"]): row for row in csv.DictReader(Path("map.csv").read_text().splitlines())}
    assert float(rows["4", "5"]["capacity_bps_hz"]) == pytest.approx(solved(hall()).capacity_bps_hz)
    assert (rows["2", "3"]["effective_rank"], rows["2", "3"]["unavailable"]) == ("", "inside Pillar")
    assert len(json.loads(run.out)["points"]) == len(rows) == 30
