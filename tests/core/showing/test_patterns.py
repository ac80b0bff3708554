import math
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.showing.patterns import all_round_chart, main_lobe_chart
from tests.support.hops import solved_hop


def test_the_echo_is_marked_where_geometry_puts_it_and_bounds_the_level():
    flat = {"environment.ground": "metal", "site.k_factor": 1e6, "rx.height": "40 m"}
    result = solved_hop(flat | {"tx.elements": 1, "rx.elements": 1, "tx.spacing": None, "rx.spacing": None})
    below = {"tx": math.atan(100 / 1e4) - math.atan(20 / 1e4), "rx": math.atan(100 / 1e4) + math.atan(20 / 1e4)}
    down_db = 0.0
    for end, angle in below.items():
        pattern = lm.antenna_pattern(result, end)
        (spot,) = main_lobe_chart(pattern).spots
        lobe = 0.0025 * (10 ** ((39 - 7.7) / 20) * math.degrees(angle)) ** 2
        assert (spot.x, spot.y) == pytest.approx((-math.degrees(angle), 39 - lobe), abs=0.002)
        assert pattern.beamwidths_deg == pytest.approx((1.89, 1.89), abs=0.01)
        assert np.ptp(main_lobe_chart(pattern).series[0].x) < 6 * 1.89
        down_db += lobe
    mirrored = lm.rigging(result).tx[0].echo_share / 10 ** (-down_db / 20)
    assert 0.95 < mirrored <= 1  # at so flat an angle, even metal takes a little


def test_a_makers_file_is_drawn_the_right_way_up():
    across = [f"{angle} {min(angle / 10, (360 - angle) / 5)}" for angle in range(360)]
    down = [f"{angle} {min(angle / 4, (360 - angle) / 2, 30)}" for angle in range(360)]
    Path("a.msi").write_text("\n".join(["NAME Panel", "GAIN 15 dBi", "HORIZONTAL 360", *across, "VERTICAL 360", *down]))
    result = solved_hop({"tx.pattern": None, "tx.gain": None, "tx.pattern_file": "a.msi"})
    azimuth, elevation = all_round_chart(lm.antenna_pattern(result, "tx")).series
    assert np.interp([30, -30], azimuth.x, azimuth.y) == pytest.approx([12, 9])
    assert np.interp([10, -10], elevation.x, elevation.y) == pytest.approx([10, 12.5])
