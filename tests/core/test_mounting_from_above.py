"""Mounting an end by a point on the floor plan, from a script and from the command line."""

import json

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.assets import bundled
from losmimo_core.pipeline.edits import furnishing
from losmimo_core.reading.drawing.dxf import read_drawing
from losmimo_core.showing.site.floor import furniture_of
from scripts.make_hall import write_hall

HALL = bundled("resources", "examples", "hall.dxf")


@pytest.fixture
def hall():
    return lm.load_plan("hall")


@pytest.mark.parametrize(
    ("point", "centre", "forward"),
    [
        ((11, 3), (11.9, 3), (-1, 0)),
        ((13, 3), (12.35, 3), (1, 0)),  # the façade
        ((12.05, 3), (11.9, 3), (-1, 0)),  # between the wall's two lines: the nearer face
        ((12.2, 3), (12.35, 3), (1, 0)),
        ((4, 0.9), (4, 0.1), (0, 1)),
    ],
)
@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_end_goes_on_the_nearest_wall_on_the_side_of_the_point(hall, end, point, centre, forward):
    mark = furniture_of(lm.mount(hall, end, point)).ends[end]
    assert mark.centre == pytest.approx([*centre, hall.end(end).position[2]])
    assert mark.forward == pytest.approx([*forward, 0], abs=1e-9)


def test_a_door_and_an_outline_stay_in_the_building_while_the_end_slides(hall):
    hall = hall.with_values({"rx.outline": "-3 m; -1 m | 3 m; -1 m | 0 m; 1 m"})
    slid = lm.mount(hall, "rx", (4.5, 6, 2.5), on="same")
    assert slid.rx.position == pytest.approx((4.5, 7.9, 2.5))
    for key in ("keep_out", "outline"):
        before, after = (
            np.reshape(getattr(plan.rx, key), (-1, 2)) @ plan.axes("rx")[:2] + plan.rx.position for plan in (hall, slid)
        )
        assert after == pytest.approx(before)


@pytest.mark.parametrize("point", [(1,), (1, np.nan), "here", (1e30, 0)])
def test_a_point_that_is_none_is_refused(hall, point):
    with pytest.raises(lm.InputError, match="x and a y"):
        lm.mount(hall, "rx", point)


@pytest.mark.parametrize(("azimuth", "distance", "length"), [(0, 3, 3), (0, 50, 7), (90, 50, 11), (30, 2, 2)])
def test_ends_with_no_position_are_brought_into_the_room(azimuth, distance, length):
    changes = {"room.size": "12 x 8 m", "link.azimuth": f"{azimuth} deg", "link.distance": f"{distance} m"}
    plan = lm.load_plan("paper-upa", changes)
    plan = plan.with_values(furnishing.ends_brought_in(plan))
    assert (plan.link.distance, np.degrees(plan.link.azimuth)) == pytest.approx((length, azimuth), abs=1e-3)
    assert all(0 < end.position[0] < 12 and 0 < end.position[1] < 8 for end in (plan.tx, plan.rx))
    assert furnishing.ends_brought_in(plan) == {}


def test_the_command_line_mounts_in_the_order_given(cli):
    flags = ["--on-ceiling", "tx=9 m; 3 m", "--on-wall", "rx=11 m; 3 m; 2 m", "--slide", "rx=0 m; 4 m"]
    assert cli("edit", "hall", "--set", "design.method=paraxial", *flags, "--save", "moved.toml").code == 0
    plan = lm.load_plan("moved.toml")
    assert (*plan.tx.position, *plan.rx.position) == pytest.approx((9, 3, 3.9, 11.9, 4, 2))
    assert (
        cli("edit", "hall", "--on-wall", "9 m; 3 m").code
        == cli("edit", "paper-ula", "--on-wall", "rx=1 m; 1 m").code
        == 2
    )


@pytest.mark.parametrize("source", ["hall", str(HALL)])
def test_layers_are_listed_with_their_size_in_each_unit(cli, source):
    listed = json.loads(cli("layers", source, "--json").out)
    (wall,) = [layer for layer in listed["layers"] if layer["is_wall"]]
    assert (wall["name"], wall["lines"], listed["claimed_unit"]) == ("WALL", 8, "mm")
    assert wall["sizes_m"]["mm"] + wall["sizes_m"]["in"] == pytest.approx([12.5, 8.5, 317.5, 215.9])
    assert "12.5 × 8.5" in cli("layers", source).out
    assert cli("layers", "paper-ula").code == cli("layers", "lost.dxf").code == 2


def test_the_example_is_what_its_script_writes(tmp_path):
    write_hall(tmp_path / "hall.dxf")
    for ours, shipped in zip(read_drawing(tmp_path / "hall.dxf").layers, read_drawing(HALL).layers, strict=True):
        assert ours.segments == pytest.approx(shipped.segments)


def test_the_manuals_snippet_runs(capsys):
    page = bundled("docs", "wall.md").read_text("utf-8")
    exec(page.partition("```python\n")[2].partition("```")[0], {})
    assert "('WALL', [12.5, 8.5])" in capsys.readouterr().out


def test_the_pillar_matters_in_the_example(hall):
    blind = lm.evaluate(hall, lm.design(hall.with_values({"obstacle": None, "design.method": "paraxial"})))
    result = lm.evaluate(hall, lm.design(hall))
    assert not result.warnings
    assert blind.effective_rank < 7.2 < 7.7 < result.effective_rank
