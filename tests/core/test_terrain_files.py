"""Terrain files give back the ground that was written into them, and name what they lack."""

import tracemalloc

import numpy as np
import pyproj
import pytest
from geographiclib.geodesic import Geodesic

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.geotiff import HeightUnitError
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.reading.terrain.tiles import MissingTerrainError
from losmimo_core.world.geoid import geoid_height, geoid_heights
from tests.terrain_files import plane, tile_heights, write_copernicus, write_dted, write_hgt, write_tiff

INSIDE = 10 + np.random.default_rng(0).random(50), 20 + np.random.default_rng(1).random(50)


@pytest.mark.parametrize("name", ["N10E020.hgt", "n10e020.HGT", "N10E020.hgt.gz", "N10E020.SRTMGL3.hgt.zip"])
def test_srtm_however_packed(tmp_path, name):
    terrain = Terrain(write_hgt(tmp_path / name, tile_heights(10, 20)))
    assert terrain.heights(*INSIDE) == pytest.approx(plane(*INSIDE), abs=1e-3)
    assert terrain.heights([10, 11], [21, 20]).tolist() == [1120, 1240]


def test_dted_keeps_its_signs_and_voids(tmp_path):
    heights = tile_heights(10, 20) - 1100
    heights[0, 0] = -32767
    (tmp_path / "e020").mkdir()
    write_dted(tmp_path / "e020" / "n10.dt0", 10, 20, heights)
    assert Terrain(tmp_path).heights(*INSIDE) == pytest.approx(plane(*INSIDE) - 1100, abs=1e-3)
    assert np.isnan(Terrain(tmp_path).known_heights(10.999, 20.001))


def projected(path, crs, place, step, to_stored=lambda metres: metres, **options):
    to_map = pyproj.Transformer.from_crs(4326, pyproj.CRS(crs).to_2d(), always_xy=True)
    x, y = to_map.transform(place[1], place[0])
    offsets = step * (np.arange(40) - 19.7)
    longitudes, latitudes = to_map.transform(*np.meshgrid(x + offsets, y - offsets), direction="INVERSE")
    metres = 500 + 9000 * (latitudes - place[0]) + 4000 * ((longitudes - place[1] + 180) % 360 - 180)
    return write_tiff(path, to_stored(metres), crs, (x + offsets[0], y - offsets[0]), step, **options)


@pytest.mark.parametrize(
    ("crs", "place", "step", "options"),
    [
        ("EPSG:4326", (-33, -70), 0.001, {"point": True}),
        ("EPSG:4326", (-33, 290), 0.001, {}),
        ("EPSG:4326", (-17, 180), 0.001, {}),
        ("EPSG:32760", (-17, 180), 30, {}),
        ("EPSG:32616", (36, -84), 30, {"point": True, "compress": "lzw"}),
        ("EPSG:31467", (50, 9), 30, {}),  # northing first, on another datum
        ("EPSG:3413", (75, -40), 30, {}),
        ("+proj=laea +lat_0=5 +lon_0=7 +datum=WGS84", (6, 8), 30, {}),
        ("EPSG:32616", (36, -84), 30, {"unit": "ft", "to_stored": lambda m: m / 0.3048}),
        ("EPSG:2274+6360", (36, -84), 100, {"to_stored": lambda m: m * 3937 / 1200}),
        ("EPSG:2274+5703", (36, -84), 100, {}),
        ("EPSG:32616", (36, -84), 30, {"scale": 0.01, "offset": 300, "to_stored": lambda m: (m - 300) * 100}),
    ],
)
def test_geotiff_in_any_projection_and_unit(tmp_path, crs, place, step, options):
    terrain = Terrain(projected(tmp_path / "a.tif", crs, place, step, **options))
    longitudes = (place[1] + np.array([-0.002, 0, 0.001]) + 180) % 360 - 180
    assert terrain.heights(place[0] + 0.001, longitudes) == pytest.approx([501, 509, 513], abs=0.02)


def test_a_map_in_feet_with_no_unit_of_height_is_asked_about(tmp_path):
    projected(tmp_path / "a.tif", "EPSG:2274", (36, -84), 100)
    with pytest.raises(HeightUnitError, match="m or ft"):
        Terrain(tmp_path).heights(36, -84)
    assert Terrain(tmp_path, height_unit="ft").heights(36, -84) == pytest.approx(152.4, abs=0.01)


def test_heights_above_the_ellipsoid_are_not_taken_for_sea_level(tmp_path):
    path = projected(tmp_path / "a.tif", "EPSG:4979", (46.874319, 102.448729), 0.001)
    with pytest.raises(InputError, match="ellipsoid"):
        Terrain(path).heights(46.874319, 102.448729)
    assert Terrain(path, geoid=geoid_heights).heights(46.874319, 102.448729) == pytest.approx(543.575, abs=0.06)


@pytest.mark.parametrize("kind", ["hgt", "tif"])
def test_a_profile_follows_the_geodesic_across_four_tiles(tmp_path, kind):
    for south, west in ((10, 20), (10, 21), (11, 20), (11, 21)):
        path = tmp_path / f"N{south}E0{west}.{kind}"
        write_hgt(path, tile_heights(south, west)) if kind == "hgt" else write_copernicus(path, south, west)
    (tmp_path / "readme.txt").write_text("other files are skipped")
    write_tiff(tmp_path / "photo.tif", np.ones((3, 400, 400), "uint8"), "EPSG:4326", (20.8, 11.2), 0.001)
    write_tiff(tmp_path / "shade.tif", np.ones((400, 400), "uint8"), "EPSG:4326", (20.8, 11.2), 0.001)
    line = Geodesic.WGS84.InverseLine(11.1, 20.9, 10.9, 21.1)
    profile = Terrain(tmp_path).profile((11.1, 20.9), (10.9, 21.1)).taken
    places = [line.Position(distance) for distance in profile.distances[::7]]
    assert profile.length == pytest.approx(line.s13, abs=1e-6)
    assert profile.ground[::7] == pytest.approx([plane(p["lat2"], p["lon2"]) for p in places], abs=1e-3)


def test_a_profile_crosses_180_degrees_in_the_south(tmp_path):
    write_hgt(tmp_path / "S01E179.hgt", tile_heights(-1, 179, lambda _, east: 120 * (east - 179)))
    with pytest.raises(MissingTerrainError, match="S01W180") as caught:
        Terrain(tmp_path).profile((-0.5, 179.9), (-0.5, -179.9))
    assert caught.value.tiles == ("S01W180",)
    write_hgt(tmp_path / "S01W180.hgt", tile_heights(-1, -180, lambda _, east: 120 * (east + 181)))
    ground = Terrain(tmp_path).profile((-0.5, 179.9), (-0.5, -179.9)).taken.ground
    assert ground == pytest.approx(np.linspace(108, 132, len(ground)), abs=1e-3)


def test_a_tile_without_its_east_edge_still_covers_its_degree_and_no_more(tmp_path):
    terrain = Terrain(write_copernicus(tmp_path / "a.tif", 10, 20))
    assert terrain.heights(10.5, 20.9999) == pytest.approx(plane(10.5, 21), abs=1)
    with pytest.raises(MissingTerrainError, match="N10E021"):
        terrain.heights(10.5, 21.0001)


def test_a_void_is_named_until_another_file_fills_it(tmp_path):
    heights = tile_heights(10, 20, side=241)
    heights[120, 120] = -32768
    write_hgt(tmp_path / "N10E020.hgt", heights)
    with pytest.raises(MissingTerrainError, match=r"void.*N10E020.hgt between 10\.4\d km and 11\.4 km") as caught:
        Terrain(tmp_path).profile((10.5, 20.4), (10.5, 20.6))
    assert (caught.value.tiles, caught.value.void_tiles) == ((), ("N10E020",))
    assert Terrain(tmp_path).heights(10.5, 20.5 + 1 / 240) == heights[120, 121]
    write_copernicus(tmp_path / "coarse.tif", 10, 20)
    assert Terrain(tmp_path).heights(10.5, 20.5) == pytest.approx(1180)


@pytest.mark.parametrize(("void", "nodata"), [(0, 0), (-9999, None), (-32768, None), (np.nan, None), (-3.4e38, None)])
def test_a_geotiffs_voids_declared_or_not(tmp_path, void, nodata):
    values = np.array([[5, 5, void]] * 2, "float32")
    terrain = Terrain(write_tiff(tmp_path / "a.tif", values, "EPSG:4326", (20, 10), 0.01, nodata=nodata))
    assert terrain.known_heights(9.995, [20.005, 20.011]) == pytest.approx([5, np.nan], nan_ok=True)


def test_the_finest_file_counts_and_its_thin_wall_is_not_stepped_over(tmp_path):
    write_hgt(tmp_path / "N00E003.hgt", np.full((121, 121), 7))
    values = np.zeros((20, 200), "float32")
    values[:, 103] = 30
    write_tiff(tmp_path / "z.tif", values, "EPSG:32631", (501_000, 55_275), 1)
    ground = Terrain(tmp_path).profile((0.5, 3.001), (0.5, 3.02)).taken.ground
    assert (ground[0], ground.min()) == pytest.approx((7, 0))
    assert ground.max() > 22


def test_a_profile_is_kept_until_its_file_changes(tmp_path):
    path, ends = write_hgt(tmp_path / "N10E020.hgt", tile_heights(10, 20)), ((10.5, 20.5), (10.51, 20.5))
    first = Terrain(path).profile(*ends)
    assert Terrain([str(path)]).profile(*ends) is first
    write_hgt(tmp_path / "new", tile_heights(10, 20) - 1200).replace(path)
    changed = Terrain(path).profile(*ends).taken
    assert changed.ground == pytest.approx(first.taken.ground - 1200)
    assert changed.flooded().ground.tolist() == [0] * len(first.taken.ground)


def test_the_relief_has_the_hop_where_the_geodesic_is(tmp_path):
    terrain = Terrain(write_hgt(tmp_path / "N10E020.hgt", tile_heights(10, 20)))
    relief = terrain.relief((10.5, 20.02), (10.4, 20.3), nodes=40)
    assert relief.heights.shape == (len(relief.norths), 40)
    assert relief.norths[0] < relief.far_end[1] < 0 < relief.far_end[0] < relief.easts[-1]
    east, north = relief.easts[30], relief.norths[3]
    node = Geodesic.WGS84.Direct(10.5, 20.02, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
    assert relief.heights[3, 30] == pytest.approx(plane(node["lat2"], node["lon2"]), abs=1e-3)
    assert np.array_equal(np.isnan(relief.heights), relief.longitudes < 20) and np.isnan(relief.heights).any()


@pytest.mark.parametrize("name", ["N10E020.hgt", "N10E020.hgt.gz", "N10E020.hgt.zip"])
def test_a_large_tile_is_never_held_whole(tmp_path, name):
    path = write_hgt(tmp_path / name, np.zeros((3601, 3601), "int16"))
    tracemalloc.start()
    Terrain(path).heights(np.linspace(10, 11, 2000), np.linspace(20, 21, 2000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6e6


@pytest.mark.parametrize("name", ["N10E020.hgt", "N10E020.hgt.gz", "N10E020.hgt.zip", "a.tif", "a.dt0"])
@pytest.mark.parametrize("kept", [0, 0.02, 0.6])
def test_a_file_cut_short_is_named(tmp_path, name, kept):
    path = tmp_path / name
    if name == "a.dt0":
        write_dted(path, 10, 20, tile_heights(10, 20))
    else:
        write_copernicus(path, 10, 20) if name == "a.tif" else write_hgt(path, tile_heights(10, 20))
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    for source in (path, tmp_path):
        with pytest.raises(InputError, match=name):
            Terrain(source).heights(*INSIDE)


def test_a_wrong_checksum_is_noticed(tmp_path):
    path = write_hgt(tmp_path / "N10E020.hgt.gz", tile_heights(10, 20))
    path.write_bytes(path.read_bytes()[:-8] + bytes(4) + path.read_bytes()[-4:])
    with pytest.raises(InputError, match="damaged"):
        Terrain(path).heights(10.99, 20.5)


def test_other_faults_name_their_cause(tmp_path):
    with pytest.raises(InputError, match=r"gone\.hgt cannot be read"):
        Terrain(tmp_path / "gone.hgt")
    with pytest.raises(InputError, match="placed by its name"):
        Terrain(write_hgt(tmp_path / "hill.hgt", tile_heights(10, 20))).heights(10, 20)
    with pytest.raises(InputError, match="where on Earth"):
        Terrain(write_tiff(tmp_path / "a.tif", np.ones((2, 2)), None, (5, 5), 1)).heights(10, 20)
    for end, cause in (((10, 20), "same place"), ((-10, 20), "limit"), ((91, 0), "latitude"), ((0, np.nan), "place")):
        with pytest.raises(InputError, match=cause):
            Terrain([]).profile((10, 20), end)


@pytest.mark.parametrize(
    ("latitude", "longitude", "published"),
    [
        (38.628155, 269.779155, -31.628),
        (-14.621217, 305.021114, -2.969),
        (46.874319, 102.448729, -43.575),
        (-23.617446, 133.874712, 15.871),
        (38.625473, 359.9995, 50.066),
        (-0.466744, 0.0023, 17.329),
    ],
)
def test_the_geoid_meets_ngas_test_points(latitude, longitude, published):
    assert geoid_height(latitude, longitude) == pytest.approx(published, abs=0.06)


def test_the_geoid_has_no_seam():
    assert np.ptp(geoid_heights(-17, [179.9999, 180, -180, -179.9999])) < 0.001
    assert np.ptp(geoid_heights([[90], [-90]], [-100, 0, 77]), axis=1) == pytest.approx([0, 0])
