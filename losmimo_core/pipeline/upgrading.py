"""An existing hop before and after it gains its dishes."""

import math
from dataclasses import dataclass
from typing import Literal

from losmimo_core.advice.raising import standing_at
from losmimo_core.advice.upgrade import upgrade_reason
from losmimo_core.basics.messages import join
from losmimo_core.basics.tasks import Callback
from losmimo_core.basics.units import exact_metres
from losmimo_core.evaluation.availability.modes import modes_of
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.judge import Judge
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import given_array, layout_of

Verdict = Literal["doubles", "gains", "no-gain"]
_DOUBLES, _GAINS = 1.9, 1.1


@dataclass(frozen=True)
class Upgrade:
    """The promised rates [bit/s] or, with no availability required, those in clear air. `reason` names the limit."""

    before_bps: float
    after_bps: float
    verdict: Verdict
    reason: str


def verdict_on(before_bps: float, after_bps: float) -> Verdict:
    if not before_bps:
        return "doubles" if after_bps else "no-gain"
    ratio = round(after_bps / before_bps, 9)
    return "doubles" if ratio >= _DOUBLES else "gains" if ratio >= _GAINS else "no-gain"


def upgrade_of(plan: Plan, figures: Figures, callback: Callback) -> Upgrade | None:
    """Return what the new dishes gain, if the plan has an existing one and the link has modes."""
    if figures.modes is None or figures.path is None or all(plan.end(end).existing_height is None for end in ENDS):
        return None
    earlier = _plan_before(plan, figures)
    layout = layout_of("fixed", *(given_array(earlier.world, end) for end in ENDS))
    modes = modes_of(Judge(earlier.world_for(layout), callback), layout)
    before, after = modes.rate_bps if modes else 0.0, figures.modes.rate_bps
    verdict = verdict_on(before, after)
    sentences = [upgrade_reason(plan, figures, before, verdict)]
    if after < before:
        sentences.insert(0, "It would carry less than today: do not build it.")
    if any(plan.end(end).existing_height is None for end in ENDS):
        sentences.append("One end has no existing dish, so before counts its highest new one.")
    return Upgrade(before, after, verdict, join(" ", sentences))


def _plan_before(plan: Plan, figures: Figures) -> Plan:
    """Return the hop with one dish an end. An end with no existing dish counts as having had its highest."""
    assert figures.modes is not None and figures.path is not None
    changes: dict[str, object] = {}
    for array in figures.layout.arrays:
        highest = float(figures.path.hop.tower(array.end).heights(array.positions).max())
        height = plan.end(array.end).existing_height or highest
        changes |= {f"{array.end}.elements": 1, f"{array.end}.spacing": None}
        changes |= {f"{array.end}.existing_height": exact_metres(height)}
        is_derived = f"site.{array.end}_altitude" in plan.entries and plan.grounds is not None
        if is_derived or f"{array.end}.height" not in plan.entries:
            changes |= standing_at(plan, array.end, height)
    # A total is shared among the dishes that send, and each transmitter keeps its share.
    share_db = 10 * math.log10(len(figures.modes.senders))
    if "radio.tx_power" in plan.entries and plan.radio.tx_power is not None:
        changes["radio.tx_power"] = f"{plan.radio.tx_power - share_db!r} dBm"
    elif not figures.world.radio.sheet:
        changes["radio.snr"] = f"{plan.radio.snr - share_db!r} dB"
    return plan.with_values(changes)
