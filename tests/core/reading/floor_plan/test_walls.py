import pytest

import losmimo_core as lm
from tests.support.drawings import WALL, judged, mesh, reference


def test_ordinary_content_raises_no_doubt(drawn_room):
    def draw(document, space):
        space.add_mtext("Hall", dxfattribs=WALL)
        space.add_linear_dim((0, -500), (0, 0), (12000, 0), dxfattribs=WALL).render()
        mesh(space, "FURNITURE")
        reference("0", "TREES")(document, space)
        for layer in ("GRID", "A-WALL-PATT", "A-WALL-DEMO", "Wall labels"):
            space.add_line((0, 4000), (12000, 4000), dxfattribs={"layer": layer})

    assert judged(drawn_room(draw)) == (0, [])


def test_a_near_miss_is_named_until_the_layers_are_stated(drawn_room):
    plan = drawn_room(lambda document, space: space.add_line((0, 4000), (12000, 4000), dxfattribs={"layer": "INT-WAL"}))
    loss, (doubt,) = judged(plan)
    assert loss == 0 and "INT-WAL" in doubt.message
    assert judged(plan.with_values(doubt.fix.changes)) == (pytest.approx(20, abs=0.2), [])
    assert judged(plan.with_values({"room.layers": ["A-WALL"]})) == (0, [])


@pytest.mark.parametrize(
    ("claimed", "scale", "true"), [(1, 1, "mm"), (5, 1, "mm"), (2, 1e-3, "m"), (5, 1 / 25.4, "in")]
)
def test_a_unit_that_does_not_suit_the_link_is_doubted(drawn_room, claimed, scale, true):
    plan = drawn_room(unit=claimed, scale=scale)
    (doubt,) = judged(plan)[1]
    assert doubt.fix.changes == {"room.unit": true}
    assert judged(plan.with_values(doubt.fix.changes))[1] == []


@pytest.mark.parametrize(("scale", "far"), [(25, ["280 m", "150 m"]), (3, ["6 m", "7 m"]), (1, ["6 m", "30 m"])])
def test_a_large_hall_or_an_end_outdoors_raises_no_doubt(drawn_room, scale, far):
    assert judged(drawn_room(scale=scale, rx_position=[*far, "1.5 m"]))[1] == []


def lines_on(*layers, start=(0, 4000), stop=(12000, 4000)):
    return lambda document, space: [space.add_line(start, stop, dxfattribs={"layer": layer}) for layer in layers]


@pytest.mark.parametrize("layer", ["WALL_NO_DEMO", "Wand_kein_Abbruch", "Walls hatched", "Trockenbau", "A-GLAZ", "0"])
def test_a_layer_that_crosses_the_link_is_named(drawn_room, layer):
    plan = drawn_room(lines_on(layer, "A-FURN", "A-DOOR", "Wand_Abbruch"))
    loss, (doubt,) = judged(plan)
    assert loss == 0 and doubt.fix.changes == {"room.layers": ["A-WALL", layer]} and layer in doubt.message
    assert judged(plan.with_values(doubt.fix.changes)) == (pytest.approx(20, abs=0.2), [])
    assert judged(plan.with_values({"room.layers": ["A-WALL"]})) == (0, [])


@pytest.mark.parametrize("line", [[(0, 7500), (9000, 7500)], [(0, 4000), (5000, 4000)], [(0, 6000), (9000, 7900)]])
def test_a_layer_that_misses_the_link_is_not(drawn_room, line):
    assert judged(drawn_room(lines_on("Brick", start=line[0], stop=line[1]))) == (0, [])


def test_python_is_told_of_doubted_layers(drawn_room):
    with pytest.warns(UserWarning, match="file-doubt: .*INT-WAL"):
        lm.drawing_layers(drawn_room(lines_on("INT-WAL")))
