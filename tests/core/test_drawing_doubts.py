"""A wall counts however it is drawn, or is named. The room is 12 × 8 m, and its link runs along x = 6 m."""

import json

import ezdxf
import numpy as np
import pytest
from ezdxf.xclip import XClip

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.reading.drawing.dxf import read_drawing
from losmimo_core.reading.drawing.names import may_name_walls, names_walls

WALL = {"layer": "A-WALL"}
PARTITION = [(1000, 3900), (11000, 3900), (11000, 4100), (1000, 4100)]


@pytest.fixture
def room(tmp_path):
    """Return a function that draws in the room, and gives its plan."""

    def plan_with(draw=None, unit=4, scale=1, edit=str, **changes):
        document = ezdxf.new("R2010", units=unit)
        corners = np.array([(0, 0), (12000, 0), (12000, 8000), (0, 8000)]) * scale
        document.modelspace().add_lwpolyline(corners.tolist(), close=True, dxfattribs=WALL)
        if draw:
            draw(document, document.modelspace())
        path = tmp_path / f"room{len(list(tmp_path.iterdir()))}.dxf"
        document.saveas(path)
        path.write_text(edit(path.read_text("utf-8")), "utf-8")
        path.with_suffix(".toml").write_text(
            f'format = 1\n[link]\nfrequency = "28 GHz"\n[room]\ndrawing = "{path.name}"\nloss = "20 dB"\n'
            '[tx]\nelements = 1\nposition = ["6 m", "1 m", "1.5 m"]\n'
            '[rx]\nelements = 1\nposition = ["6 m", "7 m", "1.5 m"]\n'
        )
        return lm.load_plan(path.with_suffix(".toml"), {key.replace("_", "."): new for key, new in changes.items()})

    return plan_with


def judged(plan):
    result = lm.evaluate(plan, lm.design(plan))
    return result.blockage_loss_db, [each for each in result.warnings if each.code == "file-doubt"]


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
def test_a_filled_wall_counts_as_its_outline(room, draw):
    expected = judged(room(outlined))[0]
    assert expected == pytest.approx(20, abs=1)
    assert judged(room(draw)) == (pytest.approx(expected, abs=0.01), [])


@pytest.mark.parametrize("draw", [upright_face, wide(0.5), wide(5), wide(20)])
def test_a_thin_wall_counts_once(room, draw):
    assert judged(room(draw)) == (pytest.approx(20, abs=1), [])


def test_a_closed_wide_polyline_has_two_faces_and_no_seam(room):
    def draw(document, space):
        space.add_lwpolyline([(0, 0), (10, 0), (10, 10), (0, 10)], close=True, dxfattribs={"const_width": 2})

    segments = read_drawing((plan := room(draw)).folder / plan.room.drawing).layer("0").segments
    assert np.linalg.norm(np.diff(segments, axis=1), axis=-1).sum() == pytest.approx(4 * 12 + 4 * 8)


def test_faces_that_meet_leave_no_seam_whichever_way_they_run(room):
    plan = room(triangles)
    assert read_drawing(plan.folder / plan.room.drawing).layer("A-WALL").count == 4 + 4


def partition_block(document, space, layer="A-WALL", shift=0):
    document.blocks.new("part").add_line((1000 - shift, 4000), (11000 - shift, 4000), dxfattribs=WALL)
    return space.add_blockref("part", (shift, 0), dxfattribs={"layer": layer})


@pytest.mark.parametrize(("state", "loss"), [("freeze", 0), ("off", 20)])
def test_only_freezing_hides_a_blocks_other_layers(room, state, loss):
    def draw(document, space):
        getattr(document.layers.add("Option"), state)()
        partition_block(document, space, "OPTION")

    assert judged(room(draw)) == (pytest.approx(loss, abs=1), [])


@pytest.mark.parametrize(("right", "loss"), [(3000, 0), (9000, 20)])
def test_a_clip_cuts_a_block(room, right, loss):
    def draw(document, space):
        XClip(partition_block(document, space, shift=5000)).set_wcs_clipping_path([(0, 0), (right, 8000)])

    assert judged(room(draw)) == (pytest.approx(loss, abs=1), [])


def mesh(space, layer):
    with space.add_mesh(dxfattribs={"layer": layer}).edit_data() as data:
        data.add_face([(x, y, 0) for x, y in PARTITION])


def reference(layer, listed=None):
    def draw(document, space):
        document.add_xref_def("C:\\jobs\\core.dwg", "core")
        space.add_blockref("core", (0, 0), dxfattribs={"layer": layer})
        if listed:
            document.layers.add("x").dxf.unprotected_set("name", f"core|{listed}")

    return draw


@pytest.mark.parametrize(
    ("draw", "named"),
    [
        (reference("A-WALL"), "core.dwg"),
        (reference("0"), "core.dwg"),
        (reference("BASE", "A-WALL"), "core.dwg"),
        (lambda document, space: space.add_blockref("gone", (0, 0), dxfattribs=WALL), "gone"),
        (lambda document, space: mesh(space, "Innenwände"), "MESH"),
        (lambda document, space: space.add_polyface(dxfattribs=WALL).append_face(PARTITION), "mesh"),
        (lambda document, space: space.add_hatch(dxfattribs=WALL), "HATCH"),
    ],
)
def test_what_gives_no_lines_is_named(room, draw, named):
    (doubt,) = judged(room(draw, room_layers=["A-WALL"]))[1]
    assert named in doubt.message


def test_an_unknown_type_in_a_block_is_named_by_every_command(room, capsys):
    def draw(document, space):
        document.blocks.new("part").add_point((0, 0))
        space.add_blockref("part", (0, 0), dxfattribs=WALL)
        space.add_point((0, 0), dxfattribs={"layer": "Mauern"})

    plan = room(draw, edit=lambda text: text.replace("\nPOINT\n", "\nAEC_WALL\n"))
    messages = [doubt.message for doubt in judged(plan)[1]]
    assert len(messages) == 2 and all("AEC_WALL" in message for message in messages)
    assert main(["layers", str(plan.folder / plan.room.drawing), "--json"]) == 0
    assert [each["message"] for each in json.loads(capsys.readouterr().out)["warnings"]] == messages


def test_ordinary_content_raises_no_doubt(room):
    def draw(document, space):
        space.add_mtext("Hall", dxfattribs=WALL)
        space.add_linear_dim((0, -500), (0, 0), (12000, 0), dxfattribs=WALL).render()
        mesh(space, "FURNITURE")
        reference("0", "TREES")(document, space)
        for layer in ("GRID", "A-WALL-PATT", "A-WALL-DEMO", "Wall labels"):
            space.add_line((0, 4000), (12000, 4000), dxfattribs={"layer": layer})

    assert judged(room(draw)) == (0, [])


def test_layer_names_go_by_whole_words():
    walls = "A-WALL-SYSTEM ExtWalls WALLS2 drywall AUSSENWAENDE Trennwände Mauerwerk MURS_EXT Ściany Стены 墙体 S-COLS"
    near = "A-WAL WALLBOARD Wandaufbau"
    others = "S-STEM-WALL WallHatch WALLTEXT Wandschraffur COLUMN-GRID WALLPAPER Leinwand COLOUR MURAL wall|DOOR"
    assert [name for name in walls.split() if not names_walls(name)] == []
    assert [name for name in near.split() if names_walls(name) or not may_name_walls(name)] == []
    assert [name for name in others.split() if may_name_walls(name)] == []


def test_a_near_miss_is_named_until_the_layers_are_stated(room):
    plan = room(lambda document, space: space.add_line((0, 4000), (12000, 4000), dxfattribs={"layer": "INT-WAL"}))
    loss, (doubt,) = judged(plan)
    assert loss == 0 and "INT-WAL" in doubt.message
    assert judged(plan.with_values(doubt.fix.changes)) == (pytest.approx(20, abs=0.2), [])
    assert judged(plan.with_values({"room.layers": ["A-WALL"]})) == (0, [])


@pytest.mark.parametrize(
    ("claimed", "scale", "true"), [(1, 1, "mm"), (5, 1, "mm"), (2, 1e-3, "m"), (5, 1 / 25.4, "in")]
)
def test_a_unit_that_does_not_suit_the_link_is_doubted(room, claimed, scale, true):
    plan = room(unit=claimed, scale=scale)
    (doubt,) = judged(plan)[1]
    assert doubt.fix.changes == {"room.unit": true}
    assert judged(plan.with_values(doubt.fix.changes))[1] == []


@pytest.mark.parametrize(("scale", "far"), [(25, ["280 m", "150 m"]), (3, ["6 m", "7 m"]), (1, ["6 m", "30 m"])])
def test_a_large_hall_or_an_end_outdoors_raises_no_doubt(room, scale, far):
    assert judged(room(scale=scale, rx_position=[*far, "1.5 m"]))[1] == []


def lines_on(*layers, start=(0, 4000), stop=(12000, 4000)):
    return lambda document, space: [space.add_line(start, stop, dxfattribs={"layer": layer}) for layer in layers]


@pytest.mark.parametrize("layer", ["WALL_NO_DEMO", "Wand_kein_Abbruch", "Walls hatched", "Trockenbau", "A-GLAZ", "0"])
def test_a_layer_that_crosses_the_link_is_named(room, layer):
    plan = room(lines_on(layer, "A-FURN", "A-DOOR", "Wand_Abbruch"))
    loss, (doubt,) = judged(plan)
    assert loss == 0 and doubt.fix.changes == {"room.layers": ["A-WALL", layer]} and layer in doubt.message
    assert judged(plan.with_values(doubt.fix.changes)) == (pytest.approx(20, abs=0.2), [])
    assert judged(plan.with_values({"room.layers": ["A-WALL"]})) == (0, [])


@pytest.mark.parametrize("line", [[(0, 7500), (9000, 7500)], [(0, 4000), (5000, 4000)], [(0, 6000), (9000, 7900)]])
def test_a_layer_that_misses_the_link_is_not(room, line):
    assert judged(room(lines_on("Brick", start=line[0], stop=line[1]))) == (0, [])


def test_python_is_told_of_doubted_layers(room):
    with pytest.warns(UserWarning, match="file-doubt: .*INT-WAL"):
        lm.drawing_layers(room(lines_on("INT-WAL")))
