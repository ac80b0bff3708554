import json

import numpy as np
import pytest
from ezdxf.xclip import XClip

from losmimo_core.cli.main import main
from losmimo_core.reading.floor_plan.dxf import read_drawing
from tests.support.drawings import LINE, PARTITION, WALL, insert, judged, mesh, reference, written


def partition_block(document, space, layer="A-WALL", shift=0):
    document.blocks.new("part").add_line((1000 - shift, 4000), (11000 - shift, 4000), dxfattribs=WALL)
    return space.add_blockref("part", (shift, 0), dxfattribs={"layer": layer})


@pytest.mark.parametrize(("state", "loss"), [("freeze", 0), ("off", 20)])
def test_only_freezing_hides_a_blocks_other_layers(drawn_room, state, loss):
    def draw(document, space):
        getattr(document.layers.add("Option"), state)()
        partition_block(document, space, "OPTION")

    assert judged(drawn_room(draw)) == (pytest.approx(loss, abs=1), [])


@pytest.mark.parametrize(("right", "loss"), [(3000, 0), (9000, 20)])
def test_a_clip_cuts_a_block(drawn_room, right, loss):
    def draw(document, space):
        XClip(partition_block(document, space, shift=5000)).set_wcs_clipping_path([(0, 0), (right, 8000)])

    assert judged(drawn_room(draw)) == (pytest.approx(loss, abs=1), [])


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
def test_what_gives_no_lines_is_named(drawn_room, draw, named):
    (doubt,) = judged(drawn_room(draw, room_layers=["A-WALL"]))[1]
    assert named in doubt.message


def test_an_unknown_type_in_a_block_is_named_by_every_command(drawn_room, capsys):
    def draw(document, space):
        document.blocks.new("part").add_point((0, 0))
        space.add_blockref("part", (0, 0), dxfattribs=WALL)
        space.add_point((0, 0), dxfattribs={"layer": "Mauern"})

    plan = drawn_room(draw, edit=lambda text: text.replace("\nPOINT\n", "\nAEC_WALL\n"))
    messages = [doubt.message for doubt in judged(plan)[1]]
    assert len(messages) == 2 and all("AEC_WALL" in message for message in messages)
    assert main(["layers", str(plan.folder / plan.room.drawing), "--json"]) == 0
    assert [each["message"] for each in json.loads(capsys.readouterr().out)["warnings"]] == messages


def test_sound_blocks_of_any_depth_are_read(tmp_path):
    path = written(tmp_path, insert(1199), [LINE, *map(insert, range(1199))])
    assert read_drawing(path).layer("WALL").segments.tolist() == [[[1200, 0], [1212, 0]]]


def test_a_grid_turns_with_its_block_and_copies_on_one_spot_count_once(tmp_path):
    path = written(tmp_path, insert(0, "41 2 50 90 70 2 71 30000 44 5 45 0 "), [LINE])
    assert read_drawing(path).layer("WALL").segments == pytest.approx(np.array([[[1, 0], [1, 24]], [[1, 5], [1, 29]]]))
