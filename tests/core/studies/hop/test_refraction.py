import numpy as np
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.propagation import propagation_of
from tests.helpers import solved
from tests.support.hops import hop


def test_the_curves_are_what_a_plan_at_that_k_gives_and_reach_each_notch():
    plan = hop(environment__ground="sea-water", radio__bandwidth="28 MHz", site__k_range=[0.67, 10])
    streams = lm.streams_over_k(plan)
    (levels,) = streams.snr_db.T
    for row in (0, levels.argmin(), levels.argmax()):
        at_k = solved(plan.with_values({"site.k_factor": streams.k[row], "site.k_range": None}))
        assert levels[row] == approx(at_k.modes.stream_snrs_db[0], abs=1e-6)
    # Over a flat Earth the detour is 2·h1·h2/d = 8.0 wavelengths, and at k = 0.5 it is 1.5: a notch at each whole one.
    is_notch = (levels[1:-1] < levels[:-2]) & (levels[1:-1] < levels[2:])
    assert is_notch.sum() in (6, 7)
    assert streams.direct_snr_db[-1] == approx(20) and 25 < levels.max() < 26.03
    layout, propagation = lm.design(plan), propagation_of(plan.world)
    for row in 1 + np.flatnonzero(is_notch):
        around = 1 / (1 / streams.k[row] + np.linspace(-0.01, 0.01, 21))
        foot = min(
            propagation.at_k(k).gains(layout.tx.positions, layout.rx.positions).item() for k in around[around > 0]
        )
        assert levels[row] < 20 + 10 * np.log10(foot) + 0.1
    assert {label for _, label in streams.chart().marks} == {"4/3", "kₑ", "from 0.67", "to 10"}
