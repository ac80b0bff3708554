"""The least rank, capacity and throughput that a plan asks for, and how much of each a channel gives."""

from collections.abc import Mapping

from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.basics.units import format_bit_rate, format_number
from losmimo_core.evaluation.ensemble.case import without_ground_echo
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.evaluation.ensemble.scan import FOR_A_RESULT
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import MERITS
from losmimo_core.evaluation.zone import over_the_zone
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_ROUNDING = 1e-9


def reached(world: World, layout: Layout, callback: Callback = silent) -> dict[str, float]:
    """Return the layout's required figures: each at its worst over the ranges, and with or without a hop's echo."""
    tx, rx = layout.tx.positions, layout.rx.positions
    world = world.around(tx, rx)
    merits = [MERITS[name](world) for name in world.design.minimums]
    judge = Judge(world, callback)
    if world.zone:
        return over_the_zone(judge, merits, tx, layout.rx)
    found = (
        judge.as_built(merits, layout)
        if world.requires_as_built
        else judge.lowest(merits, tx, rx, FOR_A_RESULT).figures
    )
    return {name: float(figure) for name, figure in found.items()}


def missed(world: World, figures: Mapping[str, float]) -> dict[str, float]:
    """Return those of the `reached` figures that fall short."""
    minimums = world.design.minimums
    return {name: figure for name, figure in figures.items() if figure < minimums[name] * (1 - _ROUNDING)}


def shortfall_text(world: World, figures: Mapping[str, float]) -> str:
    """Return the `reached` figures in words, such as "a rank of 13.2 (15 is required)"."""
    parts, short = [], missed(world, figures)
    for name, figure in figures.items():
        least = world.design.minimums[name]
        digits = next((count for count in range(4, 10) if f"{figure:.{count}g}" != f"{least:.{count}g}"), 4)
        required = f" ({_amount(name, least, digits)} is required)" if name in short else ""
        parts.append(f"a {name} of {_amount(name, figure, digits)}{required}")
    if world.zone:
        return f"{' and '.join(parts)} in {100 * world.zone.share:g} % of the zone"
    is_worst_case = has_range(world) or without_ground_echo(world)
    return " and ".join(parts) + (" as built" if world.requires_as_built else " at worst" if is_worst_case else "")


def _amount(name: str, figure: float, digits: int) -> str:
    if name == "throughput":
        return format_bit_rate(figure)
    return format_number(figure, digits) + (" bit/s/Hz" if name == "capacity" else "")
