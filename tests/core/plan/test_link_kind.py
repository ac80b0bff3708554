"""The kind of link: worked out, stated, and what it then changes."""

import pytest

import losmimo_core as lm
from losmimo_core.showing.summary import result_document

LINK = {"link.frequency": "18 GHz", "link.distance": "100 m", "tx.elements": [1, 2], "rx.elements": [1, 2]}
LINK |= {"design.method": "paraxial"}
HEIGHTS = {"tx.height": "30 m", "rx.height": "30 m"}
LONG = HEIGHTS | {"link.distance": "8 km"}
LIMITED = HEIGHTS | {"rx.max_height": "40 m"}
CRATE = {"obstacle": [{"centre": ["9 m", "50 m", "0 m"], "size": ["1 m", "1 m", "1 m"]}]}
SCREEN = {"wall": [{"start": ["9 m", "1 m"], "stop": ["9 m", "5 m"]}]}


def solved(plan):
    return lm.evaluate(plan, lm.design(plan))


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ({}, "study"),
        (HEIGHTS, "study"),
        ({"link.distance": "8 km"}, "study"),
        ({"rx.keep_out": "5; 5; 6; 6 m"}, "room"),
        (LONG, "hop"),
        (LONG | CRATE, "hop"),
        (LONG | {"room.height": "50 m"}, "room"),
        (LONG | {"environment.left_wall": "9 m"}, "room"),
        (LIMITED, "hop"),
        (LIMITED | CRATE, "room"),
        (LIMITED | SCREEN, "room"),
        (LIMITED | {"environment.ceiling": "50 m"}, "room"),
        (LIMITED | CRATE | {"site.k_factor": 1}, "hop"),
    ],
)
def test_the_kind_is_worked_out_and_only_another_changes_the_fingerprint(values, kind):
    plan = lm.make_plan(LINK | values)
    assert plan.kind == plan.world.kind == kind and (plan.world.hop is not None) == (kind == "hop")
    assert plan.with_values({"project.kind": kind.upper()}).fingerprint() == plan.fingerprint()
    if "site.k_factor" not in values:
        other = plan.with_values({"project.kind": "room" if kind == "study" else "study"})
        assert other.fingerprint() != plan.fingerprint()


def test_a_hall_with_height_limits_is_a_room_that_keeps_them():
    result = solved(lm.load_plan("hall", {"tx.height": "2.5 m", "rx.height": "2.2 m", "rx.max_height": "2.4 m"}))
    assert result_document(result)["kind"] == "room" and result.path is None
    assert result.layout.rx.positions[:, 2].max() + result.plan.origin[2] <= 2.4
    with pytest.raises(lm.InputError, match="only a hop has a rigger's sheet"):
        lm.rigging(result)


def test_a_stated_hop_needs_heights_and_gets_the_round_earth():
    with pytest.raises(lm.InputError, match=r"tx\.height"):
        lm.make_plan(LINK | {"project.kind": "hop"})
    result = solved(lm.make_plan(LINK | HEIGHTS | {"project.kind": "hop"}))
    assert result.path.hop.profile.length == pytest.approx(100) and result_document(result)["kind"] == "hop"


@pytest.mark.parametrize("kind", ["room", "study"])
def test_a_long_link_stated_otherwise_is_no_hop_and_refuses_a_hops_keys(kind):
    plan = lm.make_plan(LINK | LONG | {"project.kind": kind})
    assert solved(plan).path is None
    with pytest.raises(lm.InputError, match="only a hop has a profile"):
        lm.profile(plan)
    for key, value in {"site.k_range": [1, 2], "site.tx_ground": "9 m", "site.bearing": "9 deg"}.items():
        with pytest.raises(lm.InputError, match="acts only on a hop") as refusal:
            plan.with_values({key: value})
        assert refusal.value.key == key
        assert plan.with_values({key: value, **refusal.value.fix.changes}).kind == "hop"


def test_a_saved_layout_outlives_stating_the_same_kind(tmp_path):
    plan = lm.make_plan(LINK | LONG)
    lm.save_plan(plan, tmp_path / "hop.toml", lm.design(plan))
    assert lm.load_plan(tmp_path / "hop.toml", {"project.kind": "hop"}).result
    assert not lm.load_plan(tmp_path / "hop.toml", {"project.kind": "study"}).result


def test_the_search_on_towers_says_what_it_does(short_searches):
    steps = []
    lm.design(lm.make_plan(LINK | LONG | {"design.method": "auto", "site.k_range": [1, 2]}), steps.append)
    assert {step.text for step in steps if step.text} == {"Choosing the heights"}
