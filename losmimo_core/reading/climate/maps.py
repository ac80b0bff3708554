"""Which climate maps there are, how each is laid out, and a map's value at a place."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Reals


@dataclass(frozen=True, eq=False)
class Map:
    """An even grid over the whole Earth, with both poles, and with its first meridian again as the last column.

    `figure` is its key in [environment]. `file` is its name in ITU's download, and `in_itur` that in the package's
    data; either may be empty. The first row and column are in degrees. No real place has a value outside `limits`.
    """

    figure: str
    recommendation: str
    file: str
    in_itur: str
    shape: tuple[int, int]
    first_latitude: float
    first_longitude: float
    limits: tuple[float, float]


RAIN = Map("rain_rate_001", "P.837-7", "R001.TXT", "837/v7_r001.npz", (1441, 2881), -90, -180, (0, 500))
LOG_K = Map("geoclimatic_factor", "P.530-18", "LogK.csv", "", (721, 1441), 90, -180, (-12, 0))
DN75 = Map("dn75", "P.530-18", "dN75.csv", "", (721, 1441), 90, -180, (0, 1000))
DN1 = Map("dn1", "P.453-12", "", "453/v12_dn65m_01d00_v1.npz", (241, 481), 90, 0, (-2000, 0))
ROUGHNESS = Map("terrain_roughness", "P.530-16", "", "530/v16_gtopo_30.npz", (361, 721), 90, 0, (0, 5000))
MAPS = (RAIN, LOG_K, DN75, DN1, ROUGHNESS)
PAIRS = ((LOG_K, DN75), (DN1, ROUGHNESS))
"""For multipath by P.530-19, and by P.530-17. Half of one is of no use with half of the other."""
ITU_MAPS = tuple(each for each in MAPS if each.file)

DOWNLOADS = (
    ("rain", "P.837-7", "https://www.itu.int/rec/R-REC-P.837", "R001.TXT"),
    ("multipath", "P.530-18", "https://www.itu.int/rec/R-REC-P.530", "LogK.csv and dN75.csv"),
)
"""What each of ITU's two ZIPs is for, its Recommendation, the page that lists it, and the files that count."""


def value_at(layout: Map, grid: Reals, latitude: float, longitude: float) -> float:
    """Return the bilinear value at a place, in degrees."""
    rows, columns = layout.shape
    row = abs(latitude - layout.first_latitude) / 180 * (rows - 1)
    column = (longitude - layout.first_longitude) % 360 / 360 * (columns - 1)
    top, left = min(int(row), rows - 2), min(int(column), columns - 2)
    down, right = row - top, column - left
    corners = np.asarray(grid[top : top + 2, left : left + 2])
    weights = np.outer([1 - down, down], [1 - right, right])
    return float(np.sum(weights[weights > 0] * corners[weights > 0]))
