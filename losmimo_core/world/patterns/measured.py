"""A maker's pattern: the field in every direction, from a horizontal and a vertical cut."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Directions, Levels, Reals, frozen
from losmimo_core.basics.units import format_frequency
from losmimo_core.reading.doubts import Doubt, Read
from losmimo_core.reading.patterns.cuts import Cut, Measurement, PatternFile
from losmimo_core.reading.patterns.files import read_pattern_file

_PENCIL_DEGREES = 30.0
_AGREEMENT_DB = 0.5  # two cuts that differ by less where they cross differ only by measurement
_BEAM_DEPTH_DB = 10.0
_BAND_SLACK = 0.05
_STEPS_IN_BEAM = 4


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
        return all(_is_narrow(cut) for cut in (self.horizontal, self.vertical))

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
        return _sorted(degrees, levels)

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


def read_pattern(path: str | Path, frequency: float, polarisation: str | None = None) -> Read[Measured]:
    """Return a file's co-polar pattern nearest to `frequency` [Hz]. `polarisation` is "h", "v", or None for any."""
    port = polarisation and polarisation[0].lower()
    return _chosen(read_pattern_file(path), Path(path).name, frequency, port)


@lru_cache(maxsize=8)
def _chosen(file: PatternFile, name: str, frequency: float, polarisation: str | None) -> Read[Measured]:
    def misfit(found: Measurement) -> tuple[float, bool, bool]:
        offset = abs((found.frequency or frequency) - frequency)
        lacks_cut = found.horizontal is None or found.vertical is None
        return offset, polarisation is not None and found.polarisation != polarisation, lacks_cut

    chosen = min(file.measurements, key=misfit)
    given = [cut for cut in (chosen.horizontal, chosen.vertical) if cut is not None]
    horizontal, vertical = given[0], given[-1]
    if _is_narrow(horizontal) and _is_narrow(vertical):
        horizontal, vertical = _extended(horizontal, vertical), _extended(vertical, horizontal)
    cautions = _frequency_cautions(file, frequency) + _cut_cautions(given, horizontal)
    if polarisation and chosen.polarisation in ("h", "v") and chosen.polarisation != polarisation:
        cautions.append(f"has no cuts for {polarisation.upper()} polarisation, so the other's are used.")
    doubts = [Doubt(f"{name} {caution}", code="outside_model_range") for caution in cautions]
    doubts += [Doubt(f"{name} {doubt}") for doubt in (*file.doubts, *_vertical_doubts(chosen.vertical))]
    model, gain = file.model or Path(name).stem, _gain_at(frequency, file, chosen)
    return Read(Measured(model, horizontal, vertical, gain, chosen.frequency, chosen.polarisation), tuple(doubts))


def _gain_at(frequency: float, file: PatternFile, chosen: Measurement) -> float | None:
    """Return the peak gain [dBi]: linear between those stated across the band, and level beyond its edges."""
    if not file.gains:
        return chosen.gain_dbi
    frequencies, gains = zip(*file.gains, strict=True)
    stated = float(np.interp(frequency, frequencies, gains))
    if not chosen.is_gain_measured or chosen.gain_dbi is None:
        return stated
    return chosen.gain_dbi + stated - float(np.interp(chosen.frequency or frequency, frequencies, gains))


def _vertical_doubts(cut: Cut | None) -> list[str]:
    for degrees, way in ((-90, "down"), (90, "up")):
        if cut is not None and cut.beams_towards(degrees):
            advice = "If its angles count from the zenith, the gain towards the horizon is far too low."
            return [f"has a vertical cut that beams straight {way}, and is taken so. {advice}"]
    return []


def _frequency_cautions(file: PatternFile, frequency: float) -> list[str]:
    stated = [*(file.band or ()), *(found.frequency for found in file.measurements if found.frequency)]
    if not stated:
        return []
    low, high = min(stated), max(stated)
    slack = _BAND_SLACK if low == high else 0.0
    if low * (1 - slack) <= frequency <= high * (1 + slack):
        return []
    band = format_frequency(low) if low == high else f"{format_frequency(low)} to {format_frequency(high)}"
    return [f"is for {band}, but the link is at {format_frequency(frequency)}. Its gain and beam will differ there."]


def _cut_cautions(given: list[Cut], horizontal: Cut) -> list[str]:
    cautions = []
    if len(given) == 1:
        cautions.append("has a cut in one plane only, which is used for both.")
    if np.ptp(horizontal.degrees) < 270:
        cautions.append(f"ends at {np.abs(horizontal.degrees).max():g}°. Its last level is used beyond that.")
    for cut in given:
        width, step = _main_beam(cut)
        if width < min(_STEPS_IN_BEAM * step, _PENCIL_DEGREES) and not _is_envelope(cut):
            advice = "Ask the maker for a finer file, such as NSMA."
            return [*cautions, f"has steps of {step:.2g}°, too coarse for its beam of {width:.2g}°. {advice}"]
    return cautions


def _is_envelope(cut: Cut) -> bool:
    """Uneven steps were chosen by the maker, to draw the curve with straight lines."""
    steps = np.diff(np.unique(cut.degrees))
    return bool(steps.max() > 2.5 * steps.min())


def _peak_angle(cut: Cut) -> float:
    """Of equal peaks, return the one nearest to straight ahead."""
    return float(cut.degrees[np.lexsort((np.abs(cut.degrees), -cut.levels))[0]])


def _main_beam(cut: Cut) -> tuple[float, float]:
    """Return the width between the half-power points and the step beside the peak, in degrees."""
    peak = _peak_angle(cut)
    offsets = np.geomspace(1e-3, 180, 4000)
    width = 0.0
    for side in (-1, 1):
        is_outside = cut.at((peak + side * offsets + 180) % 360 - 180) < cut.levels.max() - 3
        width += offsets[is_outside.argmax()] if is_outside.any() else 180
    return width, float(np.abs(cut.degrees[cut.degrees != peak] - peak).min())


def _is_narrow(cut: Cut) -> bool:
    """Whether the cut is one narrow beam, straight ahead."""
    return bool(cut.at(0) >= -_AGREEMENT_DB) and _main_beam(cut)[0] < _PENCIL_DEGREES


def _extended(cut: Cut, other: Cut) -> Cut:
    """A dish's elevation cut often ends a few degrees out. A round dish goes on as in azimuth."""
    beyond = (other.degrees < cut.degrees[0]) | (other.degrees > cut.degrees[-1])
    return _sorted(np.append(cut.degrees, other.degrees[beyond]), np.append(cut.levels, other.levels[beyond]))


def _sorted(degrees: Reals, levels: Levels) -> Cut:
    order = np.argsort(degrees, kind="stable")
    return Cut(frozen(degrees[order]), frozen(levels[order]))
