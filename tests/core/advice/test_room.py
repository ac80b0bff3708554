import pytest

import losmimo_core as lm
from tests.support.rooms import BOX, PILLAR, box_room, result_of, warnings_of


def test_an_antenna_left_in_a_shadow_comes_with_the_search_that_counts_power():
    pillar = {"obstacle__1__centre": "4.5 m; 6 m; 1.5 m", "obstacle__1__size": "0.4 m; 0.2 m; 3 m"}
    given = box_room(rx__spacing="1.2 m", **pillar)
    searched = box_room(rx__spacing=None, design__method="auto", **pillar)
    fixes = {advice.code: advice.fix for advice in lm.evaluate(searched, lm.design(given)).warnings}
    assert fixes["blocked"].changes == {"design.objective": "capacity"}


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
