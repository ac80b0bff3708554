import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.designs.spread import design as spread
from losmimo_core.designs.spread.exchange import Exchange
from losmimo_core.evaluation import zone as figures
from tests.helpers import solved, zone


@pytest.fixture
def quickly(monkeypatch):
    monkeypatch.setattr(spread, "_TERMINALS", (400, 400))
    monkeypatch.setattr(spread, "_CANDIDATES", (100, 100))
    monkeypatch.setattr(figures, "_TERMINALS", (1000, 1000))


@pytest.mark.parametrize(("changes", "floor"), [({}, 27.0), ({"rx.elements": 1, "zone.terminals": 4}, 6.95)])
def test_an_empty_hall_reaches_what_another_search_did(changes, floor):
    result = solved(zone(**changes, design__method="auto"))
    assert result.zone.capacity_bps_hz >= max(floor, result.zone.even_grid_capacity_bps_hz)
    assert result.warnings == ()


@pytest.mark.parametrize(("ports", "terminals"), [(1, 1), (2, 1), (1, 3), (2, 2)])
def test_a_moves_quick_score_is_the_full_one(ports, terminals):
    random = np.random.default_rng(0)
    table = 3 * random.normal(size=(40, 2 * terminals * ports, 12 * ports, 2)).view(complex)[..., 0]
    chosen = np.arange(7)
    exchange = Exchange(table.astype(np.complex64), chosen, ports, terminals, 0.8)
    quick = exchange._scores_with_each(exchange._gram - exchange._gram_of(chosen[:1]), lambda: None)
    full = [Exchange(table, np.array([each, *chosen[1:]]), ports, terminals, 0.8).score for each in range(12)]
    assert quick == approx(full, rel=1e-4)


def test_behind_a_partition_the_search_beats_the_grid_and_keeps_pins_and_limits(quickly, tmp_path):
    partition = [{"start": ["2.5 m", "0 m"], "stop": ["2.5 m", "7 m"]}]
    typed = {"tx.elements": None, "tx.positions_m": [[9.123, 0.1, 2.345], *[[6, 4, 2.9]] * 3], "tx.pinned": [1]}
    plan = zone(
        **typed, wall=partition, rx__elements=2, tx__min_spacing="2.5 m", tx__grid="0.1 m", design__method="auto"
    )
    result = solved(plan)
    assert result.layout.method == "freeform"
    assert result.zone.capacity_bps_hz > 1.5 * result.zone.even_grid_capacity_bps_hz
    assert result.layout.tx.positions[0] + plan.origin == approx([9.123, 0.1, 2.345])
    assert result.layout.tx.closest[0] >= 2.5 and not result.breaks_limits["tx"][1:].any()
    lm.save_plan(plan, tmp_path / "zone.toml", result.layout)
    again = lm.design(lm.load_plan(tmp_path / "zone.toml"))
    assert again.was_saved and again.has_places_of(result.layout)
    assert lm.load_plan(tmp_path / "zone.toml", {"radio.tx_power": "0 dBm"}).result is None


def test_the_grid_is_kept_unless_the_search_gains_a_percent(quickly, monkeypatch):
    plan = zone(tx__surfaces=["north wall", "west wall"], design__method="auto")
    for worth, method in ((1.01, "freeform"), (1.3, "even-grid")):
        monkeypatch.setattr(spread, "WORTH_LEAVING_THE_GRID", worth)
        assert lm.design(plan).method == method


def test_surfaces_serve_one_fixed_terminal_too(quickly):
    fixed = {"zone.height": None, "rx.position": "3; 3; 1 m", "rx.spacing": "0.5 lambda"}
    even, searched = (solved(zone(**fixed, design__method=method)) for method in ("even-grid", "auto"))
    assert searched.zone is None and searched.capacity_bps_hz > 1.1 * even.capacity_bps_hz


def test_a_minimum_counts_in_the_zones_share(quickly):
    assert solved(zone(design__min_capacity=25)).warnings == ()
    with pytest.raises(lm.NoDesignError, match="95 % of the zone"):
        lm.design(zone(design__min_capacity=28))
