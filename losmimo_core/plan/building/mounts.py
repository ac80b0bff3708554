"""Each end's mount."""

from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.world.mounts.rectangle import Mount

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def mount_of(plan: "Plan", name: str) -> Mount:
    """Return the limits that the plan states. With no `max_size` the area is endless."""
    end = plan.end(name)
    half = np.array(end.max_size or (np.inf, np.inf)) / 2
    keep_outs = np.array(end.keep_out or (), float).reshape(-1, 4)
    # A keep-out with no height or width, as one draws it for a line, blocks that stretch whole.
    flat = np.tile(keep_outs[:, :2] == keep_outs[:, 2:], 2)
    return Mount(-half, half, np.where(flat, [-1e9, -1e9, 1e9, 1e9], keep_outs), end.min_spacing, end.grid)
