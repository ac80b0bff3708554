"""What a hop's towers cannot give, and what the plan leaves unjudged."""

import math
from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.advice.raising import standing_at
from losmimo_core.basics.arrays import decibels
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import format_length
from losmimo_core.channel.exact import free_space_gains
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.radio.receivers import alike_snrs
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS, other_end
from losmimo_core.world.hop.clearance import k_exceeded
from losmimo_core.world.hop.ground_echo import GroundEcho

_NEARLY_FULL = 0.95  # of the product of the spacings
_HIGHEST_K = 10


def short_towers(plan: Plan, figures: Figures) -> Iterator[Advice]:
    """Stacked dishes need the product of their spacings to be λD/N, however it is shared between the ends."""
    world, layout = figures.world, figures.layout
    is_stacked = all(world.end(end).elements[0] == 1 and world.end(end).count > 1 for end in ENDS)
    if plan.world.design.minimums:  # the planner has said how much is enough
        return
    if figures.path is None or not is_stacked or any(world.end(end).positions_m is not None for end in ENDS):
        return
    if any(world.end(end).mount.existing is not None for end in ENDS):  # the upgrade's reason says it
        return
    cables = {end: world.end(end).mount.max_separation / (world.end(end).count - 1) for end in ENDS}
    rooms = {end: min(_room_for_a_spacing(plan, figures, end), cables[end]) for end in ENDS}
    full = world.wavelength * world.distance / max(world.tx.count, world.rx.count)
    if not world.free_ends or rooms["tx"] * rooms["rx"] >= _NEARLY_FULL * full:
        return
    if short := [end for end in world.free_ends if rooms[end] == cables[end]]:
        message = say(
            "The full spacing is {}, but {} holds the dishes closer. The towers and cables leave {} and {}.",
            format_length(math.sqrt(full), 3),
            Key(f"{short[0]}.max_separation"),
            *(format_length(rooms[end], 3) for end in ENDS),
        )
        yield Advice("short-cable", message)
        return
    gains = free_space_gains(layout.tx.positions, layout.rx.positions, world.wavelength, world.distance)
    separated = alike_snrs("zero-forcing", np.maximum(gains, 1e-12))[0]
    loss = float(decibels(np.mean(gains) / len(gains) / separated))
    rank = float(metrics.effective_rank(gains)) * world.radio.ports
    longer = max(world.free_ends, key=lambda end: rooms[end])
    spacing = float(f"{math.sqrt(full):.3g}")
    unequal = full / max(rooms[other_end(longer)], 1e-3)
    message = say(
        "The towers are too short for the full spacing of {}: they leave {} and {}. Without an echo that "
        "gives rank {:.2f} of {}, and costs {:.1f} dB a stream after zero forcing. Unequal spacings would do "
        "with {} at the {}. Side by side, {} apart, needs no more height",
        format_length(math.sqrt(full), 3),
        format_length(rooms["tx"], 3),
        format_length(rooms["rx"], 3),
        rank,
        figures.max_rank,
        loss,
        format_length(unequal, 3),
        END_TITLES[longer],
        format_length(spacing),
    )
    widths = {end: float(world.end(end).mount.size[0]) for end in ENDS}
    if math.inf in widths.values():
        yield Advice(
            "short-towers",
            say(
                "{}: if the towers are that wide, say so in {} and {}.", message, Key("tx.max_size"), Key("rx.max_size")
            ),
        )
    elif any((world.end(end).count - 1) * spacing > widths[end] for end in ENDS):
        yield Advice("short-towers", say("{}, but the towers are not that wide.", message))
    else:
        in_rows: dict[str, object] = {f"{end}.elements": [world.end(end).count, 1] for end in ENDS}
        in_rows |= {f"{end}.spacing": format_length(spacing) for end in ENDS}
        for array in layout.arrays:
            if plan.end(array.end).max_height is not None:  # the row stands where the top dish does now
                top = figures.path.hop.tower(array.end).heights(array.positions).max()
                in_rows |= standing_at(plan, array.end, math.floor(100 * top) / 100)
        if plan.design.method != "auto":
            in_rows["design.method"] = None
        yield Advice(
            "short-towers",
            message + ".",
            Fix(say("Put them side by side, {} apart", format_length(spacing)), in_rows),
        )


def _room_for_a_spacing(plan: Plan, figures: Figures, end: str) -> float:
    """Return the widest even spacing [m] on the part of a tower from which the path is clear."""
    assert figures.path is not None
    given, array = figures.world.end(end), figures.layout.end(end)
    if not given.is_free:
        return array.size[1] / (given.count - 1)
    if plan.end(end).max_height is None:
        return float(given.mount.size[1]) / (given.count - 1)
    lowest = max(float(given.mount.lower[1]), -(given.height or 0.0))
    if figures.path.rules.are_met:
        lowest = max(lowest, float(array.face[:, 1].min() + figures.path.rules.shortfall))
    return (float(given.mount.upper[1]) - lowest) / (given.count - 1)


def unjudged_echo(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if figures.path is None or figures.path.hop.k_range is not None:
        return
    propagation, layout = propagation_of(figures.world), figures.layout
    if len(layout.tx) * len(layout.rx) > 1 << 16:
        return
    low_k = round(k_exceeded(figures.path.hop.profile.length), 2)
    for echo in propagation.echoes(layout.tx.positions, layout.rx.positions):
        if isinstance(echo, GroundEcho) and not echo.is_hidden.all():
            (bent,) = echo.ground.echoes(propagation.at_k(max(low_k, 0.1)).setting, echo.tx, echo.rx)
            if np.abs(bent.detours - echo.detours).max() > plan.wavelength / 16:
                message = (
                    f"The figures hold for k = {figures.path.hop.k:.3g} alone. The echo's phase turns with the "
                    "weather, and at another k a stream may fade."
                )
                fix = Fix("Judge the worst k", {"site.k_range": [max(low_k, 0.1), _HIGHEST_K]})
                yield Advice("one-k", message, fix)
