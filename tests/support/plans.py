"""Small links that several test files use."""

import cmath
import csv
import json
import math
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

import losmimo_core as lm
from tests.helpers import WAVELENGTH, keys, solved

seeds = st.integers(0, 10**6)

TURNED = {
    "link__distance": "25600 lambda",
    "tx__spacing": "80 lambda",
    "link__azimuth": "35 deg",
    "link__elevation": "25 deg",
    "rx__rotation": "-20 deg",
    "rx__tilt": "30 deg",
}

RADIO = {"radio__bandwidth": "56 MHz", "radio__snr": "45 dB"}

CONCRETE = 5.24 - 17.98j * 0.0462 * 28**0.7822 / 28

NAME = '=HYPERLINK("x") <b>&amp; λ\x07'
L_SHAPE = [[0, 0], [0.4, 0], [0.8, 0], [0, 0.3]]
SITE = {"site__tx_latitude": "48 deg", "site__tx_longitude": "11 deg", "site__tx_altitude": "500 m"}

FREE = {"design__method": "freeform", "rx__min_spacing": "2 lambda"}

TWO_AN_END = {"tx__elements": 2, "rx__elements": 2}

BUDGET = {
    "radio__tx_power": "20 dBm",
    "radio__bandwidth": "100 MHz",
    "radio__noise_figure": "7 dB",
    "tx__gain": "30 dBi",
    "rx__gain": "25 dBi",
}

TABLES = """# Site 7
[link]  # the hop
frequency = "28 GHz"  # licensed
distance = "100 m"  # by laser
[tx]
elements = 2
spacing = "1 m"  # the old bracket
[rx]
elements = [
  2,  # across
  1,
]
[project]
name = "Mast #3"
# the end
"""

PAIRS = {"tx__elements": 2, "rx__elements": 2, "link__distance": "1 km"}

HOP = {"link.frequency": "11 GHz", "link.distance": "18 km", "tx.elements": 2, "rx.elements": 2}
PRODUCT = 299_792_458 / 11e9 * 18e3 / 2
MODEM = {"radio.bandwidth": "56 MHz", "radio.modulations": "generic", "radio.snr": "35 dB"}

PAIRS_AT_60_GHZ = keys(link__frequency="60 GHz", link__distance="30 m", tx__elements=2, rx__elements=2)
RANGE = {"design.distance_range": ["10 m", "100 m"]}


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def modes_of(plan):
    lm.export(solved(plan), "result.json")
    return json.loads(Path("result.json").read_bytes())["modes"]


def relative_channel(plan):
    """Return H over the free-space wave of the first pair."""
    layout = lm.design(plan)
    length = np.linalg.norm(layout.rx.positions[0] - layout.tx.positions[0])
    wave = plan.wavelength / (4 * np.pi * length) * np.exp(-2j * np.pi * length / plan.wavelength)
    return lm.channel_matrix(plan, layout) / wave


def fresnel(sine, in_plane):
    z = cmath.sqrt(CONCRETE - (1 - sine**2)) / (CONCRETE if in_plane else 1)
    return (sine - z) / (sine + z)


def echo(direct, length):
    return direct / length * cmath.exp(-2j * math.pi * (length - direct) / WAVELENGTH)


def both(result):
    return np.concatenate([array.positions for array in result.layout.arrays])


def numbers(path, first, delimiter=","):
    return np.array(
        [
            row[first : first + 3]
            for row in list(csv.reader(Path(path).read_text().splitlines(), delimiter=delimiter))[1:]
        ],
        float,
    )


def drafts():
    return sorted(path.name for path in Path().glob(".losmimo-*"))


def field(plan):
    """Return the first pair's channel, relative to free space."""
    layout = lm.design(plan)
    length = np.linalg.norm(layout.rx.positions[0] - layout.tx.positions[0])
    return lm.channel_matrix(plan, layout)[0, 0] / (
        plan.wavelength / (4 * np.pi * length) * np.exp(-2j * np.pi * length / plan.wavelength)
    )


def two_by_two_rank(product, wavelength, distance):
    shares = (1 + np.multiply.outer(np.abs(np.cos(np.pi * product / (wavelength * distance))), [1, -1])) / 2
    return np.exp(-(shares * np.log(shares + 1e-300)).sum(axis=-1))


def hop(base=(), **changes):
    return lm.make_plan(HOP | dict(base) | {key.replace("__", "."): value for key, value in changes.items()})
