from pathlib import Path
from unicodedata import normalize

import pytest
from pypdf import PdfReader
from pytest import approx

import losmimo_core as lm
from losmimo_core.reading.terrain.tiles import COPERNICUS, SKADI
from losmimo_core.showing.terrain.chart import profile_chart
from losmimo_core.showing.terrain.relief import relief_map
from tests.support.terrain import TIFF
from tests.support.terrain_files import plane, write_copernicus


def offer(host, south, west):
    data = write_copernicus(Path("tile.tif"), south, west).read_bytes()
    host.answers[f"/{COPERNICUS.path_of(f'N{south:02}E{west:03}')}"] = (200, data, len(data))


@pytest.mark.parametrize(
    ("place", "neighbour"),
    [((10, 20.5), (9, 20)), ((10.004, 20.5), (9, 20)), ((10.5, 21), (10, 21)), ((10.5, 20.996), (10, 21))],
)
def test_a_site_on_a_tile_s_edge_gets_the_neighbour(mirror, place, neighbour):
    offer(mirror, *neighbour)
    changes = {"site.tx_latitude": f"{place[0]} N", "site.tx_longitude": f"{place[1]} E"}
    plan = lm.download_terrain("plan.toml", changes=changes)
    assert plan.world.hop.tx.ground == approx(plane(*place), abs=1e-3) and len(mirror.asked) == 2


def test_open_sea_is_0_m_once_the_user_says_so(mirror, cli):
    offer(mirror, 12, 20)
    far = "--set", "site.rx_latitude=12.1 N", "--set", "tx.elements=1", "--set", "rx.elements=1"
    assert "--sea" in cli("profile", "plan.toml", "--download", *far).err
    done = cli("profile", "plan.toml", "--download", "--sea", "--save", "saved.toml", *far)
    assert done.code == 0 and "high ground reaches its edge" in done.err
    profile = lm.load_plan("saved.toml").world.hop.profile
    assert profile.ground[[0, len(profile.ground) // 2, -1]] == approx([1180, 0, 1564])
    said = lm.download_terrain("plan.toml", changes={"site.rx_latitude": "12.1 N", "environment.ground": "sea-water"})
    assert "sea:N11E020" in said.site.terrain


def test_a_saved_plan_travels(mirror, cli, monkeypatch):
    cli("profile", "plan.toml", "--download", "--save", "plan.toml")
    assert str(mirror.cache.name) not in Path("plan.toml").read_text()
    (tile,) = mirror.cache.iterdir()
    older = lm.load_plan("plan.toml", {"site.terrain": [f"C:/Users/a/AppData/Local/losmimo/Cache/terrain/{tile.name}"]})
    assert not older.missing and older.fingerprint() == lm.load_plan("plan.toml").fingerprint()
    beside = tile.rename(tile.name)
    assert not lm.load_plan("plan.toml").missing
    beside.unlink()
    assert "not on this computer" in lm.load_plan("plan.toml").missing[0].reason
    assert lm.download_terrain("plan.toml").fingerprint() == older.fingerprint()
    monkeypatch.setenv("LOSMIMO_TERRAIN_ADDRESS", "off")
    assert not lm.download_terrain("plan.toml", changes={"site.terrain": "gone.hgt"}).missing


def test_the_printed_sheet_has_the_full_credit(mirror, qapp, monkeypatch):
    from losmimo_core.studies.sheets import installer_sheet
    from losmimo_gui.report.installer import sheet_bytes

    monkeypatch.setattr("losmimo_core.studies.sheets._MOST_PAIRS_FOR_TOLERANCES", 0)
    plan = lm.download_terrain("plan.toml", "skadi")
    Path("sheet.pdf").write_bytes(sheet_bytes(installer_sheet(lm.evaluate(plan, lm.design(plan)), True)))
    printed = "".join(page.extract_text() for page in PdfReader("sheet.pdf").pages)
    assert "".join(SKADI.credit.split()) in "".join(normalize("NFKC", printed).split())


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
