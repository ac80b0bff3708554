"""How straight rays pass one box, by the planes that could part them from it."""

import numpy as np

from losmimo_core.basics.arrays import Directions, Lengths, Mask, Points, Reals, unit_vectors

_ALONG_AN_EDGE = 1e-6


def meet_a_box(middles: Reals, halves: Reals, reach: Reals) -> Mask:
    """Whether rays, given by their middles and half spans (3, N), enter a box that reaches so far from the origin."""
    lengths = np.abs(halves)
    meets = np.asarray((np.abs(middles) <= reach + lengths).all(axis=0))
    for one, other in ((0, 1), (1, 2), (2, 0)):
        beside = np.abs(middles[one] * halves[other] - middles[other] * halves[one])
        meets &= beside <= reach[one] * lengths[other] + reach[other] * lengths[one]
    return meets


def ways_clear(starts: Points, stops: Points, half_size: Lengths, has_edges: tuple[bool, bool]) -> Directions:
    """Return for each ray (N, 3) the way out from the box in which it clears it best: off a side, or a level edge.

    All is in the box's own frame. `has_edges` says whether it has them at its bottom, and at its top.
    """
    middles, halves = (starts + stops) / 2, (stops - starts) / 2
    sides = np.broadcast_to(np.eye(3)[:2, None], (2, *middles.shape))
    normals = np.cross(unit_vectors(halves), sides)
    sizes = np.linalg.norm(normals, axis=-1, keepdims=True)
    ways = np.concatenate([sides, np.where(sizes > _ALONG_AN_EDGE, normals / np.maximum(sizes, _ALONG_AN_EDGE), sides)])
    ways = np.concatenate([ways, -ways])
    gaps = (ways * middles).sum(axis=-1) - np.abs((ways * halves).sum(axis=-1)) - np.abs(ways) @ half_size
    at_the_bottom, at_the_top = has_edges
    is_no_edge = ((ways[..., 2] < 0) & (not at_the_bottom)) | ((ways[..., 2] > 0) & (not at_the_top))
    best = np.where(is_no_edge, -np.inf, gaps).argmax(axis=0)
    return np.asarray(ways[best, np.arange(len(middles))])
