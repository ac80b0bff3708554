"""A range means the same however it is typed."""

import pytest

from losmimo_core import InputError, load_plan
from losmimo_core.plan.plan import make_plan
from losmimo_core.studies.sweeps.axis import SWEEPABLE_KEYS, keys_by_use

LINK = {"link.frequency": "140 GHz", "link.distance": "12 m", "tx.elements": 2, "rx.elements": 2}


def plan_with(changes):
    return make_plan(LINK | changes)


@pytest.mark.parametrize("key", ["design.distance_range", "link.distance"])
@pytest.mark.parametrize(
    "text",
    ["10 to 14 m", "10-14 m", "10 m to 14 m", "10\u201314m", "10m - 14m", "From 10 TO 14 m", "10..14 m", "10…14 m"],
)
def test_a_typed_range_is_the_plan_with_the_list(key, text):
    typed, listed = plan_with({key: text}), plan_with({"design.distance_range": ["10 m", "14 m"]})
    assert (typed.link.distance, typed.design.distance_range) == (12, (10, 14))
    assert typed.fingerprint() == listed.fingerprint()


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("9,5 to 14,5 m", (9.5, 14.5)),
        ("900 m-1.1 km", (900, 1100)),
        ("1e-2-2e-2 km", (10, 20)),
        ("30'-6\" to 40 ft", (9.2964, 12.192)),
    ],
)
def test_each_end_is_read_as_any_length(text, metres):
    plan = plan_with({"link.distance": text})
    assert plan.design.distance_range == pytest.approx(metres)
    assert plan.link.distance == pytest.approx(sum(metres) / 2)


def test_feet_and_inches_are_one_length():
    plan = plan_with({"link.distance": "12'-6\""})
    assert (plan.link.distance, plan.design.distance_range) == (pytest.approx(3.81), None)


@pytest.mark.parametrize("key", ["design.band", "link.frequency"])
def test_a_bands_edges_are_its_width(key):
    assert plan_with({key: "130 to 150 GHz"}).entries == plan_with({"design.band": "20 GHz"}).entries


def test_k_takes_fractions():
    assert plan_with({"tx.height": "9 m", "site.k_range": "2/3 to 10"}).site.k_range == (2 / 3, 10)


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("design.band", "130 to 160 GHz", "Make the frequency 145 GHz"),
        ("design.distance_range", "10 to 14", "no unit"),
        ("design.distance_range", "12'-6\"", "no range"),
        ("design.distance_range", "10 to 12 to 14 m", "no range"),
        ("design.distance_range", "-10 to 14 m", "out of range"),
        ("link.distance", "10 to 14 kg", "unknown unit"),
    ],
)
def test_a_faulty_range_is_refused(key, text, words):
    with pytest.raises(InputError, match=words) as refusal:
        plan_with({key: text})
    assert refusal.value.key == key


def test_a_sweep_offers_the_usual_keys_first():
    keys = keys_by_use(plan_with({"project.kind": "hop", "tx.height": "9 m"}))
    assert keys[:5] == ["link.distance", "link.frequency", "tx.spacing", "rx.spacing", "tx.height"]
    assert sorted(keys) == sorted(SWEEPABLE_KEYS)


def test_a_plan_file_takes_a_range(tmp_path):
    path = tmp_path / "link.toml"
    path.write_text('link = {frequency = "130-150 GHz", distance = "10 to 14 m"}\ntx.elements = 2\nrx.elements = 2\n')
    plan = load_plan(path)
    assert (plan.link.frequency, plan.design.band, plan.design.distance_range) == (140e9, 20e9, (10, 14))
