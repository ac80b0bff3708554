"""Varied mounting sites on which the searches are held against plain annealing."""

from tests.helpers import both, link

PILLAR = {"centre": "0; 5; 0 m", "size": "0.4; 0.4; 20 m"}


def optical_table(**values):
    ends = both(elements=[4, 2], max_size="0.6 x 0.4 m", element_size="60 x 45 mm", grid="25 mm")
    ranges = {"design__distance_range": ["10 m", "14 m"], "design__band": "10 GHz"}
    dishes = both(pattern="dish", gain="25 dBi")
    return link(**{"link__frequency": "140 GHz", "link__distance": "12 m"} | ends | dishes | ranges | values)


def indoors(**values):
    return link(**{"link__distance": "10 m"} | values)


def rails(**values):
    return indoors(**both(elements=4, max_size="2 x 0 m") | {"obstacle": [PILLAR]} | values)


def panels(**values):
    return indoors(**both(elements=[2, 2], max_size="1 x 0.6 m") | values)


_RANGE = {"design__distance_range": ["7 m", "14 m"]}
_WINDOW = [["-0.3 m", "-0.2 m", "0.35 m", "0.3 m"]]
SITES = {
    "optical table": optical_table,
    "3 × 2 on a 50 mm grid, over a range": lambda: panels(**both(elements=[3, 2], grid="50 mm"), **_RANGE),
    "3 × 3 on a 100 mm grid": lambda: panels(**both(elements=[3, 3], grid="100 mm"), link__distance="7 m"),
    "six on slotted rails": lambda: indoors(**both(elements=6, max_size="1.5 x 0 m", grid="50 mm")),
    "a grid with one end fixed": lambda: panels(
        tx__elements=[3, 2], tx__max_size=None, tx__spacing="0.15 m", rx__elements=[3, 2], rx__grid="40 mm"
    ),
    "rails with a pillar": rails,
    "panels with a cabinet": lambda: panels(obstacle=[{"centre": "0.05; 4; -0.4 m", "size": "0.5; 0.5; 1 m"}]),
    "five on rails, over a range": lambda: indoors(**both(elements=5, max_size="2 x 0 m"), **_RANGE),
    "panels over a range": lambda: panels(**both(elements=[3, 2]), **_RANGE),
    "walls with windows": lambda: panels(**both(elements=[3, 2], keep_out=_WINDOW), link__distance="25 m"),
    "a short rail with one end fixed": lambda: indoors(
        tx__elements=4, tx__spacing="0.1 m", rx__elements=6, rx__max_size="0.8 x 0 m"
    ),
    "small panels beside a wall": lambda: panels(
        tx__max_size="0.12 x 0.12 m", rx__max_size="0.3 x 0.3 m", link__distance="8 m", environment__left_wall="1.5 m"
    ),
}
