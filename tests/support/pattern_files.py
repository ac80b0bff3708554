"""Writes made-up pattern files."""

import numpy as np

CIRCLE = np.arange(360.0)
SIGNED = (CIRCLE + 180) % 360 - 180


def loss(degrees, width, centre=0.0):
    """The parabola of 3GPP's antennas: 3 dB at half the width."""
    return np.minimum(12 * ((degrees - centre) / width) ** 2, 40)


def rows(degrees, values, form):
    return "".join(form.format(angle, value) for angle, value in zip(degrees, values, strict=True))


def msi(horizontal, vertical, gain="15 dBi", row="{:.1f} {:.4f}\n"):
    return (
        f"NAME Test 1\nFREQUENCY 2450\nGAIN {gain}\nHORIZONTAL 360\n{rows(CIRCLE, horizontal, row)}"
        f"VERTICAL 360\n{rows(CIRCLE, vertical, row)}"
    )


def cut(plane, ports, degrees, values):
    points = rows(degrees, values, "{:.3f},{:.6f},\n")
    return f"PATCUT:,{plane}\nPOLARI:,{ports}\nNUPOIN:,{len(degrees)}\nFSTLST:,{degrees[0]},{degrees[-1]}\n{points}"


def nsma(body, units="DBI/DBR", gain=15):
    return f"MODNUM:,Test 1\nLOWFRQ:,2000\nHGHFRQ:,3000\nGUNITS:,{units}\nMDGAIN:,{gain}\n{body}ENDFIL:,EOF\n"


def level(pattern, azimuth, elevation):
    azimuth, elevation = np.broadcast_arrays(np.radians(azimuth), np.radians(elevation))
    directions = [np.sin(azimuth) * np.cos(elevation), np.sin(elevation), np.cos(azimuth) * np.cos(elevation)]
    return 20 * np.log10(pattern.field(np.stack(directions, axis=-1)))


def lopsided(degrees, width):
    """Twice as wide to the right, or above, as on the other side."""
    return loss(degrees, np.where(degrees > 0, width, width / 2))
