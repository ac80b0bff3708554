import pytest

import losmimo_core as lm
from losmimo_core.studies.paper import least_workable_spacing
from tests.helpers import codes, lam, paper, planes, solved
from tests.support.plans import TURNED, hop


@pytest.mark.parametrize(
    ("plan", "code"),
    [
        (paper(design__method="paraxial"), "paraxial_invalid"),
        (paper(rx__elements=24), "too_few_antennas"),
        (planes(rx__elements=[8, 2]), "too_few_antennas"),
        (planes(**TURNED), "no_rectangular_grid"),
        (paper(design__subarrays=2), "antennas_coincide"),
        (paper(rx__min_spacing="50 mm"), "antennas_too_close"),
        (paper(rx__max_size=["10 m", "0 m"]), "exceeds_mounting_area"),
        (paper(rx__keep_out="1 m; 0 m; 2 m; 0 m"), "in_keep_out"),
        (planes(tx__height="0.3 m"), "behind_surface"),
        (lm.load_plan("microwave-hop", {"tx.height": "8 m", "rx.height": "9 m"}), "obstructed"),
        (planes(tx__pattern="cos", tx__rotation="180 deg"), "faces_away"),
    ],
)
def test_each_warning_comes_with_a_fix_that_works(plan, code, short_searches):
    advice = next(advice for advice in solved(plan).warnings if advice.code == code)
    assert code not in codes(solved(plan.with_values(advice.fix.changes)))


def test_the_minimum_antenna_count():
    assert "at least 26 (28 for equal" in solved(paper(rx__elements=24)).warnings[0].message
    assert "too_few_antennas" not in codes(solved(paper(rx__elements=26)))
    least = least_workable_spacing(16)
    warned = [
        "too_few_antennas" in codes(solved(paper(rx__elements=16, tx__spacing=lam(least * f)))) for f in (0.99, 1.01)
    ]
    assert warned == [True, False]


def test_a_huge_array_is_not_returned_silently():
    plan = hop(tx__spacing="0.5 m")
    (advice,) = (advice for advice in solved(plan).warnings if advice.code == "large-array")
    assert "491 m" in advice.message
    assert not [advice for advice in solved(hop()).warnings if advice.code == "large-array"]
