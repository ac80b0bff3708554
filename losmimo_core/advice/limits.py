"""Antennas that stand where they may not."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.arrays import Indices, Mask
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.geometry import nearest_neighbours
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.units import format_length
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, End
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.packing import size_text
from losmimo_core.world.world import World

_OR_AUTO = say(", or use {}.", MethodName("auto"))
_WIDEN = " Widen the spacing" + _OR_AUTO


def breaking_limits(world: World, array: AntennaArray) -> Mask:
    """Return, for each antenna, whether it breaks a limit that the plan states."""
    mount = world.end(array.end).mount
    broken = mount.blocked(array.face) | (mount.beyond_cable(array.face) > 0)
    if mount.too_close(array.closest[0]):
        broken = broken | mount.too_close(nearest_neighbours(array.local)[0])
    return broken | _bodies_overlap(mount, array)


def _bodies_overlap(mount: Mount, array: AntennaArray) -> Mask:
    """Rectangles can overlap corner to corner although their centres keep the least gap."""
    overlap = np.zeros(len(array), bool)
    if mount.body.is_rectangle:
        overlap[mount.overlapping(array.face)] = True
    return overlap


def limits(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for array in figures.layout.arrays:
        fix = _limit_fix(figures.world.end(array.end))
        yield from _crowding(figures.world, array, fix)
        yield from _forbidden_places(figures.world, array, fix)
        yield from _beyond_cable(figures.world, array, fix)


def _limit_fix(end: End) -> Fix | None:
    if end.spacing is not None:
        return Fix("Have it designed", {f"{end.name}.spacing": None, "design.method": "auto"})
    if end.positions_m is None:
        return Fix(say("Keep the limits ({})", MethodName("auto")), {"design.method": "auto"})
    if end.pinned is None:
        return Fix("Optimise this end", {f"{end.name}.pinned": [], "design.method": "freeform"})
    return None


def _crowding(world: World, array: AntennaArray, fix: Fix | None) -> Iterator[Advice]:
    mount = world.end(array.end).mount
    gap, first, second = array.closest
    pair = f"{array.label(min(first, second))} and {array.label(max(first, second))}"
    if gap < 1e-6 * world.wavelength:
        message = f"{pair} coincide: they stand on one spot. Change the counts or the spacing"
        yield Advice("antennas_coincide", message + _OR_AUTO, fix)
    elif mount.too_close(gap):
        apart, least = format_length(gap), format_length(float(mount.pitch.min()))
        message = say("{} are too close: {} apart, where {} is the least gap.", pair, apart, least)
        yield Advice("antennas_too_close", message + _WIDEN, fix)
    elif len(rows := np.flatnonzero(_bodies_overlap(mount, array))):
        who, size = who_stands(array, rows), size_text(mount.body.size)
        yield Advice(
            "antennas_too_close", say("{} too close for antennas of {}: they overlap.{}", who, size, _WIDEN), fix
        )


def _beyond_cable(world: World, array: AntennaArray, fix: Fix | None) -> Iterator[Advice]:
    mount = world.end(array.end).mount
    excess = mount.beyond_cable(array.face)
    if excess.any():
        who = who_stands(array, np.flatnonzero(excess))
        apart, most = format_length(mount.max_separation + float(excess.max())), format_length(mount.max_separation)
        message = say("{} up to {} apart, where the cable allows {}. Move them closer{}", who, apart, most, _OR_AUTO)
        yield Advice("too-far-apart", message, fix)


def _forbidden_places(world: World, array: AntennaArray, fix: Fix | None) -> Iterator[Advice]:
    mount, title = world.end(array.end).mount, END_TITLES[array.end]
    is_new = ~mount.is_existing(array.face)
    if len(rows := np.flatnonzero(mount.outside(array.face) & is_new)):
        taken, room = np.add(array.size, mount.body.size), np.ptp(mount.area_box(), axis=0)
        message = f"{who_stands(array, rows)} beyond the edge of the {title}'s mounting area."
        if np.isfinite(room).all() and (taken > room).any():
            message = say("The {} ({}) does not fit its mounting area ({}).", title, size_text(taken), size_text(room))
        yield Advice("exceeds_mounting_area", say("{} Allow more room{}", message, _OR_AUTO), fix)
    for code, broken, where in (
        ("in_keep_out", mount.kept_out, "in a keep-out"),
        ("off_grid", mount.off_grid, "off the mounting grid"),
    ):
        if len(rows := np.flatnonzero(broken(array.face) & is_new)):
            yield Advice(code, f"{who_stands(array, rows)} {where}. Move them" + _OR_AUTO, fix)
    for plane in world.bounds:
        if len(rows := np.flatnonzero(plane.clearance(array.positions) < 0)):
            message = f"{who_stands(array, rows)} beyond the {plane.name}. Move the array" + _OR_AUTO
            yield Advice("behind_surface", message, fix)


def who_stands(array: AntennaArray, rows: Indices) -> str:
    """Return the start of a sentence, such as "RX1, RX2 stand"."""
    names = ", ".join(array.label(row) for row in rows[:3])
    return f"{names} and {len(rows) - 3} more stand" if len(rows) > 3 else f"{names} stand{'s' * (len(rows) == 1)}"
