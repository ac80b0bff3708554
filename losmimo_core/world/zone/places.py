"""The places on an end's panels where an antenna may stand, and the even grid among them."""

import math
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Mask, Points
from losmimo_core.world.ends import End
from losmimo_core.world.mounts.panel import CEILING, Panel
from losmimo_core.world.room.floor import grown
from losmimo_core.world.zone.zone import FROM_THE_OUTER_WALLS

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from losmimo_core.world.world import World

_ROUND_STEPS = (0.05, 0.01, 0.001)  # m
_FINER_TRIES = 5
_MOST_CELLS_EACH = 6
_MOST_TRIED = 200_000


def allowed_places(end: End, about: int) -> tuple[Points, float]:
    """Return about so many places (C, 3), evenly over all panels and along their edges, and their pitch [m]."""
    sizes = np.array([panel.mount.size for panel in end.panels])
    area, edges = sizes.prod(axis=1).sum(), sizes.sum()
    # Each panel holds (width / pitch + 1) (height / pitch + 1) places.
    pitch = max((edges + math.sqrt(edges**2 + 4 * about * area)) / (2 * about), _ROUND_STEPS[-1])
    for _ in range(_FINER_TRIES):
        places = np.concatenate([on_panel(panel, _lattice(panel.mount.box, pitch), pitch) for panel in end.panels])
        if len(places) >= about / 2 or area / pitch**2 > _MOST_TRIED:
            break
        pitch /= min(math.sqrt(about / max(len(places), 1)), 3)
    return places, pitch


def _lattice(box: Lengths, pitch: float) -> FacePoints:
    lines = [np.linspace(low, high, round((high - low) / pitch) + 1) for low, high in box.T]
    # A side too short for two places has one: in the middle, or on a wall at the top.
    lines = [
        line if len(line) > 1 else np.array([own])
        for line, own in zip(lines, (box[:, 0].mean(), box[1, 1]), strict=True)
    ]
    return np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, 2)


def on_panel(panel: Panel, face: FacePoints, pitch: float) -> Points:
    """Return those points that are allowed, once rounded to the mount's grid or to a step that suits `pitch`."""
    mount = panel.mount
    step = mount.grid or next((step for step in _ROUND_STEPS if 4 * step <= pitch), _ROUND_STEPS[-1])
    lowest, highest = np.ceil(mount.lower / step - 1e-6), np.floor(mount.upper / step + 1e-6)
    rounded = np.where(lowest <= highest, step * np.clip(np.rint(face / step), lowest, highest), mount.clipped(face))
    rounded = np.unique(rounded.round(9), axis=0)
    return panel.point(rounded[~mount.blocked(rounded)])


def fit_beside(end: End, places: Points, others: Points) -> Mask:
    """Return whether an antenna at each of `places` (C, 3) keeps its gap, and its cable, to all `others` (N, 3)."""
    distances = np.linalg.norm(places[:, None] - others, axis=-1)
    least = max(end.mount.min_spacing, end.mount.body.diameter, 1e-6) * (1 - 1e-10)
    return np.asarray(((distances >= least) & (distances <= end.mount.max_separation)).all(axis=1))


def even_grid(world: "World") -> Points | None:
    """Return the transmitter's antennas (L, 3) in an even grid, each at the allowed place nearest to its own.

    The grid covers the ceiling over the zone or, with no ceiling, runs along the top of the walls. Pinned antennas
    stay. None says that the antennas do not fit.
    """
    end = world.tx
    if not all(np.isfinite(panel.mount.size).all() for panel in end.panels):
        return None
    spare, pitch = allowed_places(end, max(400, 6 * end.count))
    # With a wide least gap the antennas may fit only from edge to edge.
    tries = (_nearest_allowed(end, _wanted_places(world, to_the_edges), spare, pitch) for to_the_edges in (False, True))
    return next((positions for positions in tries if positions is not None), None)


def _nearest_allowed(end: End, wanted: list[tuple[Panel, FacePoints]], spare: Points, pitch: float) -> Points | None:
    positions = np.full((end.count, 3), np.nan)
    for pinned in end.pinned_rows:
        assert end.positions_m is not None
        positions[pinned] = end.centre + end.positions_m[pinned] @ end.axes
        wanted.pop(int(np.argmin([np.linalg.norm(panel.point(face) - positions[pinned]) for panel, face in wanted])))
    for row, (panel, face) in zip(np.flatnonzero(np.isnan(positions[:, 0])), wanted, strict=True):
        nearest = panel.mount.nearest(face[None], margin=pitch / 8) if panel.mount.blocked(face) else face[None]
        places = np.concatenate([on_panel(panel, nearest, pitch), spare])
        places = places[fit_beside(end, places, positions[~np.isnan(positions[:, 0])])]
        if not len(places):
            return None
        positions[row] = places[np.linalg.norm(places - panel.point(face), axis=1).argmin()]
    return positions


def _wanted_places(world: "World", to_the_edges: bool) -> list[tuple[Panel, FacePoints]]:
    import shapely

    end = world.tx
    panel = next((panel for panel in end.panels if panel.name == CEILING or not end.surfaces), None)
    if panel is None:
        return _along_the_walls(end)
    box, covered = panel.extent if end.surfaces else panel.mount.box, None
    if end.surfaces and world.zone and not to_the_edges:
        covered = shapely.transform(
            world.zone.outline, lambda corners: (corners - panel.centre[:2]) @ panel.axes[:2, :2].T
        )
        covered = grown(covered, FROM_THE_OUTER_WALLS) if world.zone.is_whole_floor else covered
        box = np.reshape(covered.bounds, (2, 2))
    box = panel.mount.box if to_the_edges else box
    share = min(end.mount.max_separation / max(float(np.linalg.norm(np.ptp(box, axis=0))), 1e-9), 1.0)
    box = box.mean(axis=0) + share * (box - box.mean(axis=0))
    faces = _cell_middles(box, end.count) if covered is None or share < 1 else _middles_within(covered, box, end.count)
    if to_the_edges:
        reach = np.abs(faces - box.mean(axis=0)).max(axis=0)
        faces = box.mean(axis=0) + (faces - box.mean(axis=0)) * np.ptp(box, axis=0) / 2 / np.where(
            reach > 1e-9, reach, np.inf
        )
    return [(panel, face) for face in faces]


def _middles_within(area: "BaseGeometry", box: Lengths, count: int) -> FacePoints:
    """An area that does not fill its box needs more cells, until enough of them lie in it."""
    import shapely

    for cells in range(count, _MOST_CELLS_EACH * count):
        middles = _cell_middles(box, cells)
        inside = middles[shapely.contains_xy(area, *middles.T)]
        if len(inside) >= count:
            return np.asarray(inside[np.linspace(0, len(inside) - 1, count).round().astype(int)])
    return _cell_middles(box, count)


def _cell_middles(box: Lengths, count: int) -> FacePoints:
    """Rows run along the longer side, and hold as nearly the same number as they can."""
    size = np.ptp(box, axis=0)
    row_count = int(np.clip(round(math.sqrt(count * size.min() / max(size.max(), 1e-9))), 1, count))
    full = [rows for rows in (row_count, row_count + 1, row_count - 1) if 1 < rows < count and not count % rows]
    row_count = full[0] if full and row_count > 1 else row_count
    shares = [
        ((column + 0.5) / len(row), (number + 0.5) / row_count)
        for number, row in enumerate(np.array_split(np.arange(count), row_count))
        for column in range(len(row))
    ]
    return np.asarray(box[0] + np.array(shares)[:, :: 1 if size[0] >= size[1] else -1] * size)


def _along_the_walls(end: End) -> list[tuple[Panel, FacePoints]]:
    widths = np.array([np.ptp(panel.extent[:, 0]) for panel in end.panels])
    stops = widths.cumsum()
    along = (np.arange(end.count) + 0.5) / end.count * stops[-1]
    wanted = []
    for distance, row in zip(along, np.searchsorted(stops, along), strict=True):
        panel = end.panels[row]
        wanted.append((panel, np.array([panel.extent[0, 0] + stops[row] - distance, panel.mount.upper[1]])))
    return wanted
