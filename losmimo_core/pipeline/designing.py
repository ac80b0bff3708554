"""From a plan to its layout."""

from dataclasses import replace

from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.designs.methods import solve
from losmimo_core.designs.search.problem import Problem
from losmimo_core.pipeline.saved import saved_layout
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import Layout, layout_from_positions


def design(plan: Plan, callback: Callback = silent) -> Layout:
    """Return the layout for a plan: the one saved with it, or else the one that its method finds.

    Raises `InputError` for a plan that the method cannot take, and `NoDesignError` where no layout exists.
    """
    if plan.is_spread and plan.world.missing:  # with no walls there is neither a zone nor a surface to judge by
        raise plan.world.missing[0]
    if saved := saved_layout(plan):
        return saved
    if plan.world.missing:  # a layout found without the site's files would not suit the site
        raise plan.world.missing[0]
    if plan.is_spread and plan.design.objective == "size":
        road = Either("`losmimo size`", "‘Fewest antennas for’ under Layouts")
        reason = say("a zone, or an end on surfaces, has no size to shrink. For the fewest antennas, use {}.", road)
        raise InputError(reason, "design.objective", Fix("Design for the rate", {"design.objective": None}))
    return solve(Problem(plan.world), plan.design.method, callback)


def standing_layout(plan: Plan, earlier: Layout | None) -> Layout:
    """Return a layout at once: a fixed plan's own, or else the `earlier` arrays on its towers, or else the centres."""
    if plan.design.method == "fixed" and not plan.free_ends:
        return design(plan)
    if earlier is None:
        return layout_from_positions(*(plan.centre(end)[None] for end in ENDS))
    tx, rx = (array.moved_to(plan.centre(array.end), plan.axes(array.end)) for array in earlier.arrays)
    return replace(earlier, tx=tx, rx=rx)
