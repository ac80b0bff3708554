"""The mounting area that a search works in, where the plan leaves it open or the ground cuts it."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.units import format_length
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.designs.closed_form.tiling import even_split, tile_line
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import other_end
from losmimo_core.world.mounts.packing import room_needed, size_text, slots
from losmimo_core.world.mounts.rectangle import Mount


def default_size(plan: Plan, end: str) -> Array:
    """Return three times the larger of the paraxial and the four-sub-array design's size [m], on each axis."""
    counts, spacings = np.array(plan.end(end).elements), nominal_spacings(plan)
    size = (counts - 1) * np.maximum(spacings[end], max(plan.end(end).min_spacing, plan.end(end).grid or 0))
    far = other_end(end)
    for axis in (0, 1):
        if (
            counts[axis] >= 4
            and plan.end(far).elements[axis] > 1
            and plan.end(end).count >= plan.end(far).count * plan.end(far).is_free
        ):
            halves = tile_line(
                even_split(counts[axis] // 2, 2), spacings[far][axis], plan.wavelength, plan.link.distance
            )
            if halves:
                size[axis] = max(size[axis], *(2 * h.centre + (h.count - 1) * h.spacing for h in halves))
    return np.asarray(3 * size)


def search_mount(plan: Plan, end: str) -> Mount:
    """Return the finite mount for a search. Raises `NoDesignError` where the antennas cannot fit on it."""
    given = plan.end(end)
    mount = plan.world.end(end).mount
    if given.max_size is None:
        half = default_size(plan, end) / 2
        if given.positions_m is not None:
            reach = np.abs(given.positions_m[:, :2]).max(axis=0)
            half = (
                np.where(reach > 0, np.maximum(3 * reach, half.max() * (reach.min() == 0)), 0) if reach.any() else half
            )
        mount = replace(mount, lower=-half, upper=half)
    mount = _inside_surfaces(plan, end, mount)
    is_line = min(given.elements) == 1 and given.positions_m is None
    far = plan.end(other_end(end))
    if (
        is_line
        and given.max_size
        and given.max_size[0] == given.max_size[1]
        and far.elements[given.elements[0] > 1] == 1
        and far.positions_m is None
    ):
        # One length for a line facing a line is the line's length, as long as the antennas fit on it.
        along = np.array(given.elements) > 1
        line = replace(mount, lower=mount.lower * along, upper=mount.upper * along)
        if len(slots(line, given.count)) >= given.count:
            return line
    held = len(slots(mount, given.count))
    if held < given.count:
        needed = room_needed(mount, given.count)
        raise NoDesignError(
            f"{given.count} antennas at least {format_length(given.min_spacing)} apart do not fit in the free part of "
            f"{size_text(mount.size)}: room was found for {held}. They need {size_text(needed)}.",
            f"{end}.max_size",
            Fix(f"Allow {size_text(needed)}", {f"{end}.max_size": [format_length(side) for side in needed]}),
        )
    return mount


def _inside_surfaces(plan: Plan, end: str, mount: Mount) -> Mount:
    lower, upper = mount.lower, mount.upper
    for surface in plan.world.bounds:
        room = max(float(surface.clearance(plan.centre(end))) - max(mount.min_spacing, plan.wavelength) / 2, 0.0)
        approach = (-plan.axes(end)[:2] @ surface.normal).round(12)
        reach = float(np.maximum(approach * lower, approach * upper).sum())
        if reach > room:
            lower, upper = (
                np.where(approach < 0, lower * room / reach, lower),
                np.where(approach > 0, upper * room / reach, upper),
            )
    return replace(mount, lower=lower, upper=upper)
