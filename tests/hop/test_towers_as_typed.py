"""Each pair's own loss, heights that stay, and figures that say what they leave out."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.evaluation import metrics
from losmimo_core.showing.sheet import rigger_sheet
from losmimo_core.showing.summary import result_document
from tests.helpers import both, codes, keys, link, solved

DISHES = both(pattern="dish", gain="42 dBi")
RADIO = keys(radio__tx_power="26 dBm", radio__bandwidth="56 MHz", radio__noise_figure="6 dB")
SMOOTH = keys(link__frequency="7 GHz", link__distance="38.2 km", site__tx_ground="0 m", site__rx_ground="0 m")


def stacked(tx, rx, **values):
    ends = {}
    for end, heights in (("tx", tx), ("rx", rx)):
        ends[f"{end}.height"] = f"{np.mean(heights)} m"
        ends[f"{end}.positions_m"] = [[0.0, float(height - np.mean(heights))] for height in heights]
        ends[f"{end}.elements"] = None
    return link(**SMOOTH | DISHES | RADIO | ends | keys(**values))


def heights(plan, end):
    return lm.profile(plan).heights(end).tolist()


def test_each_pair_has_the_loss_that_it_would_have_alone():
    plan = stacked((10, 43), (10, 34))
    result = solved(plan)
    free_space = plan.wavelength / (4 * np.pi * 38.2e3)
    losses = -20 * np.log10(np.abs(lm.channel_matrix(plan, result.layout)) / free_space)
    alone = [[lm.profile(stacked([tx], [rx])).diffraction_loss_db for tx in (10, 43)] for rx in (10, 34)]
    assert losses == approx(np.array(alone), abs=0.02)
    assert [losses.min(), losses.max()] == approx([0, 36.9], abs=0.05)
    assert result.effective_rank == approx(1.02, abs=0.006)
    levels = [dish.level_dbm for dish in lm.rigging(result).rx]
    assert levels == approx([23 + 84 - 140.99 - 36.87, 23 + 84 - 140.99], abs=0.05)


def test_unequal_losses_never_add_a_stream():
    """Dishes far too close for two streams, whose losses alone would tell them apart."""
    plan = stacked((22, 30), (20, 28), link__frequency="2 GHz", radio__tx_power="70 dBm")
    result = solved(plan)
    own = np.linalg.svd(lm.channel_matrix(plan, result.layout), compute_uv=False) ** 2
    in_free_space = lm.evaluate_positions(result.layout.tx.positions, result.layout.rx.positions, 2e9)
    assert result.effective_rank == approx(min(in_free_space.effective_rank, metrics.effective_rank(own)), abs=1e-4)
    random = np.random.default_rng(1)
    is_capped = []
    for _ in range(12):
        tx, rx = (base + np.array([0, gap]) for base, gap in random.uniform((35, 10), (70, 20), (2, 2)))
        plan = stacked(tx, rx, link__frequency="1 GHz")
        result = solved(plan)
        channel = lm.channel_matrix(plan, result.layout)
        even = np.abs(channel).max() * np.exp(1j * np.angle(channel))
        ranks = [metrics.effective_rank(np.linalg.svd(each, compute_uv=False) ** 2) for each in (channel, even)]
        assert result.effective_rank == approx(min(ranks), abs=1e-6)
        is_capped.append(ranks[1] < ranks[0] - 1e-5)
    assert any(is_capped)


def pinned(**values):
    towers = both(min_height="20 m", max_height="38 m", elements=None, pinned=[2], positions_m=[[0, -4.0], [0, 7.0]])
    return link(**keys(link__frequency="18 GHz", link__distance="9 km") | DISHES | towers | values)


@pytest.mark.parametrize(
    "edit", [{"tx.min_height": "10 m"}, {"tx.max_height": "150 ft"}, {"tx.min_height": "31 m"}, {"tx.max_height": None}]
)
def test_a_pinned_dish_keeps_its_height_whatever_the_towers_limits(edit):
    assert heights(pinned().with_values(edit), "tx")[1] == approx(36)


def test_a_keep_out_stays_where_it_is_on_the_tower():
    plan = pinned(
        tx__pinned=None, tx__positions_m=None, tx__elements=[1, 2], tx__keep_out=["-1 m", "0 m", "1 m", "9 m"]
    )
    assert max(heights(plan.with_values({"tx.min_height": "12 m"}), "tx")) <= 29 + 1e-9
    assert "tx.height" not in plan.with_values({"tx.keep_out": None, "tx.min_height": "12 m"}).entries


def test_no_figure_depends_on_the_middle_of_the_tower():
    climate = keys(environment__geoclimatic_factor=5e-5, environment__dn75=25, design__method="fixed")
    one = pinned(**RADIO | climate | both(pinned=None))
    other = one.with_values({"tx.height": "22 m", "tx.positions_m": [[0, 3.0], [0, 14.0]]})
    first, second = solved(one), solved(other)
    assert second.multipath.occurrence == approx(first.multipath.occurrence, rel=1e-4)
    for before, after in zip(lm.rigging(first).rx, lm.rigging(second).rx, strict=True):
        assert (after.elevation_deg, after.level_dbm) == approx((before.elevation_deg, before.level_dbm), abs=1e-4)


def test_a_dish_aims_at_the_middle_of_the_far_dishes():
    rigged = lm.rigging(solved(pinned(design__method="fixed", rx__positions_m=[[0, 5.0], [0, 9.0]], rx__pinned=None)))
    dip = 9e3 / (2 * 6371e3 * 4 / 3)
    assert [dish.elevation_deg for dish in rigged.tx] == approx(
        [math.degrees((36 - height) / 9e3 - dip) for height in (25, 36)], abs=1e-4
    )


def over_a_wood(**values):
    Path("path.csv").write_text("distance_km,height_m,cover_m\n0,100,0\n5,100,16\n10,100,0")
    towers = both(elements=[1, 2], min_height="10 m", max_height="36 m")
    return link(**keys(link__frequency="18 GHz", link__distance=None, site__profile="path.csv") | towers | values)


@pytest.mark.parametrize("method", ["auto", "freeform", "uniform-search"])
def test_an_array_of_given_spacing_slides_up_its_tower(method, tmp_path):
    plan = over_a_wood(rx__spacing="9 m", design__method=method)
    result = solved(plan)
    assert np.ptp(lm.profile(plan, result.layout).heights("rx")) == approx(9)
    assert result.layout.rx.face[:, 1].mean() > 1 and "exceeds_mounting_area" not in codes(result)
    if method != "uniform-search":
        assert result.effective_rank > 1.99 and "obstructed" not in codes(result)
    lm.save_plan(plan, "saved.toml", result.layout)
    assert lm.design(lm.load_plan("saved.toml")).rx.positions == approx(result.layout.rx.positions)


def test_a_stated_height_or_a_clear_path_leaves_the_array_where_it_is():
    assert heights(over_a_wood(rx__spacing="9 m", rx__height="23 m"), "rx") == approx([18.5, 27.5])
    assert heights(over_a_wood(**both(spacing="9 m"), design__method="fixed"), "rx") == approx([18.5, 27.5])
    assert heights(over_a_wood(**both(spacing="9 m", max_height="37 m")), "rx") == approx([19, 28])
    assert heights(over_a_wood(rx__spacing="9 m", **both(max_height="70 m")), "rx") == approx([35.5, 44.5])


def test_an_area_follows_its_tower_and_a_placed_dish_gets_its_height_written():
    raised = over_a_wood(tx__max_size=["3 m", "30 m"]).with_values({"tx.min_height": "50 m", "tx.max_height": "70 m"})
    assert 50 <= min(heights(raised, "tx")) <= max(heights(raised, "tx")) <= 70
    assert over_a_wood().with_values({"tx.positions_m": [[0, 0], [0, 9]]}).entries["tx.height"] == "23.0 m"


def test_on_towers_that_cannot_clear_the_top_dishes_stand_at_the_top():
    found = lm.profile(over_a_wood(**both(min_height="2 m", max_height="19 m")))
    assert [found.heights(end).max() for end in ("tx", "rx")] == approx([19, 19])


RAIN = keys(environment__rain_rate_001="32 mm/h")
MULTIPATH = keys(environment__dn1=-400, environment__terrain_roughness="20 m")


def high(ghz, km, **values):
    path = keys(link__frequency=f"{ghz} GHz", link__distance=f"{km} km")
    return link(**path | DISHES | RADIO | both(height="100 m") | keys(**values))


@pytest.mark.parametrize(
    ("ghz", "km", "climate", "left_out"),
    [
        (6, 50, RAIN, "multipath usually"),
        (23, 8, MULTIPATH, "rain usually"),
        (80, 2, RAIN, None),
        (6, 50, MULTIPATH, None),
        (11, 30, RAIN | MULTIPATH, None),
        (11, 30, {}, None),
    ],
)
def test_an_availability_says_what_it_leaves_out(ghz, km, climate, left_out):
    found = [each.message for each in solved(high(ghz, km, **climate)).warnings if each.code == "partial-availability"]
    assert [left_out in message for message in found] == [True] * bool(left_out)


def test_a_faster_mode_is_never_more_available_and_the_json_names_the_causes(capsys):
    climate = keys(environment__geoclimatic_factor=5e-5, environment__dn75=25, radio__tx_power="8 dBm") | RAIN
    lm.save_plan(high(6, 32, **climate | both(height="25 m")), "plan.toml")
    assert main(["design", "plan.toml", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    shares = [mode["availability_percent"] for mode in document["modes"]]
    assert document["multipath_occurrence_percent"] > 2000 and shares == sorted(shares) and len(shares) > 8
    assert (document["availability"]["causes"], document["availability_causes"]) == (["rain"], ["rain", "multipath"])


def test_the_generic_table_heeds_the_modems_limits():
    plan = high(6, 20, radio__max_bits=8, radio__modem_gap="6 dB")
    before, after = solved(plan), solved(plan.with_values({"radio.modulations": "generic"}))
    assert (after.modes.modes[0].name, after.throughput_bps) == ("256-QAM", 8 * 56e6)
    assert after.modes.modes[0].fade_margin_db == before.modes.modes[0].fade_margin_db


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
