"""Plans of hops."""

import math
from pathlib import Path

import numpy as np

import losmimo_core as lm
from tests.helpers import C, both, keys, link

HOP_WAVELENGTH = C / 7.5e9
RADIUS = 4 / 3 * 6371e3

NO_GROUND = """
link.frequency = "11 GHz"
tx = {elements = [1, 2], height = "30 m"}
rx = {elements = [1, 2], height = "40 m"}
[site]
tx_latitude = "10.5 N"
tx_longitude = "20.5 E"
rx_latitude = "10.6 N"
rx_longitude = "20.5 E"
"""

PLACES = keys(
    site__tx_latitude="48.1 N", site__tx_longitude="11.2 E", site__rx_latitude="48.2 N", site__rx_longitude="11.3 E"
)

DISHES = {"elements": [1, 2], "spacing": "9 m", "face_far_end": True, "pattern": "dish", "gain": "39 dBi"}
HOP = {
    "link": {"frequency": "18 GHz", "distance": "10 km"},
    "tx": DISHES | {"height": "60 m", "feeder_loss": "1 dB"},
    "rx": DISHES | {"height": "60 m", "feeder_loss": "0.5 dB"},
    "radio": {"tx_power": "24 dBm", "bandwidth": "56 MHz", "noise_figure": "6 dB", "modulations": "generic"},
}


BULGE = 1e4**2 / (2 * 6371e3 * 4 / 3)
CLEAR = 40 + BULGE + math.sqrt(299792458 / 11e9 * 20e3 / 4)
RAYLEIGH = math.sqrt(299792458 / 11e9 * 20e3 / 2)

BOTH_DISHES = both(pattern="dish", gain="42 dBi")
RADIO = keys(radio__tx_power="26 dBm", radio__bandwidth="56 MHz", radio__noise_figure="6 dB")


RAIN = keys(environment__rain_rate_001="32 mm/h")


def level_hop(**values):
    return link(**{"link__frequency": "7.5 GHz", "link__distance": "30 km"} | both(height="60 m") | values)


def hop(km=30, heights=(80, 60), ghz=7.5, **values):
    ends = {"tx__height": f"{heights[0]} m", "rx__height": f"{heights[1]} m"}
    return link(**{"link__frequency": f"{ghz} GHz", "link__distance": km and f"{km} km", **ends} | values)


def dishes(spacing, elements=(1, 2), **values):
    ends = {f"{end}__{key}": value for end in ("tx", "rx") for key, value in values.items()}
    return (
        ends
        | {f"{end}__spacing": f"{spacing} m" for end in ("tx", "rx")}
        | {f"{end}__elements": list(elements) for end in ("tx", "rx")}
    )


def over_profile(km, ground, heights, ghz, cover=None, **values):
    rows = [f"{x},{g},{c}" for x, g, c in zip(km, ground, cover or [0] * len(km), strict=True)]
    Path("path.csv").write_text("\n".join(["distance_km,height_m,cover_m", *rows]))
    return hop(None, heights, ghz, site__profile="path.csv", **values)


def write_tile(level=500, ridge=0):
    """The tile from 48° N, 11° E: level, with a ridge along 48.15° N."""
    heights = np.full((1201, 1201), level, ">i2")
    heights[1018:1023] += ridge
    heights.tofile("N48E011.hgt")


def over_tile(**values):
    return lm.make_plan(
        keys(link__frequency="11 GHz", site__terrain="N48E011.hgt", tx__height="30 m", rx__height="40 m")
        | keys(tx__elements=[1, 2], rx__elements=[1, 2])
        | PLACES
        | keys(**values)
    )


def solved_hop(changes=None):
    plan = lm.make_plan(HOP).with_values(changes or {})
    return lm.evaluate(plan, lm.design(plan))


def heights_of(result):
    return [result.world.hop.tower(array.end).heights(array.positions) for array in result.layout.arrays]


def over_a_ridge(**values):
    """20 km at 11 GHz, with a ridge of 40 m half way."""
    ridge = [{"name": "Ridge", "start": "10 km", "height": "40 m"}]
    hop = {"link__frequency": "11 GHz", "link__distance": "20 km", "cover": ridge}
    return link(**hop | both(elements=[1, 2], height="30 m") | values)


def heights(plan, end):
    return lm.profile(plan).heights(end).tolist()


def over_a_wood(**values):
    Path("path.csv").write_text("distance_km,height_m,cover_m\n0,100,0\n5,100,16\n10,100,0")
    towers = both(elements=[1, 2], min_height="10 m", max_height="36 m")
    return link(**keys(link__frequency="18 GHz", link__distance=None, site__profile="path.csv") | towers | values)


def high(ghz, km, **values):
    path = keys(link__frequency=f"{ghz} GHz", link__distance=f"{km} km")
    return link(**path | BOTH_DISHES | RADIO | both(height="100 m") | keys(**values))
