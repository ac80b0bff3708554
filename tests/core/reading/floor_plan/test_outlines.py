import numpy as np
import pytest

from losmimo_core.reading.floor_plan.dxf import read_drawing
from tests.support.drawings import PARTITION, WALL, judged


def hatch(document, space):
    space.add_hatch(dxfattribs=WALL).paths.add_polyline_path(PARTITION)


def outlined(document, space):
    space.add_lwpolyline(PARTITION, close=True, dxfattribs=WALL)


def triangles(document, space):
    space.add_solid(PARTITION[:3], dxfattribs=WALL)
    space.add_3dface([PARTITION[0], PARTITION[3], PARTITION[2]], dxfattribs=WALL)


def wide(width, method="add_lwpolyline"):
    widths = (
        {"const_width": width}
        if method == "add_lwpolyline"
        else {"default_start_width": width, "default_end_width": width}
    )
    return lambda document, space: getattr(space, method)([(1000, 4000), (11000, 4000)], dxfattribs=WALL | widths)


def upright_face(document, space):
    space.add_3dface([(1000, 4000, 0), (11000, 4000, 0), (11000, 4000, 3000), (1000, 4000, 3000)], dxfattribs=WALL)


@pytest.mark.parametrize(
    "draw",
    [hatch, triangles, wide(200), wide(200, "add_polyline2d"), lambda *sheet: (hatch(*sheet), outlined(*sheet))],
)
def test_a_filled_wall_counts_as_its_outline(drawn_room, draw):
    expected = judged(drawn_room(outlined))[0]
    assert expected == pytest.approx(20, abs=1)
    assert judged(drawn_room(draw)) == (pytest.approx(expected, abs=0.01), [])


@pytest.mark.parametrize("draw", [upright_face, wide(0.5), wide(5), wide(20)])
def test_a_thin_wall_counts_once(drawn_room, draw):
    assert judged(drawn_room(draw)) == (pytest.approx(20, abs=1), [])


def test_a_closed_wide_polyline_has_two_faces_and_no_seam(drawn_room):
    def draw(document, space):
        space.add_lwpolyline([(0, 0), (10, 0), (10, 10), (0, 10)], close=True, dxfattribs={"const_width": 2})

    segments = read_drawing((plan := drawn_room(draw)).folder / plan.room.drawing).layer("0").segments
    assert np.linalg.norm(np.diff(segments, axis=1), axis=-1).sum() == pytest.approx(4 * 12 + 4 * 8)


def test_faces_that_meet_leave_no_seam_whichever_way_they_run(drawn_room):
    plan = drawn_room(triangles)
    assert read_drawing(plan.folder / plan.room.drawing).layer("A-WALL").count == 4 + 4
