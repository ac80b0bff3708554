import pytest

import losmimo_core as lm
from tests.support.mounts import ELL, PAIR, solved_ells


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"rx__max_size": "1.067 m; 1 m"}, "hole_off_area"),
        ({"rx__max_size": "1.068 m; 1 m"}, None),
        ({"rx__outline": "-1 m; -1 m | 0.533 m; -1 m | 0.533 m; 1 m | -1 m; 1 m"}, "hole_off_area"),
        ({"rx__keep_out": "0.533 m; -1 m; 1 m; 1 m"}, "hole_in_keep_out"),
        ({"rx__keep_out": "0.534 m; -1 m; 1 m; 1 m"}, None),
        ({"rx__max_size": "2 m; 0 m", "rx__positions_m": ELL[:2]}, None),
        ({"rx__positions_m": [[0, 0], [0.066, 0.01]]}, "holes_overlap"),
    ],
)
def test_a_hole_whose_rim_is_astray_is_warned_of(keys, code):
    """The hole RX2b is 8 mm wide at u = 530 mm, so it ends at 534 mm."""
    result = solved_ells(rx__holes=PAIR, **keys)
    found = [advice for advice in result.warnings if advice.code.startswith("hole")]
    assert [advice.code for advice in found] == [code] * bool(code)
    assert lm.drilling(result).warnings == [advice.message for advice in found]
