"""The one table of checks, the gravest first. Each gives its warnings in a planner's words, with the likely fix."""

from collections.abc import Callable, Iterator

from losmimo_core.advice import (
    as_built,
    climate,
    design,
    drilling,
    facing,
    files,
    hop,
    limits,
    room,
    streams,
    surroundings,
    towers,
    upgrade,
)
from losmimo_core.advice.advice import Advice
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan

CHECKS: tuple[Callable[[Plan, Figures], Iterator[Advice]], ...] = (
    files.missing,
    files.stale_layout,
    files.doubts,
    room.places,
    room.blockage,
    room.unserved,
    hop.obstruction,
    hop.horizon,
    design.outside_range,
    design.minimums,
    limits.limits,
    upgrade.existing_dishes,
    drilling.holes,
    facing.edge_on,
    facing.near_field,
    design.paraxial,
    design.antenna_count,
    surroundings.fresnel_zone,
    towers.short_towers,
    as_built.fragile,
    streams.low_rank,
    streams.off_centre,
    design.large_array,
    hop.availability,
    climate.missing_maps,
    hop.partial_availability,
    towers.unjudged_echo,
    hop.stray_cover,
    hop.grazing_echo,
    surroundings.model_ranges,
    surroundings.equipment,
)


_OF_TWO_FLAT_ARRAYS = (
    design.outside_range,
    facing.edge_on,
    design.paraxial,
    design.antenna_count,
    surroundings.fresnel_zone,
    as_built.fragile,
    streams.low_rank,
    streams.off_centre,
    design.large_array,
)
_OF_ONE_PLACE = (room.blockage, facing.near_field)


def advice_for(plan: Plan, figures: Figures) -> tuple[Advice, ...]:
    left_out = (*_OF_TWO_FLAT_ARRAYS * plan.is_spread, *_OF_ONE_PLACE * plan.has_zone)
    return tuple(advice for check in CHECKS if check not in left_out for advice in check(plan, figures))
