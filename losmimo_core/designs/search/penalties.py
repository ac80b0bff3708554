"""What steers a climb away from the rules' limits. They only steer: each result is checked exactly.

Each returns a sum of squared intrusions, and its gradient.
"""

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Lengths, Mask, Points, Reals
from losmimo_core.world.mounts.mount import Mount, overlapping_pairs


def mount_penalty(mount: Mount, face: FacePoints, gap: float) -> tuple[float, FacePoints]:
    """Return the intrusion [m²] on edges and neighbours, wanting `gap` [m], a little more than the least one."""
    margin = gap - float(mount.pitch.min())
    astray = face - mount.nearest(face, margin)
    total, gradient = float((astray**2).sum()), 2 * astray
    overlaps = [_round_overlaps(face, gap, int(mount.size.argmax()))]
    if mount.body.is_rectangle:
        overlaps.append(_body_overlaps(face, np.array(mount.body.size) + margin, mount.size > 0))
    for pairs, shortfalls in overlaps:
        if not len(pairs):
            continue
        total += float((shortfalls**2).sum())
        for axis in (0, 1):
            on_first, on_second = (np.bincount(rows, shortfalls[:, axis], len(face)) for rows in pairs.T)
            gradient[:, axis] += 2 * (on_second - on_first)
    return total, gradient


def _round_overlaps(face: FacePoints, gap: float, long_axis: int) -> tuple[Indices, Lengths]:
    """Return the pairs (K, 2) closer than `gap`, and the move (K, 2) of each pair's first that would part them."""
    from scipy.spatial import cKDTree

    pairs = cKDTree(face, balanced_tree=False).query_pairs(gap, output_type="ndarray")
    if not len(pairs):
        return pairs, np.empty((0, 2))
    offsets = face[pairs[:, 0]] - face[pairs[:, 1]]
    offsets[~offsets.any(axis=1), long_axis] = 1e-9 * gap
    distances = np.hypot(*offsets.T)[:, None]
    return pairs, offsets * (gap / distances - 1)


def _body_overlaps(face: FacePoints, size: Lengths, can_move: Mask) -> tuple[Indices, Lengths]:
    """The same for rectangles of `size`, which part along the axis on which they overlap least."""
    pairs = overlapping_pairs(face, size)
    offsets = face[pairs[:, 0]] - face[pairs[:, 1]]
    depths = size - np.abs(offsets)
    is_way_out = np.arange(2) == np.where(can_move, depths, np.inf).argmin(axis=1)[:, None]
    return pairs, np.copysign(depths, offsets) * is_way_out


def nearness_penalty(tx: Points, rx: Points, gap: float) -> tuple[float, Reals, Reals]:
    """Return the intrusion, in units of `gap`, of the two ends on each other, and its gradient for each."""
    from scipy.spatial import cKDTree

    pairs = cKDTree(tx).sparse_distance_matrix(cKDTree(rx), gap, output_type="ndarray")
    senders, receivers, distances = pairs["i"], pairs["j"], np.maximum(pairs["v"], 1e-9 * gap)
    depths = 1 - distances / gap
    pull = (rx[receivers] - tx[senders]) * (2 * depths / (gap * distances))[:, None]
    by_tx, by_rx = np.zeros_like(tx), np.zeros_like(rx)
    np.add.at(by_tx, senders, pull)
    np.subtract.at(by_rx, receivers, pull)
    return float((depths**2).sum()), by_tx, by_rx
