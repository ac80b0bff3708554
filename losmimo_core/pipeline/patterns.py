"""One end's antenna pattern as the channel uses it, and the direction in which the ground's echo meets it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Levels, decibels
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.world.ends import ENDS
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.patterns.measured import Measured

_FORMULAS = {"dish": "ITU-R F.699-8", "3gpp": "3GPP TR 38.901"}
_FLOOR_DB = -150.0


@dataclass(frozen=True, eq=False)
class AntennaPattern:
    """Angles are degrees from the boresight: azimuth to the right, and elevation upwards.

    `echo_deg` is the azimuth and the elevation of the lowest pair's echo from the ground, if one arrives.
    """

    end: str
    source: str
    element: Element
    echo_deg: tuple[float, float] | None

    def gain_dbi(self, azimuth_deg: ArrayLike, elevation_deg: ArrayLike) -> Levels:
        azimuth, elevation = np.broadcast_arrays(np.radians(azimuth_deg), np.radians(elevation_deg))
        if self.element.pattern is None:
            return np.full(azimuth.shape, self.element.gain_db)
        level = np.cos(elevation)
        directions = np.stack([level * np.sin(azimuth), np.sin(elevation), level * np.cos(azimuth)], axis=-1)
        return np.asarray(self.element.gain_db + decibels(self.element.pattern.field(directions) ** 2, _FLOOR_DB))

    @property
    def beamwidths_deg(self) -> tuple[float, float]:
        """Between the half-power points on both sides of each cut's peak: in azimuth, and in elevation."""
        return self._beamwidth(np.array([1.0, 0.0])), self._beamwidth(np.array([0.0, 1.0]))

    def _beamwidth(self, plane: Levels) -> float:
        offsets = np.concatenate([[0.0], np.geomspace(1e-3, 180, 6000)])
        ahead = np.concatenate([offsets[offsets < 90], -offsets[offsets < 90]])
        gains = self.gain_dbi(*np.outer(plane, ahead))
        peak, width = ahead[gains.argmax()], 0.0
        for side in (-1, 1):
            is_outside = self.gain_dbi(*np.outer(plane, peak + side * offsets)) < gains.max() - 3
            width += float(offsets[is_outside.argmax()]) if is_outside.any() else 180.0
        return width


def antenna_pattern(result: Evaluation, end: str) -> AntennaPattern:
    """Return the pattern of the antennas at `end`, which is "tx" or "rx"."""
    if end not in ENDS:
        raise InputError(f"There is no end {quoted(end)}. Use tx or rx.")
    element, stated = result.world.end(end).element, result.plan.end(end)
    source = _FORMULAS.get(stated.pattern, stated.pattern)
    if isinstance(element.pattern, Measured):
        source = element.pattern.model
    elif stated.pattern == "cos":
        source = f"cos^{stated.pattern_exponent:g}"
    return AntennaPattern(end, source, element, _echo_angles(result, end))


def _echo_angles(result: Evaluation, end: str) -> tuple[float, float] | None:
    tx, rx = (array.positions[array.positions[:, 2].argmin()][None] for array in result.layout.arrays)
    for echo in propagation_of(result.world).echoes(tx, rx):
        if echo.normal[2] > 0.5 and np.any(echo.strengths):
            outwards = (echo.departures if end == "tx" else -echo.arrivals).reshape(3)
            frame = result.world.end(end).element.frames(tx if end == "tx" else rx)[0]
            right, up, forward = frame @ outwards
            return float(np.degrees(np.arctan2(right, forward))), float(np.degrees(np.arcsin(np.clip(up, -1, 1))))
    return None
