"""A layout that misses what the plan asks for, or that is larger than anyone is likely to have meant."""

import math
from collections.abc import Iterator

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import format_length
from losmimo_core.designs.minimums import asking_for_less
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.requirements import missed, reached, shortfall_text
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES

_LARGER_THAN_A_BUILDING = 50.0  # m


def minimums(plan: Plan, figures: Figures) -> Iterator[Advice]:
    world = figures.world
    if not world.design.minimums:
        return
    if "throughput" in world.design.minimums and world.radio.bandwidth is None:
        fix = Fix("Use 100 MHz", {"radio.bandwidth": "100 MHz"})
        yield Advice("below-minimum", "The least throughput cannot be checked without a bandwidth.", fix)
        return
    found = reached(world, figures.layout)
    if short := missed(world, found):
        yield Advice("below-minimum", f"This layout has {shortfall_text(world, found)}.", asking_for_less(short))


def large_array(plan: Plan, figures: Figures) -> Iterator[Advice]:
    """Only `auto` is told: with any other method the user has chosen the kind of array, and so its size."""
    if plan.design.method != "auto":
        return
    for end in plan.free_ends:
        array, limits = figures.layout.end(end), figures.world.end(end).mount.size
        size = max((side for side, limit in zip(array.size, limits, strict=True) if math.isinf(limit)), default=0.0)
        distance = figures.layout.distance
        is_asked_for = plan.design.objective == "size" or figures.world.design.minimums
        if size > _LARGER_THAN_A_BUILDING or (size > distance and not is_asked_for):
            against = say(", more than the link's {}", format_length(distance, 3)) if size > distance else ""
            message = say(
                "The {} spans {}{}, and nothing limits its size. Give {}, widen the other end, or see the "
                "options for a smaller one.",
                END_TITLES[end],
                format_length(size, 3),
                against,
                Key(f"{end}.max_size"),
            )
            half = format_length(min(size / 2, _LARGER_THAN_A_BUILDING), 2)
            yield Advice("large-array", message, Fix(say("Limit it to {}", half), {f"{end}.max_size": half}))
