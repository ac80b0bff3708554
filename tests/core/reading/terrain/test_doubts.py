"""Terrain that is wrong or left out is doubted, ordinary terrain is not, and no file makes the work run away."""

import gzip
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest
import rasterio
from pytest import approx

import losmimo_core as lm
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.terrain import Terrain
from tests.support.terrain_files import write_hgt, write_tiff

ENDS = (10.005, 20.04), (10.075, 20.04)


def land(plain=800, middle=None, rows=slice(33, 47)):
    """A plain with a ridge of 45 m across the path, or with `middle` in its place."""
    heights = np.full((81, 81), plain, "float32")
    heights[rows] = plain + 45 if middle is None else middle
    return heights


def write(name, heights, step=0.001, **options):
    Path(name).parent.mkdir(exist_ok=True)
    return write_tiff(Path(name), heights, "EPSG:4326", (20, 10.08), step, **options)


def read(paths):
    found = Terrain(paths).profile(*ENDS)
    return found.taken.ground, " ".join(doubt.message for doubt in found.doubts)


def doubts_of_plan(ground):
    places = {
        "tx_latitude": "10.005 N",
        "rx_latitude": "10.075 N",
        "tx_longitude": "20.04 E",
        "rx_longitude": "20.04 E",
    }
    end = {"elements": 1, "height": "40 m"}
    values = {"link.frequency": "11 GHz", "site": {**places, "terrain": "a.tif"}, "tx": end, "rx": end}
    return lm.make_plan(values | ({"environment.ground": ground} if ground else {})).world.doubts


@pytest.mark.parametrize(
    ("plain", "fill"),
    [(1200, 0), (300, 0), (150, -1), (120, -100), (45, -50), (12, -999), (20, -99), (5, -7000), (90, 8888)],
)
def test_an_undeclared_fill_is_a_void_and_not_the_sea(plain, fill):
    write("a.tif", land(plain, fill))
    for ground in (None, "sea-water"):
        doubts = doubts_of_plan(ground)
        assert "void" in doubts[0].message and {doubt.code for doubt in doubts} == {"file-doubt"}
    ground, said = read(["a.tif", write("coarse.tif", land(plain)[::2, ::2], 0.002)])
    assert (ground.min(), ground.max()) == approx((plain, plain + 45)) and "fills it" in said


def test_a_fill_under_a_site_or_of_many_values_is_a_void():
    noise = np.random.default_rng(0).uniform(-7000, -6000, (14, 81))
    for heights in (land(450, 0, slice(50, None)), land(800, noise), land(-7000, -7000)):
        said = read(write("a.tif", heights))[1]
        assert "void" in said and "sea" not in said


def test_ordinary_terrain_raises_no_doubt():
    mountains = 2000 + np.cumsum(np.random.default_rng(0).normal(0, 60, (81, 81)), axis=0)
    for heights in (land(300, 0, slice(20, None)), land(90, 0), land(2, -6), mountains):
        write("site/a.tif", heights)
        write("site/overlap.tif", heights[:50])
        write("site/coarse.tif", heights[::2, ::2] + 4, 0.002)
        write("site/photo.tif", np.ones((3, 9, 9), "uint8"))
        Path("site/readme.txt").write_text("notes")
        Path("site/N50E050.hgt").write_text("damaged, but far away")
        assert read("site")[1] == ""


@pytest.mark.parametrize("kind", ["float32", "int16", "uint16"])
def test_an_alpha_band_marks_voids(kind):
    write("site/fine.tif", np.stack([land(20, 0), land(255, 0)]).astype(kind), alpha="YES")
    write("site/coarse.tif", land(20)[::2, ::2], 0.002)
    ground, said = read("site")
    assert (ground.min(), ground.max(), said) == (approx(20), approx(65), "")


def test_a_mask_and_a_no_data_value_both_count():
    heights = land(20, 0)
    heights[10] = 7
    with rasterio.open(write("a.tif", heights, nodata=7), "r+") as file:
        file.write_mask(heights != 0)
    assert np.isnan(Terrain("a.tif").known_heights([10.04, 10.07, 10.01], 20.04)).tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("name", "step", "top"), [("a_chm.tif", 0.001, 75), ("arbres.tif", 0.001, 3), ("b.tif", 0.00099, 3)]
)
def test_a_second_file_that_disagrees_is_named(name, step, top):
    write(f"site/{name}", land(3, 3), step)
    write("site/ground.tif", land(30))
    ground, said = read("site")
    assert ground.max() == approx(top) and name in said


def test_all_that_may_hold_heights_is_named_when_left_out():
    write("site/a.tif", np.stack([land(), land()]))
    Path("site/fine.asc").write_text("ncols 5")
    Path("site/broken.tif").write_text("II*\0")
    with zipfile.ZipFile("site/more.zip", "w") as archive:
        for name in ("lidar.tif", "a.tif", "licence.txt"):
            archive.writestr(name, "")
    said = read("site")[1]
    assert all(name in said for name in ("second band", "fine.asc", "broken.tif", "lidar.tif in more.zip"))
    assert "licence" not in said and "a.tif in" not in said


def test_a_tile_beyond_50_degrees_may_have_fewer_columns():
    heights = np.arange(1201)[:, None] + 2 * np.arange(601)
    assert Terrain(write_hgt(Path("S51W071.hgt.gz"), heights)).heights(-50.25, -70.5) == approx(300 + 600)
    with pytest.raises(InputError, match="601 columns"):
        Terrain(write_hgt(Path("S50W071.hgt"), heights)).heights(-49.25, -70.5)


def test_water_that_is_not_level_is_doubted():
    across = np.linspace(-1, 1, 61)[:, None]
    for surface, is_doubted in ((795, False), (765 + 30 * across**2, True), (790 + 5 * across, True)):
        write("a.tif", land(800, surface, slice(10, 71)))
        assert ["not level" in doubt.message for doubt in doubts_of_plan("fresh-water")] == [True] * is_doubted
        assert not doubts_of_plan(None)


def test_bombs_are_refused_quickly():
    tile, started = gzip.compress(bytes(2 * 121**2)), time.process_time()
    for before in (gzip.compress(bytes(10**7)) * 2000, tile + bytes(10**7)):
        Path("N10E020.hgt.gz").write_bytes(before + tile)
        with pytest.raises(InputError, match="limit"):
            read("N10E020.hgt.gz")
    for block in (16_384, 4096):
        grid = rasterio.Affine(4e-7, 0, 20, 0, -4e-7, 10.08)
        options = {"tiled": True, "blockxsize": block, "blockysize": block, "compress": "deflate", "sparse_ok": True}
        rasterio.open("a.tif", "w", "GTiff", 200_000, 200_000, 1, "EPSG:4326", grid, "float32", **options).close()
        with pytest.raises(InputError, match="limit"):
            read("a.tif")
    assert time.process_time() - started < 5
