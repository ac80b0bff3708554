import re

import pytest

from tests.helpers import both, solved
from tests.support.hops import RAYLEIGH, over_a_ridge


def test_short_towers_are_said_with_their_cost_and_a_way_out():
    plan = over_a_ridge(**both(height="65 m", min_height="60 m", max_height=f"{60 + RAYLEIGH / 2} m"))
    advice = solved(plan).warnings[0]
    # At half the spacing, zero forcing gains −5.33 dB where it gains 3.01 dB at the full one.
    assert advice.code == "short-towers"
    assert float(re.search(r"costs (\S+) dB", advice.message)[1]) == pytest.approx(8.34, abs=0.2)  # on 5 cm steps
    assert f"with {2 * RAYLEIGH:.3g} m" in advice.message
    wide = plan.with_values({f"{end}.max_size": ["20 m", "20 m"] for end in ("tx", "rx")})
    (advice,) = [each for each in solved(wide).warnings if each.code == "short-towers"]
    assert solved(wide.with_values(advice.fix.changes)).effective_rank > 1.99
