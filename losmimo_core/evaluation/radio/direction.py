"""One direction's budget as a planner keeps it: for one transmitter, and the antenna pair that hears least."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points, decibels
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.radio.budget import budget_lines, free_space_loss_db, thermal_noise_dbm
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.radio import Modulation
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False)
class Direction:
    """`world` is this direction alone, in dry air. Levels are in dB and dBm, and None in a plan with no power.

    `margins` are those with all streams on one modulation, in the worst case and as built. `pair_loss_db` is what
    the weakest pair's direct ray loses besides the budget's own losses: by its aim, its polarisation or a shadow.
    """

    world: World
    transmitters: int
    margins: Mapping[Modulation, float]
    pair_loss_db: float

    @property
    def ends(self) -> tuple[str, str]:
        """The end that sends, and the one that hears."""
        return ("rx", "tx") if self.world.radio.is_return else ("tx", "rx")

    @property
    def losses(self) -> dict[str, float]:
        """Between the two antennas, by name."""
        on_the_path = propagation_of(self.world).losses
        return {"Free space": free_space_loss_db(self.world.setting), **on_the_path, "Aim, shadows": self.pair_loss_db}

    def power_dbm(self, modulation: Modulation | None = None) -> float | None:
        """Return one transmitter's power on a modulation; by default, its highest."""
        if (total := self.world.radio.tx_power) is None:
            return None
        return total - 10 * math.log10(self.transmitters) - (modulation.back_off_db if modulation else 0.0)

    def eirp_dbm(self, modulation: Modulation | None = None) -> float | None:
        power = self.power_dbm(modulation)
        return None if power is None else power + self._net_gain(self.ends[0])

    def level_dbm(self, modulation: Modulation | None = None) -> float | None:
        eirp = self.eirp_dbm(modulation)
        return None if eirp is None else eirp - sum(self.losses.values()) + self._net_gain(self.ends[1])

    def threshold_dbm(self, modulation: Modulation) -> float:
        radio = self.world.radio
        noise = thermal_noise_dbm(radio.bandwidth or 1.0) + radio.noise_figure
        return noise + modulation.snr_db - modulation.back_off_db

    def mimo_gain_db(self, modulation: Modulation) -> float:
        """Return the weakest stream's gain over the weakest pair. Only an MMSE receiver's depends on the modulation."""
        whole_power_snr = budget_lines(self.world.radio, propagation_of(self.world))[-1].value
        pair_snr = whole_power_snr - 10 * math.log10(self.transmitters) - self.pair_loss_db
        return self.margins[modulation] + modulation.snr_db - pair_snr

    def _net_gain(self, end: str) -> float:
        element = self.world.end(end).element
        return element.gain_db - element.feeder_loss_db


def pair_loss_db(world: World, tx: Points, rx: Points) -> float:
    ports = world.radio.ports
    direct = propagation_of(world).without_echoes().matrix(tx, rx).reshape(len(rx), ports, len(tx), ports)
    co_polar = np.diagonal(direct, axis1=1, axis2=3)
    return -float(decibels(np.abs(co_polar).min() ** 2))


def sway_loss_db(world: World) -> float:
    """Return what the link loses while the wind has turned both ends off their aim."""
    return sum(_loss_off_aim(end.element, end.sway) for end in (world.tx, world.rx))


def _loss_off_aim(element: Element, most: float) -> float:
    """It may turn any way, and passes every smaller angle: a side lobe beyond a null is no help."""
    if element.pattern is None or not most:
        return 0.0
    angles, ways = np.meshgrid(np.linspace(0, most, 33), np.arange(4) * np.pi / 2)
    off_axis = np.stack([np.sin(angles) * np.cos(ways), np.sin(angles) * np.sin(ways), np.cos(angles)], axis=-1)
    fields = element.pattern.field(off_axis)
    return float(decibels(fields[0, 0] ** 2) - decibels(fields.min() ** 2))
