"""The finite part of a mount that a search works in, where the plan leaves it open or the ground cuts it."""

import numpy as np

from losmimo_core.basics.arrays import Lengths, Mask
from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.designs.closed_form.tiling import even_split, tile_line
from losmimo_core.designs.search.cable import check_cable, room_round_existing
from losmimo_core.world.ends import other_end
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.packing import room_needed, size_text, slots
from losmimo_core.world.surfaces.plane import Plane
from losmimo_core.world.world import World


def default_size(world: World, end: str) -> Lengths:
    """Return three times the larger of the paraxial and the four-sub-array design's size [m], on each axis."""
    near, far, mount = world.end(end), world.end(other_end(end)), world.end(end).mount
    counts, spacings = np.array(near.elements), nominal_spacings(world)
    size = (counts - 1) * np.maximum(spacings[end], np.maximum(mount.pitch, mount.grid or 0))
    would_be_split = near.count >= far.count or not far.is_free
    for axis in (0, 1):
        if would_be_split and counts[axis] >= 4 and far.elements[axis] > 1:
            halves = even_split(counts[axis] // 2, 2)
            tiles = tile_line(halves, spacings[other_end(end)][axis], world.wavelength, world.distance) or []
            size[axis] = max([size[axis], *(2 * tile.centre + (tile.count - 1) * tile.spacing for tile in tiles)])
    return np.asarray(3 * size)


def _default_reach(world: World, end: str) -> Lengths:
    """Return how far [m] from the centre a search may go along an axis that has no limit."""
    # A plane that is seen at a slant needs more length on its far side for the same angle.
    slant = np.abs(world.axes(end)[:2] @ world.direction)
    half, positions = default_size(world, end) / 2 * (1 + slant), world.end(end).positions_m
    if world.end(end).adds_to_existing:  # the array may lie wholly to one side
        return np.asarray(2 * half)
    if positions is None or not positions[:, :2].any():
        return np.asarray(half)
    reach = np.abs(positions[:, :2]).max(axis=0)
    if reach.min() > 0:
        return np.asarray(3 * reach)
    return np.where(reach > 0, np.maximum(3 * reach, half.max()), 0.0)  # a line stays a line


def open_axes(world: World, end: str) -> Mask:
    """Return along which axes no stated limit comes into play, so that the antennas' mean stays on the centre."""
    mount = world.end(end).mount
    if np.isfinite(mount.size).all() or world.end(end).adds_to_existing:
        return np.zeros(2, bool)
    reach = _default_reach(world, end)
    return np.asarray(np.isinf(mount.size) & (mount.lower <= -reach) & (mount.upper >= reach))


def search_mount(world: World, end: str) -> Mount:
    """Return the finite mount for a search. Raises `NoDesignError` where the antennas cannot fit on it."""
    given = world.end(end)
    check_cable(given)
    mount = _inside_surfaces(world, end, _made_finite(world, end, given.mount))
    if given.is_free and mount.existing is not None:
        return room_round_existing(given, mount)
    if _stays_a_line(world, end):
        along = np.array(given.elements) > 1
        line = mount.within(mount.lower * along, mount.upper * along)
        if len(slots(line, given.count)) >= given.count:
            return line
    held = len(slots(mount, given.count))
    if held < given.count:
        raise _no_room(world, end, mount, held)
    return mount


def _made_finite(world: World, end: str, mount: Mount) -> Mount:
    """Along an open axis take the default size about the centre, slid clear of a limit on one side."""
    is_open = np.isinf(mount.size)
    if not is_open.any():
        return mount
    reach = _default_reach(world, end)
    middle = np.clip(0.0 if mount.existing is None else mount.existing, mount.lower + reach, mount.upper - reach)
    return mount.within(np.where(is_open, middle - reach, -np.inf), np.where(is_open, middle + reach, np.inf))


def _stays_a_line(world: World, end: str) -> bool:
    """One length given for a line that faces a line is the line's length, not the side of a square."""
    near, far = world.end(end), world.end(other_end(end))
    if near.positions_m is not None or far.positions_m is not None:
        return False
    across = int(near.elements[0] > 1)
    mount = near.mount
    side = mount.area_box()[1, 0] * 2
    square = mount.resized(np.array([side, side]))
    is_square = np.isfinite(side) and square is not None and np.array_equal(square.area_box(), mount.area_box())
    return bool(is_square) and near.elements[across] == 1 and far.elements[across] == 1


def surface_limits(world: World, end: str) -> list[tuple[Lengths, float]]:
    """Return, for the ground and each wall, its direction in u and v and how far [m] a centre may go that way."""
    mount = world.end(end).mount

    def limit(surface: Plane) -> tuple[Lengths, float]:
        towards = (-world.axes(end)[:2] @ surface.normal).round(12)
        gap = max(mount.min_spacing / 2, world.wavelength / 2, float(np.abs(towards) @ mount.body.half))
        return towards, max(float(surface.clearance(world.centre(end))) - gap, 0.0)

    return [limit(surface) for surface in world.bounds]


def _inside_surfaces(world: World, end: str, mount: Mount) -> Mount:
    """Pull in the sides that would reach through the ground or a wall."""
    for towards, room in surface_limits(world, end):
        reach = float(np.maximum(towards * mount.lower, towards * mount.upper).sum())
        if reach > room:
            lower = np.where(towards < 0, mount.lower * room / reach, -np.inf)
            upper = np.where(towards > 0, mount.upper * room / reach, np.inf)
            mount = mount.within(lower, upper)
    return mount


def _no_room(world: World, end: str, mount: Mount, held: int) -> NoDesignError:
    count, stated = world.end(end).count, world.end(end).mount
    lower, upper = stated.area_box()
    size = np.where(np.isfinite(upper - lower), upper - lower, mount.size + mount.body.size)
    apart = say("at least {} apart", format_length(mount.min_spacing))
    antennas = say("{} antennas {}", count, apart if mount.body.is_point else "of " + size_text(mount.body.size))
    reason = say("{} do not fit in the free part of {}: room was found for {}.", antennas, size_text(size), held)
    needed = room_needed(stated, size, count)
    if needed is None:
        return NoDesignError(say("{} Allow more room, or use fewer.", reason), f"{end}.elements")
    fix = Fix(say("Allow {}", size_text(needed)), {f"{end}.max_size": [format_length(side) for side in needed]})
    return NoDesignError(say("{} They need {}.", reason, size_text(needed)), f"{end}.max_size", fix)
