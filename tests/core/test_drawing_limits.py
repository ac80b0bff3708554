"""Small drawings that ask for much work are answered, or refused by their true cause."""

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics import limits
from losmimo_core.reading.coordinates.sources.drawings import dxf_source
from losmimo_core.reading.drawing.dxf import read_drawing

LINE = "0 LINE 8 WALL 10 0 20 0 11 12 21 0 "


def written(tmp_path, entities, blocks=()):
    defined = "".join(f"0 BLOCK 8 0 2 B{number} 70 0 10 0 20 0 {body}0 ENDBLK " for number, body in enumerate(blocks))
    header = "0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 0 ENDSEC "
    text = f"{header}0 SECTION 2 BLOCKS {defined}0 ENDSEC 0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF "
    (tmp_path / "plan.dxf").write_text(text.replace(" ", "\n"))
    return tmp_path / "plan.dxf"


def insert(number, more=""):
    return f"0 INSERT 8 WALL 2 B{number} 10 1 20 0 {more}"


def test_sound_blocks_of_any_depth_are_read(tmp_path):
    path = written(tmp_path, insert(1199), [LINE, *map(insert, range(1199))])
    assert read_drawing(path).layer("WALL").segments.tolist() == [[[1200, 0], [1212, 0]]]


def test_a_grid_turns_with_its_block_and_copies_on_one_spot_count_once(tmp_path):
    path = written(tmp_path, insert(0, "41 2 50 90 70 2 71 30000 44 5 45 0 "), [LINE])
    assert read_drawing(path).layer("WALL").segments == pytest.approx(np.array([[[1, 0], [1, 24]], [[1, 5], [1, 29]]]))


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


def test_copies_of_a_wall_are_one_wall_and_a_heap_is_refused(tmp_path):
    def designed(entities):
        changes = {"room.drawing": str(written(tmp_path, entities)), "room.unit": "m", "room.layers": ["WALL"]}
        plan = lm.load_plan("hall", changes | {"design.method": "paraxial"})
        return lm.evaluate(plan, lm.design(plan))

    assert len(designed(LINE * 2000).world.room.walls) == 1
    with pytest.raises(lm.InputError, match="on top of each other"):
        designed("".join(f"0 LINE 8 WALL 10 0 20 0 11 12 21 {row}e-6 " for row in range(2000)))
