"""The exact spherical-wave channel in free space. Positions are (..., N, 3) in metres."""

import numpy as np

from losmimo_core.basics.arrays import Array, Indices, Points
from losmimo_core.channel.gram import gram_gains, gram_matrix

# exp(−jφ) is a table entry times a short series for the rest: several times as fast as np.exp, and within 1e-13.
_STEPS = 4096
_STEP_ANGLE = 2 * np.pi / _STEPS
_TABLE = np.exp(-1j * _STEP_ANGLE * np.arange(_STEPS))
_CACHE_ENTRIES = 16384
_SAME_PLACE = 1e-9  # wavelengths
# glibc hands back to the system whatever is larger than the largest block freed so far, and then each small channel
# pays for fresh pages. Freeing one block of 4 MB ends that.
np.empty(1 << 22, np.uint8)

Halves = tuple[Points, Points, Points]
"""Half of the transmit antennas, their images in the same order, and half of the receive antennas."""

_FEWEST_WORTH_SORTING = 48
_ACROSS_THE_LINK = (0, 2)  # x and z


def _factors(tx: Array, rx: Array, scale: float) -> tuple[Array, Array]:
    """Return two matrices whose product holds the squared, scaled distances."""
    origin = tx[..., :1, :]  # keeps national-grid offsets out of the squares
    near, far = (tx - origin) * scale, (rx - origin) * scale
    left, right = np.ones((*far.shape[:-1], 5)), np.ones((*near.shape[:-1], 5))
    left[..., :3], left[..., 3] = far, np.einsum("...i,...i", far, far)
    right[..., :3], right[..., 4] = -2 * near, np.einsum("...i,...i", near, near)
    return left, np.ascontiguousarray(right.swapaxes(-1, -2))


def distances(tx: Array, rx: Array) -> Array:
    """Return the (..., M, L) distances [m], kept just above zero."""
    left, right = _factors(tx, rx, 1.0)
    return np.asarray(np.sqrt(np.maximum(left @ right, 1e-18)))


def _fill(squared_steps: Array, amplitude: float, out: Array) -> None:
    steps = np.sqrt(np.maximum(squared_steps, 1.0, out=squared_steps), out=squared_steps)
    whole = np.rint(steps)
    index = whole.astype(np.int64)
    index &= _STEPS - 1
    rest = np.subtract(steps, whole, out=whole)
    magnitude = np.divide(amplitude, steps, out=steps)
    squared = rest * rest
    rest *= magnitude
    correction = np.empty_like(out)
    series = squared * (-(_STEP_ANGLE**2) / 2)
    series += 1
    np.multiply(series, magnitude, out=correction.real)
    squared *= _STEP_ANGLE**3 / 6
    squared -= _STEP_ANGLE
    np.multiply(squared, rest, out=correction.imag)
    _TABLE.take(index, out=out, mode="clip")
    out *= correction


def spherical_waves(tx: Array, rx: Array, wavelength: float, reference: float) -> Array:
    """Return (reference / r)·exp(−jkr), shape (..., M, L). A `reference` of λ/4π gives the physical channel."""
    scale = _STEPS / wavelength
    left, right = _factors(tx, rx, scale)
    channel = np.empty((*left.shape[:-1], right.shape[-1]), complex)
    rows = max(1, _CACHE_ENTRIES * len(channel) // channel.size)
    for start in range(0, len(channel), rows):
        block = slice(start, start + rows)
        _fill(left[block] @ (right[block] if right.ndim > 2 else right), reference * scale, channel[block])
    return channel


def free_space_gains(tx: Array, rx: Array, wavelength: float, reference: float) -> Array:
    """Return the Gram eigenvalues of `spherical_waves`, largest first."""
    halves = mirror_halves(tx, rx, _SAME_PLACE * wavelength)
    if halves is None:
        return gram_gains(gram_matrix(spherical_waves(tx, rx, wavelength, reference)))
    # Even and odd signals then travel apart, through two channels of half the size.
    senders, their_images, receivers = halves
    both = spherical_waves(np.concatenate([senders, their_images], axis=-2), receivers, wavelength, reference)
    near, far = np.split(both, 2, axis=-1)
    gains = [gram_gains(gram_matrix(combine(near, far))) for combine in (np.add, np.subtract)]
    return np.sort(np.concatenate(gains, axis=-1))[..., ::-1]


def phasors(phases: Array) -> Array:
    """Return exp(−j · phases), in their own precision. A cosine and a sine are quicker than NumPy's exponential."""
    turned = np.empty(phases.shape, np.complex64 if phases.dtype == np.float32 else complex)
    np.cos(phases, out=turned.real)
    np.sin(-phases, out=turned.imag)
    return turned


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
