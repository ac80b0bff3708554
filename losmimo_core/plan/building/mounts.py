"""Each end's mount."""

from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Axes
from losmimo_core.plan.sections.ends import End
from losmimo_core.world.mounts.body import Body
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.polygon import PolygonMount, polygon_of
from losmimo_core.world.mounts.rectangle import RectangleMount

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def mount_of(plan: "Plan", name: str, axes: Axes) -> Mount:
    """Return the limits that the plan states for an end with these axes."""
    end = plan.end(name)
    return _on_tower(_stated_area(end), end, rise=float(axes[1, 2]))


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
