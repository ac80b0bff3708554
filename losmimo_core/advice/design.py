"""A design that misses what the plan asks for, is too large to build, or uses a formula where it does not hold."""

import math
from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import USE_AUTO, Advice
from losmimo_core.basics.errors import Fix, PlannerError
from losmimo_core.basics.messages import Either, Key, MethodName, say
from losmimo_core.basics.units import format_length
from losmimo_core.designs.closed_form.facing_lines import facing_lines
from losmimo_core.designs.closed_form.paraxial import USE_FREEFORM, link_factors
from losmimo_core.designs.closed_form.tiling import carries_all_streams, minimum_antennas
from losmimo_core.designs.minimums import asking_for_less
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.requirements import missed, reached, shortfall_text
from losmimo_core.plan.distance_range import distance_into_range, lies_outside, range_about_distance
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES

_LARGER_THAN_A_BUILDING = 50.0  # m

PARAXIAL_LIMIT = np.pi / 8

_FREEFORM = Either("the freeform method", MethodName("freeform"))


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


def outside_range(plan: Plan, figures: Figures) -> Iterator[Advice]:
    distance, ends = figures.world.distance, plan.design.distance_range
    if ends is None or not lies_outside(distance, ends):
        return
    message = say(
        "The distance, {}, lies outside the distance range, {} to {}. The worst case holds for the range alone, "
        "so it may be better than the figures at this distance.",
        *map(format_length, (distance, *sorted(ends))),
    )
    if moved := distance_into_range(plan, plan.entries):
        fix = Fix(say("Make the distance {}", format_length(sum(ends) / 2)), moved)
    else:
        fix = Fix(say("Stretch the range to {}", format_length(distance)), range_about_distance(distance, ends))
    yield Advice("outside-range", message, fix)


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


def paraxial(plan: Plan, figures: Figures) -> Iterator[Advice]:
    method, error_deg = figures.layout.method, figures.paraxial_phase_error_deg
    if method in ("paraxial", "skewed") and error_deg > np.degrees(PARAXIAL_LIMIT):
        message = say(
            "{}phase error {:.0f}°, over {:g}°). Use {}, or widen the smaller array's spacing.",
            Either(
                "The paraxial approximation is not valid: the arrays are large for this distance (",
                "The arrays are too large at this distance for the simple spacing formula (not paraxial: ",
            ),
            error_deg,
            np.degrees(PARAXIAL_LIMIT),
            MethodName("auto"),
        )
        yield Advice("paraxial_invalid", message, USE_AUTO)
    # A grid that won in auto has been held against the skewed lattice already.
    if plan.design.method not in ("paraxial", "uniform-search"):
        return
    tau = np.abs(link_factors(plan.world))
    if min(*plan.tx.elements, *plan.rx.elements) > 1 and min(tau[0, 1], tau[1, 0]) > 1e-3:
        remedy = say(
            "Use {}, or turn the arrays to face each other.", Either("the skewed method", MethodName("skewed"))
        )
        fix = Fix(say("Use {}", MethodName("skewed")), {"design.method": "skewed"})
        yield Advice("no_rectangular_grid", "No rectangular grid is orthogonal at this orientation. " + remedy, fix)
    streams, most = int(np.minimum(plan.tx.elements, plan.rx.elements).prod()), min(plan.tx.count, plan.rx.count)
    if method == "paraxial" and streams < most:
        message = f"Too few antennas face each other axis by axis: these shapes separate {streams} of {most} streams."
        message += say(" Give both ends the same shape, or use {}.", MethodName("freeform"))
        yield Advice("too_few_antennas", message, USE_FREEFORM)


def antenna_count(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if figures.layout.method not in ("subarrays", "subarrays-search") or not plan.free_ends:
        return
    try:
        lines = facing_lines(plan.world)
        if lines is None or carries_all_streams(lines.tiles(), streams := plan.end(lines.anchor).count):
            return
    except PlannerError:  # the layout was made for another plan, and the formula has none for this one
        return
    key, parts = f"{lines.end}.elements", 2 * len(lines.halves)
    least = minimum_antennas(parts, streams, float(lines.far_spacing[lines.axis]), plan.wavelength)
    message = say(
        "{}: {} antennas cannot carry all {} streams with {} sub-arrays.",
        Key(key, is_heading=True),
        plan.end(lines.end).count,
        streams,
        parts,
    )
    if least is None:
        yield Advice("too_few_antennas", say("{} Use {}.", message, _FREEFORM), USE_FREEFORM)
        return
    equal = f" ({least + -least % parts} for equal sub-arrays)" if least % parts else ""
    changes = {key: [1, least] if lines.axis else least, "design.split": None, "design.subarrays": parts}
    fix = Fix(f"Use {least} antennas", changes)
    yield Advice("too_few_antennas", say("{} Use at least {}{}, or {}.", message, least, equal, _FREEFORM), fix)
