"""The link budget and the throughput across the band."""

import math
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.channel.propagation import Propagation, propagation_of, rain_losses
from losmimo_core.evaluation import metrics
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import Radio
from losmimo_core.world.layout import Layout

_THERMAL_NOISE_DBM_PER_HZ = 10 * math.log10(1.380649e-23 * 290 * 1e3)
_DEAD_LINK_DB = -1000.0


@dataclass(frozen=True)
class BudgetLine:
    label: str
    value: float
    unit: str


def budget_lines(plan: Plan, propagation: Propagation) -> list[BudgetLine]:
    """Return the budget of one antenna pair at the link's distance. The last line is the reference SNR."""
    radio = plan.radio
    weather = [BudgetLine("Gas", -propagation.gas_loss, "dB"), BudgetLine("Rain", -max(propagation.rain_losses), "dB")]
    if radio.tx_power is None or radio.bandwidth is None:
        lines = [BudgetLine("SNR in clear air", radio.snr, "dB"), *weather]
        return [*lines, BudgetLine("Reference SNR", sum(line.value for line in lines), "dB")]
    lines = [
        BudgetLine("Transmit power, all antennas", radio.tx_power, "dBm"),
        BudgetLine("Transmit feeder", -plan.tx.feeder_loss, "dB"),
        BudgetLine("Transmit gain", plan.tx.gain, "dBi"),
        BudgetLine("Free space", 20 * math.log10(propagation.wavelength / (4 * math.pi * propagation.distance)), "dB"),
        *weather,
        BudgetLine("Receive gain", plan.rx.gain, "dBi"),
        BudgetLine("Receive feeder", -plan.rx.feeder_loss, "dB"),
    ]
    received = sum(line.value for line in lines)
    thermal = _THERMAL_NOISE_DBM_PER_HZ + 10 * math.log10(radio.bandwidth)
    return [
        *lines,
        BudgetLine("Received, one antenna pair", received, "dBm"),
        BudgetLine("Thermal noise at 290 K", thermal, "dBm"),
        BudgetLine("Noise figure", radio.noise_figure, "dB"),
        BudgetLine("Reference SNR", received - thermal - radio.noise_figure, "dB"),
    ]


def reference_snr(plan: Plan, propagation: Propagation) -> float:
    """Return ρ as a power ratio: it turns the eigenvalues of `propagation` into SNRs."""
    return float(10 ** (max(budget_lines(plan, propagation)[-1].value, _DEAD_LINK_DB) / 10))


def has_modem_limits(radio: Radio) -> bool:
    return radio.modem_gap is not None or radio.max_bits is not None


def modem_efficiency(radio: Radio, stream_snrs: Array) -> Array:
    """Return bit/s/Hz summed over streams, with the modem's gap and highest modulation."""
    bits = np.log1p(stream_snrs / 10 ** ((radio.modem_gap or 0.0) / 10)) / np.log(2)
    return np.asarray(np.minimum(bits, radio.max_bits or np.inf).sum(axis=-1))


def band_frequencies(plan: Plan, layout: Layout, width: float, most: int) -> Array:
    """Return the middles [Hz] of equal slices of a band: more of them where an echo makes the channel ripple."""
    mirrors = propagation_of(plan, layout).mirrors
    detours = [np.linalg.norm(layout.rx.centre - m.image(layout.tx.centre)) - layout.distance for m in mirrors]
    ripples = float(max(detours, default=0.0)) / SPEED_OF_LIGHT * width
    count = min(int(9 + 8 * ripples + 100 * width / plan.link.frequency), most) | 1
    shares = (np.arange(count) + 0.5) / count
    if count < 4 * ripples:  # too few to follow the ripple: uneven steps at least cannot fall in step with it
        shares = (np.arange(count) + np.arange(count) * 0.6180339887 % 1) / count
    return np.asarray(plan.link.frequency + width * (shares - 0.5))


class Band:
    """A layout's channel across the radio's bandwidth, ready to be asked about any rain."""

    def __init__(self, plan: Plan, layout: Layout, callback: Callback = silent) -> None:
        assert plan.radio.bandwidth is not None
        self._plan, self._layout, self._callback, self._width = plan, layout, callback, plan.radio.bandwidth
        most = int(np.clip(2e6 / (len(layout.tx) * len(layout.rx)), 3, 201))
        self._slices = [propagation_of(plan, layout, f) for f in band_frequencies(plan, layout, self._width, most)]

    def throughput(self, rain_rate: float | None = None, rain_scale: float = 1.0) -> tuple[float, float]:
        """Return Shannon's and the modem's throughput [bit/s]: in the plan's rain, or at `rain_rate` [mm/h]."""
        snrs = []
        for number, propagation in enumerate(self._slices):
            self._callback(Progress(number / len(self._slices), "Across the band"))
            if rain_rate is not None:
                losses = rain_losses(self._plan, self._layout, propagation.frequency, rain_rate)
                propagation = propagation.in_rain(tuple(rain_scale * loss for loss in losses))
            gains = propagation.gains(self._layout.tx.positions, self._layout.rx.positions)
            gains = gains * reference_snr(self._plan, propagation)
            snrs.append(metrics.water_filling(gains) * gains)
        shannon, modem = (
            metrics.spectral_efficiency(np.array(snrs)),
            modem_efficiency(self._plan.radio, np.array(snrs)),
        )
        return float(shannon.mean() * self._width), float(modem.mean() * self._width)
