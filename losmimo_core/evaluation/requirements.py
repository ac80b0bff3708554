"""The least rank, capacity and throughput that a plan asks for, and how much of each a channel gives."""

from functools import partial

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.modem import as_gap_and_cap, best_efficiency, modem_efficiency
from losmimo_core.evaluation.worst_case import Figure
from losmimo_core.world.radio import Radio
from losmimo_core.world.world import World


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
        return shared
    noise = 1.0 if receiver == "mmse" else 1e-30
    mean_error = (1 / (shared + noise)).mean(axis=-1, keepdims=True)
    return np.broadcast_to(np.maximum(1 / mean_error - noise, 0), snrs.shape)
