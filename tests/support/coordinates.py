"""Coordinate files, and true places from GeographicLib."""

from pathlib import Path

import numpy as np
import pyproj
from geographiclib.geodesic import Geodesic

import losmimo_core as lm
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import parse_points
from tests.helpers import link

XYZ = np.array([[-0.5, 0, -0.25], [-0.25, 0, 0.5], [0.5, 0, -0.5], [0.25, 0, 0.25]])
LOCAL = XYZ[:, [0, 2, 1]]

NAMES = [f"{end}{n}" for end in ("TX", "RX") for n in (1, 2, 3)]
L_SHAPE = np.array([[0, 0], [2.0, 0], [0, 1.0]])


def table(header, line="{1},{2},{3}", rows=XYZ, first=1):
    return "\n".join([header, *(line.format(n, *row) for n, row in enumerate(np.asarray(rows).tolist(), first))]).strip(
        "\n"
    )


def points(text, **options):
    return parse_points(text.encode(), "a.csv", ReadOptions(**options))


def own(text, end="rx", **keys):
    Path("own.txt").write_text(text, encoding="utf-8")
    keys = {f"{end}__layout_{name}": value for name, value in keys.items()}
    return link(**{f"{end}__elements": None, f"{end}__layout": "own.txt"}, **keys).end(end).positions_m


def places(latitude=47.3, longitude=8.5, length=100.0):
    """Two upright Ls at sea level, the second due north of the first: longitude, latitude and height."""
    rows = []
    for north in (0, length):
        foot = Geodesic.WGS84.Direct(latitude, longitude, 0, north)
        for east, up in L_SHAPE:
            place = Geodesic.WGS84.Direct(foot["lat2"], foot["lon2"], 90, east)
            rows.append([place["lon2"], place["lat2"], up])
    return np.array(rows)


def listing(header, rows, line="{},{},{},{}"):
    return "\n".join([header, *(line.format(name, *row) for name, row in zip(NAMES, rows.tolist(), strict=False))])


def projected(code, degrees):
    x, y = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(*degrees.T[:2])
    return np.column_stack([x, y, degrees[:, 2]])


def read(data, **options):
    Path("a.txt").write_bytes(data.encode() if isinstance(data, str) else data)
    return lm.read_layout("a.txt", **options)
