import json

import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.blockage import blocked_rays
from losmimo_core.showing.summary import json_text, result_document
from tests.helpers import both, link, solved
from tests.support.rooms import BOX, LINES, PARTITION, PILLAR, PLACED, draw_hall, result_of, warnings_of
from tests.support.shadows import room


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


def test_an_opaque_wall_leaves_no_rank_and_a_lossy_one_takes_its_loss():
    result = result_of(BOX | PARTITION | {"radio.bandwidth": "100 MHz"})
    document = json.loads(json_text(result_document(result)))
    assert document["effective_rank"] == document["capacity_bps_hz"] == document["throughput_bps"] == 0
    assert list(warnings_of(result)) == ["blocked"] and "Partition blocks 100%" in warnings_of(result)["blocked"]
    result = result_of(BOX | PARTITION | {"wall.1.loss": "7 dB"})
    assert result.blockage_loss_db == pytest.approx(7, abs=0.02) and result.effective_rank > 3.99
    assert result_of(BOX | PARTITION | {"wall.1.height": "1 m"}).blockage_loss_db == pytest.approx(0, abs=0.25)


def test_the_budget_adds_up_after_blockage():
    plan = lm.make_plan(
        {"link.frequency": "28 GHz", "link.distance": "10 m", "tx.elements": 1, "rx.elements": 1, "radio.snr": "20 dB"}
        | {"obstacle.1.centre": "0; 5; 0 m", "obstacle.1.size": "900; 0.1; 900 m", "obstacle.1.loss": "7 dB"}
    )
    assert [line.value for line in solved(plan).budget[-3:]] == approx([20, -7, 13], abs=0.01)


def test_a_sample_of_a_large_arrays_rays_finds_the_share_that_is_blocked():
    plan = link(link__distance="10 m", **both(elements=[16, 16], spacing="1 cm"))
    left_half = room([(-5, 0.2), (0, 0.2)])
    assert list(blocked_rays(left_half, lm.design(plan)).shares().values()) == approx([0.5], abs=0.15)
