"""Plans of rooms."""

import ezdxf
import numpy as np

import losmimo_core as lm
from losmimo_core import design, evaluate, make_plan
from losmimo_core.basics.assets import bundled
from tests.helpers import both, keys, link

BOX_ROOM = {
    "link.frequency": "28 GHz",
    "design.method": "fixed",
    "room.size": "12 x 8 m",
    "room.height": "3 m",
    "tx.position": "4 m; 1 m; 1.5 m",
    "rx.position": "4 m; 7 m; 1.5 m",
    "tx.elements": 2,
    "rx.elements": 2,
    "tx.spacing": "0.1 m",
    "rx.spacing": "0.3 m",
}

HALL = bundled("resources", "examples", "hall.dxf")

LINES = {
    "link.frequency": "28 GHz",
    "design.method": "fixed",
    **{f"{end}.elements": 4 for end in ("tx", "rx")},
    **{f"{end}.spacing": "0.163607 m" for end in ("tx", "rx")},
}
PLACED = LINES | {"tx.position": "2; 0.1; 2 m", "rx.position": "2; 10.1; 2 m"}
BOX = PLACED | {"room.size": "12 x 10.2 m", "room.height": "4 m"}
PILLAR = {"obstacle": [{"name": "Pillar", "centre": "2.3; 5.1; 2 m", "size": "0.4; 0.4; 4 m"}]}
PARTITION = {"wall": [{"name": "Partition", "from": "0; 5 m", "to": "12; 5 m"}]}


def bare_hall(**values):
    room = {"link__distance": None, "room__size": "14 x 9 m", "room__height": "4 m", "design__method": "fixed"}
    ends = both(elements=[2, 2], spacing="0.1 m") | {"tx__position": "5; 4; 1.5 m", "rx__position": "5; 7; 1.5 m"}
    return link(**room | ends | values)


def dishes(**values):
    each = both(elements=[2, 1], pattern="dish", gain="50 dBi")
    return link(**{"link__frequency": "80 GHz", "link__distance": "50 m"} | each | values)


def hall(**values):
    plan = keys(
        link__frequency="28 GHz",
        tx__elements=[2, 2],
        tx__spacing=["0.1 m", "0.1 m"],
        tx__position=["3 m", "1 m", "2 m"],
        rx__elements=[3, 1],
        rx__spacing=["0.3 m", "0.3 m"],
        rx__position=["4 m", "5 m", "1.5 m"],
        design__method="fixed",
        room__size=["6.2 m", "6 m"],
        room__height="3 m",
        obstacle__1__name="Pillar",
        obstacle__1__centre=["2 m", "3 m", "1.5 m"],
        obstacle__1__size=["0.4 m", "0.4 m", "3 m"],
    )
    return lm.make_plan(plan | keys(**values))


def box_room(**changes):
    return lm.make_plan(BOX_ROOM | {key.replace("__", "."): value for key, value in changes.items()})


def result_of(values, folder=None):
    plan = make_plan(values, folder)
    return evaluate(plan, design(plan))


def warnings_of(result):
    return {advice.code: advice.message for advice in result.warnings}


def draw_hall(path, scale=1000):
    document = ezdxf.new(units=4)
    corners = np.array([(0, 0), (12, 0), (12, 10.2), (0, 10.2)]) * scale
    document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "WALL"})
    pillar = np.array([(2.1, 4.9), (2.5, 4.9), (2.5, 5.3), (2.1, 5.3)]) * scale
    document.modelspace().add_lwpolyline(pillar, close=True, dxfattribs={"layer": "COLUMN"})
    document.saveas(path)
