"""Elevations as an installer measures them: from the horizon at that end, and along the refracted ray."""

import numpy as np

from losmimo_core.basics.arrays import Directions
from losmimo_core.plan.plan import Plan
from losmimo_core.world.hop.clearance import EARTH_RADIUS
from losmimo_core.world.layout import Layout


def local_elevation(plan: Plan, layout: Layout, end: str, way: Directions, k_factor: float) -> float:
    """Return the elevation [rad] at `end` of the unit vector `way`, which is given in the flat link frame."""
    across = (layout.rx.centre - layout.tx.centre) * (1.0, 1.0, 0.0)
    half_arc = across / (2 * EARTH_RADIUS)
    # The plumb lines of the two ends lean apart, and less so as seen by a ray that follows the Earth's curve.
    lean = half_arc / k_factor * (1 if end == "rx" else -1)
    if _is_level_at_transmitter(plan):
        lean = lean + half_arc
    up = lean + np.array([0.0, 0.0, 1.0])
    return float(np.arcsin(np.clip(way @ up / np.linalg.norm(up), -1, 1)))


def _is_level_at_transmitter(plan: Plan) -> bool:
    """Otherwise the frame's z stands for the height above level ground, and so is upright at mid-path."""
    if plan.site.has_both_places:
        return True
    if plan.tx.height is not None:
        return False
    return plan.map_frame is not None or bool(plan.link.elevation)
