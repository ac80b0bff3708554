"""A map's weakest place, and why it is weak."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points, Reals, Vector, unit_vectors
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_length
from losmimo_core.studies.maps.moving import has_budget
from losmimo_core.world.world import World

_MOST_ANTENNAS, _MOST_PLACES = 256, 500
_SHADOWED = 1 / 4  # of the antennas
_FAR = 0.7  # of the median place's power in free space
_ONE_DIRECTION = 0.7  # the length of the mean of the unit vectors towards the antennas
_FEWER_STREAMS = 0.95  # of the median place's rank


@dataclass(frozen=True)
class Weakest:
    """The place with the least capacity, in the site's frame."""

    x_m: float
    y_m: float
    capacity_bps_hz: float
    reason: str


def why_weak(world: World, antennas: Points, places: Points, ranks: Reals, row: int) -> str:
    """Return what sets `places[row]` apart from the others (N, 3), facing the end that stays: `antennas` (L, 3)."""
    place, count = places[row], len(antennas)
    antennas = antennas[:: -(-count // _MOST_ANTENNAS)]
    hiders = _hiders(world, antennas, place)
    seen, reasons = antennas[[not name for name in hiders]], []
    if (hidden := 1 - len(seen) / len(antennas)) >= _SHADOWED:
        names = [name for name, _ in Counter(filter(None, hiders)).most_common(2)]
        reasons.append(f"in the shadow of {' and '.join(names)} ({round(hidden * count)} of {count} antennas hidden)")
    if not len(seen):
        return reasons[0]
    usual_power = np.median(_powers(antennas, places[:: -(-len(places) // _MOST_PLACES)]))
    if has_budget(world) and _powers(antennas, place[None])[0] < _FAR * usual_power:
        nearest = float(np.linalg.norm(antennas - place, axis=1).min())
        reasons.append(say("far from every antenna (the nearest is {} away)", format_length(nearest, 2)))
    is_one_sided = np.linalg.norm(unit_vectors(seen - place).mean(axis=0)) > _ONE_DIRECTION
    if is_one_sided and ranks[row] < _FEWER_STREAMS * np.median(ranks):
        reasons.append("the antennas that it sees lie in one direction")
    return join("; ", reasons) or "no shadow, distance or direction sets it apart"


def _hiders(world: World, antennas: Points, place: Vector) -> list[str]:
    """Return what hides each antenna from a place; "" for one in sight."""
    if world.room is None:
        return [""] * len(antennas)
    hits, _ = world.room.first_hits(np.broadcast_to(place, antennas.shape), antennas)
    names = world.room.names
    return ["" if hit < 0 else names[hit] or "a wall" for hit in hits]


def _powers(antennas: Points, places: Points) -> Reals:
    squares = ((places[:, None] - antennas) ** 2).sum(axis=-1)
    return np.asarray((1 / np.maximum(squares, 1e-12)).sum(axis=1))
