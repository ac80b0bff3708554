from dataclasses import replace

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.studies.tolerance.allowance import allowance


def test_tolerances_keep_the_throughput_in_a_fade_and_stay_within_good_workmanship():
    plan = lm.load_plan("microwave-hop")
    layout = lm.design(plan)
    allowed = allowance(plan, layout)
    assert allowed.position <= 0.1
    assert allowed.distance <= 50
    # At the margin the capacity of a link that is weaker by the gap is what the modem carries.
    faded = f"{24 - 5 - allowed.fade_margin} dBm"

    def share_kept(factor):
        errors = {"position": f"{allowed.position / 2} m", "distance": f"{allowed.distance / 2} m", "seed": 7}
        errors |= dict.fromkeys(("rotation", "tilt"), f"{factor * allowed.aim / 2} rad")
        spread = lm.tolerance(plan.with_values({"tolerance": errors, "radio.tx_power": faded}), layout)
        return (spread.samples["capacity_bps_hz"] >= 0.95 * spread.nominal["capacity_bps_hz"]).mean()

    assert share_kept(1) >= 0.95 > share_kept(1.25)
    assert allowed.is_buildable
    assert "under 0.02 mm" in str(replace(allowed, position=3e-7))
    assert "Nobody can build" in str(replace(allowed, aim=0.0))


def test_tolerances_keep_the_streams_at_a_high_snr():
    plan = lm.load_plan("paper-upa", {"radio.snr": "140 dB", "tx.spacing": "10 mm", "tolerance.keep": "99 %"})
    layout = lm.design(plan)
    allowed = allowance(plan, layout)
    errors = {"position": f"{allowed.position / 2} m", "distance": f"{allowed.distance / 2} m", "seed": 7}
    ranks = lm.tolerance(plan.with_values({"tolerance": errors}), layout).statistics("effective_rank")
    assert ranks["p05"] >= 0.99 * ranks["nominal"]


@pytest.mark.parametrize("name", ["paper-upa", "microwave-hop"])
def test_the_inverse_answer_meets_its_target_and_is_not_needlessly_tight(name):
    plan = lm.load_plan(name)
    layout = lm.design(plan)
    allowed = allowance(plan, layout)

    def share_kept(factor):
        aim = f"{factor * allowed.aim / 2} rad"
        errors = {
            "position": f"{factor * allowed.position / 2} m",
            "distance": f"{factor * allowed.distance / 2} m",
            "rotation": aim,
            "tilt": aim,
        }
        spread = lm.tolerance(plan.with_values({"tolerance": errors | {"seed": 99, "trials": 3000}}), layout)
        return np.all([spread.samples[name] >= 0.95 * spread.nominal[name] for name in spread.nominal], axis=0).mean()

    assert share_kept(1) >= 0.95 > share_kept(2.5)
