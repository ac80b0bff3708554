"""Writes the made-up terrain of the example valley-hop: two hills, a ridge, and a lake between them.

Run it with .venv's Python.
"""

from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import from_origin

from losmimo_core.basics.arrays import Lengths

TARGET = Path(__file__).parents[1] / "resources" / "examples" / "valley.tif"

_WEST, _NORTH, _STEP = 10.96, 48.07, 1 / 1200  # degrees; the step is SRTM's 3 seconds
_ROWS, _COLUMNS = 132, 336
_ORIGIN = (48.0, 11.0)
_KM_A_DEGREE = (111.2, 74.6)  # of latitude and of longitude, there
_LAKE_LEVEL = 520.0

# East and north of the origin [km], the height [m], and the half-widths east and north [km].
_HILLS = (
    (0.0, 0.0, 46, 1.5, 1.9),
    (14.9, 3.3, 58, 1.6, 2.0),
    (3.5, 1.0, 27, 0.8, 2.6),
    (6.0, 6.4, 150, 3.0, 1.6),
    (11.5, -3.4, 120, 3.2, 1.7),
    (-1.8, 5.0, 90, 1.8, 1.8),
    (2.5, -4.0, 70, 2.0, 1.3),
    (17.5, -0.5, 60, 1.5, 2.0),
)
_BASIN = (8.2, 1.7, -42, 3.4, 2.1)


def heights(east: Lengths, north: Lengths) -> Lengths:
    """Return metres above sea level, at kilometres from the origin."""
    land = np.full(east.shape, _LAKE_LEVEL + 16)
    for x, y, height, along_x, along_y in (*_HILLS, _BASIN):
        land += height * np.exp(-(((east - x) / along_x) ** 2) - ((north - y) / along_y) ** 2)
    folds = np.sin(2.3 * east + 1.7 * np.sin(1.3 * north)) * np.sin(2.9 * north + 1.1 * np.sin(1.9 * east))
    land += folds * (2 + 0.06 * np.abs(land - _LAKE_LEVEL))
    return np.asarray(np.maximum(land, _LAKE_LEVEL))


def main() -> None:
    latitudes = _NORTH - _STEP * (np.arange(_ROWS) + 0.5)
    longitudes = _WEST + _STEP * (np.arange(_COLUMNS) + 0.5)
    east, north = np.meshgrid((longitudes - _ORIGIN[1]) * _KM_A_DEGREE[1], (latitudes - _ORIGIN[0]) * _KM_A_DEGREE[0])
    eighths = np.round(8 * heights(east, north)) / 8  # these pack well
    grid = {"width": _COLUMNS, "height": _ROWS, "transform": from_origin(_WEST, _NORTH, _STEP, _STEP)}
    with rasterio.open(
        TARGET, "w", "GTiff", count=1, dtype="float32", crs="EPSG:4326", compress="deflate", predictor=3, **grid
    ) as file:
        file.write(eighths.astype("float32"), 1)
        file.set_band_unit(1, "m")


if __name__ == "__main__":
    main()
