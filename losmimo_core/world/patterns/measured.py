"""A maker's pattern: the field in every direction, from a horizontal and a vertical cut."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Directions, Levels, Reals, frozen

PENCIL_DEGREES = 30.0
_AGREEMENT_DB = 0.5  # two cuts that differ by less where they cross differ only by measurement
_BEAM_DEPTH_DB = 10.0


@dataclass(frozen=True, eq=False)
class Cut:
    """`levels` [dB] below the peak, at `degrees` that rise within ±180 and may repeat at a step.

    Azimuth runs clockwise, seen from above. Elevation runs up, and beyond ±90 lies behind the antenna.
    """

    degrees: Reals
    levels: Levels

    def at(self, degrees: Reals | float) -> Levels:
        """Return the levels at angles within ±180, linear in dB between the points and round the back."""
        around = np.concatenate([self.degrees[-1:] - 360, self.degrees, self.degrees[:1] + 360])
        levels = np.concatenate([self.levels[-1:], self.levels, self.levels[:1]])
        return np.asarray(np.interp(degrees, around, levels))

    def peak_near(self, degrees: float, reach: float) -> float:
        """Return the highest level within `reach` degrees of an angle."""
        offsets = np.abs((self.degrees - degrees + 180) % 360 - 180)
        return float(self.levels[offsets <= reach].max(initial=self.at(degrees)))

    def beams_towards(self, degrees: float) -> bool:
        """Whether the main beam lies about this angle, and nothing near as strong lies about 0."""
        peak = float(self.levels.max())
        return self.peak_near(degrees, 25) >= peak - 1 and self.peak_near(0, 15) < peak - 6


@dataclass(frozen=True, eq=False)
class Measured:
    """The two cuts as plotted, with the peak gain and the frequency [Hz] if the file gives them."""

    model: str
    horizontal: Cut
    vertical: Cut
    gain_dbi: float | None = None
    frequency: float | None = None
    polarisation: str | None = None

    def field(self, directions: Directions) -> Reals:
        """Return the field over its peak, towards unit vectors (..., 3) given as right, up and forward."""
        right, up, forward = np.moveaxis(directions, -1, 0)
        levels = self._around_boresight(right, up, forward) if self.is_pencil else self._summed(right, up, forward)
        return np.asarray(10 ** (levels / 20))

    @cached_property
    def is_pencil(self) -> bool:
        return all(is_narrow(cut) for cut in (self.horizontal, self.vertical))

    @cached_property
    def _cuts_meet_in_beam(self) -> bool:
        """Whether the beam is off the axis, and both cuts were taken through its peak."""
        peaks = self.horizontal.levels.max(), self.vertical.peak_near(0, 90)
        ahead = float(self.horizontal.at(0)), float(self.vertical.at(0))
        return bool(min(ahead) < -_AGREEMENT_DB <= min(peaks))

    @cached_property
    def _vertical_cuts_azimuth(self) -> float:
        """Degrees. An omni's ripple is no beam to take a cut through."""
        has_beam = self._cuts_meet_in_beam and np.ptp(self.horizontal.levels) > _BEAM_DEPTH_DB
        return _peak_angle(self.horizontal) if has_beam and self.horizontal.at(0) < -_AGREEMENT_DB else 0.0

    @cached_property
    def _joined_vertical(self) -> Cut:
        """The vertical cut, made to meet the horizontal one ahead and behind, so that the field has no jump."""
        degrees, levels = self.vertical.degrees, self.vertical.levels
        for angle in (-180.0, 180.0) if self._cuts_meet_in_beam else (-180.0, 0.0, 180.0):
            level = float(self.horizontal.at(angle))
            if self.is_pencil or abs(level - self.vertical.at(angle)) <= _AGREEMENT_DB:
                others = degrees != angle
                degrees, levels = np.append(degrees[others], angle), np.append(levels[others], level)
        return sorted_cut(degrees, levels)

    def _around_boresight(self, right: Reals, up: Reals, forward: Reals) -> Levels:
        """A dish's side lobes are rings. Adding its two cuts would count them twice between the planes."""
        off_axis = np.degrees(np.arctan2(np.hypot(right, up), forward))
        share_up = up**2 / np.maximum(right**2 + up**2, 1e-300)
        across = self.horizontal.at(np.copysign(off_axis, right))
        upwards = self._joined_vertical.at(np.copysign(off_axis, up))
        return np.asarray((1 - share_up) * across + share_up * upwards)

    def _summed(self, right: Reals, up: Reals, forward: Reals) -> Levels:
        """The horizontal cut, plus the vertical cut's change from the horizon, blended from front to back."""
        vertical = self._joined_vertical
        azimuth = np.degrees(np.arctan2(right, forward))
        elevation = np.degrees(np.arcsin(np.clip(up, -1, 1)))
        # A tilted antenna's horizontal cut is taken through its beam, so the vertical cut tells the horizon's level.
        crossing = max(float(self.horizontal.at(0)), float(vertical.at(0)))
        if self._cuts_meet_in_beam:
            crossing = min(float(self.horizontal.levels.max()), vertical.peak_near(0, 90))
        horizon = float(vertical.at(0)) - crossing
        front = vertical.at(elevation) - crossing
        back = front
        if np.abs(self.vertical.degrees).max() > 90:
            behind = vertical.at(np.copysign(180, elevation) - elevation)
            back = np.minimum(behind - vertical.at(180) + horizon, vertical.levels.max() - crossing)
        share_back = np.abs((azimuth - self._vertical_cuts_azimuth + 180) % 360 - 180) / 180
        levels = self.horizontal.at(azimuth) + (1 - share_back) * front + share_back * back
        return np.asarray(np.clip(levels, min(self.horizontal.levels.min() + horizon, vertical.levels.min()), 0))


def _peak_angle(cut: Cut) -> float:
    """Of equal peaks, return the one nearest to straight ahead."""
    return float(cut.degrees[np.lexsort((np.abs(cut.degrees), -cut.levels))[0]])


def main_beam(cut: Cut) -> tuple[float, float]:
    """Return the width between the half-power points and the step beside the peak, in degrees."""
    peak = _peak_angle(cut)
    offsets = np.geomspace(1e-3, 180, 4000)
    width = 0.0
    for side in (-1, 1):
        is_outside = cut.at((peak + side * offsets + 180) % 360 - 180) < cut.levels.max() - 3
        width += offsets[is_outside.argmax()] if is_outside.any() else 180
    return width, float(np.abs(cut.degrees[cut.degrees != peak] - peak).min())


def is_narrow(cut: Cut) -> bool:
    """Whether the cut is one narrow beam, straight ahead."""
    return bool(cut.at(0) >= -_AGREEMENT_DB) and main_beam(cut)[0] < PENCIL_DEGREES


def sorted_cut(degrees: Reals, levels: Levels) -> Cut:
    order = np.argsort(degrees, kind="stable")
    return Cut(frozen(degrees[order]), frozen(levels[order]))
