"""A 100 km profile over made-up terrain: its time from cold files, and its memory as the file grows."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from losmimo_core.reading.terrain.terrain import Terrain
from tests.benchmarks.measure import Line, seconds
from tests.support.terrain_files import write_hgt, write_tiff

ACROSS_THREE_TILES = (10.6, 20.7), (11.24, 21.345)
WITHIN_ONE_TILE = (10.1, 20.1), (10.74, 20.745)
# A process of its own, since GDAL's memory is not Python's. It prints how much it has grown.
GROWTH = f"""
import sys, psutil, pyproj, rasterio
from losmimo_core.reading.terrain.terrain import Terrain
terrain, process = Terrain(sys.argv[1]), psutil.Process()
terrain.heights(10.5, 20.5)
before = process.memory_info().rss
terrain.profile(*{WITHIN_ONE_TILE})
print(process.memory_info().rss - before)
"""


def hills(side):
    """Noise makes them pack about as badly as real ground."""
    wave = (200 * np.sin(np.linspace(0, 60, side))).astype("int16")
    return 500 + wave[:, None] + wave + np.random.default_rng(0).integers(0, 4, (side, side), "int16")


def _write_tiff(path, heights, south, west):
    step = 1 / len(heights)
    return write_tiff(path, heights, "EPSG:4326", (west, south + 1), step, tiled=True, compress="deflate", zlevel=1)


def terrain():
    heights = hills(3601)
    with tempfile.TemporaryDirectory() as temporary:
        for ending in ("hgt", "hgt.zip", "hgt.gz", "tif"):
            folder = Path(temporary, ending)
            folder.mkdir()
            for south, west in ((10, 20), (10, 21), (11, 21)):
                path = folder / f"N{south}E0{west}.{ending}"
                if ending == "tif":
                    _write_tiff(path, heights[:-1, :-1].astype("float32"), south, west)
                else:
                    write_hgt(path, heights)
            taken = seconds(partial(Terrain(folder).profile, *ACROSS_THREE_TILES))
            yield Line(f"Profile of 100 km across three 1″ tiles, .{ending}", taken, "s", ("≤", 1))
        again = seconds(lambda: Terrain(folder).profile(*ACROSS_THREE_TILES))
        yield Line("The same profile again, against the first time", taken / again, target=("≥", 20))
        yield Line("Relief of 256 × 256 around it", seconds(partial(Terrain(folder).relief, *ACROSS_THREE_TILES)), "s")
        for side in (3600, 10_800):
            path = _write_tiff(Path(temporary, f"{side}.tif"), hills(side), 10, 20)
            growth = int(subprocess.check_output([sys.executable, "-c", GROWTH, path]))
            what = f"Memory for a profile of 100 km, GeoTIFF of {2 * side**2 / 1e6:.0f} MB unpacked"
            yield Line(what, growth / 1e6, "MB", ("≤", 40))
