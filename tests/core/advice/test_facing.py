import pytest

from tests.helpers import codes, link, solved
from tests.support.rooms import bare_hall, dishes


@pytest.mark.parametrize("end", ["tx", "rx"])
@pytest.mark.parametrize("key", ["rotation", "tilt"])
@pytest.mark.parametrize(("degrees", "is_bad"), [(0, False), (74, False), (-76, True), (90, True), (180, True)])
def test_an_array_seen_from_the_side_or_from_behind_is_warned_of(end, key, degrees, is_bad):
    plan = bare_hall(**{f"{end}__{key}": f"{degrees} deg"})
    found = [advice for advice in solved(plan).warnings if advice.code == "edge-on"]
    assert len(found) == is_bad
    for advice in found:
        assert "edge-on" not in codes(solved(plan.with_values(advice.fix.changes)))


def test_far_antennas_behind_an_array_are_counted():
    result = solved(bare_hall(tx__rotation="60 deg", rx__spacing=["4 m", "0.1 m"]))  # its plane meets the row at 1.73 m
    assert "has 2 of the receiver's 4" in next(each.message for each in result.warnings if each.code == "edge-on")


@pytest.mark.parametrize(("elements", "is_bad"), [(1, False), ([1, 2], False), ([2, 1], True)])
def test_a_row_in_the_open_is_edge_on_only_along_the_link(elements, is_bad):
    plan = link(tx__elements=elements, tx__spacing="1 m", tx__rotation="90 deg")
    assert ("edge-on" in codes(solved(plan))) == is_bad


@pytest.mark.parametrize(("metres", "is_near"), [(137, True), (139, False)])  # 2D²/λ is 138.07 m
def test_a_link_in_a_dishs_near_field_is_warned_of(metres, is_near):
    plan = dishes(link__distance=f"{metres} m", tx__gain="30 dBi", design__method="paraxial")
    assert ("near-field" in codes(solved(plan))) == is_near
