"""Writes the made-up measurement of the example `hall`: an analyser's file, with TX8 standing 30 mm off its place."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from losmimo_core import channel_matrix, design, load_plan
from losmimo_core.basics.arrays import ChannelMatrix
from losmimo_core.world.layout import free_array

TARGET = Path(__file__).parents[1] / "resources" / "examples" / "hall.s16p"

_MOVED_ROW, _OFFSET = 7, (0.03, 0.0, 0.0)  # m, in u, v and depth
_CABLE_LOSS_DB, _CABLE_SPREAD_DB, _NOISE_DB = 3.0, 0.3, -30.0
_PAIRS_A_LINE = 4
_HEADER = """! A made-up measurement of the example "hall", from scripts/make_hall_measurement.py.
! Ports 1 to 8 are TX1 to TX8, and ports 9 to 16 are RX1 to RX8.
# GHz S DB R 50
"""


def built_channel() -> ChannelMatrix:
    plan = load_plan("hall")
    layout = design(plan)
    local = layout.tx.local.copy()
    local[_MOVED_ROW] += _OFFSET
    return channel_matrix(plan, replace(layout, tx=free_array(plan.world, "tx", local)))


def as_measured(channel: ChannelMatrix) -> ChannelMatrix:
    """Return all ports' S, with each cable's loss and phase, and the analyser's noise."""
    random = np.random.default_rng(0)
    hearers, senders = channel.shape
    ports = senders + hearers
    scattering = np.zeros((ports, ports), complex)
    scattering[senders:, :senders], scattering[:senders, senders:] = channel, channel.T
    losses_db = random.normal(_CABLE_LOSS_DB, _CABLE_SPREAD_DB, ports)
    cables = 10 ** (-losses_db / 20) * np.exp(2j * np.pi * random.random(ports))
    scattering *= np.outer(cables, cables)
    noise_power = np.mean(np.abs(scattering[senders:, :senders]) ** 2) * 10 ** (_NOISE_DB / 10)
    noise = random.normal(0, np.sqrt(noise_power / 2), (2, ports, ports))
    return np.asarray(scattering + noise[0] + 1j * noise[1])


def touchstone(scattering: ChannelMatrix) -> str:
    pairs = [f"{20 * np.log10(abs(entry)):.3f} {np.angle(entry, deg=True):.2f}" for entry in scattering.ravel()]
    lines = ["  ".join(pairs[first : first + _PAIRS_A_LINE]) for first in range(0, len(pairs), _PAIRS_A_LINE)]
    return _HEADER + "28 " + "\n   ".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(touchstone(as_measured(built_channel())), "ascii", newline="\n")
