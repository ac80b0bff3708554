"""Several terminals that are served at once, each in the null space of the others (block diagonalisation)."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Gains
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.radio import Radio

# What a terminal would hear this far under the noise needs no null, so one in a deep shadow stops no other.
_UNHEARD = 1e-6
_PRECISION = 1e-13


def served_gains(channel: ChannelMatrix, terminals: int) -> Gains:
    """Return each terminal's streams' SNRs (P, K, streams) at its share of the power, the largest first.

    `channel` (P, K · M, L) has the terminals' rows one after the other, and its squares are SNRs at the whole power.
    """
    if terminals == 1:
        return gram_gains(gram_matrix(channel))[:, None]
    gram = channel @ channel.conj().swapaxes(-1, -2)
    unheard = _UNHEARD + _PRECISION * np.trace(gram, axis1=-2, axis2=-1).real[:, None, None]
    blocks = own_blocks(np.linalg.inv(gram + unheard * np.eye(gram.shape[-1])), terminals)
    return np.asarray(np.maximum(1 / np.linalg.eigvalsh(blocks) - unheard, 0) / terminals)


def own_blocks(matrices: ChannelMatrix, terminals: int) -> ChannelMatrix:
    """Return each terminal's block (P, K, M, M) on the diagonal of (P, K · M, K · M)."""
    own, rows = np.arange(terminals), matrices.shape[-1] // terminals
    return np.asarray(matrices.reshape(-1, terminals, rows, terminals, rows)[:, own, :, own].swapaxes(0, 1))


class Precoded(Streams):
    """Streams with these `gains`, which the transmitter has parted already."""

    def __init__(self, radio: Radio, gains: Gains) -> None:
        super().__init__(
            replace(radio, receiver="svd"), np.sqrt(gains)[..., None] * np.eye(gains.shape[-1], dtype=complex), 1.0
        )
        self.gains = gains
