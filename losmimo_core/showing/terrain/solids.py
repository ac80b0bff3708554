"""A hop's ground and towers in the link frame. The ground stands on the Earth's bulge, so that rays are straight."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Lengths, Mask, Points, Reals, unit_vectors
from losmimo_core.evaluation.profile import reflection_of
from losmimo_core.plan.checking.terrain import terrain_of
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.terrain.geodesics import offset_of, places_at
from losmimo_core.showing.site.solids import Solids, boxes, mesh
from losmimo_core.showing.terrain.chart import is_water
from losmimo_core.world.hop.clearance import bulge
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

# The nodes of the ground, in shares of the path: along it, and to its right. Both towers stand on one.
_ALONG = np.arange(-4, 69) / 64
_ACROSS = np.arange(-9, 10) / 64
_COVER_HALF_WIDTH = 0.008
_MAST_HALF_WIDTH = 0.025  # of its height
_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Landscape:
    """The ground's heights above sea level [m] at the nodes around a path, NaN where no file has one."""

    heights: Lengths


def read_landscape(plan: Plan) -> Landscape:
    """Read the terrain files of a plan that has some."""
    assert plan.grounds is not None
    start, stop = plan.grounds.places
    east, north = offset_of(stop, start)
    along, across = np.meshgrid(_ALONG, _ACROSS, indexing="ij")
    places = places_at(along * east + across * north, along * north - across * east, start)
    heights = terrain_of(plan.site, plan.folder).known_heights(*places)
    return Landscape(np.maximum(heights, 0) if plan.environment.ground == "sea-water" else heights)


def _points(hop: Hop, along: Reals, across: Reals | float, levels: Lengths) -> Points:
    """Return the link-frame points at these shares of the path and heights above sea level."""
    link, length = hop.rx.centre - hop.tx.centre, hop.profile.length
    right = length * unit_vectors(np.cross(link, _UP))
    ray = hop.tx.altitude + along * (hop.rx.altitude - hop.tx.altitude)
    rise = levels + bulge(along * length, length, hop.k) - ray
    on_ray = hop.tx.centre + np.multiply.outer(along, link)
    return np.asarray(on_ray + np.multiply.outer(across, right) + np.multiply.outer(rise, _UP))


def hop_solids(world: World, layout: Layout, landscape: Landscape | None) -> list[Solids]:
    """With no `landscape`, the ground beside the path is drawn as high as that under it."""
    if (hop := world.hop) is None:
        return []
    under_path = np.interp(_ALONG * hop.profile.length, hop.profile.distances, hop.profile.ground)
    heights = landscape.heights if landscape else np.tile(under_path[:, None], len(_ACROSS))
    along, across = np.meshgrid(_ALONG, _ACROSS, indexing="ij")
    grid = _points(hop, along, across, heights)
    is_wet = is_water(world, np.clip(along, 0, 1) * hop.profile.length, heights)
    return [*_land_and_water(grid, is_wet), _cover(hop), _masts(hop, layout)]


def _land_and_water(grid: Points, is_wet: Mask) -> list[Solids]:
    """A cell is water if all its corners are."""
    cells = mesh("terrain", "Ground", grid)
    wet_corners = mesh("water", "", np.where(np.isfinite(grid), is_wet[..., None], np.nan)).faces
    wet = wet_corners.all(axis=(1, 2))
    land = replace(cells, faces=cells.faces[~wet], owners=cells.owners[~wet])
    return [land, Solids("water", ["Water"], cells.faces[wet], cells.owners[wet])]


def _cover(hop: Hop) -> Solids:
    """Return a block for each stretch between nodes, as high as the highest cover on it."""
    distances, ground, cover = hop.terrain
    stretches = np.searchsorted(_ALONG, distances / hop.profile.length) - 1
    blocks = []
    for stretch in np.unique(stretches[cover > 0]):
        inside = (stretches == stretch) & (cover > 0)
        start, stop = distances[inside][[0, -1]] / hop.profile.length
        along = np.tile([start, start, stop + 1e-3, stop + 1e-3], 2)
        levels = np.repeat([ground[inside].min(), (ground + cover)[inside].max()], 4)
        blocks.append(_points(hop, along, np.tile(_COVER_HALF_WIDTH * _SQUARE[:, 0], 2), levels))
    return boxes("cover", ["Cover"] * len(blocks), np.reshape(blocks, (-1, 8, 3)))


def _masts(hop: Hop, layout: Layout) -> Solids:
    corners = []
    for array in layout.arrays:
        tower = hop.tower(array.end)
        height = max(float(tower.heights(array.positions).max()), tower.height)
        foot = tower.centre - tower.height * _UP
        square = _MAST_HALF_WIDTH * height * np.column_stack([_SQUARE, np.zeros(4)])
        corners.append(np.concatenate([foot + 1.5 * square, foot + square / 2 + height * _UP]))
    return boxes("tower", ["Tx tower", "Rx tower"], np.array(corners))


def path_on_the_ground(hop: Hop) -> Points:
    distances = np.union1d(hop.outline[0], np.linspace(0, hop.profile.length, 33))
    return _points(hop, distances / hop.profile.length, 0.0, np.interp(distances, *hop.terrain[:2]))


def ground_echo_paths(world: World, layout: Layout) -> list[Points]:
    """Return the path (3, 3) of the lowest echo that is heard, if any is."""
    reflection = reflection_of(world, layout)
    if world.hop is None or reflection is None or reflection.is_hidden:
        return []
    share = np.array(reflection.distance / world.hop.profile.length)
    tx, rx = reflection.antennas
    return [np.array([tx, _points(world.hop, share, 0.0, np.array(reflection.level)), rx])]


def relief_height(hop: Hop) -> float:
    """Return how far [m] the ground under the path rises and falls, with the bulge."""
    distances, ground, _ = hop.terrain
    return float(np.ptp(ground + bulge(distances, hop.profile.length, hop.k)))
