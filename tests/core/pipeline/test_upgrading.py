"""A second dish on an existing hop, dishes by their diameter, and the cable between them."""

import math

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.editing.antennas import moved
from losmimo_core.pipeline.upgrading import verdict_on
from losmimo_core.showing.headline import one_rate_figures
from losmimo_core.showing.places import tower_figures
from losmimo_core.showing.rigging.sheet import rigger_sheet
from losmimo_core.showing.summary import result_document
from losmimo_core.studies.sweeps.axis import keys_by_use, suggested_range
from tests.helpers import C, both, keys
from tests.support.hops import PLACES, heights_of

PATH = keys(link__frequency="18 GHz", link__distance="10 km")
RADIO = keys(
    radio__tx_power="-5 dBm", radio__noise_figure="5 dB", radio__bandwidth="56 MHz", radio__modulations="generic"
)
NEW = PATH | RADIO | keys(**both(diameter="0.9 m", elements=[1, 2], min_height="10 m", max_height="50 m"))
EXISTING = NEW | keys(**both(elements=None, existing_height="36.037 m"))
FULL = math.sqrt(C / 18e9 * 10e3 / 2)


def solved(base, **values):
    plan = lm.make_plan(base | keys(**values))
    return lm.evaluate(plan, lm.design(plan))


def codes(result):
    return [advice.code for advice in result.warnings]


def test_a_diameter_gives_the_gain_at_each_frequency_and_a_stated_gain_stays():
    world = lm.make_plan(NEW | {"rx.gain": "41 dBi"}).world
    assert world.tx.element.gain_db == pytest.approx(42.00, abs=0.01)
    assert world.tx.mount.body.diameter == pytest.approx(0.9)
    back = world.tx.element.at_frequency(18e9, 36e9)
    assert back.gain_db == back.pattern.gain_db == pytest.approx(48.02, abs=0.01)
    assert world.rx.element.at_frequency(18e9, 36e9).gain_db == 41
    assert not world.doubts


@pytest.mark.parametrize("gain", ["45 dBi", "36 dBi"])
def test_a_gain_that_no_such_dish_has_is_doubted(gain):
    assert [doubt.code for doubt in lm.make_plan(NEW | {"tx.gain": gain}).world.doubts] == ["dish-gain"]


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"tx.diameter": "0.9 mm"}, "tx.diameter"),
        ({"tx.pattern": "cos"}, "tx.pattern"),
        ({"rx.min_height": "35.5 m", "rx.max_height": "37 m"}, "rx.max_height"),
        ({"tx.max_separation": "0.5 m"}, "tx.max_separation"),
        ({"tx.max_height": "20 m", "tx.max_separation": "5 m"}, "tx.max_separation"),
        ({"design.method": "paraxial"}, "design.method"),
    ],
)
def test_the_impossible_is_refused_with_its_cause(values, key):
    with pytest.raises(lm.PlannerError) as error:
        solved(EXISTING | values)
    assert error.value.key == key


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [
        (100, 190, "doubles"),
        (100, 189, "gains"),
        (100, 110, "gains"),
        (100, 109, "no-gain"),
        (0, 1, "doubles"),
        (0, 0, "no-gain"),
    ],
)
def test_verdicts(before, after, verdict):
    assert verdict_on(before, after) == verdict


def test_before_is_one_dish_an_end_with_one_transmitters_power():
    result = solved(EXISTING, **both(spacing="9.1 m"), link__return_frequency="19 GHz")
    alone = solved(
        NEW, **both(elements=1, height="36.037 m"), radio__tx_power="-8.0103 dBm", link__return_frequency="19 GHz"
    )
    at_full_power = lm.evaluate(plan := alone.plan.with_values({"radio.tx_power": "-5 dBm"}), lm.design(plan))
    assert result.upgrade.before_bps == alone.modes.rate_bps < at_full_power.modes.rate_bps
    assert result_document(result)["upgrade"]["after_bps"] == result.modes.rate_bps
    assert heights_of(result)[0] == pytest.approx([36.037, 45.137])
    assert "→" in one_rate_figures(result)[0][0]
    assert tower_figures(result)[0] == ("45.14 m", "new dish, Transmitter")

    there, back = rigger_sheet(result).sites
    assert [row[0] for row in there.table.rows] == ["TX2 (new)", "TX1 (existing)"]
    assert there.dishes[0].level_dbm - back.dishes[0].level_dbm == pytest.approx(20 * math.log10(19 / 18), abs=0.02)
    assert there.to_fill_in.rows[0][1:3] == ("", "")
    assert "0.9 m" in dict(there.facts)["Antennas"]
    assert dict(back.facts)["Carriers"].startswith("sends on 19 GHz, receives on 18 GHz")

    with pytest.raises(lm.InputError, match="stays"):
        moved(result.plan, result.layout, "tx", [0], (0, 1))


def test_the_existing_dish_stays_even_off_the_usable_part():
    result = solved(EXISTING, rx__max_height="30 m", tx__height="20 m")
    for new, old in heights_of(result):
        assert old == pytest.approx(36.037, abs=1e-9)
        assert old - new == pytest.approx(FULL, abs=0.2)
    assert codes(result) == ["existing-dish"]
    assert result.upgrade.verdict == "doubles"
    assert not result.breaks_limits["rx"].any()


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (both(max_separation="2 m"), "the cable allows 2 m"),
        (both(min_height="34 m", max_height="37 m"), "usable part leaves 1.59 m"),
        (both(existing_height="9 m", min_height="1 m", max_height="10.5 m"), "clearance leaves"),
    ],
)
def test_the_reason_names_the_limit(limits, cause):
    result = solved(EXISTING, **limits)
    assert result.upgrade.verdict != "doubles"
    assert cause in result.upgrade.reason
    assert "9.13 m" in result.upgrade.reason
    assert "obstructed" not in codes(result)


@pytest.mark.slow
def test_one_existing_dish_and_a_range_of_distances():
    result = solved(EXISTING, rx__existing_height=None, design__distance_range=["9.9 km", "10.1 km"])
    assert np.abs(heights_of(result)[0] - 36.037).min() < 1e-9
    assert len(result.layout.rx) == 2


@pytest.mark.parametrize("method", ["uniform-search", pytest.param("auto", marks=pytest.mark.slow)])
def test_a_search_holds_the_cable_and_the_other_end_makes_up_for_it(method):
    result = solved(NEW, tx__max_separation="6.03 m", design__method=method, design__objective="rank")
    assert np.ptp(heights_of(result)[0]) <= 6.03 + 1e-9
    assert result.effective_rank > 1.99


def test_the_lowest_towers_hold_the_cable():
    result = lm.heights(lm.make_plan(NEW | {"tx.max_separation": "6.03 m"}))
    assert np.ptp(heights_of(result)[0]) <= 6.03 + 1e-9


def test_a_formula_past_the_cable_is_refused_and_a_given_spacing_is_warned_of():
    with pytest.raises(lm.NoDesignError, match=r"9\.126 m"):
        solved(NEW, tx__max_separation="6 m", design__method="paraxial")
    result = solved(NEW, **both(spacing="9.1 m"), tx__max_separation="9 m", rx__max_separation="9.1 m")
    assert codes(result) == ["too-far-apart"]
    assert result.breaks_limits["tx"].all()


def test_a_sweep_starts_from_what_the_places_leave_open():
    plan = lm.make_plan(EXISTING | PLACES | keys(link__distance=None, site__tx_ground="100 m"))
    assert keys_by_use(plan)[0] == "link.frequency"
    assert suggested_range("tx.height", plan) == ("18 m", "54 m")
