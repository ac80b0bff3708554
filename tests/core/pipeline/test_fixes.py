"""Every warning's fix ends that warning, and changes just the typed values that it names."""

import ast
import json
from pathlib import Path

import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core import advice
from losmimo_core.cli.main import main
from losmimo_core.pipeline.fixes import mended, replaced_by
from tests.helpers import both, codes, keys, link, paper, solved, zone

PAIRS = both(elements=2)
HOP = keys(link__frequency="18 GHz", link__distance="10 km") | both(elements=[1, 2])
FAR_HOP = HOP | keys(link__distance="30 km")
MISPLACED = both(height="60 m", positions_m=[[0, 0], [0, 9]]) | keys(radio__bandwidth="56 MHz")
SKEWED = keys(link__azimuth="35 deg", link__elevation="25 deg", rx__rotation="-20 deg", rx__tilt="30 deg")
PILLAR = {"obstacle.1.centre": ["0.5 m", "5 m", "0 m"], "obstacle.1.size": ["0.4 m", "0.4 m", "9 m"]}

# The warning, a plan that has it, and the user's limits that its fix must ask about.
CASES = [
    ("outside-range", lambda: link(**PAIRS, design__method="paraxial", design__distance_range="2 to 3 m"), []),
    ("below-minimum", lambda: link(**both(elements=2, spacing="1 cm"), design__min_rank=1.9), ["design.min_rank"]),
    ("fragile", lambda: lm.load_plan("humid-140ghz", {"design.method": "paraxial"}), []),
    ("large-array", lambda: link(**PAIRS, tx__spacing="8 mm"), []),
    (
        "paraxial_invalid",
        lambda: paper(design__method="paraxial"),
        [],
    ),
    ("no_rectangular_grid", lambda: link(**both(elements=[2, 2]) | SKEWED, design__method="paraxial"), []),
    ("too_few_antennas", lambda: paper(rx__elements=24), []),
    ("obstructed", lambda: link(**FAR_HOP | both(height="15 m"), design__method="uniform-search"), []),
    (
        "obstructed",
        lambda: link(**FAR_HOP | both(min_height="5 m", max_height="25 m")),
        ["tx.max_height", "rx.max_height"],
    ),
    ("obstructed", lambda: link(**FAR_HOP | both(min_height="2 m", max_height="70 m"), design__method="paraxial"), []),
    ("off-path", lambda: link(**HOP | both(height="50 m"), cover__1__start="11 km", cover__1__height="9 m"), []),
    ("antennas_too_close", lambda: link(**PAIRS, rx__spacing="1 m", rx__min_spacing="2 m"), []),
    ("antennas_coincide", lambda: link(rx__elements=None, rx__positions_m=[[0, 0], [0, 0], [1, 0]]), []),
    ("exceeds_mounting_area", lambda: link(**PAIRS, rx__max_size="0.3 m", design__method="paraxial"), []),
    ("in_keep_out", lambda: link(**PAIRS, rx__keep_out="0.3; -1; 0.4; 1 m", design__method="paraxial"), []),
    ("off_grid", lambda: link(**PAIRS, rx__grid="0.1 m", design__method="paraxial"), []),
    ("behind_surface", lambda: link(**PAIRS, environment__left_wall="0.3 m", design__method="paraxial"), []),
    (
        "blocked",
        lambda: link(
            **PILLAR | both(elements=2, max_size="3 m"), link__distance="10 m", tx__spacing="1 m", rx__spacing="1 m"
        ).with_values({"tx.spacing": None, "rx.spacing": None, "design.method": "paraxial", "design.order": 19}),
        [],
    ),
    ("low-rank", lambda: link(**both(elements=2, spacing="1 cm")), []),
    ("low-rank", lambda: link(**both(elements=2, max_size="0.1 m")), ["tx.max_size", "rx.max_size"]),
    ("fresnel_zone", lambda: link(**both(height="0.3 m")), []),
    ("no_noise_figure", lambda: link(radio__tx_power="10 dBm", radio__bandwidth="10 MHz"), []),
    ("edge-on", lambda: link(**both(elements=[2, 2], spacing="0.7 m"), rx__rotation="80 deg"), []),
    ("faces_away", lambda: link(rx__pattern="cos", rx__rotation="170 deg"), []),
    ("short-towers", lambda: link(**HOP | both(min_height="30 m", max_height="34 m", max_size=["12 m", "9 m"])), []),
    ("too-far-apart", lambda: link(**HOP | both(height="60 m", spacing="9 m"), tx__max_separation="8.9 m"), []),
    ("existing-dish", lambda: link(**HOP | MISPLACED, tx__existing_height="50 m"), []),
    ("off-surface", lambda: zone(tx__elements=None, tx__positions_m=[[6, 4, 2.4]], design__method="fixed"), []),
    ("one-k", lambda: link(**HOP | both(height="60 m", spacing="9 m"), environment__ground="sea-water"), []),
]
TESTED_ELSEWHERE = {"missing-map", "partial-availability", "off-centre", "stale-layout"}


@pytest.mark.parametrize(("code", "plan", "limits"), CASES, ids=[case[0] for case in CASES])
def test_a_fix_ends_its_warning_and_names_what_it_changes(
    code, plan, limits, short_searches, few_placements, few_installations
):
    result = solved(plan())
    warning = next(each for each in result.warnings if each.code == code)
    after = mended(result, warning)
    assert after is not None and code not in codes(after)
    before, replaced = result.plan.entries, replaced_by(warning.fix, result.plan.entries)
    assert {each.key for each in replaced} == {key for key in before if after.plan.entries.get(key) != before[key]}
    assert [each.key for each in replaced if each.is_a_limit] == limits


def test_every_warning_that_has_a_fix_is_tried_above():
    trees = [ast.parse(path.read_text("utf-8")) for path in Path(advice.__file__).parent.glob("*.py")]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    with_fixes = [call.args[0] for call in calls if getattr(call.func, "id", "") == "Advice" and len(call.args) == 3]
    named = {code.value for code in with_fixes if isinstance(code, ast.Constant)}
    assert len(named) > 15 and named - TESTED_ELSEWHERE <= {case[0] for case in CASES}


def test_a_fix_that_would_not_help_is_not_offered():
    result = solved(link(**both(elements=2, max_size="0.1 m"), design__method="paraxial", tx__spacing="5 cm"))
    too_large = next(each for each in result.warnings if each.code == "exceeds_mounting_area")
    assert mended(result, too_large) is not None
    cramped = solved(link(**both(elements=2, max_size="0.1 m"), design__method="uniform-search"))
    low_rank = next(each for each in cramped.warnings if each.code == "low-rank")
    assert low_rank.fix.label == "Use auto" and lm.fixes(cramped) == []


def test_dishes_go_side_by_side_only_on_towers_that_are_that_wide(short_searches):
    short = HOP | both(min_height="30 m", max_height="34 m")

    def warning(result):
        return next(each for each in result.warnings if each.code == "short-towers")

    assert warning(solved(link(**short))).fix is None
    assert warning(solved(link(**short | both(max_size=["3 m", "9 m"])))).fix is None
    wide = solved(link(**short | both(max_size=["12 m", "9 m"])))
    assert "9.13 m apart" in warning(wide).fix.label
    assert [array.size for array in mended(wide, warning(wide)).layout.arrays] == [approx((9.13, 0))] * 2


def test_the_command_lists_the_fixes_that_work_as_flags(capsys, short_searches):
    lm.save_plan(link(**FAR_HOP | both(min_height="5 m", max_height="25 m")), "plan.toml")
    main(["design", "plan.toml", "--fixes", "--json"])
    fix = json.loads(capsys.readouterr().out)["fixes"][0]
    assert fix["changes_a_limit"] and fix["replaces"][0].startswith("Tx highest place: 25 m → ")
    main(["design", "plan.toml", "--json", *(word for change in fix["set"] for word in ("--set", change))])
    assert "obstructed" not in [each["code"] for each in json.loads(capsys.readouterr().out)["warnings"]]
