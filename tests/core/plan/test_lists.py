"""Lists of tables in a plan: through the file, --set and the API."""

from pathlib import Path

import pytest

import losmimo_core as lm
from tests.helpers import link

TREES = {"name": "Trees", "start": "10 m", "height": "3 m"}
SHED = {"name": "Shed", "start": "50 m", "stop": "55 m", "height": "4 m"}


def names(plan):
    return [cover.name for cover in plan.lists["cover"]]


@pytest.fixture
def plan():
    return link(tx__height="30 m", cover=[TREES, SHED])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"cover.1": None}, ["Shed"]),
        ({"cover.1": ""}, ["Shed"]),
        ({"cover": None}, []),
        ({"cover[2].name": "Barn"}, ["Trees", "Barn"]),
        ({"cover.3": SHED}, ["Trees", "Shed", "Shed"]),
        ({"cover.1": None, "cover.2.name": "Barn"}, ["Barn"]),
        ({"cover": '[{name = "Hedge", start = "1 m", height = "2 m"}]'}, ["Hedge"]),
    ],
)
def test_items_are_added_changed_and_removed(plan, changes, expected):
    assert names(plan.with_values(changes)) == expected


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cover.4.name": "Far"}, "The next one is cover.3"),
        ({"cover.0.name": "None"}, "run from 1"),
        ({"cover.3.name": "Half"}, "cover.3.start: missing"),
        ({"cover.1.hieght": "1 m"}, "Did you mean height"),
        ({"cover.height": "1 m"}, "Say which one"),
        ({"cover": "trees"}, r"write \[\[cover\]\]"),
        ({"cover.2.height": "tall"}, "cover.2.height"),
    ],
)
def test_a_mistake_in_a_list_is_named(plan, changes, message):
    with pytest.raises(lm.InputError, match=message):
        plan.with_values(changes)


def test_a_list_is_saved_and_the_comments_of_its_other_items_stay(plan):
    path = Path("plan.toml")
    lm.save_plan(plan, path)
    path.write_text(path.read_text().replace('"Shed"', '"Shed"  # of tin'))
    assert lm.load_plan(path).entries == plan.entries
    lm.save_plan(lm.load_plan(path, {"cover.1": None, "radio.snr": "9 dB"}), path)
    assert names(lm.load_plan(path)) == ["Shed"]
    assert '"Shed"  # of tin' in path.read_text()
    lm.save_plan(lm.load_plan(path, {"cover": None}), path)
    assert "[[cover]]" not in path.read_text()


def test_the_command_line_sets_an_item(plan, cli):
    lm.save_plan(plan, "plan.toml")
    cli("design", "plan.toml", "--set", "cover.2.name=Barn", "--set", "cover.1=", "--save", "new.toml")
    assert names(lm.load_plan("new.toml")) == ["Barn"]


def test_a_name_does_not_outdate_the_layout_and_a_height_does(plan):
    assert plan.with_values({"cover.1.name": "Oaks"}).fingerprint() == plan.fingerprint()
    assert plan.with_values({"cover.1.height": "9 m"}).fingerprint() != plan.fingerprint()
