"""Fixing holes, and the drill sheet: places worked out by hand, and the DXF as a CAD library reads it."""

from itertools import combinations

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import bbox

import losmimo_core as lm
from losmimo_core.showing.drill.sheet import cad_sheet, paper_detail, paper_sheet
from losmimo_core.showing.drill.template import template
from losmimo_core.studies.sizing import trade_off
from losmimo_core.world.mounts.polygon import cropped

ELL = [[0.0, 0.0], [0.5, 0.0], [0.0, 0.2]]
PAIR = "-30 mm; 0 mm; 6 mm | 30 mm; 10 mm; 8 mm"
HALL = {"room.size": "10 m; 8 m", "tx.position": "2 m; 0.1 m; 2.5 m", "rx.position": "7 m; 7.9 m; 2.2 m"}


def solved(**keys):
    values = {"link.frequency": "28 GHz", "tx.positions_m": ELL, "rx.positions_m": ELL, "design.method": "fixed"}
    values |= {key.replace("__", "."): value for key, value in keys.items()}
    plan = lm.make_plan(values if "tx.position" in values else values | {"link.distance": "8 m"})
    return lm.evaluate(plan, lm.design(plan))


def scattered(count, **keys):
    places = np.random.default_rng(1).uniform((-1.9, -0.9), (1.9, 0.9), (count, 2))
    return solved(rx__positions_m=places.tolist(), rx__max_size="4 m; 2 m", **keys)


def circles(path, layer="HOLES"):
    found = ezdxf.readfile(path).modelspace().query(f'CIRCLE[layer=="{layer}"]')
    return np.array([[*circle.dxf.center, 2 * circle.dxf.radius] for circle in found])


def test_holes_lie_where_a_tape_from_the_corner_finds_them():
    result = solved(rx__max_size="2 m; 1 m", tx__max_size="2 m; 1 m", rx__holes=PAIR, tx__holes=PAIR)
    tx, rx = lm.export(result, "a.dxf", "drill")
    assert circles(rx)[:4] == pytest.approx(
        np.array([[970, 500, 0, 6], [1030, 510, 0, 8], [1470, 500, 0, 6], [1530, 510, 0, 8]])
    )
    assert circles(tx)[:4] == pytest.approx(
        np.array([[1030, 500, 0, 6], [970, 510, 0, 8], [530, 500, 0, 6], [470, 510, 0, 8]])
    )


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_ell_is_drawn_as_someone_at_the_far_end_sees_it(end):
    result = solved(link__azimuth="130 deg", tx__face_far_end=True, rx__face_far_end=True)
    array, far = result.layout.end(end), result.layout.end("rx" if end == "tx" else "tx")
    gaze = (array.centre - far.centre) / 8
    seen = 1e3 * (array.positions - array.positions[0]) @ np.array([np.cross(gaze, (0, 0, 1)), (0, 0, 1)]).T
    drawn = circles(*lm.export(result, "a.dxf", "drill", end=end))[:, :2]
    assert drawn - drawn[0] == pytest.approx(seen, abs=1e-6)


def test_the_drawing_is_flat_in_millimetres_and_within_its_extents(cli):
    keys = {"rx__outline": "-1 m; 0 m | 0 m; -2 m | 1 m; 1 m | -1 m; 1 m", "rx__keep_out": "0.6 m; 0.5 m; 0.7 m; 0.6 m"}
    lm.save_plan(solved(**keys, rx__element_size="50 mm", project__name=r"%%d \P Süd").plan, "a.toml")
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


def test_the_corner_can_be_found_in_the_room():
    result = solved(**HALL, rx__max_size="2 m; 1 m", tx__max_size="4 m; 1 m")
    rx, tx = (" ".join(lm.drilling(result, end).notes) for end in ("rx", "tx"))
    assert "1700 mm above the floor, and 6000 mm from the wall to its left" in rx
    assert "x = 6 m, y = 7.9 m, z = 1.7 m" in rx
    # Facing the south wall, east is on the left.
    assert "2000 mm above the floor, and 6000 mm from the wall to its left" in tx
    assert "x = 4 m, y = 0.1 m, z = 2 m" in tx


def test_the_side_is_told_truly_on_a_ceiling_and_with_the_far_end_behind():
    hung = lm.drilling(solved(**HALL, tx__tilt="90 deg"), "tx")
    assert hung.notes[0] == "Seen from below, looking up. In the site's frame, X runs along -x and Y along +y."
    assert "BEHIND" in lm.drilling(solved(rx__rotation="180 deg")).notes[0]


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"rx__max_size": "1.067 m; 1 m"}, "hole_off_area"),
        ({"rx__max_size": "1.068 m; 1 m"}, None),
        ({"rx__outline": "-1 m; -1 m | 0.533 m; -1 m | 0.533 m; 1 m | -1 m; 1 m"}, "hole_off_area"),
        ({"rx__keep_out": "0.533 m; -1 m; 1 m; 1 m"}, "hole_in_keep_out"),
        ({"rx__keep_out": "0.534 m; -1 m; 1 m; 1 m"}, None),
        ({"rx__max_size": "2 m; 0 m", "rx__positions_m": ELL[:2]}, None),
        ({"rx__positions_m": [[0, 0], [0.066, 0.01]]}, "holes_overlap"),
    ],
)
def test_a_hole_whose_rim_is_astray_is_warned_of(keys, code):
    """The hole RX2b is 8 mm wide at u = 530 mm, so it ends at 534 mm."""
    result = solved(rx__holes=PAIR, **keys)
    found = [advice for advice in result.warnings if advice.code.startswith("hole")]
    assert [advice.code for advice in found] == [code] * bool(code)
    assert lm.drilling(result).warnings == [advice.message for advice in found]


def test_holes_outdate_no_layout_and_bad_ones_are_refused():
    plan = lm.load_plan("paper-ula")
    assert plan.with_values({"rx.holes": PAIR}).fingerprint() == plan.fingerprint()
    assert plan.with_values({"rx.holes": ["1 cm", "0 mm", "6 mm"]}).rx.holes == ((0.01, 0, 0.006),)
    for bad in (
        "1 mm; 2 mm",
        "0 mm; 0 mm; 0 mm",
        "0;0;6 mm | 0;0;5 mm",
        5,
        [[f"{n} cm", "0 m", "1 mm"] for n in range(17)],
    ):
        with pytest.raises(lm.InputError, match=r"rx\.holes"):
            plan.with_values({"rx.holes": bad})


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
    marks = cad_sheet(lm.drilling(solved(rx__max_size="2 m; 1 m", rx__keep_out=keep_outs)))
    assert np.ptp(marks.box(), axis=0).max() < 5000
    assert {words.text for words in marks.words if words.is_upright} == {"0", "1000", "1500", "2000"}


def test_a_small_array_on_a_large_wall_is_also_drawn_enlarged():
    assert paper_detail(lm.drilling(solved(rx__max_size="2 m; 1 m"))) is None
    detail = paper_detail(lm.drilling(solved(rx__max_size="30 m; 10 m")))
    assert {words.text for words in detail.words} == {"15000", "15500", "5000", "5200", "RX1", "RX2", "RX3"}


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
        len(template(lm.drilling(solved(rx__positions_m=[[0.11, 0.1], [0.25, 0.28]], rx__max_size="1 m"))).tiles) == 1
    )


def test_a_lone_antenna_is_never_cut_in_two():
    result = solved(rx__positions_m=None, rx__elements="9 x 3", rx__spacing="0.437 m", rx__holes=PAIR)
    assert [len(tile.holes) for tile in template(lm.drilling(result)).tiles] == [2] * 27


def test_the_command_lists_the_holes_and_refuses_too_many_pages(cli, tmp_path):
    lm.save_plan(solved(rx__max_size="2 m; 1 m", rx__holes=PAIR).plan, "a.toml")
    listed = cli("drill", "a.toml", "--json", "-o", "a.csv").json["holes"]
    assert listed[3] == {"hole": "RX2b", "x_mm": 1530, "y_mm": 510, "diameter_mm": 8}
    lm.save_plan(solved(rx__positions_m=None, rx__elements="15 x 15", rx__spacing="0.3 m").plan, "b.toml")
    refused = cli("drill", "b.toml", "-o", "b.pdf")
    assert (refused.code, "225 pages" in refused.err, (tmp_path / "b.pdf").exists()) == (2, True, False)


def test_bodies_that_stick_out_or_overlap_are_warned_of():
    outline = "-0.1 m; -0.1 m | 0.53 m; -0.1 m | 0.53 m; 0.1 m | 0.1 m; 0.1 m | 0.1 m; 0.5 m | -0.1 m; 0.5 m"
    codes = {
        size: {advice.code for advice in solved(rx__outline=outline, rx__element_size=size).warnings}
        for size in ("60 mm", "62 mm", "20 mm; 201 mm")
    }
    assert not codes["60 mm"] & {"exceeds_mounting_area", "antennas_too_close"}
    assert "exceeds_mounting_area" in codes["62 mm"]
    assert "antennas_too_close" in codes["20 mm; 201 mm"]


def test_sizing_keeps_bodies_on_an_outline(short_searches):
    corners = np.array([[-0.6, -0.6], [0.6, -0.6], [0.6, -0.2], [-0.2, -0.2], [-0.2, 0.6], [-0.6, 0.6]])
    wall = shapely.Polygon(corners).buffer(1e-8)
    assert all(wall.contains(shapely.Polygon(cropped(corners, share))) for share in (0.1, 0.5, 0.9))
    values = {"link.frequency": "28 GHz", "link.distance": "3 m", "tx.elements": 2, "tx.spacing": "30 mm"}
    values |= {
        "rx.elements": 2,
        "rx.element_size": "80 mm; 60 mm",
        "rx.outline": [[f"{u} m", f"{v} m"] for u, v in corners],
    }
    plan = lm.make_plan(values)
    results = trade_off(plan).results
    assert results[0] is None
    assert results[-1].effective_rank > 1.99
    for result in [*filter(None, results), lm.size(plan, rank=1.9)]:
        assert all(wall.contains(shapely.box(u - 0.04, v - 0.03, u + 0.04, v + 0.03)) for u, v in result.layout.rx.face)
