import tracemalloc

import numpy as np
import pytest

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.terrain import Terrain
from tests.support.terrain import INSIDE
from tests.support.terrain_files import plane, tile_heights, write_hgt


@pytest.mark.parametrize("name", ["N10E020.hgt", "n10e020.HGT", "N10E020.hgt.gz", "N10E020.SRTMGL3.hgt.zip"])
def test_srtm_however_packed(tmp_path, name):
    terrain = Terrain(write_hgt(tmp_path / name, tile_heights(10, 20)))
    assert terrain.heights(*INSIDE) == pytest.approx(plane(*INSIDE), abs=1e-3)
    assert terrain.heights([10, 11], [21, 20]).tolist() == [1120, 1240]


@pytest.mark.parametrize("name", ["N10E020.hgt", "N10E020.hgt.gz", "N10E020.hgt.zip"])
def test_a_large_tile_is_never_held_whole(tmp_path, name):
    path = write_hgt(tmp_path / name, np.zeros((3601, 3601), "int16"))
    tracemalloc.start()
    Terrain(path).heights(np.linspace(10, 11, 2000), np.linspace(20, 21, 2000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6e6


def test_a_wrong_checksum_is_noticed(tmp_path):
    path = write_hgt(tmp_path / "N10E020.hgt.gz", tile_heights(10, 20))
    path.write_bytes(path.read_bytes()[:-8] + bytes(4) + path.read_bytes()[-4:])
    with pytest.raises(InputError, match="damaged"):
        Terrain(path).heights(10.99, 20.5)
