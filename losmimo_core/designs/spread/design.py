"""Places the transmitter's antennas on its panels, for the rate that holds in the zone's share of places."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.designs.spread.exchange import Exchange
from losmimo_core.evaluation.ensemble.placements import is_small, placements, seconds_a_ray, share_of
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Capacity, Rank, merits_of
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.evaluation.zone import over_the_zone
from losmimo_core.world.layout import Layout, array_at, given_array
from losmimo_core.world.mounts.panel import seats
from losmimo_core.world.world import World
from losmimo_core.world.zone.places import allowed_places, even_grid, fit_beside, on_panel

EVEN_GRID = "even-grid"
WORTH_LEAVING_THE_GRID = 1.01

_FOR_A_SEARCH = 2  # a result's seed has another number here
_CANDIDATES = (150, 480)
_TERMINALS = (400, 4000)
_AROUND_ONE_TERMINAL = 64
_SECONDS_AN_ANTENNA, _LEAST_SECONDS = 0.2, 3.0  # for the table of channels
_MOST_ENTRIES = 1.2e7
_SWEEPS, _FINER_SWEEPS = 4, 2
_ON_THE_PLANE = 1e-6  # m
_AROUND = np.array([(u, v) for u in (-1, 0, 1) for v in (-1, 0, 1) if u or v])


def on_an_even_grid(world: World) -> Layout:
    if (positions := even_grid(world)) is None:
        reason = f"there is no room for {world.tx.count} antennas. Allow more surfaces, or a smaller gap."
        raise NoDesignError(reason, "tx.elements")
    return _layout(world, positions, EVEN_GRID)


def spread(world: World, callback: Callback) -> Layout:
    """Return the searched layout, unless the even grid comes within 1 % of it."""
    grid = on_an_even_grid(world)
    callback(Progress(0.0, "Placing antennas", grid))
    start = grid if world.tx.positions_m is None else _as_placed(world) or grid
    found = _Search(world, start, part_of(callback, 0, 0.8)).best()
    judge = Judge(world, part_of(callback, 0.8, 1))
    rates = [merit for merit in merits_of(world) if merit.name != Rank.name]
    layouts = dict.fromkeys([found, start, grid])
    figures = {each: over_the_zone(judge, rates, each.tx.positions, each.rx) for each in layouts}
    # What stands already is moved only for a gain, as the grid is left only for one.
    best = found if start is grid or _gains(figures[found], figures[start], 1.0) else start
    return best if _gains(figures[best], figures[grid], WORTH_LEAVING_THE_GRID) else grid


def _gains(own: dict[str, float], other: dict[str, float], by: float) -> bool:
    """Whether a layout has that many times another's capacity, and no lower rate."""
    return own[Capacity.name] > by * other[Capacity.name] and all(own[name] >= other[name] for name in own)


def _as_placed(world: World) -> Layout | None:
    """Return the antennas where the plan has them, if those that may move keep every limit there."""
    end, positions = world.tx, given_array(world, "tx").positions
    for panel, rows, local in end.by_panel(positions):
        is_astray = panel.mount.blocked(local[:, :2]) | (np.abs(local[:, 2]) > _ON_THE_PLANE)
        for row, breaks in zip(rows, is_astray, strict=True):
            fits = fit_beside(end, positions[[row]], np.delete(positions, row, axis=0))[0]
            if row not in end.pinned_rows and (breaks or not fits):
                return None
    return _layout(world, positions, "freeform")


def _layout(world: World, positions: Points, method: str) -> Layout:
    return Layout(array_at(world, "tx", positions), given_array(world, "rx"), method)


class _Search:
    def __init__(self, world: World, start: Layout, callback: Callback) -> None:
        self._world, self._start, self._callback = world, start, callback
        self._served = world.zone.terminals if world.zone else 1
        self._progress = Progress(0.0, "Placing antennas")
        a_pair = seconds_a_ray(world) * (1 if is_small(start.rx) else len(start.rx))
        entries = len(start.rx) * world.radio.ports**2
        pairs = min(max(_SECONDS_AN_ANTENNA * world.tx.count, _LEAST_SECONDS) / a_pair, _MOST_ENTRIES / entries)
        # Too few terminals would be learnt by heart, so the candidates give way first.
        self._wanted = max(int(np.clip(np.sqrt(pairs / 8), *_CANDIDATES)), 3 * world.tx.count)
        count = int(np.clip(pairs / self._wanted, *_TERMINALS)) if world.zone else _AROUND_ONE_TERMINAL
        self._terminals = placements(world, start.rx, -(-count // self._served), (world.design.seed, _FOR_A_SEARCH))

    def best(self) -> Layout:
        candidates, pitch = allowed_places(self._world.tx, self._wanted)
        positions = self._among(self._start.tx.positions, candidates, _SWEEPS, (0.0, 0.8))
        nearby = [
            on_panel(panel, (local[:, None, :2] + _AROUND * pitch / 2).reshape(-1, 2), pitch)
            for panel, _, local in self._world.tx.by_panel(positions)
        ]
        positions = self._among(positions, np.concatenate(nearby), _FINER_SWEEPS, (0.8, 1.0))
        return _layout(self._world, self._in_order(positions), "freeform")

    def _among(self, positions: Points, others: Points, sweeps: int, span: tuple[float, float]) -> Points:
        world, end = self._world, self._world.tx
        candidates, ports = np.concatenate([positions, others]), world.radio.ports
        table = self._terminals.channel(candidates, self._tick, is_rough=True)
        streams = self._served * min(end.count, world.rx.count) * ports
        table /= np.sqrt(streams * modem_of(world.radio).curve.gap)
        exchange = Exchange(table, np.arange(end.count), ports, self._served, share_of(world))
        movers = [row for row in range(end.count) if row not in end.pinned_rows]
        since_a_gain = 0
        for step, row in enumerate(movers * sweeps, 1):
            is_allowed = fit_beside(end, candidates, candidates[np.delete(exchange.chosen, row)])
            has_moved = exchange.move(row, is_allowed, self._tick)
            since_a_gain = 0 if has_moved else since_a_gain + 1
            self._progress = replace(self._progress, fraction=float(np.interp(step, (0, len(movers) * sweeps), span)))
            if has_moved:
                self._callback(replace(self._progress, partial=_layout(world, candidates[exchange.chosen], "freeform")))
            if since_a_gain >= len(movers):
                break
        return np.asarray(candidates[exchange.chosen])

    def _tick(self) -> None:
        self._callback(self._progress)

    def _in_order(self, positions: Points) -> Points:
        """An installer numbers them surface by surface. Pinned antennas keep their numbers."""
        end = self._world.tx
        movers = np.setdiff1d(np.arange(end.count), end.pinned_rows)
        x, y, z = positions[movers].round(6).T
        ordered = positions.copy()
        ordered[movers] = positions[movers[np.lexsort((z, y, x, seats(end.panels, positions[movers])))]]
        return ordered
