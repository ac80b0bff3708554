"""The files that a plan names: those that cannot be read or have changed, and what their readers doubt."""

from collections.abc import Iterator

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import capitalised, say
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.entries import RESULT
from losmimo_core.plan.files.digests import changed_files
from losmimo_core.plan.files.names import bare_names
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

DESIGN_AGAIN = Fix("Design again", {RESULT: None})


def missing(plan: Plan, figures: Figures) -> Iterator[Advice]:
    return _missing(figures.world)


def stale_layout(plan: Plan, figures: Figures) -> Iterator[Advice]:
    return _stale(plan, figures.layout)


def doubts(plan: Plan, figures: Figures) -> Iterator[Advice]:
    return _doubts(figures.world)


def file_advice(plan: Plan, layout: Layout | None = None) -> list[Advice]:
    """Return all three kinds, for a result that is no evaluation. With no `layout` it is for the plan's own."""
    return [*_missing(plan.world), *_stale(plan, layout), *_doubts(plan.world)]


def _missing(world: World) -> Iterator[Advice]:
    for error in world.missing:
        reason = capitalised(error.reason)
        yield Advice("missing-file", say("{} The figures leave that file out.", reason))


def _stale(plan: Plan, layout: Layout | None) -> Iterator[Advice]:
    if (layout is None or layout.was_saved) and (keys := changed_files(plan)):
        names = list(dict.fromkeys(name for key in keys for name in bare_names(plan.entries[key])))
        listed = ", ".join(names[:3]) + (" and others" if len(names) > 3 else "")
        message = f"What is in {listed} has changed since the layout was saved, so that layout may no longer suit."
        yield Advice("stale-layout", message, DESIGN_AGAIN)


def _doubts(world: World) -> Iterator[Advice]:
    for doubt in world.doubts:
        yield Advice(doubt.code, doubt.message, doubt.fix)
