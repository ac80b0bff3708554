"""A terminal's figures at each cell of a zone, and their spread over it."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Lengths, Points
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.basics.units import format_length
from losmimo_core.evaluation.ensemble.placements import Placements, placements
from losmimo_core.evaluation.judge import ByMerit, Judge
from losmimo_core.evaluation.merits import Capacity, Merit, Rank, Throughput
from losmimo_core.evaluation.zone import grid_to_compare, placements_for_results
from losmimo_core.studies.maps.covered import TRIES_A_CELL, Coverage
from losmimo_core.studies.maps.spread import ZoneSpread
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_FOR_A_MAP = 3  # searches and results have other numbers in their seeds
_CELLS_A_RUN = 512


def zone_coverage(
    world: World, layout: Layout, step: float, x: Lengths, y: Lengths, height: float, rate: bool, callback: Callback
) -> Coverage:
    """`x` and `y` [m] are in the building's frame, and `height` is the zone's above the floor."""
    import shapely

    assert world.zone is not None
    across, along = np.meshgrid(x - world.origin[0], y - world.origin[1], indexing="ij")
    cells = np.flatnonzero(shapely.intersects_xy(world.zone.region, across, along))
    if not len(cells):
        raise InputError(say("A step of {} leaves no place in the zone. Use a shorter one.", format_length(step)))
    centres = np.column_stack([across.flat[cells], along.flat[cells], np.full(len(cells), world.zone.level)])
    merits = {"rank": Rank(world), "capacity": Capacity(world), **({"rate": Throughput(world)} if rate else {})}
    maps = {name: np.full(across.shape, np.nan) for name in merits}
    reasons = np.full(across.shape, "outside the zone", object)
    reasons.flat[cells] = ""
    found = Coverage(world, layout, step, height, x, y, maps["rank"], maps["capacity"], maps.get("rate"), reasons)
    for first in range(0, len(cells), _CELLS_A_RUN):
        callback(Progress(0.6 * first / len(cells), "Mapping the zone", found.copy() if first else None))
        run, done = slice(first, first + _CELLS_A_RUN), 0.6 * first / len(cells)
        judge = Judge(world, part_of(callback, done, done, "Mapping the zone"))
        figures = _placed(judge, merits, layout.tx.positions, _tries_at(world, layout, centres[run], first))
        for name, values in figures.items():
            tries = values[:, 0].reshape(-1, TRIES_A_CELL)
            maps[name].flat[cells[run]] = np.quantile(tries, 0.5, axis=1, method="lower")
    callback(Progress(0.6, "Trying places in the zone", found.copy()))
    return replace(found, zone=_spread(Judge(world, part_of(callback, 0.6, 1)), merits, layout))


def _tries_at(world: World, layout: Layout, centres: Points, run: int) -> Placements:
    """The first terminal stands at each centre (N, 3) in evenly spaced headings, and the others stand anywhere."""
    assert world.zone is not None
    tries = placements(world, layout.rx, len(centres) * TRIES_A_CELL, (world.errors.seed, _FOR_A_MAP, run))
    tries.centres[:, 0] = np.repeat(centres, TRIES_A_CELL, axis=0)
    if world.zone.turns:
        tries.turns[:, 0] = np.tile(np.arange(TRIES_A_CELL) * 2 * np.pi / TRIES_A_CELL, len(centres))
    return tries


def _placed(judge: Judge, merits: dict[str, Merit], tx: Points, terminals: Placements) -> ByMerit:
    found = judge.placed(list(merits.values()), tx, terminals)
    return {name: found[merit.name] for name, merit in merits.items()}


def _spread(judge: Judge, merits: dict[str, Merit], layout: Layout) -> ZoneSpread:
    """These are the placements of an evaluation, so the curve meets its figures."""
    world, tx = judge.world, layout.tx.positions
    terminals = placements_for_results(world, layout.rx)
    grid = grid_to_compare(world, tx)
    on_the_grid = {} if grid is None or grid is tx else _placed(judge, merits, grid, terminals)
    return ZoneSpread(terminals.centres, _placed(judge, merits, tx, terminals), on_the_grid)
