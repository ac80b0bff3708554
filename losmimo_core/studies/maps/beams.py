"""Each stream's field in a plane through the link."""

import math
import time
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array, Lengths, Levels, Phasors, Points, decibels
from losmimo_core.basics.charts import Cell, HeatMap, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.tasks import Callback, Progress, part_of, run_tasks, silent
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.site.sections import cuts, end_marks
from losmimo_core.studies.maps.coverage import SECONDS_BETWEEN_PICTURES
from losmimo_core.studies.maps.field import along_the_hop, probing, stream_powers
from losmimo_core.studies.maps.planes import PLANES, View, usual_plane, view_of
from losmimo_core.studies.suiting import require_two_flat_arrays
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

MOST_STREAMS = 64

_PIXELS = 60_000
_LEAST_PIXELS = 4_000
_PAIRS_A_MAP = 2e8
_PAIRS_A_TILE = 2e6
_LONGEST_TILE = 24
_TILE_AMONG_WALLS = 10  # the walls that matter are chosen for a whole tile
_COARSER = 6
_RANGE_DB = 25.0
_FAINT_DB = -6.0  # where no stream is stronger, none is named the strongest
_TIE_DB = 1.0  # two polarisations of one beam would otherwise speckle the map
_DARKEST_DB = -60.0


@dataclass(frozen=True, eq=False)
class Beams:
    """`gains_db[s, i, j]` is the mean power of stream s + 1 in the pixel at `x_m[i]`, `y_m[j]` of the plane.

    0 dB is what the transmitter gives there in free space with random phases. `weights` (transmit ports, streams) are
    the singular vectors, the strongest first. A gain is NaN where `unavailable` says what fills the place.
    """

    world: World
    layout: Layout
    plane: str
    view: View
    weights: Phasors
    x_m: Lengths
    y_m: Lengths
    gains_db: Levels
    unavailable: Array
    is_complete: bool

    @property
    def streams(self) -> int:
        return len(self.gains_db)

    @property
    def points_m(self) -> Points:
        """Each pixel's x, y, z in the site's frame."""
        return _pixel_centres(self.view, self.x_m, self.y_m) + self.world.origin

    def _stream(self, stream: int) -> Levels:
        if not 1 <= stream <= self.streams:
            raise InputError(f"There is no stream {stream} to show. Use 1 to {self.streams}.")
        return np.asarray(self.gains_db[stream - 1])

    def table(self, stream: int | None = None) -> Table:
        """Return a row for each pixel, with one stream's gain or with that of each."""
        numbers = range(1, self.streams + 1) if stream is None else [stream]
        places = _grid(self.x_m, self.y_m).reshape(-1, 2)
        gains = [self._stream(number).ravel().round(2) for number in numbers]
        columns = [*self.points_m.reshape(-1, 3).round(6).T, *places.round(6).T, *gains, self.unavailable.ravel()]
        rows: list[tuple[Cell, ...]] = list(zip(*(column.tolist() for column in columns), strict=True))
        header = ["x_m", "y_m", "z_m", "plot_x_m", "plot_y_m", *(f"stream_{n}_db" for n in numbers), "unavailable"]
        return Table("Beams", header, rows)

    def map(self, stream: int | None = 1) -> HeatMap:
        """Return one stream's gain, or with None the number of the strongest stream at each place."""
        if stream is None:
            gains = np.nan_to_num(self.gains_db, nan=_DARKEST_DB)
            best = gains.max(axis=0)
            values = np.where(best > _FAINT_DB, (gains > best - _TIE_DB).argmax(axis=0) + 1, np.nan)
            title, label, levels = "The strongest stream", "Stream", (0.5, self.streams + 0.5)
        else:
            top = float(math.ceil(decibels(len(self.layout.tx))))
            values = self._stream(stream)
            title, label, levels = f"Stream {stream}", "Gain (dB)", (top - _RANGE_DB, top)
        room, view = self.world.room, self.view
        lines, spots = end_marks(self.layout, view.sheet, view.area)
        if self.plane == "across":
            lines, spots = end_marks(replace(self.layout, tx=self.layout.rx), view.sheet, view.area)[0], []
        return HeatMap(
            f"{title}, {PLANES[self.plane].lower()}{'' if self.is_complete else ' (unfinished)'}",
            *view.labels,
            label,
            self.x_m,
            self.y_m,
            values,
            levels=levels,
            outlines=[*(cuts(room, view.sheet, view.area) if room else ()), *lines],
            spots=spots,
            equal_scales=view.is_to_scale,
            gaps=self.unavailable,
            is_numbered=stream is None,
        )


def beams(plan: Plan, layout: Layout, plane: str | None = None, callback: Callback = silent) -> Beams:
    """Return the field of each stream, up to the 64 strongest, when its singular vector weights the transmitter.

    `plane` is "top" or "side", which hold the link, or "across" at the receiver. By default it is that of the first
    two in which the transmitter is wider.
    """
    require_two_flat_arrays(plan, "Beams")
    plane = usual_plane(layout) if plane is None else Choice(tuple(PLANES)).parse(plane, None)
    world = plan.world_for(layout)
    if world.missing:
        raise world.missing[0]
    if len(layout.tx) > limits.BEAM_ANTENNAS:
        raise InputError(f"Beams are drawn for up to {limits.BEAM_ANTENNAS} transmit antennas, not {len(layout.tx)}.")
    view, weights = view_of(world, layout, plane), _weights(world, layout)
    pixels = float(np.clip(_PAIRS_A_MAP / len(layout.tx) ** 2, _LEAST_PIXELS, _PIXELS))
    x, y = _pixel_lines(view, pixels / _COARSER**2)
    rough = _blank(world, layout, plane, view, weights, x, y)
    _fill(rough, part_of(callback, 0, 0.05))

    x, y = _pixel_lines(view, pixels)
    fine = _blank(world, layout, plane, view, weights, x, y)
    columns, rows = (np.arange(len(new)) * len(old) // len(new) for new, old in ((x, rough.x_m), (y, rough.y_m)))
    fine.gains_db[:] = np.where(fine.unavailable == "", rough.gains_db[:, columns][:, :, rows], np.nan)
    _fill(fine, callback)
    return replace(fine, is_complete=True)


def _weights(world: World, layout: Layout) -> Phasors:
    channel = propagation_of(world).matrix(layout.tx.positions, layout.rx.positions)
    if not channel.any():
        raise InputError("Nothing gets through to the receiver, so there are no streams to show.")
    _, vectors = np.linalg.eigh(channel.conj().T @ channel)
    return np.asarray(vectors[:, ::-1][:, : min(*channel.shape, MOST_STREAMS)])


def _pixel_lines(view: View, pixels: float) -> tuple[Lengths, Lengths]:
    """Return the pixels' centres. Where the view is not to scale, the detail lies across the link."""
    width, height = np.ptp(view.area, axis=0)
    shape = float(np.clip(width / height, 1 / 16, 16)) if view.is_to_scale else 0.75
    counts = (int(math.sqrt(pixels * ratio)) | 1 for ratio in (shape, 1 / shape))
    x, y = (
        low + (np.arange(count) + 0.5) / count * (high - low)
        for (low, high), count in zip(view.area.T, counts, strict=True)
    )
    return x, y


def _grid(x: Lengths, y: Lengths) -> Lengths:
    return np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)


def _pixel_centres(view: View, x: Lengths, y: Lengths) -> Points:
    return view.sheet.points(_grid(x, y))


def _blank(world: World, layout: Layout, plane: str, view: View, weights: Phasors, x: Lengths, y: Lengths) -> Beams:
    points = _pixel_centres(view, x, y)
    reasons = np.full(points.shape[:2], "", object)
    if hop := world.hop:
        along, altitudes = along_the_hop(hop, hop.k, points)
        reasons[altitudes < np.interp(along, hop.profile.distances, hop.profile.ground)] = "under the ground"
    for bound in world.bounds:
        if not (hop and bound.name == "ground"):
            reasons[bound.clearance(points) < 0] = f"beyond the {bound.name}"
    for box in range(len(world.room.boxes)) if world.room else ():
        assert world.room is not None
        alone = world.room.boxes.take(np.array([box]))
        reasons[alone.hold(points.reshape(-1, 3)).reshape(reasons.shape)] = f"inside {alone.names[0]}"
    gains = np.full((weights.shape[1], *reasons.shape), np.nan)
    return Beams(world, layout, plane, view, weights, x, y, gains, reasons, is_complete=False)


def _fill(result: Beams, callback: Callback) -> None:
    """Compute the gains tile by tile, and report the picture as it sharpens."""
    view, tx, propagation = result.view, result.layout.tx.positions, probing(result.world)
    points, is_free = _pixel_centres(view, result.x_m, result.y_m), result.unavailable == ""
    pixel = view.sheet.axes[:2] * (np.ptp(view.area, axis=0) / is_free.shape)[:, None]
    room = result.world.room
    is_walled = room is not None and len(room.walls) > 0 and not room.is_open_between(tx, result.layout.rx.positions)
    side = int(np.clip(math.sqrt(_PAIRS_A_TILE) / len(tx), 1, _TILE_AMONG_WALLS if is_walled else _LONGEST_TILE))
    tiles = list(product(*([slice(start, start + side) for start in range(0, n, side)] for n in is_free.shape)))
    tiles = [tile for tile in tiles if is_free[tile].any()]
    finished, next_picture = 0, 0.0

    def work(tile: tuple[slice, ...], _: Callback) -> Levels:
        powers = stream_powers(propagation, tx, result.weights, points[tile][is_free[tile]], pixel)
        return decibels(powers, _DARKEST_DB)

    def report() -> None:
        nonlocal next_picture
        is_due = time.monotonic() > next_picture
        picture = replace(result, gains_db=result.gains_db.copy()) if is_due else None
        callback(Progress(finished / len(tiles), "Tracing the beams", picture))
        if is_due:
            next_picture = time.monotonic() + SECONDS_BETWEEN_PICTURES

    for number, gains in run_tasks(work, tiles, report):
        result.gains_db[:, *tiles[number]][:, is_free[tiles[number]]] = gains.T
        finished += 1
