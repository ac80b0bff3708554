"""One built end moved over the floor, or a terminal over its zone."""

import time
from collections.abc import Iterator

import numpy as np

from losmimo_core.basics.arrays import Array, Indices, Lengths, Points, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.tasks import Callback, Progress, run_tasks, silent
from losmimo_core.basics.units import LENGTH, exact_metres, format_length
from losmimo_core.plan.fields.kinds import Choice, Quantity
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.maps.covered import MOVERS, Coverage
from losmimo_core.studies.maps.floor import floor_area, floor_level, grid_lines, usual_step
from losmimo_core.studies.maps.moving import MovingReceiver, MovingTransmitter, moved
from losmimo_core.studies.maps.over_a_zone import zone_coverage
from losmimo_core.world.layout import Layout
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.world import World

SECONDS_BETWEEN_PICTURES = 0.3

_Mover = MovingReceiver | MovingTransmitter
_STEP = Quantity(LENGTH, "1 mm", "100 km")
_HEIGHT = Quantity(LENGTH, "-10 km", "10 km")
_CELLS_ACROSS_A_HOP = 16  # each place there needs a profile of its own


def coverage(
    plan: Plan,
    layout: Layout,
    step: str | float | None = None,
    height: str | float | None = None,
    rate: bool = True,
    callback: Callback = silent,
    moves: str = "rx",
) -> Coverage:
    """Return what `evaluate` gives with the receiver's centre at each multiple of `step` on the floor.

    `step` and `height` are in metres, or texts such as "25 cm". By default there are up to 50 cells across, at the
    receiver's own height. The `rate` takes nine or more times as long as the rest, since it spans the band.
    With `moves` = "tx" the transmitter moves instead. A zone is mapped alone, at its own height.
    """
    world = plan.world_for(layout)
    if world.missing:
        raise world.missing[0]
    step, x, y, z = checked_grid(world, step, height, moves)
    floor, moves = floor_level(world), Choice(tuple(MOVERS)).parse(moves, None)
    if world.zone:
        return zone_coverage(world, layout, step, x, y, round(z - floor, 9), rate, callback)
    receiver: _Mover
    if moves == "tx":
        receiver, raised = MovingTransmitter(plan, layout), layout.tx.positions.copy()
        raised[:, 2] += z - layout.tx.centre[2]
        _refuse_an_impossible_height(world, raised, MOVERS[moves], z - floor)
    else:
        receiver = _receiver_at(plan, layout, z)
        _refuse_an_impossible_height(receiver.world, receiver.layout.rx.positions, MOVERS[moves], z - floor)

    rank, capacity, rates = np.full((3, len(x), len(y)), np.nan)
    has_rate = rate and world.radio.bandwidth is not None
    reasons = np.full(rank.shape, "", object)
    result = Coverage(
        world, layout, step, round(z - floor, 9), x, y, rank, capacity, rates if has_rate else None, reasons, moves
    )
    across, along = np.meshgrid(x - world.origin[0], y - world.origin[1], indexing="ij")
    centres = np.column_stack([across.ravel(), along.ravel(), np.full(across.size, z)])
    _fill(result, receiver, centres, callback)
    return result


def checked_grid(
    world: World, step: str | float | None, height: str | float | None, moves: str = "rx"
) -> tuple[float, Lengths, Lengths, float]:
    """Return the step, the places' x and y in the site's frame, and their z in the link frame [m]."""
    moves = Choice(tuple(MOVERS)).parse(moves, None)
    _check_the_mover(world, height, moves)
    area = floor_area(world) + world.origin[:2]
    if step is None:
        step = usual_step(area, _CELLS_ACROSS_A_HOP) if world.kind is LinkKind.HOP else usual_step(area)
    else:
        step = _length("step", step, _STEP, world)
    z = world.centre(moves)[2] if height is None else floor_level(world) + _length("height", height, _HEIGHT, world)
    return step, *grid_lines(area, step), float(z)


def _check_the_mover(world: World, height: str | float | None, moves: str) -> None:
    if moves == "tx" and world.is_spread:
        raise InputError("With a zone, or antennas on several surfaces, only the receiver can move.")
    if moves == "tx" and world.kind is LinkKind.HOP:
        raise InputError("On a hop only the receiver can move. Swap the ends to move the other.")
    if world.zone and height is not None:
        raise InputError(say("A zone is mapped at its own height. Change {} instead.", Key("zone.height")))


def _length(name: str, given: str | float, kind: Quantity, world: World) -> float:
    try:
        return kind.parse(given if isinstance(given, str) else exact_metres(given), world.wavelength)
    except InputError as error:
        raise InputError(say("The {}: {}", name, error.reason)) from None


def _receiver_at(plan: Plan, layout: Layout, z: float) -> MovingReceiver:
    centre = np.append(layout.rx.centre[:2], z)
    if np.linalg.norm(centre - layout.tx.centre) < plan.wavelength:  # a budget needs some distance
        centre[1] += layout.distance
    raised = moved(layout, centre)
    return MovingReceiver(plan, plan.world_for(raised), raised)


def _refuse_an_impossible_height(world: World, antennas: Points, mover: str, height: float) -> None:
    for plane in world.bounds:
        if abs(plane.normal[2]) == 1 and (depth := -plane.clearance(antennas).min()) > 0:
            raise InputError(
                say(
                    "At a height of {} the {} reaches {} beyond the {}. Choose another height.",
                    format_length(height),
                    mover,
                    format_length(depth),
                    plane.name,
                )
            )


def _coarse_to_fine(shape: tuple[int, ...]) -> Indices:
    """Return the cells' flat indices in an order that halves the grid's pitch again and again."""
    rows, columns = np.indices(shape)
    both = (rows | columns).ravel()
    pitch = np.where(both == 0, both.size, both & -both)
    return np.argsort(-pitch, kind="stable")


def _fill(result: Coverage, receiver: _Mover, centres: Points, callback: Callback) -> None:
    order = _coarse_to_fine(result.unavailable.shape)
    for cells, (values, reasons) in _in_runs(result, "rank", order, receiver, centres, callback):
        result.effective_rank.flat[cells], result.capacity_bps_hz.flat[cells] = values.T
        result.unavailable.flat[cells] = reasons
    if result.throughput_bps is not None:
        free = order[result.unavailable.flat[order] == ""]
        for cells, (rates, _) in _in_runs(result, "rate", free, receiver, centres, callback):
            result.throughput_bps.flat[cells] = rates


def _in_runs(
    result: Coverage, name: str, order: Indices, receiver: _Mover, centres: Points, callback: Callback
) -> Iterator[tuple[Indices, tuple[Reals, Array | None]]]:
    """Yield runs of cells with their figures, and report the map as it grows."""
    runs = [order[start : start + receiver.cells_a_task] for start in range(0, len(order), receiver.cells_a_task)]
    finished, next_picture = 0, 0.0

    def work(cells: Indices, check: Callback) -> tuple[Reals, Array | None]:
        if name == "rate":
            return receiver.rates(centres[cells], check), None
        return receiver.figures(centres[cells], check)

    def report() -> None:
        nonlocal next_picture
        is_due = 0 < finished < len(runs) and time.monotonic() > next_picture
        callback(Progress(finished / len(runs), f"Mapping the {name}", result.copy() if is_due else None))
        if is_due:
            next_picture = time.monotonic() + SECONDS_BETWEEN_PICTURES

    for number, found in run_tasks(work, runs, report):
        yield runs[number], found
        finished += 1
