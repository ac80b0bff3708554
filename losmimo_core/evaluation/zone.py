"""What a layout gives over a zone, on placements that no search has seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.evaluation.ensemble.placements import Placements, placements, seconds_a_ray, share_of
from losmimo_core.evaluation.judge import ByMerit, Judge
from losmimo_core.evaluation.merits import Capacity, Merit, merits_of
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.world import World
from losmimo_core.world.zone.places import even_grid

_FOR_RESULTS = 1  # a search's seed has another number here
_LEAST_SECONDS, _SECONDS_AN_ANTENNA, _SECONDS_AT_A_GLANCE = 1.5, 0.1, 0.05
_TERMINALS = (1000, 12_000)
_TERMINALS_AT_A_GLANCE = (60, 1000)


@dataclass(frozen=True, eq=False)
class ZoneFigures:
    """For one terminal: each is what the zone's share of the placements reach, but for the median.

    The even grid has as many antennas, on the same surfaces; it is None where they do not fit one, and at a glance.
    `by_terminal` holds each merit's figures (N,) with a terminal's centre at `centres` (N, 3) [m, link frame].
    """

    capacity_bps_hz: float
    throughput_bps: float
    effective_rank: float
    median_capacity_bps_hz: float
    even_grid_capacity_bps_hz: float | None
    centres: Points
    by_terminal: ByMerit


def zone_figures(judge: Judge, layout: Layout, at_a_glance: bool = False) -> ZoneFigures | None:
    """Return None for a link with no zone. A glance takes few placements, for a search that is watched."""
    world, tx = judge.world, layout.tx.positions
    if world.zone is None:
        return None
    terminals, merits = placements_for_results(world, layout.rx, at_a_glance), merits_of(world)
    found = {name: figures.ravel() for name, figures in judge.placed(merits, tx, terminals).items()}
    held = {merit.key: held_by_the_share(world, found[merit.name]) for merit in merits}
    grid = None if at_a_glance else grid_to_compare(world, tx)
    if grid is None:
        baseline = None
    elif grid is tx:
        baseline = held[Capacity.key]
    else:
        baseline = over_the_zone(judge, [Capacity(world)], grid, layout.rx)[Capacity.name]
    return ZoneFigures(
        **held,
        median_capacity_bps_hz=float(np.median(found[Capacity.name])),
        even_grid_capacity_bps_hz=baseline,
        centres=terminals.centres.reshape(-1, 3),
        by_terminal=found,
    )


def grid_to_compare(world: World, tx: Points) -> Points | None:
    """Return the even grid with as many antennas as `tx` (L, 3), if there is one; `tx` itself if that is the grid."""
    grid = even_grid(world) if len(tx) == world.tx.count else None
    return tx if grid is not None and np.allclose(grid, tx, rtol=0, atol=1e-9) else grid


def over_the_zone(judge: Judge, merits: Sequence[Merit], tx: Points, terminal: AntennaArray) -> dict[str, float]:
    """Return the very figures that an evaluation will show for these antennas (L, 3)."""
    found = judge.placed(merits, tx, placements_for_results(judge.world, terminal))
    return {name: held_by_the_share(judge.world, figures) for name, figures in found.items()}


def held_by_the_share(world: World, figures: Reals) -> float:
    """It is one terminal's figure, so a rate is one that the modem has."""
    return float(np.quantile(figures, 1 - share_of(world), method="lower"))


def placements_for_results(world: World, terminal: AntennaArray, at_a_glance: bool = False) -> Placements:
    served = world.zone.terminals if world.zone else 1
    seconds, bounds = max(_SECONDS_AN_ANTENNA * world.tx.count, _LEAST_SECONDS), _TERMINALS
    if at_a_glance:
        seconds, bounds = _SECONDS_AT_A_GLANCE, _TERMINALS_AT_A_GLANCE
    count = np.clip(seconds / (seconds_a_ray(world) * world.tx.count * len(terminal)), *bounds)
    return placements(world, terminal, -(-int(count) // served), (world.errors.seed, _FOR_RESULTS))
