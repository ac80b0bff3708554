"""The Gram matrix of a channel, whose eigenvalues are the streams' gains."""

import numpy as np

from losmimo_core.basics.arrays import Array

_BLOCK_ROWS = (256, 1024)


def gram_matrix(channel: Array) -> Array:
    """Return H*H, or the conjugate of HH* where that is smaller, for channels (..., M, L)."""
    tall = channel if channel.shape[-2] >= channel.shape[-1] else channel.swapaxes(-1, -2)
    if tall.ndim > 2 or tall.shape[1] < 48:
        return np.asarray(tall.conj().swapaxes(-1, -2) @ tall)
    # With H = A + jB, the real products (A + B)ᵀ(A + B) and AᵀB hold it all, for 3/8 of the work.
    gram = np.zeros((tall.shape[1],) * 2, complex)
    product = np.empty(gram.shape)
    rows = min(max(len(gram), _BLOCK_ROWS[0]), _BLOCK_ROWS[1])  # blocks bound the memory, and reuse it
    buffers = np.empty_like(tall[:rows], float), np.empty_like(tall[:rows], float)
    for start in range(0, len(tall), rows):
        block = tall[start : start + rows]
        real, imaginary = (buffer[: len(block)] for buffer in buffers)
        real[:], imaginary[:] = block.real, block.imag
        gram.imag += np.matmul(real.T, imaginary, out=product)
        real += imaginary
        gram.real += np.matmul(real.T, real, out=product)
    product[:] = gram.imag
    gram.imag -= product.T
    # AᵀB + BᵀA is 2AᵀB less the imaginary part.
    product *= 2
    product -= gram.imag
    gram.real -= product
    return gram


def gram_gains(gram: Array) -> Array:
    """Return the eigenvalues of Gram matrices, largest first and clamped at zero."""
    return np.asarray(np.maximum(np.linalg.eigvalsh(gram)[..., ::-1], 0.0))


def gains_by_port(by_pair: Array) -> Array:
    """Return the eigenvalues, largest first, of fields (..., M, L, ports) whose polarisations do not mix."""
    if by_pair.shape[-2] > by_pair.shape[-3]:
        by_pair = by_pair.swapaxes(-2, -3)
    if by_pair.shape[-2] == 2:  # the usual hop, in closed form
        rows = [(by_pair[..., row, 0, :], by_pair[..., row, 1, :]) for row in range(by_pair.shape[-3])]
        first, second = (sum(pair[side].real ** 2 + pair[side].imag ** 2 for pair in rows) for side in (0, 1))
        overlap = sum(left.conj() * right for left, right in rows)
        coupling = np.real(overlap) ** 2 + np.imag(overlap) ** 2
        mean, spread = (first + second) / 2, np.sqrt(((first - second) / 2) ** 2 + coupling)
        # The streams stay apart in memory, since whoever takes them works on each alone.
        by_stream = np.moveaxis(np.array([mean + spread, np.maximum(mean - spread, 0)]), -1, 1)
        gains = np.moveaxis(by_stream.reshape(-1, *by_stream.shape[2:]), 0, -1)
    else:
        gains = gram_gains(gram_matrix(np.moveaxis(by_pair, -1, -3))).reshape(*by_pair.shape[:-3], -1)
    if by_pair.shape[-2:] == (2, 2):
        return _merged(gains)
    return np.asarray(gains if by_pair.shape[-1] == 1 else -np.sort(-gains))


def _merged(gains: Array) -> Array:
    """Return two ports' strong gains, then their weak ones (..., 4), as one falling list.

    Sorting so many short rows takes far longer.
    """
    strong, other_strong, weak, other_weak = np.moveaxis(gains, -1, 0)
    middle = np.minimum(strong, other_strong), np.maximum(weak, other_weak)
    falling = [np.maximum(strong, other_strong), np.maximum(*middle), np.minimum(*middle), np.minimum(weak, other_weak)]
    return np.moveaxis(np.array(falling), 0, -1)
