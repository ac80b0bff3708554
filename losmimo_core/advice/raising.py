"""The changes that lift a hop's antennas."""

import math

from losmimo_core.advice.advice import USE_AUTO
from losmimo_core.basics.errors import Fix
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.plan.datum import is_a_datum
from losmimo_core.plan.plan import Plan
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import Layout


def clearing_fix(plan: Plan, layout: Layout, hop: Hop, rise: float) -> Fix:
    """Lift both ends by `rise` [m]. A tower's limit is raised only as far as its antennas then need."""
    lifted: dict[str, object] = {}
    taller: dict[str, object] = {}
    for array in layout.arrays:
        end, name = plan.end(array.end), array.end
        heights = hop.tower(name).heights(array.positions)
        # Once the ground no longer holds it back, a designed array takes its full spacing.
        full_size = (end.elements[1] - 1) * nominal_spacings(plan.world)[name][1] if end.is_free else 0.0
        has_own_height = f"{name}.height" in plan.entries or is_a_datum(plan.entries, name) or not plan.free_ends
        if has_own_height or end.max_height is None:
            centre = end.height or 0.0
            if end.is_free and end.positions_m is None:
                centre = max(centre, float(heights.min() + full_size / 2))
            lifted |= standing_at(plan, name, math.ceil(1e3 * (centre + rise) - 1e-3) / 1e3)
        top = max(heights.max(), heights.min() + full_size) + plan.world.end(name).mount.body.half[1] + rise
        if end.max_height is not None and top > end.max_height:
            taller[f"{name}.max_height"] = f"{math.ceil(2 * top) / 2:g} m"
    if plan.free_ends and plan.design.method not in ("auto", "freeform") and not lifted:
        lifted = dict(USE_AUTO.changes)  # a formula leaves its array in the middle of the tower
    return Fix("Allow taller towers" if taller else "Raise both ends", lifted | taller)


def standing_at(plan: Plan, end: str, height: float) -> dict[str, object]:
    """Return the changes that put an end's centre `height` [m] above its ground, which stays where it is."""
    changes: dict[str, object] = {f"{end}.height": f"{height:.10g} m"}
    if (key := f"site.{end}_altitude") in plan.entries:
        altitude = getattr(plan.site, f"{end}_altitude") + height - (plan.end(end).height or 0.0)
        changes[key] = None if plan.grounds else f"{altitude:.10g} m"
    return changes
