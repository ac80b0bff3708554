"""The Gram matrix of a channel, whose eigenvalues are the streams' gains."""

import numpy as np

from losmimo_core.basics.arrays import Array

_BLOCK_ROWS = 1024


def gram_matrix(channel: Array) -> Array:
    """Return H*H, or the conjugate of HH* where that is smaller, for channels (..., M, L)."""
    tall = channel if channel.shape[-2] >= channel.shape[-1] else channel.swapaxes(-1, -2)
    if tall.ndim > 2 or tall.shape[1] < 48:
        return np.asarray(tall.conj().swapaxes(-1, -2) @ tall)
    # In real arithmetic BLAS sees the symmetry, which halves the work; blocks bound the memory.
    gram = np.zeros((tall.shape[1],) * 2, complex)
    for start in range(0, len(tall), _BLOCK_ROWS):
        block = tall[start : start + _BLOCK_ROWS]
        parts = np.concatenate([block.real, block.imag])
        gram.real += parts.T @ parts
        mixed = parts[: len(block)].T @ parts[len(block) :]
        gram.imag += mixed
        gram.imag -= mixed.T
        del mixed
    return gram


def gram_gains(gram: Array) -> Array:
    """Return the eigenvalues of Gram matrices, largest first and clamped at zero."""
    return np.asarray(np.maximum(np.linalg.eigvalsh(gram)[..., ::-1], 0.0))
