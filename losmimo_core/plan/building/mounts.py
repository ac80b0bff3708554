"""Each end's mount."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Axes
from losmimo_core.plan.building.existing import existing_place
from losmimo_core.plan.sections.ends import End
from losmimo_core.world.mounts.body import Body
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.polygon import PolygonMount, polygon_of
from losmimo_core.world.mounts.rectangle import RectangleMount
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.room.seats import EDGE_MARGIN, free_box
from losmimo_core.world.world import World

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def mount_of(plan: "Plan", name: str, axes: Axes) -> Mount:
    """Return the limits that the plan states for an end with these axes."""
    end = plan.end(name)
    rise = float(axes[1, 2])
    mount = _on_tower(_stated_area(end), end, rise)
    return replace(mount, max_separation=end.max_separation or np.inf, existing=existing_place(name, end, rise))


def _stated_area(end: End) -> Mount:
    """With no `max_size` or `outline` the area is endless."""
    keep_outs, body = np.array(end.keep_out or (), float).reshape(-1, 4), _body(end.element_size)
    if end.outline:
        outline = polygon_of(np.array(end.outline))
        return PolygonMount(area=outline, keep_outs=keep_outs, min_spacing=end.min_spacing, grid=end.grid, body=body)
    half = np.array(end.max_size or (np.inf, np.inf)) / 2
    area = np.array([-half, half])
    return RectangleMount(area=area, keep_outs=keep_outs, min_spacing=end.min_spacing, grid=end.grid, body=body)


def _on_tower(mount: Mount, end: End, rise: float) -> Mount:
    """Return the part between the end's lowest and highest place. A metre along axis 2 climbs `rise` metres."""
    if end.height is None or (end.min_height is None and end.max_height is None) or abs(rise) < 1e-9:
        return mount
    heights = np.array([-np.inf if end.min_height is None else end.min_height, end.max_height or np.inf])
    bottom, top = np.sort((heights - end.height) / rise)
    half_body = mount.body.half[1] if top > bottom else 0.0
    return mount.within(np.array([-np.inf, bottom + half_body]), np.array([np.inf, top - half_body]))


def _body(size: tuple[float, ...] | None) -> Body:
    return Body((size[0], size[-1]), is_round=len(size) == 1) if size else Body()


def with_room_for(element: Element, mount: Mount) -> Mount:
    """Dishes of no stated size stay a diameter apart. The area still bounds their centres, as they may overhang it."""
    return replace(mount, min_spacing=max(mount.min_spacing, element.diameter)) if mount.body.is_point else mount


def cut_to_surfaces(plan: "Plan", world: World) -> World:
    """Return the world with each mounted end's stated area cut to the free part of its wall or ceiling."""
    return replace(
        world,
        tx=replace(world.tx, mount=_on_surface(plan, world, "tx")),
        rx=replace(world.rx, mount=_on_surface(plan, world, "rx")),
    )


def _on_surface(plan: "Plan", world: World, name: str) -> Mount:
    given, end = plan.end(name), world.end(name)
    if world.room is None or not given.position or not (given.max_size or given.outline):
        return end.mount
    free = free_box(world.room, end.centre, end.axes, forward=end.element.frame[2])
    if free is None:
        return end.mount
    # A side that fits stays where the user put it, however near to the edge.
    stated, outwards = end.mount.area_box(), np.array([[-1.0], [1.0]])
    overhangs = outwards * (stated - free) > 1e-6
    inside = outwards * np.maximum(outwards * free - EDGE_MARGIN, 0)
    return end.mount.cut_to(np.where(overhangs, inside, stated)) if overhangs.any() else end.mount
