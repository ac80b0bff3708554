"""Finds a mirror image that leaves every distance of a link as it is. Positions are (..., N, 3) in metres."""

import numpy as np

from losmimo_core.basics.arrays import Indices, Points

Halves = tuple[Points, Points, Points]
"""Half of the transmit antennas, their images in the same order, and half of the receive antennas."""

_FEWEST_WORTH_SORTING = 48
_ACROSS_THE_LINK = (0, 2)  # x and z


def mirror_halves(tx: Points, rx: Points, slack: float) -> Halves | None:
    """Return the halves of a link that is its own image within `slack` [m], or None."""
    senders, receivers = tx.shape[-2], rx.shape[-2]
    if senders % 2 or receivers % 2:
        return None
    if _is_its_own_reverse(tx, rx, slack):
        half = senders // 2
        return tx[..., :half, :], tx[..., : half - 1 : -1, :], rx[..., : receivers // 2, :]
    if tx.ndim > 2 or rx.ndim > 2 or min(senders, receivers) < _FEWEST_WORTH_SORTING:
        return None
    for axis in _ACROSS_THE_LINK:
        middle = float(tx[:, axis].mean())
        if (rx_pairs := _pairs(rx, axis, middle, slack)) and (tx_pairs := _pairs(tx, axis, middle, slack)):
            return tx[tx_pairs[0]], tx[tx_pairs[1]], rx[rx_pairs[0]]
    return None


def _is_its_own_reverse(tx: Points, rx: Points, slack: float) -> bool:
    """Whether reversing both arrays' order changes no distance, as for regular arrays that face each other."""
    centres = [(points[..., :1, :] + points[..., -1:, :]) / 2 for points in (tx, rx)]
    link = centres[1] - centres[0]
    for points, centre in zip((rx, tx), centres[::-1], strict=True):
        offsets = points - centre
        if np.abs(offsets + offsets[..., ::-1, :]).max() > slack:
            return False
        if np.abs(offsets @ link.swapaxes(-1, -2)).max() > slack * np.abs(link).max():
            return False
    return True


def _pairs(points: Points, axis: int, middle: float, slack: float) -> tuple[Indices, Indices] | None:
    """Return the rows on one side of the plane across `axis` at `middle`, and those of their images.

    A link that only climbs, or only turns, keeps such a plane.
    """
    sides = points[:, axis] - middle
    if abs(sides.mean()) > slack or 2 * np.count_nonzero(sides > 0) != len(points):
        return None
    folded = points.copy()
    folded[:, axis] = np.abs(sides)
    # Sorted last by the folded coordinate, which alone differs by rounding between an antenna and its image.
    order = np.lexsort((folded[:, axis], folded[:, 1], folded[:, 2 - axis]))
    ahead, behind = order[sides[order] > 0], order[sides[order] <= 0]
    return (ahead, behind) if np.abs(folded[ahead] - folded[behind]).max() <= slack else None
