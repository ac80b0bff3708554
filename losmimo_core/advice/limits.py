"""Antennas that stand where they may not."""

from collections.abc import Callable, Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.arrays import FacePoints, Indices, Lengths, Mask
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
from losmimo_core.world.mounts.panel import STANDOFF
from losmimo_core.world.world import World

_OR_AUTO = say(", or use {}.", MethodName("auto"))
_ROUNDING = 1e-6  # m
_WIDEN = " Widen the spacing" + _OR_AUTO


def breaking_limits(world: World, array: AntennaArray) -> Mask:
    """Return, for each antenna, whether it breaks a limit that the plan states."""
    mount = world.end(array.end).mount
    broken = _on_panels(world, array, Mount.blocked) | _off_the_surfaces(world, array) | (_too_far(world, array) > 0)
    if mount.too_close(array.closest[0]):
        broken = broken | mount.too_close(nearest_neighbours(array.local)[0])
    return broken | _on_panels(world, array, _bodies_overlap)


def _on_panels(world: World, array: AntennaArray, test: Callable[[Mount, FacePoints], Mask]) -> Mask:
    """Return what a test says of each antenna, on the panel that carries it."""
    found = np.zeros(len(array), bool)
    for mount, rows, face in faces_on_mounts(world, array):
        found[rows] = test(mount, face)
    return found


def faces_on_mounts(world: World, array: AntennaArray) -> list[tuple[Mount, Indices, FacePoints]]:
    end = world.end(array.end)
    if not end.surfaces:  # its own u and v are exact, however far it stands from the origin
        return [(end.mount, np.arange(len(array)), array.face)]
    return [(panel.mount, rows, local[:, :2]) for panel, rows, local in end.by_panel(array.positions)]


def _off_the_surfaces(world: World, array: AntennaArray) -> Mask:
    surfaces = world.end(array.end).surfaces
    if not surfaces:
        return np.zeros(len(array), bool)
    return np.asarray(np.min([panel.gaps(array.positions) for panel in surfaces], axis=0) > STANDOFF + _ROUNDING)


def _too_far(world: World, array: AntennaArray) -> Lengths:
    end = world.end(array.end)
    return end.mount.beyond_cable(array.positions if end.surfaces else array.face)


def _bodies_overlap(mount: Mount, face: FacePoints) -> Mask:
    """Rectangles can overlap corner to corner although their centres keep the least gap."""
    overlap = np.zeros(len(face), bool)
    if mount.body.is_rectangle:
        overlap[mount.overlapping(face)] = True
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
    elif len(rows := np.flatnonzero(_on_panels(world, array, _bodies_overlap))):
        who, size = who_stands(array, rows), size_text(mount.body.size)
        yield Advice(
            "antennas_too_close", say("{} too close for antennas of {}: they overlap.{}", who, size, _WIDEN), fix
        )


def _beyond_cable(world: World, array: AntennaArray, fix: Fix | None) -> Iterator[Advice]:
    mount = world.end(array.end).mount
    excess = _too_far(world, array)
    if excess.any():
        who = who_stands(array, np.flatnonzero(excess))
        apart, most = format_length(mount.max_separation + float(excess.max())), format_length(mount.max_separation)
        message = say("{} up to {} apart, where the cable allows {}. Move them closer{}", who, apart, most, _OR_AUTO)
        yield Advice("too-far-apart", message, fix)


def _forbidden_places(world: World, array: AntennaArray, fix: Fix | None) -> Iterator[Advice]:
    mount, title = world.end(array.end).mount, END_TITLES[array.end]
    is_new = ~mount.is_existing(array.face)
    if len(rows := np.flatnonzero(is_off := _off_the_surfaces(world, array))):
        yield Advice(
            "off-surface", f"{who_stands(array, rows)} on none of the allowed surfaces. Move them" + _OR_AUTO, fix
        )
    is_new &= ~is_off
    if len(rows := np.flatnonzero(_on_panels(world, array, Mount.outside) & is_new)):
        taken, room = np.add(array.size, mount.body.size), np.ptp(mount.area_box(), axis=0)
        message = f"{who_stands(array, rows)} beyond the edge of the {title}'s mounting area."
        if world.end(array.end).surfaces:
            message = f"{who_stands(array, rows)} too high, too low, in a keep-out or too near an edge or an obstacle."
        elif np.isfinite(room).all() and (taken > room).any():
            message = say("The {} ({}) does not fit its mounting area ({}).", title, size_text(taken), size_text(room))
        yield Advice("exceeds_mounting_area", say("{} Allow more room{}", message, _OR_AUTO), fix)
    for code, broken, where in (
        ("in_keep_out", Mount.kept_out, "in a keep-out"),
        ("off_grid", Mount.off_grid, "off the mounting grid"),
    ):
        if len(rows := np.flatnonzero(_on_panels(world, array, broken) & is_new)):
            yield Advice(code, f"{who_stands(array, rows)} {where}. Move them" + _OR_AUTO, fix)
    for plane in world.bounds:
        if len(rows := np.flatnonzero(plane.clearance(array.positions) < 0)):
            message = f"{who_stands(array, rows)} beyond the {plane.name}. Move the array" + _OR_AUTO
            yield Advice("behind_surface", message, fix)


def who_stands(array: AntennaArray, rows: Indices) -> str:
    """Return the start of a sentence, such as "RX1, RX2 stand"."""
    names = ", ".join(array.label(row) for row in rows[:3])
    return f"{names} and {len(rows) - 3} more stand" if len(rows) > 3 else f"{names} stand{'s' * (len(rows) == 1)}"
