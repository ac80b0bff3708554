import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.reading.terrain.tiles import MissingTerrainError
from tests.support.terrain import INSIDE
from tests.support.terrain_files import plane, tile_heights, write_copernicus, write_dted, write_hgt, write_tiff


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
