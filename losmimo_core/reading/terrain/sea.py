"""A tile that the user says is open sea."""

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths
from losmimo_core.reading.terrain.raster import METRES_PER_DEGREE, DegreeTile
from losmimo_core.reading.terrain.tiles import corner_of


class SeaTile(DegreeTile):
    """0 m throughout. It counts as the coarsest raster, so any file goes before it."""

    def __init__(self, tile: str) -> None:
        super().__init__(tile, corner_of(tile), (3601, 3601))
        self.spacing = METRES_PER_DEGREE

    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        return np.zeros(len(rows))

    def work(self, rows: Indices, columns: Indices) -> int:
        return 0
