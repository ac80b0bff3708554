"""Rooms, walls and obstacles in a plan: from its keys to its figures, warnings and edits."""

import json

import ezdxf
import numpy as np
import pytest

from losmimo_core import InputError, channel_matrix, design, evaluate, load_plan, make_plan, save_plan
from losmimo_core.channel.gradients import MovingChannel
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.designs.search.shade import LitRank
from losmimo_core.pipeline.edits.mounting import mounted_on_ceiling, mounted_on_wall, slid_to
from losmimo_core.showing.summary import json_text, result_document
from tests.helpers import link

LINES = {
    "link.frequency": "28 GHz",
    "design.method": "fixed",
    **{f"{end}.elements": 4 for end in ("tx", "rx")},
    **{f"{end}.spacing": "0.163607 m" for end in ("tx", "rx")},
}
PLACED = LINES | {"tx.position": "2; 0.1; 2 m", "rx.position": "2; 10.1; 2 m"}
BOX = PLACED | {"room.size": "12 x 10.2 m", "room.height": "4 m"}
PILLAR = {"obstacle": [{"name": "Pillar", "centre": "2.3; 5.1; 2 m", "size": "0.4; 0.4; 4 m"}]}
PARTITION = {"wall": [{"name": "Partition", "from": "0; 5 m", "to": "12; 5 m"}]}


def result_of(values, folder=None):
    plan = make_plan(values, folder)
    return evaluate(plan, design(plan))


def warnings_of(result):
    return {advice.code: advice.message for advice in result.warnings}


def draw_hall(path, scale=1000):
    document = ezdxf.new(units=4)
    corners = np.array([(0, 0), (12, 0), (12, 10.2), (0, 10.2)]) * scale
    document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "WALL"})
    pillar = np.array([(2.1, 4.9), (2.5, 4.9), (2.5, 5.3), (2.1, 5.3)]) * scale
    document.modelspace().add_lwpolyline(pillar, close=True, dxfattribs={"layer": "COLUMN"})
    document.saveas(path)


def test_positions_set_the_link_and_the_sites_frame():
    plan = make_plan(LINES | {"link.distance": "1 m"}).with_values({"tx.position": "2; 1; 3 m"})
    assert plan.link.distance == 1 and plan.world.origin.tolist() == [2, 1, 3]
    plan = plan.with_values({"rx.position": "-1; 5; 15 m"})
    assert plan.link.distance == pytest.approx(13) and plan.centre("rx") == pytest.approx([-3, 4, 12])
    assert not plan.applies("link.distance")
    with pytest.raises(InputError, match="follows from both ends' positions"):
        plan.with_values({"link.distance": "3 m"})
    assert make_plan(LINES | {"link.distance": "3 m", "rx.position": "1; 5; 2 m"}).origin == pytest.approx([1, 2, 2])


@pytest.mark.parametrize(
    "site",
    [
        LINES | {"link.distance": "10 m", "obstacle": [{"centre": "0.3; 5; 0 m", "size": "0.4; 0.4; 20 m"}]},
        BOX | PILLAR,
        PLACED | {"room.drawing": "hall.dxf", "room.height": "4 m"},
    ],
)
def test_a_pillar_costs_the_reference_rank_and_power(site, tmp_path):
    draw_hall(tmp_path / "hall.dxf")
    result = result_of(site, tmp_path)
    assert result.effective_rank == pytest.approx(2.990, abs=0.003)
    assert result_document(result)["blockage_loss_db"] == pytest.approx(1.30, abs=0.01)
    assert result.budget[-1].value == pytest.approx(20 - 1.30, abs=0.01)
    assert "blocks 19% of the direct rays" in warnings_of(result)["blocked"]


def test_an_empty_room_changes_nothing_and_its_echoes_are_those_of_endless_walls():
    assert result_of(BOX).blockage_loss_db == 0 and not result_of(BOX).warnings
    walls = {"left_wall": "2 m", "right_wall": "10 m", "back_wall": "0.1 m", "far_wall": "0.1 m"}
    endless = make_plan(PLACED | {"environment": walls | {"wall_material": "glass", "wall_thickness": "1 cm"}})
    room = make_plan(BOX | {"room.material": "glass", "room.thickness": "1 cm"})
    assert channel_matrix(room, design(room)) == pytest.approx(channel_matrix(endless, design(endless)), abs=1e-10)


def test_an_opaque_wall_leaves_no_rank_and_a_lossy_one_takes_its_loss():
    result = result_of(BOX | PARTITION | {"radio.bandwidth": "100 MHz"})
    document = json.loads(json_text(result_document(result)))
    assert document["effective_rank"] == document["capacity_bps_hz"] == document["throughput_bps"] == 0
    assert list(warnings_of(result)) == ["blocked"] and "Partition blocks 100%" in warnings_of(result)["blocked"]
    result = result_of(BOX | PARTITION | {"wall.1.loss": "7 dB"})
    assert result.blockage_loss_db == pytest.approx(7, abs=0.02) and result.effective_rank > 3.99
    assert result_of(BOX | PARTITION | {"wall.1.height": "1 m"}).blockage_loss_db == pytest.approx(0, abs=0.25)


@pytest.mark.parametrize(
    ("position", "code", "words"),
    [
        ("2.3; 5.1; 2 m", "inside-obstacle", "RX2, RX3 stand inside Pillar"),
        ("2; 9; -1 m", "behind_surface", "beyond the floor"),
        ("2; 9; 5 m", "behind_surface", "beyond the ceiling"),
        ("0.1; 9; 2 m", "behind_surface", "RX1 stands beyond the outer wall"),
        ("2; 12; 2 m", "outside-room", "x = 0 m to 12 m"),
    ],
)
def test_antennas_in_impossible_places_are_named(position, code, words):
    assert words in warnings_of(result_of(BOX | PILLAR | {"rx.position": position}))[code]


def test_the_gradient_follows_shadows_and_echoes():
    plan = make_plan(BOX | PILLAR | {"room.material": "concrete", "room.floor_material": "concrete"})
    layout, propagation, rng = design(plan), propagation_of(plan.world), np.random.default_rng(0)
    tx, rx, weights = layout.tx.positions, layout.rx.positions, rng.normal(size=(4, 4)) + 0j
    by_rx = MovingChannel(propagation, tx, rx).gradients(weights)[1]
    step = 1e-7 * rng.normal(size=rx.shape)
    change = (weights * (propagation.matrix(tx, rx + step) - propagation.matrix(tx, rx - step))).sum().real
    assert (by_rx * step).sum() == pytest.approx(change, rel=1e-4)


def test_a_search_places_the_antennas_around_a_rack_and_not_in_its_shadow():
    rack = {"obstacle": [{"centre": "2; 9.6; 2 m", "size": "1.5; 0.4; 4 m"}]}
    result = result_of(BOX | rack | {"rx.spacing": None, "rx.max_size": "3.8 x 0 m", "design.method": "freeform"})
    assert result.effective_rank > 3.5 and result.blockage_loss_db < 1


def test_rank_is_marked_down_only_in_the_shade_and_its_slopes_are_true():
    merit, snrs = LitRank(link().world, enough=100.0), np.array([9.0, 4.0, 3.0])
    assert merit.guide(np.full(3, 40.0)) == pytest.approx(3) and merit.guide(np.full(3, 0.004)) < 0.1
    differences = (merit.guide(snrs + 1e-6 * np.eye(3)) - merit.guide(snrs - 1e-6 * np.eye(3))) / 2e-6
    assert merit.slopes(snrs) == pytest.approx(differences, rel=1e-5)


def test_a_moved_drawing_is_named_and_the_saved_layout_kept(tmp_path):
    draw_hall(tmp_path / "hall.dxf")
    keys = {"room.drawing": "hall.dxf", "room.layers": "wall", "rx.spacing": None, "design.method": "paraxial"}
    plan = make_plan(PLACED | PILLAR | PARTITION | keys | {"wall.1.loss": "3 dB"}, tmp_path)
    save_plan(plan, tmp_path / "plan.toml", layout := design(plan))
    (tmp_path / "hall.dxf").unlink()
    reopened = load_plan(tmp_path / "plan.toml")
    assert design(reopened).rx.positions == pytest.approx(layout.rx.positions)
    assert "hall.dxf" in warnings_of(evaluate(reopened, layout))["missing-file"]
    with pytest.raises(InputError, match=r"hall\.dxf"):
        design(reopened.with_values({"rx.elements": 5}))


def test_a_drawings_unit_and_layers_are_asked_about(tmp_path):
    draw_hall(tmp_path / "hall.dxf", scale=1 / 0.0254)
    drawn = PLACED | {"room.drawing": "hall.dxf"}
    with pytest.raises(InputError, match=r'room\.unit.*"in" gives 12 × 10\.2 m'):
        result_of(drawn, tmp_path)
    assert result_of(drawn | {"room.unit": "inches"}, tmp_path).blockage_loss_db == pytest.approx(1.30, abs=0.01)
    with pytest.raises(InputError, match=r'room\.layers.*"MAUER".*"COLUMN", "WALL"'):
        result_of(drawn | {"room.layers": ["MAUER"]}, tmp_path)


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_end_is_mounted_on_a_wall_or_the_ceiling_and_slides_on_it(end):
    def mounted(plan, changes):
        plan = plan.with_values(changes)
        array = design(plan).end(end)
        return plan, [*(array.centre + plan.origin), *array.front_axes[2], *plan.end(end).max_size]

    plan = make_plan(BOX | {"wall": [{"from": "6; 5 m", "to": "12; 5 m"}]})
    plan, figures = mounted(plan, mounted_on_wall(plan, end, (12, 4, 3)))
    assert figures == pytest.approx([11.9, 4, 3, -1, 0, 0, 1.9, 1.9])
    plan, figures = mounted(plan, slid_to(plan, end, (11.5, 2, 9)))
    assert figures == pytest.approx([11.9, 2, 3.9, -1, 0, 0, 3.9, 0.1])
    plan, figures = mounted(plan, mounted_on_ceiling(plan, end, (2, 3, 0)))
    assert figures == pytest.approx([2, 3, 3.9, 0, 0, -1, 3.9, 5.9])
    plan, figures = mounted(plan, slid_to(plan, end, (1, 3, 0)))
    assert figures == pytest.approx([1, 3, 3.9, 0, 0, -1, 1.9, 5.9])
    assert plan.end("rx" if end == "tx" else "tx").position[::2] == (2, 2)
    with pytest.raises(InputError, match="no wall"):
        mounted_on_wall(plan, end, (3, 3, 1))
