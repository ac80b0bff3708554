"""A layout that holds on paper only."""

import math
from collections.abc import Iterator

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.aims import AIM_DIGEST
from losmimo_core.plan.entries import RESULT
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout

_MOST_LOST = 0.1


def fragile(plan: Plan, figures: Figures) -> Iterator[Advice]:
    built, world = figures.as_built, figures.world
    if built is None or not world.reflectors or world.errors.failures:  # a search can only help against an echo
        return
    if max(world.tx.count, world.rx.count) == 1 or _was_designed_as_built(plan, figures.layout):
        return
    drawn = min(figures.capacity_bps_hz, figures.worst_case.capacity_bps_hz if figures.worst_case else math.inf)
    if built.capacity_bps_hz >= (1 - _MOST_LOST) * drawn:
        return
    at_worst = " at its worst" if figures.worst_case else ""
    message = (
        f"This layout holds on paper only: as drawn it has {drawn:.1f} bit/s/Hz{at_worst}, "
        f"but as built {built.capacity_bps_hz:.1f}. A design for the real site is likely to do better."
    )
    yield Advice("fragile", message, _fix(plan))


def _was_designed_as_built(plan: Plan, layout: Layout) -> bool:
    is_searched = plan.is_searched and layout.method != "fixed"
    is_older = layout.was_saved and AIM_DIGEST not in (plan.result or {})
    return (plan.world.aims_as_built or plan.world.requires_as_built) and is_searched and not is_older


def _fix(plan: Plan) -> Fix | None:
    if not plan.free_ends:
        return None
    changes: dict[str, object] = {RESULT: None}
    if not plan.is_searched:
        changes["design.method"] = "auto"
    if not plan.world.aims_as_built:
        changes["design.robust"] = True
    return Fix("Design for the real site", changes)
