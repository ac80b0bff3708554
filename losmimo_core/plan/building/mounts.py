"""Each end's mount."""

from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.world.mounts.body import Body
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.polygon import PolygonMount, polygon_of
from losmimo_core.world.mounts.rectangle import RectangleMount

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def mount_of(plan: "Plan", name: str) -> Mount:
    """Return the limits that the plan states. With no `max_size` or `outline` the area is endless."""
    end = plan.end(name)
    keep_outs, body = np.array(end.keep_out or (), float).reshape(-1, 4), _body(end.element_size)
    if end.outline:
        outline = polygon_of(np.array(end.outline))
        return PolygonMount(area=outline, keep_outs=keep_outs, min_spacing=end.min_spacing, grid=end.grid, body=body)
    half = np.array(end.max_size or (np.inf, np.inf)) / 2
    area = np.array([-half, half])
    return RectangleMount(area=area, keep_outs=keep_outs, min_spacing=end.min_spacing, grid=end.grid, body=body)


def _body(size: tuple[float, ...] | None) -> Body:
    return Body((size[0], size[-1]), is_round=len(size) == 1) if size else Body()
