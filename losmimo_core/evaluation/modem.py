"""What a modem carries: it stays a gap below Shannon's limit, and has a highest modulation.

`gains` (..., n) are each stream's SNR at the whole transmit power, largest first.
"""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.evaluation import metrics
from losmimo_core.world.radio import Radio


def has_modem_limits(radio: Radio) -> bool:
    return radio.modem_gap is not None or radio.max_bits is not None or bool(radio.modulations)


def throughput_label(has_modem: bool) -> str:
    """Return the name of a bit rate. With no modem described it is a bound that no radio reaches."""
    return "Modem throughput" if has_modem else "Shannon's limit"


def as_gap_and_cap(radio: Radio) -> Radio:
    """Return the radio with any table of modulations as the smooth curve that runs through its steps."""
    if not radio.modulations:
        return radio
    gaps = [step.snr_db - 10 * np.log10(2**step.bits - 1) for step in radio.modulations]
    most_bits = max(step.bits for step in radio.modulations)
    return replace(radio, modem_gap=float(np.median(gaps)), max_bits=most_bits, modulations=None)


def _gap(radio: Radio) -> float:
    return float(10 ** ((radio.modem_gap or 0.0) / 10))


def modem_efficiency(radio: Radio, stream_snrs: Gains) -> Reals:
    """Return bit/s/Hz summed over streams that have these SNRs."""
    bits = np.log1p(stream_snrs / _gap(radio)) / np.log(2)
    return np.asarray(np.minimum(bits, radio.max_bits or np.inf).sum(axis=-1))


def best_efficiency(radio: Radio, gains: Gains) -> Reals:
    """Return the modem's bit/s/Hz with the power shared to suit it."""
    return modem_efficiency(radio, modem_powers(radio, gains) * gains)


def modem_powers(radio: Radio, gains: Gains) -> Reals:
    """Return the shares of the power that carry the most. They sum to less than 1 once every stream is full."""
    if radio.max_bits is None:
        return metrics.water_filling(gains / _gap(radio))
    floors = _gap(radio) / np.maximum(gains, 1e-200)
    depths = floors * (2**radio.max_bits - 1)
    # Measured from the lowest floor, so that the power is not lost in rounding at a very low SNR.
    floors = floors - floors[..., :1]
    return np.asarray(np.clip(_water_level(floors, depths) - floors, 0.0, depths))


def _water_level(floors: Reals, depths: Reals) -> Reals:
    """Return the level (..., 1) that a unit of water reaches in vessels that each have a lid `depths` up."""
    # The volume grows linearly between one floor or lid and the next.
    marks = np.concatenate([floors, floors + depths], axis=-1)
    order = np.argsort(marks, axis=-1, kind="stable")
    marks = np.take_along_axis(marks, order, axis=-1)
    filling = np.where(order < floors.shape[-1], 1, -1).cumsum(axis=-1)
    layers = filling[..., :-1] * np.diff(marks, axis=-1)
    volumes = np.concatenate([np.zeros_like(marks[..., :1]), layers.cumsum(axis=-1)], axis=-1)
    last = (volumes <= 1).sum(axis=-1, keepdims=True) - 1
    mark, volume, vessels = (np.take_along_axis(values, last, axis=-1) for values in (marks, volumes, filling))
    return np.asarray(mark + (1 - volume) / np.maximum(vessels, 1))
