import shutil
import tomllib
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.plan.files.climate import with_own_maps
from losmimo_core.reading.climate.maps import DN75, LOG_K, RAIN
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.showing.climate import climate_figures, climate_sources
from losmimo_core.studies.hop_list.template import HopTemplate
from tests.support.climate import hop_at, places, plane, write_itur, write_maps, write_zip

pytestmark = pytest.mark.usefixtures("coarse_maps")
NAMED = {"environment.climate": "maps"}


def of_itu(latitude, longitude):
    rain, log_k, dn75 = (plane(each.file, latitude, longitude) for each in (RAIN, LOG_K, DN75))
    return pytest.approx({"rain_rate_001": rain, "geoclimatic_factor": 10**log_k, "dn75": dn75}, rel=1e-6)


def warnings_of(plan):
    return {each.code: each for each in lm.evaluate(plan, lm.design(plan)).warnings}


@pytest.fixture
def _itur(tmp_path, monkeypatch, coarse_maps):
    folder = write_itur(tmp_path / "itur")
    monkeypatch.setattr("losmimo_core.reading.climate.finding.itur_folder", lambda: folder)


@pytest.mark.parametrize("place", [(51.5, -0.14), (-33.87, 151.21), (89.5, 12.3), (-89.5, -179.2)])
def test_a_plane_comes_back_at_the_paths_middle(place):
    write_maps()
    assert climate_figures(lm.make_plan(hop_at(*place) | NAMED)) == of_itu(*place)


def test_the_middle_of_a_path_over_the_date_line_is_on_it():
    write_maps()
    ends = {"site.tx_longitude": "179.95 deg", "site.rx_longitude": "-179.85 deg"}
    assert climate_figures(lm.make_plan(hop_at(0, 0) | ends | NAMED)) == of_itu(0, -179.95)


@pytest.mark.usefixtures("_itur")
def test_itur_gives_revision_17_until_both_of_itus_maps_are_there():
    expected = {
        "rain_rate_001": plane("837/v7_r001.npz", 20, -43),
        "dn1": plane("453/v12_dn65m_01d00_v1.npz", 20, -43),
        "terrain_roughness": plane("530/v16_gtopo_30.npz", 20, -43),
    }
    lm.import_climate(write_zip("half.zip", [LOG_K]))
    assert climate_figures(lm.make_plan(with_own_maps(hop_at(20, -43)))) == pytest.approx(expected)
    lm.import_climate(write_maps())
    shutil.rmtree("maps")
    assert climate_figures(lm.make_plan(with_own_maps(hop_at(20, -43)))) == of_itu(20, -43)
    typed = lm.make_plan(with_own_maps(hop_at(20, -43)) | {"environment.dn1": -300})
    assert list(climate_sources(typed).values()) == ["ITU-R P.837-7, R001.TXT", "typed", "ITU-R P.530-16, itur package"]


def test_mapped_figures_follow_the_places_and_typed_ones_stay():
    write_maps()
    plan = lm.make_plan(hop_at(10, 20) | NAMED)
    assert climate_figures(plan.with_values(places(-30, 77))) == of_itu(-30, 77)
    moved = plan.with_values({"environment.rain_rate_001": "12 mm/h"}).with_values(places(-30, 77))
    assert (moved.environment.rain_rate_001, climate_sources(moved)["rain_rate_001"]) == (12, "typed")
    assert climate_figures(moved.with_values({"environment.rain_rate_001": None})) == of_itu(-30, 77)


def test_a_saved_plan_needs_no_maps_until_it_moves():
    plan = lm.make_plan(hop_at(10, 20) | {"environment.climate": str(write_maps())})
    lm.save_plan(plan, "plan.toml", lm.design(plan))
    shutil.rmtree("maps")
    opened = lm.load_plan("plan.toml")
    assert climate_figures(opened) == of_itu(10, 20)
    assert tomllib.loads(Path("plan.toml").read_text())["environment"]["rain_rate_001"] == "65 mm/h"
    assert opened.result is not None and climate_sources(opened) == climate_sources(plan)
    assert "missing-map" not in warnings_of(opened)
    moved = opened.with_values(places(11, 20))
    assert climate_figures(moved) == {}
    assert "rain or multipath" in warnings_of(moved.with_values({}))["missing-map"].message


def test_a_missing_map_leaves_its_figure_and_its_partner_out():
    write_maps(layouts=[RAIN, LOG_K])
    plan = lm.make_plan(hop_at(10, 20) | NAMED)
    assert climate_figures(plan) == {"rain_rate_001": 65}
    assert "dN75.csv" in warnings_of(plan)["missing-map"].message
    lm.import_climate(write_maps("all"))
    assert climate_figures(plan.with_values(warnings_of(plan)["missing-map"].fix.changes)) == of_itu(10, 20)


def test_an_older_plan_is_filled_only_when_asked():
    typed = hop_at(10, 20) | {"environment.rain_rate_001": "30 mm/h"}
    before = lm.make_plan(typed)
    lm.import_climate(write_maps())
    plan = lm.make_plan(typed)
    assert plan.entries == before.entries
    assert climate_figures(lm.make_plan(hop_at(10, 20))) == {}
    fixed = plan.with_values(warnings_of(plan)["partial-availability"].fix.changes)
    assert (fixed.environment.rain_rate_001, fixed.environment.dn75) == (30, 39)
    required = lm.make_plan(hop_at(10, 20) | {"environment.required_availability": "99.9 %"})
    assert climate_figures(required) == of_itu(10, 20)


def test_the_commands_keep_the_maps_and_give_the_figures(cli):
    assert "itu.int" in cli("climate").out
    lm.save_plan(lm.make_plan(hop_at(10, 20)), "plan.toml")
    assert "multipath are still missing" in cli("climate", write_zip("rain.zip", [RAIN])).err
    assert cli("edit", "plan.toml", "--import", write_zip("k.zip", [LOG_K, DN75]), "--save", "plan.toml").code == 0
    assert cli("design", "plan.toml", "--json").json["climate"] == of_itu(10, 20)
    assert "rain 65.0 mm/h (ITU-R P.837-7, R001.TXT)" in cli("design", "plan.toml").out


def test_a_lists_row_is_filled_and_carries_its_climate_to_a_machine_with_no_maps():
    lm.import_climate(write_maps())
    template = HopTemplate(lm.make_plan(with_own_maps(hop_at(-5, 60))).entries, None)
    row = HopRow(2, "North", places(10, 20))
    assert climate_figures(lm.make_plan(HopTemplate(hop_at(-5, 60), None).entries_for(row))) == of_itu(10, 20)
    row = template.with_climate(row)
    shutil.rmtree("home")
    assert climate_figures(lm.make_plan(template.entries_for(row))) == of_itu(10, 20)


def test_maps_that_are_not_there_are_named():
    with pytest.raises(lm.InputError, match=r"environment\.climate: maps is not there"):
        lm.make_plan(hop_at(10, 20) | NAMED)
