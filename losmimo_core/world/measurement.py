"""What was measured on the built link."""

from dataclasses import dataclass

from losmimo_core.basics.arrays import ChannelMatrix
from losmimo_core.basics.errors import Doubt


@dataclass(frozen=True, eq=False)
class MeasuredChannel:
    """H (receive ports, transmit ports) at one `frequency` [Hz], with the ports in the order of the plan's channel.

    Its scale is unknown, as is each port's complex gain. `source` names its files, for a reader.
    """

    matrix: ChannelMatrix
    frequency: float
    source: str
    notes: tuple[Doubt, ...] = ()


@dataclass(frozen=True)
class Level:
    """What the antenna `hearer` receives of `sender` alone. Both are labels such as TX1; `port` is "V", "H" or ""."""

    sender: str
    hearer: str
    dbm: float
    port: str = ""


@dataclass(frozen=True)
class Readings:
    """A modem's levels, and each of its streams' name and SNR [dB]. Either may be empty."""

    levels: tuple[Level, ...]
    streams: tuple[tuple[str, float], ...]
    source: str
    notes: tuple[Doubt, ...] = ()
