"""A layout's figures at their lowest in the plan's ranges."""

from dataclasses import dataclass

from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.evaluation.ensemble.scan import FOR_A_RESULT
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import merits_of
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World


@dataclass(frozen=True)
class WorstCase:
    """Each figure at its own lowest. Unless `is_resolved`, the range was too rough to sample whole: it may be lower."""

    effective_rank: float
    capacity_bps_hz: float
    is_resolved: bool
    throughput_bps: float | None = None


def worst_case(world: World, layout: Layout, callback: Callback = silent) -> WorstCase | None:
    """Return None with no range and one direction. On a hop it includes the channel without the ground's echo."""
    if not has_range(world) and world.return_frequency is None:
        return None
    merits = merits_of(world)
    lowest = Judge(world, callback).lowest(merits, layout.tx.positions, layout.rx.positions, FOR_A_RESULT)
    figures = {merit.key: float(lowest.figures[merit.name]) for merit in merits}
    return WorstCase(is_resolved=lowest.is_resolved, **figures)
