"""Fresnel diffraction by the straight edges of a screen (ITU-R P.526, section 5.2)."""

import numpy as np

from losmimo_core.basics.arrays import Lengths, Phasors, Reals

FAR = 1e9
"""A value of v that stands for no edge at all."""


def edge_parameter(beside: Lengths, shares: Reals, lengths: Lengths, wavelength: float) -> Reals:
    """Return v for an edge `beside` [m] a ray of these `lengths` [m], at a share of the way between 0 and 1."""
    return np.asarray(beside * np.sqrt(2 / (wavelength * lengths * shares * (1 - shares))))


def field_beyond(v: Reals) -> Phasors:
    """Return the share of the free field that passes between v and infinity: 1 at −FAR, ½ at 0, and 0 at FAR."""
    from scipy.special import fresnel

    field = (v < 0).astype(complex)
    is_edge = np.abs(v) < FAR
    sine, cosine = fresnel(v[is_edge])
    field[is_edge] = 0.5 - (cosine - 1j * sine) / (1 - 1j)
    return field


def field_between(low: Reals, high: Reals) -> Phasors:
    return field_beyond(low) - field_beyond(high)
