"""The ports that are dead or weak, beside the others of their end and polarisation."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Levels, Mask
from losmimo_core.studies.acceptance.ports import port_levels

DEAD_DB = 19.5  # noise 30 dB down lifts a port that is 20 dB down by half a decibel
_WEAK_DB = (4.0, 6.0)  # between these by how much the other ports scatter
_SIGMAS = 3.5
_OF_THE_MEDIAN = 1.48  # a normal scatter's deviation over its median size


@dataclass(frozen=True, eq=False)
class PortLevels:
    """By end: each port's level [dB] beside the others, and whether it `is_low`.

    `usual_db` is a sound pair of ports' gain, for each polarisation.
    """

    beside: dict[str, Levels]
    is_low: dict[str, Mask]
    usual_db: Levels


def levels_of(measured: ChannelMatrix, model: ChannelMatrix, ports: int, unsure_db: float) -> PortLevels:
    """`unsure_db` is by how much an echo of unknown phase may part two ports' levels."""
    levels = dict(zip(("rx", "tx"), (each.reshape(-1, ports) for each in port_levels(measured, model)), strict=True))
    beside = {end: own - _median_of_the_others(own) for end, own in levels.items()}
    every = np.abs(np.concatenate([own.ravel() for own in beside.values()]))
    ordinary = every[every < _WEAK_DB[0]]
    scatter = _OF_THE_MEDIAN * float(np.median(ordinary)) if len(ordinary) else 0.0
    least = min(float(np.clip(_SIGMAS * scatter, *_WEAK_DB)) + unsure_db, DEAD_DB)
    is_low = {end: own <= -least for end, own in beside.items()}
    usual = np.sum([np.nanmedian(np.where(is_low[end], np.nan, own), axis=0) for end, own in levels.items()], axis=0)
    return PortLevels(
        {end: own.ravel() for end, own in beside.items()}, {end: own.ravel() for end, own in is_low.items()}, usual
    )


def _median_of_the_others(levels: Levels) -> Levels:
    """The higher of two middle ones counts, so that one dead port does not hide another."""
    if len(levels) == 1:
        return levels
    others = [np.delete(levels, row, axis=0) for row in range(len(levels))]
    return np.array([np.quantile(each, 0.5, axis=0, method="higher") for each in others])
