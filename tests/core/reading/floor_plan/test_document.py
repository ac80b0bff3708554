import pytest

import losmimo_core as lm
from losmimo_core.basics import limits
from losmimo_core.reading.coordinates.sources.drawings import dxf_source
from losmimo_core.reading.floor_plan.dxf import read_drawing
from tests.support.drawings import LINE, insert, written


@pytest.mark.parametrize(
    ("entities", "blocks", "cause"),
    [
        (insert(0), [insert(1), insert(0)], "contains itself"),
        (insert(0, "70 30000 71 30000 44 1 45 1 "), [LINE], "line segments"),
        (insert(40), [LINE, insert(0, "70 500 71 500 44 1 45 1 "), *map(insert, range(1, 40))], "nested blocks"),
        (
            "0 LWPOLYLINE 100 AcDbEntity 8 WALL 100 AcDbPolyline " + "10 0 20 0 42 9 10 1 20 0 42 9 " * 32_000,
            [],
            "curves",
        ),
    ],
    ids=["cycle", "grid", "nest", "curves"],
)
def test_work_past_a_limit_is_refused(tmp_path, entities, blocks, cause):
    with pytest.raises(lm.InputError, match=cause):
        read_drawing(written(tmp_path, entities, blocks))


def test_both_readers_count_entities_before_loading_them(tmp_path):
    path = written(tmp_path, "0 POINT " * limits.DRAWING_ENTITIES)
    with pytest.raises(lm.InputError, match="60000 entities"):
        read_drawing(path)
    with pytest.raises(lm.InputError, match="60000 entities"):
        dxf_source(path.read_bytes(), path.name, None)
