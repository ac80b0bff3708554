from itertools import combinations

import numpy as np

import losmimo_core as lm
from losmimo_core.showing.drilling.template import template
from tests.support.mounts import PAIR, scattered, solved_ells


def test_a_template_has_each_hole_on_one_page_and_no_empty_page():
    drilling = lm.drilling(scattered(48, rx__holes=PAIR))
    tiles = template(drilling).tiles
    assert sorted(np.concatenate([tile.holes for tile in tiles])) == list(range(96))
    for tile in tiles:
        places = drilling.holes_mm[tile.holes]
        assert len(places)
        assert ((tile.box[0] <= places) & (places <= tile.box[1])).all()
    assert not any(np.array_equal(first.box, second.box) for first, second in combinations(tiles, 2))
    assert (
        len(template(lm.drilling(solved_ells(rx__positions_m=[[0.11, 0.1], [0.25, 0.28]], rx__max_size="1 m"))).tiles)
        == 1
    )


def test_a_lone_antenna_is_never_cut_in_two():
    result = solved_ells(rx__positions_m=None, rx__elements="9 x 3", rx__spacing="0.437 m", rx__holes=PAIR)
    assert [len(tile.holes) for tile in template(lm.drilling(result)).tiles] == [2] * 27
