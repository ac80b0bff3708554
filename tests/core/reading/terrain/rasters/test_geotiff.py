import numpy as np
import pyproj
import pytest

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.rasters.geotiff import HeightUnitError
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.world.map_frame import geoid_heights
from tests.support.terrain import INSIDE
from tests.support.terrain_files import plane, tile_heights, write_dted, write_tiff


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


@pytest.mark.parametrize(("void", "nodata"), [(0, 0), (-9999, None), (-32768, None), (np.nan, None), (-3.4e38, None)])
def test_a_geotiffs_voids_declared_or_not(tmp_path, void, nodata):
    values = np.array([[5, 5, void]] * 2, "float32")
    terrain = Terrain(write_tiff(tmp_path / "a.tif", values, "EPSG:4326", (20, 10), 0.01, nodata=nodata))
    assert terrain.known_heights(9.995, [20.005, 20.011]) == pytest.approx([5, np.nan], nan_ok=True)
