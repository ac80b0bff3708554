import numpy as np
import pytest

import losmimo_core as lm
from tests.support.mounts import PAIR, circles, solved_ells


def test_holes_lie_where_a_tape_from_the_corner_finds_them():
    result = solved_ells(rx__max_size="2 m; 1 m", tx__max_size="2 m; 1 m", rx__holes=PAIR, tx__holes=PAIR)
    tx, rx = lm.export(result, "a.dxf", "drill")
    assert circles(rx)[:4] == pytest.approx(
        np.array([[970, 500, 0, 6], [1030, 510, 0, 8], [1470, 500, 0, 6], [1530, 510, 0, 8]])
    )
    assert circles(tx)[:4] == pytest.approx(
        np.array([[1030, 500, 0, 6], [970, 510, 0, 8], [530, 500, 0, 6], [470, 510, 0, 8]])
    )


def test_holes_outdate_no_layout_and_bad_ones_are_refused():
    plan = lm.load_plan("paper-ula")
    assert plan.with_values({"rx.holes": PAIR}).fingerprint() == plan.fingerprint()
    assert plan.with_values({"rx.holes": ["1 cm", "0 mm", "6 mm"]}).rx.holes == ((0.01, 0, 0.006),)
    for bad in (
        "1 mm; 2 mm",
        "0 mm; 0 mm; 0 mm",
        "0;0;6 mm | 0;0;5 mm",
        5,
        [[f"{n} cm", "0 m", "1 mm"] for n in range(17)],
    ):
        with pytest.raises(lm.InputError, match=r"rx\.holes"):
            plan.with_values({"rx.holes": bad})
