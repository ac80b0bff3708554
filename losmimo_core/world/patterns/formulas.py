"""Patterns that a formula gives: a cosine, a sector, a horn, and a dish of a given gain by ITU-R F.699."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Directions, Levels, Reals

_BACK_FIELD = 1e-3  # no real antenna is deaf behind, and a true zero would leave no channel to judge

# Gain times both beamwidths [rad²]: of a usual horn, and of a Gaussian beam that holds all the power.
_HORN_PRODUCT = 31_000 * math.radians(1) ** 2
_GAUSSIAN_PRODUCT = 16 * math.log(2)

_LEAST_GAIN_DB = 20.0
_LARGE_DIAMETER = 100.0  # wavelengths
_DEEPER_BACK_LOBE_HZ = 70e9
_EFFICIENCY = 0.55
_MAIN_LOBE = 0.0025  # dB for each squared product of degrees and wavelengths of diameter


@dataclass(frozen=True)
class Cosine:
    """The power falls with cos^exponent of the angle off boresight."""

    exponent: float

    def field(self, directions: Directions) -> Reals:
        cosine = np.clip(directions[..., 2], 0, 1)
        in_front = np.where(cosine > 0, cosine ** (self.exponent / 2), 0.0)
        return np.maximum(in_front, _BACK_FIELD)


@dataclass(frozen=True)
class Sector:
    """3GPP TR 38.901, table 7.3-1: 65° beamwidths and a 30 dB floor."""

    def field(self, directions: Directions) -> Reals:
        azimuth = np.degrees(np.arctan2(directions[..., 0], directions[..., 2]))
        elevation = np.degrees(np.arcsin(np.clip(directions[..., 1], -1, 1)))
        loss_db = np.minimum(12 * (azimuth**2 + elevation**2) / 65**2, 30)
        return np.asarray(10 ** (-loss_db / 20))


def horn_gain(beamwidths: tuple[float, float]) -> float:
    """Return the gain [dBi] of a horn with these half-power beamwidths [rad]."""
    return 10 * math.log10(_HORN_PRODUCT / math.prod(beamwidths))


def horn_beamwidth(gain_db: float) -> float:
    """Return the half-power beamwidth [rad] of a horn of this gain [dBi] with a round beam."""
    return math.sqrt(_HORN_PRODUCT / 10 ** (gain_db / 10))


@dataclass(frozen=True)
class Horn:
    """A Gaussian beam of these half-power `beamwidths` [rad], in azimuth and in elevation.

    The power that the beam leaves is spread evenly all round, so that the pattern integrates to `horn_gain`.
    """

    beamwidths: tuple[float, float]

    def field(self, directions: Directions) -> Reals:
        right, up, forward = np.moveaxis(directions, -1, 0)
        off_axis, round_axis = np.arctan2(np.hypot(right, up), forward), np.arctan2(up, right)
        across, upwards = self.beamwidths
        widths_squared = off_axis**2 * ((np.cos(round_axis) / across) ** 2 + (np.sin(round_axis) / upwards) ** 2)
        floor = (1 - _HORN_PRODUCT / _GAUSSIAN_PRODUCT) / 10 ** (horn_gain(self.beamwidths) / 10)
        return np.asarray(np.sqrt(np.maximum(0.5 ** (4 * widths_squared), floor)))


def dish_diameter(gain_db: float, wavelength: float) -> float:
    """Return how wide [m] a real dish of this gain [dBi] is, from G = efficiency × (π D / λ)²."""
    return wavelength / math.pi * math.sqrt(10 ** (gain_db / 10) / _EFFICIENCY)


def dish_gain(diameter: float, wavelength: float) -> float:
    """Return the gain [dBi] of a real dish of this diameter [m]."""
    return 10 * math.log10(_EFFICIENCY * (math.pi * diameter / wavelength) ** 2)


def _diameter(gain_db: float) -> float:
    """Return the diameter in wavelengths that F.699 takes for the pattern."""
    return float(10 ** ((gain_db - 7.7) / 20))


@dataclass(frozen=True)
class Dish:
    """`gain_db` is in dBi and `frequency` in Hz.

    F.699's side lobes would outgrow the main lobe of a small antenna. Below 20 dBi the pattern is therefore that of
    20 dBi, widened in step with the beam.
    """

    gain_db: float
    frequency: float

    @property
    def beamwidth(self) -> float:
        """The angle [rad] between the two directions that are 3 dB down."""
        degrees = 2 * math.sqrt(3 / _MAIN_LOBE) / _diameter(self.gain_db)
        return math.radians(min(degrees, 360.0))

    def field(self, directions: Directions) -> Reals:
        off_axis = np.arctan2(np.hypot(directions[..., 0], directions[..., 1]), directions[..., 2])
        return np.asarray(10 ** (self.relative_db(off_axis) / 20))

    def relative_db(self, off_axis: ArrayLike) -> Levels:
        """Return the gain over its peak [dB] at these angles [rad] from the axis."""
        peak = max(self.gain_db, _LEAST_GAIN_DB)
        diameter = _diameter(peak)
        degrees = np.degrees(np.abs(off_axis)) * _diameter(self.gain_db) / diameter

        main_lobe = peak - _MAIN_LOBE * (diameter * degrees) ** 2
        first_side_lobe = 2 + 15 * math.log10(diameter)
        at_one_degree = 32.0 if diameter > _LARGE_DIAMETER else 52 - 10 * math.log10(diameter)
        back_lobe = at_one_degree - (52 if self.frequency > _DEEPER_BACK_LOBE_HZ else 42)
        falling = at_one_degree - 25 * np.log10(np.maximum(degrees, 1e-9))
        # F.699's angles between the parts are where these curves cross.
        side_lobes = np.clip(falling, back_lobe, first_side_lobe)
        return np.asarray(np.maximum(main_lobe, side_lobes) - peak)
