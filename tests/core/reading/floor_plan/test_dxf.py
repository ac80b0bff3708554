"""Floor plans: each drawing is made here, so its true lines are known."""

import math
import os

import ezdxf
import numpy as np
import pytest

from losmimo_core import InputError
from losmimo_core.basics import limits
from losmimo_core.reading.floor_plan.dxf import read_drawing


def saved(tmp_path, draw, unit=4, version="R2010", **options):
    document = ezdxf.new(version, units=unit)
    draw(document, document.modelspace())
    document.saveas(tmp_path / "plan.dxf", **options)
    return tmp_path / "plan.dxf"


def hall(document, space):
    space.add_polyline2d([(0, 0), (800, 0), (800, 500), (0, 500)], close=True, dxfattribs={"layer": "x$0$A-Wände"})
    space.add_line((0, 0), (9, 9), dxfattribs={"layer": "S-STEM-WALL"})
    space.add_text("Hall", dxfattribs={"layer": "WALL-NAMES"})


def length(layer):
    return np.linalg.norm(np.diff(layer.segments, axis=1), axis=-1).sum()


def test_curves_keep_their_length_and_place(tmp_path):
    def draw(document, space):
        space.add_lwpolyline([(0, 0, 1), (10, 0, 0)], "xyb", dxfattribs={"layer": "bulge"})
        space.add_arc((5, 0), 2, 0, 90, dxfattribs={"layer": "mirrored", "extrusion": (0, 0, -1)})
        space.add_circle((0, 0), 3, dxfattribs={"layer": "circle"})
        space.add_ellipse((0, 0), (4, 0), 0.5, dxfattribs={"layer": "ellipse"})
        space.add_open_spline([(0, 0), (1, 2), (2, 0)], degree=2, dxfattribs={"layer": "spline"})
        space.add_mline([(0, 0), (10, 0)], dxfattribs={"layer": "double", "justification": 1})

    drawing = read_drawing(saved(tmp_path, draw))
    extents = {
        "bulge": [[0, -5], [10, 0]],
        "mirrored": [[-7, 0], [-5, 2]],
        "ellipse": [[-4, -2], [4, 2]],
        "spline": [[0, 0], [2, 1]],
        "double": [[0, -0.5], [10, 0.5]],
    }
    for name, extent in extents.items():
        assert drawing.layer(name).extent == pytest.approx(np.array(extent), abs=0.02), name
    assert length(drawing.layer("circle")) == pytest.approx(6 * math.pi, rel=0.005)


def test_nested_and_mirrored_blocks_give_layer_0_to_their_insert(tmp_path):
    def draw(document, space):
        inner, outer = document.blocks.new("inner", base_point=(1, 0)), document.blocks.new("outer")
        inner.add_line((1, 0), (3, 0))
        inner.add_line((1, 0), (1, 1), dxfattribs={"layer": "DOOR"})
        outer.add_blockref("inner", (5, 0), dxfattribs={"rotation": 90})
        space.add_blockref("outer", (10, 0), dxfattribs={"layer": "WALL", "xscale": 2, "extrusion": (0, 0, -1)})
        space.add_blockref("inner", (0, 0), dxfattribs={"layer": "ROW"}).grid((1, 3), (0, 10))

    drawing = read_drawing(saved(tmp_path, draw))
    assert drawing.layer("wall").segments == pytest.approx(np.array([[[-20, 0], [-20, 2]]]))
    assert drawing.layer("DOOR").segments[0] == pytest.approx(np.array([[-20, 0], [-18, 0]]))
    assert drawing.layer("ROW").segments[:, 0, 0] == pytest.approx([0, 10, 20])


def test_an_implausible_unit_is_asked_about(tmp_path):
    drawing = read_drawing(saved(tmp_path, hall))
    walls = drawing.suggested_layers()
    assert walls == ("x$0$A-Wände",) and drawing.layer("a-wände").count == 4
    with pytest.raises(InputError, match=r'0.8 × 0.5 m.*"in" gives 20.32 × 12.7 m') as asked:
        drawing.trusted_unit(walls)
    assert asked.value.fix.changes == {"room.unit": "in"}
    assert read_drawing(saved(tmp_path, hall, unit=5)).trusted_unit(walls) == "cm"


@pytest.mark.parametrize("options", [{"unit": 0}, {"version": "R12", "unit": 0}])
def test_a_drawing_without_a_unit_claims_none(tmp_path, options):
    drawing = read_drawing(saved(tmp_path, hall, **options))
    with pytest.raises(InputError, match="does not say"):
        drawing.trusted_unit(drawing.suggested_layers())


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", " \r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: (text + "\n\n\x1a").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
    ],
)
def test_a_drawing_reads_the_same_however_it_was_saved(tmp_path, resave):
    path = saved(tmp_path, hall)
    path.write_bytes(resave(path.read_text("utf-8")))
    assert length(read_drawing(path).layer("A-Wände")) == 2600


def test_a_binary_drawing_and_a_changed_one(tmp_path):
    path = saved(tmp_path, hall, fmt="bin")
    assert read_drawing(path) is read_drawing(path) and length(read_drawing(path).layer("A-Wände")) == 2600
    saved(tmp_path, lambda document, space: space.add_line((0, 0), (1, 0)))
    assert [layer.name for layer in read_drawing(path).layers] == ["0"]


def test_bad_drawings_are_refused_by_their_cause(tmp_path):
    def multiplied(document, space):
        document.blocks.new("0").add_line((0, 0), (1, 0))
        for level in range(1, 40):
            block = document.blocks.new(str(level))
            for _ in range(2):
                block.add_blockref(str(level - 1), (0, 0))
        space.add_blockref("39", (0, 0))

    with pytest.raises(InputError, match="more than the limit"):
        read_drawing(saved(tmp_path, multiplied))
    with pytest.raises(InputError, match="no lines"):
        read_drawing(saved(tmp_path, lambda document, space: space.add_text("Hall")))
    path = saved(tmp_path, hall)
    whole = path.read_bytes()
    for data, cause in ((whole[: len(whole) // 2], "damaged"), (b"AC1032\0\0", "DWG"), (b"", "no DXF")):
        path.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read_drawing(path)
    os.truncate(path, limits.DRAWING_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_drawing(path)
    with pytest.raises(InputError, match="cannot be read"):
        read_drawing(tmp_path / "gone.dxf")
