import math

import pytest

from losmimo_core.designs.closed_form.tiling import tile_line


def test_the_tiling_matches_the_papers_closed_forms():
    assert tile_line([24], 0.8, 1, 256)[0].centre == pytest.approx(256 / math.sqrt(3.2**2 - 1))
    outer, inner = 14, 10
    eta = (2 * inner - outer + math.sqrt(9 * outer**2 + 16 * outer * inner + 16 * inner**2)) / 96
    assert tile_line([outer, inner], 0.5, 1, 256)[0].centre == pytest.approx(256 * math.tan(math.asin(eta)))
    assert [tile.spacing for tile in tile_line([12, 12], 200, 1, 256)] == pytest.approx([256 / 48 / 200] * 2, rel=1e-4)
