"""The link budget."""

import math
from dataclasses import dataclass

from losmimo_core.channel.propagation import Propagation
from losmimo_core.world.radio import Radio
from losmimo_core.world.rays import Setting

_THERMAL_NOISE_DBM_PER_HZ = 10 * math.log10(1.380649e-23 * 290 * 1e3)
_DEAD_LINK_DB = -1000.0
_ALWAYS_LISTED = {"Gas": 0.0, "Rain": 0.0}


@dataclass(frozen=True)
class BudgetLine:
    label: str
    value: float
    unit: str


def budget_lines(radio: Radio, propagation: Propagation) -> list[BudgetLine]:
    """Return the budget of one antenna pair at the link's distance. The last line is the reference SNR."""
    losses = [BudgetLine(name, -loss, "dB") for name, loss in (_ALWAYS_LISTED | propagation.losses).items()]
    if radio.tx_power is None or radio.bandwidth is None:
        lines = [BudgetLine("SNR in clear air", radio.snr, "dB"), *losses]
        return [*lines, BudgetLine("Reference SNR", sum(line.value for line in lines), "dB")]
    setting = propagation.setting
    lines = [
        BudgetLine("Transmit power, all antennas", radio.tx_power, "dBm"),
        BudgetLine("Transmit feeder", -setting.tx_element.feeder_loss_db, "dB"),
        BudgetLine("Transmit gain", setting.tx_element.gain_db, "dBi"),
        BudgetLine("Free space", -free_space_loss_db(setting), "dB"),
        *losses,
        BudgetLine("Receive gain", setting.rx_element.gain_db, "dBi"),
        BudgetLine("Receive feeder", -setting.rx_element.feeder_loss_db, "dB"),
    ]
    received = sum(line.value for line in lines)
    thermal = thermal_noise_dbm(radio.bandwidth)
    return [
        *lines,
        BudgetLine("Received, one antenna pair", received, "dBm"),
        BudgetLine("Thermal noise at 290 K", thermal, "dBm"),
        BudgetLine("Noise figure", radio.noise_figure, "dB"),
        *([BudgetLine("Field margin", radio.field_margin, "dB")] if radio.field_margin else []),
        BudgetLine("Reference SNR", received - thermal - radio.noise_figure - radio.field_margin, "dB"),
    ]


def thermal_noise_dbm(bandwidth: float) -> float:
    return _THERMAL_NOISE_DBM_PER_HZ + 10 * math.log10(bandwidth)


def free_space_loss_db(setting: Setting) -> float:
    return 20 * math.log10(4 * math.pi * setting.distance / setting.wavelength)


def reference_snr(radio: Radio, propagation: Propagation) -> float:
    """Return ρ as a power ratio: it turns the eigenvalues of `propagation` into SNRs."""
    return float(10 ** (max(budget_lines(radio, propagation)[-1].value, _DEAD_LINK_DB) / 10))
