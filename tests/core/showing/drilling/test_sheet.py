import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import bbox

import losmimo_core as lm
from losmimo_core.showing.drilling.sheet import cad_sheet, paper_detail, paper_sheet
from tests.support.mounts import PAIR, circles, scattered, solved_ells


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_ell_is_drawn_as_someone_at_the_far_end_sees_it(end):
    result = solved_ells(link__azimuth="130 deg", tx__face_far_end=True, rx__face_far_end=True)
    array, far = result.layout.end(end), result.layout.end("rx" if end == "tx" else "tx")
    gaze = (array.centre - far.centre) / 8
    seen = 1e3 * (array.positions - array.positions[0]) @ np.array([np.cross(gaze, (0, 0, 1)), (0, 0, 1)]).T
    drawn = circles(*lm.export(result, "a.dxf", "drill", end=end))[:, :2]
    assert drawn - drawn[0] == pytest.approx(seen, abs=1e-6)


def test_the_drawing_is_flat_in_millimetres_and_within_its_extents(cli):
    keys = {"rx__outline": "-1 m; 0 m | 0 m; -2 m | 1 m; 1 m | -1 m; 1 m", "rx__keep_out": "0.6 m; 0.5 m; 0.7 m; 0.6 m"}
    lm.save_plan(solved_ells(**keys, rx__element_size="50 mm", project__name=r"%%d \P Süd").plan, "a.toml")
    assert cli("design", "a.toml", "--format", "drill", "--end", "rx", "-o", "a.dxf").code == 0
    drawing = ezdxf.readfile("a.dxf")
    assert (drawing.header["$INSUNITS"], drawing.audit().errors) == (4, [])
    box = bbox.extents(drawing.modelspace())
    assert (box.extmin.z, box.extmax.z) == (0, 0)
    assert (np.array(drawing.header["$EXTMIN"]) <= np.array(box.extmin) + 10).all()
    assert (np.array(drawing.header["$EXTMAX"]) >= np.array(box.extmax) - 10).all()
    assert np.array(drawing.header["$EXTMAX"])[0] < 2600
    # The origin is one of the outline's own corners, here u = 0, v = -2 m.
    (outline,) = drawing.modelspace().query('LWPOLYLINE[layer=="OUTLINE"]')
    assert outline.get_points("xy") == [(-1000, 2000), (0, 0), (1000, 3000), (-1000, 3000)]
    assert circles("a.dxf", "BODIES")[1] == pytest.approx([500, 2000, 0, 50])
    assert {entity.dxftype() for entity in drawing.modelspace().query('*[layer=="HOLES"]')} == {"CIRCLE"}
    assert r"% %d \ P Süd" in [text.dxf.text for text in drawing.modelspace().query("TEXT")]


@pytest.mark.parametrize(("count", "holes"), [(48, None), (48, PAIR), (150, PAIR)])
def test_no_figure_covers_another_and_each_is_true(count, holes):
    drilling = lm.drilling(scattered(count, rx__holes=holes))
    cad, (paper, left_out) = cad_sheet(drilling), paper_sheet(drilling)
    assert bool(left_out) == (count > 48)
    for marks in (paper, cad):
        figures = [words for words in marks.words if words.layer == "DIMENSIONS"]
        boxes = [shapely.box(*words.box().ravel()) for words in figures]
        assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
        for words, line in zip(figures, [each for each in marks.lines if each.layer == "DIMENSIONS"], strict=True):
            axis = 0 if words.is_upright else 1
            assert (float(words.text), (words.x, words.y)[axis]) == pytest.approx(line.points[[0, -1], axis])
    assert {float(words.text) for words in figures if words.is_upright} >= set(drilling.holes_mm[:, 0].round(1))


def test_a_vast_keep_out_is_cut_short_and_its_cut_edge_is_not_measured():
    keep_outs = "0.8 m; -1 km; 1 km; 1 km | 5 m; 0 m; 6 m; 1 m"
    marks = cad_sheet(lm.drilling(solved_ells(rx__max_size="2 m; 1 m", rx__keep_out=keep_outs)))
    assert np.ptp(marks.box(), axis=0).max() < 5000
    assert {words.text for words in marks.words if words.is_upright} == {"0", "1000", "1500", "2000"}


def test_a_small_array_on_a_large_wall_is_also_drawn_enlarged():
    assert paper_detail(lm.drilling(solved_ells(rx__max_size="2 m; 1 m"))) is None
    detail = paper_detail(lm.drilling(solved_ells(rx__max_size="30 m; 10 m")))
    assert {words.text for words in detail.words} == {"15000", "15500", "5000", "5200", "RX1", "RX2", "RX3"}
