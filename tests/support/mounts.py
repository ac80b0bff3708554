"""Mounts, bodies and holes."""

import ezdxf
import numpy as np

import losmimo_core as lm
from tests.helpers import link

ELL = [[0.0, 0.0], [0.5, 0.0], [0.0, 0.2]]
PAIR = "-30 mm; 0 mm; 6 mm | 30 mm; 10 mm; 8 mm"

GABLE = [(0.1, -0.3), (1.9, -0.3), (1.0, 0.9)]
WALL = [(-1, -0.6), (1, -0.6), (1, 0.6), (-1, 0.6)]


def solved_ells(**keys):
    values = {"link.frequency": "28 GHz", "tx.positions_m": ELL, "rx.positions_m": ELL, "design.method": "fixed"}
    values |= {key.replace("__", "."): value for key, value in keys.items()}
    plan = lm.make_plan(values if "tx.position" in values else values | {"link.distance": "8 m"})
    return lm.evaluate(plan, lm.design(plan))


def scattered(count, **keys):
    places = np.random.default_rng(1).uniform((-1.9, -0.9), (1.9, 0.9), (count, 2))
    return solved_ells(rx__positions_m=places.tolist(), rx__max_size="4 m; 2 m", **keys)


def circles(path, layer="HOLES"):
    found = ezdxf.readfile(path).modelspace().query(f'CIRCLE[layer=="{layer}"]')
    return np.array([[*circle.dxf.center, 2 * circle.dxf.radius] for circle in found])


def metres(rows):
    return [[f"{value} m" for value in row] for row in rows]


def area(corners):
    return {"rx.max_size": "2 x 1.2 m"} if corners is WALL else {"rx.outline": metres(corners)}


def mount(corners, keep_outs=(), size=None):
    return link(rx__keep_out=metres(keep_outs) or None, rx__element_size=size).with_values(area(corners)).world.rx.mount
