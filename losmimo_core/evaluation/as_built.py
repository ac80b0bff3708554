"""The figures that most installations of a layout reach."""

from dataclasses import dataclass

from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import merits_of
from losmimo_core.world.layout import Layout


@dataclass(frozen=True)
class AsBuilt:
    """Each is what the plan's share of installations reach, every one at its own worst in the plan's ranges."""

    effective_rank: float
    capacity_bps_hz: float
    throughput_bps: float | None = None


def as_built(judge: Judge, layout: Layout) -> AsBuilt | None:
    """Return None for a link with no echo and no stated error."""
    world = judge.world
    if not world.errors.names and not world.reflectors:
        return None
    merits = merits_of(world)
    figures = judge.as_built(merits, layout)
    return AsBuilt(**{merit.key: float(figures[merit.name]) for merit in merits})
