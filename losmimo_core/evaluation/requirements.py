"""The least rank, capacity and throughput that a plan asks for, and how much of each a channel gives."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.basics.units import format_bit_rate, format_number
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.modem import as_gap_and_cap, best_efficiency, modem_efficiency
from losmimo_core.evaluation.ranges import Ranges, even_shares, has_range, states, without_ground_echo
from losmimo_core.evaluation.throughput import Throughput
from losmimo_core.evaluation.worst_case import Figure, Scan, Thoroughness, worst_case
from losmimo_core.world.layout import Layout
from losmimo_core.world.radio import Radio
from losmimo_core.world.world import World

_ROUNDING = 1e-9
FOR_A_SEARCH = Thoroughness(seconds=0.08, dips=3, halvings=7)


def requirement_shares(world: World, snrs: Gains) -> dict[str, Reals]:
    """Return each required figure (...) as a share of its minimum, for streams' SNRs (..., streams).

    The keys are those of `Brief.minimums`. The throughput is `smooth_throughput`.
    """
    return {name: figure_named(world, name)(snrs) / least for name, least in world.design.minimums.items()}


def figure_named(world: World, name: str) -> Figure:
    """Return "rank", "capacity" or "throughput" as a function of the streams' SNRs."""
    if name != "throughput":
        return metrics.effective_rank if name == "rank" else metrics.capacity
    if world.radio.bandwidth is None:
        fix = Fix("Use 100 MHz", {"radio.bandwidth": "100 MHz"})
        raise InputError("a design for throughput needs the radio's bandwidth.", "radio.bandwidth", fix)
    return partial(smooth_throughput, world.radio)


def smooth_throughput(radio: Radio, snrs: Gains) -> Reals:
    """Return the modem's rate [bit/s] at one frequency. A table's staircase is taken as the curve through its steps."""
    width = radio.bandwidth or 0.0
    if not radio.modulations:
        return best_efficiency(radio, snrs) * width
    return modem_efficiency(as_gap_and_cap(radio), received_snrs(radio.receiver, snrs)) * width


def received_snrs(receiver: str, snrs: Gains) -> Gains:
    """Return the streams' SNRs behind a receiver at equal powers, if a linear one treats all streams alike."""
    shared = snrs / snrs.shape[-1]
    if receiver == "svd":
        return np.asarray(shared)
    noise = 1.0 if receiver == "mmse" else 1e-30
    mean_error = (1 / (shared + noise)).mean(axis=-1, keepdims=True)
    return np.asarray(np.broadcast_to(np.maximum(1 / mean_error - noise, 0), snrs.shape))


def reached(world: World, layout: Layout, callback: Callback = silent) -> dict[str, float]:
    """Return the layout's required figures: each at its worst over the ranges, and with or without a hop's echo."""
    tx, rx = layout.tx.positions, layout.rx.positions
    world = world.around(tx, rx)
    names, figures = world.design.minimums, {}
    if names.keys() & {"rank", "capacity"}:
        if worst := worst_case(world, layout, callback):
            figures = {"rank": worst.effective_rank, "capacity": worst.capacity_bps_hz}
        else:
            snrs = np.concatenate([Ranges(state).snrs(tx, rx, np.zeros((1, 0))) for state in states(world)])
            figures = {name: float(figure_named(world, name)(snrs).min()) for name in ("rank", "capacity")}
    if "throughput" in names:
        figures["throughput"] = min(_lowest_throughput(state, layout) for state in states(world))
    return {name: figures[name] for name in names}


def _lowest_throughput(world: World, layout: Layout) -> float:
    tx, rx = layout.tx.positions, layout.rx.positions
    figure, ranges = figure_named(world, "throughput"), Ranges(world)
    cases = even_shares(ranges.least_steps)
    if has_range(world):
        cases = np.concatenate([cases, Scan(ranges, tx, rx, FOR_A_SEARCH).dips(figure)[1]])
    return float(Throughput(world, ranges).lowest(tx, rx, cases))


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
    is_worst_case = has_range(world) or without_ground_echo(world)
    return " and ".join(parts) + (" at worst" if is_worst_case else "")


def _amount(name: str, figure: float, digits: int) -> str:
    if name == "throughput":
        return format_bit_rate(figure)
    return format_number(figure, digits) + (" bit/s/Hz" if name == "capacity" else "")
