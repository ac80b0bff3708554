"""A channel as the radios see it, whether it was worked out or measured."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Gains, GramMatrix
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.evaluation.radio.receivers import sender_rows, stream_snrs
from losmimo_core.world.radio import Radio


class Streams:
    """`channel` (..., M, L) is relative to one antenna pair, which has the SNR `snr` at the whole power."""

    def __init__(self, radio: Radio, channel: ChannelMatrix, snr: float) -> None:
        self.radio, self.snr, self.channel = radio, snr, channel

    @cached_property
    def gains(self) -> Gains:
        """The SNR of each of the channel's own streams at the whole power, largest first."""
        return gram_gains(gram_matrix(self.channel)) * self.snr

    @cached_property
    def gram(self) -> GramMatrix:
        """H*H in SNRs for the ports that send, with the power shared equally among the streams."""
        ports = self.radio.ports
        channel = self.channel.swapaxes(-1, -2) if self.radio.is_return else self.channel
        receivers, senders = (count // ports for count in channel.shape[-2:])
        columns = sender_rows(self.radio, senders, receivers)[:, None] * ports + np.arange(ports)
        gram = gram_matrix(channel[..., columns.ravel()])
        return np.asarray(gram * self.snr / gram.shape[-1])

    @cached_property
    def received(self) -> Gains:
        """Each stream's SNR behind the radio's receiver."""
        return stream_snrs(self.gram, self.radio.receiver)

    def faded_gains(self, fade_db: float, shares: Sequence[float] = ()) -> Gains:
        """Return the gains in a fade, of which each polarisation that is sent takes its share; by default, all."""
        if min(shares, default=1.0) == 1.0:
            return self.gains * 10 ** (-fade_db / 10)
        by_port = np.resize(10 ** (-fade_db * np.array(shares) / 20), self.channel.shape[-1])
        return Streams(self.radio, self.channel * by_port, self.snr).gains
