"""The radios at both ends."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Modulation:
    """A stream carries `bits` a symbol while its SNR, at the transmitter's highest power, is at least `snr_db`.

    It is sent `back_off_db` below that power. `clean_db` is how far interference must stay below it, if not `snr_db`.
    """

    name: str
    bits: float
    snr_db: float
    back_off_db: float = 0.0
    clean_db: float | None = None


@dataclass(frozen=True)
class SheetRow:
    """A row of a data sheet: one stream's user `rate` [bit/s], its `threshold` and one transmitter's `power` [dBm].

    `snr` [dB] is what the modulation needs, where the sheet says so.
    """

    name: str
    rate: float
    threshold: float
    power: float
    snr: float | None = None


@dataclass(frozen=True)
class Radio:
    """Levels are in dB, `tx_power` in dBm and `bandwidth` in Hz. With no `tx_power`, `snr` stands for the budget."""

    snr: float
    tx_power: float | None
    bandwidth: float | None
    noise_figure: float
    modem_gap: float | None
    max_bits: float | None
    modulations: tuple[Modulation, ...] | None
    receiver: str
    polarisations: tuple[str, ...]
    """Of each antenna's ports, in the order of the channel matrix."""
    sheet: tuple[SheetRow, ...] = ()
    """The data sheet that the power, the noise and the modulations come from. All its streams use one modulation."""
    field_margin: float = 0.0
    xpd: float | None = None
    xpif: float | None = None
    """The cross-polar canceller's gain. With None, no cross-polar outage is counted."""
    is_return: bool = False
    """Whether the far end sends."""

    @property
    def ports(self) -> int:
        return len(self.polarisations)
