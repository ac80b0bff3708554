import zipfile
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.reading.climate import grids
from losmimo_core.reading.climate.finding import find_maps, itur_folder
from losmimo_core.reading.climate.library import figure_at, own_maps
from losmimo_core.reading.climate.maps import ITU_MAPS, RAIN, value_at
from losmimo_core.reading.uses import Use, uses_of
from tests.support.climate import grid, plane, text_of, write_maps, write_zip

coarse = pytest.mark.usefixtures("coarse_maps")
EXPECTED = pytest.approx(plane("R001.TXT", 12.3, -45.6))


def rain_in(*paths):
    return figure_at(RAIN, find_maps([Path(path) for path in paths]), 12.3, -45.6)


@coarse
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace(" ", ", ").encode(),
        lambda text: text.replace(" ", ",").replace("\n", ",\r\n").encode("utf-8-sig"),
        lambda text: text.replace(" ", ";").replace(".", ",").encode(),
        lambda text: (text.replace(" ", "\t") + "\n\n").encode("utf-16"),
    ],
)
def test_a_map_reads_however_it_was_saved(saved):
    Path("a/b").mkdir(parents=True)
    Path("a/b/r001.txt").write_bytes(saved(text_of(RAIN)))
    assert rain_in("a") == EXPECTED


@coarse
def test_a_zip_within_a_zip_beside_its_unpacked_copy_and_a_stray_download():
    with zipfile.ZipFile(write_maps() / "Outer.ZIP", "w") as outer:
        outer.write(write_zip("inner.zip", [RAIN]))
    Path("maps/holiday.zip").write_text("cut short")
    assert rain_in("maps/Outer.ZIP") == EXPECTED and rain_in("maps") == EXPECTED
    assert uses_of(Path("maps/Outer.ZIP")) == uses_of(Path("maps")) == (Use.CLIMATE,)
    Path("maps/R001.TXT").write_text(text_of(RAIN).replace("15 ", "16.5 ", 1))
    with pytest.raises(lm.InputError, match="two different maps"):
        rain_in("maps")


@coarse
@pytest.mark.parametrize(
    ("name", "damaged", "fault"),
    [
        ("R001.TXT", lambda text: text[: len(text) // 2], "rows, but the map"),
        ("R001.TXT", lambda text: text[:-30], "values in line 19"),
        ("R001.TXT", lambda text: "x" + text, "Line 1 of R001.TXT"),
        ("LogK.csv", lambda text: text, "is another map"),
        ("R-REC-P.837-7.zip", lambda text: "<html>", "no whole ZIP"),
        ("rain.txt", lambda text: text, "holds none of ITU's"),
    ],
)
def test_a_wrong_file_is_named_and_not_kept(name, damaged, fault):
    Path(name).write_text(damaged(text_of(RAIN)))
    with pytest.raises(lm.InputError, match=fault):
        lm.import_climate(name)
    assert own_maps() == {}


@coarse
def test_a_map_is_parsed_once_and_again_when_it_changes(monkeypatch):
    assert rain_in(write_maps()) == EXPECTED
    with monkeypatch.context() as patch:
        patch.setattr(grids, "_parsed", None)
        assert rain_in("maps") == EXPECTED
    np.savetxt("maps/R001.TXT", np.full(RAIN.shape, np.nan))
    with pytest.raises(lm.InputError, match="holds no value"):
        rain_in("maps")


@pytest.mark.parametrize("place", [(90, 0), (-90, -180), (0.06, 179.99)])
def test_the_grids_edges(place):
    assert value_at(RAIN, grid("R001.TXT", RAIN.shape), *place) == pytest.approx(plane("R001.TXT", *place))


def test_the_shapes_are_those_of_itus_files():
    assert [each.shape for each in ITU_MAPS] == [(1441, 2881), (721, 1441), (721, 1441)]


def test_itur_is_found_and_not_imported(tmp_path, monkeypatch):
    Path("itur").mkdir()
    Path("itur/__init__.py").write_text("raise SystemExit")
    monkeypatch.syspath_prepend(tmp_path)
    assert itur_folder() == tmp_path / "itur" / "data"
