"""Whether the terrain shows the water that a plan says it has."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.reading.doubts import Doubt
from losmimo_core.reading.terrain.judging import DEEPEST_POLDER
from losmimo_core.world.ends import ENDS
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.hop.reflecting_surface import reflecting_surface

_NEAR_SURFACE = 2.0  # m
_LEVEL_WITHIN = 0.3  # m; terrain files give a water's surface one height
_LEAST_LEVEL_SHARE = 0.6


def water_doubts(hop: Hop, is_sea: bool, wavelength: float) -> Iterator[Doubt]:
    """The hop's profile comes from terrain files, in equal steps. If `is_sea`, it is flooded already."""
    for end in ENDS:
        if is_sea and (depth := -hop.tower(end).ground) > DEEPEST_POLDER:
            yield Doubt(
                say(
                    "The terrain puts the foot of the {} tower {} under the sea, and its heights count from "
                    "there. Check its place.",
                    end.capitalize(),
                    format_length(depth, 3),
                )
            )
    if not _has_level_water(hop, is_sea, wavelength):
        yield Doubt(
            "The ground is said to be water, but the terrain is not level where the echo falls. Some files, such as "
            "Skadi's tiles, hold a lake's floor: the path is then less clear than shown, and the echo is wrong. "
            "Use terrain with the water's surface, such as Copernicus, or a profile table."
        )


def _has_level_water(hop: Hop, is_sea: bool, wavelength: float) -> bool:
    distances, ground, _ = hop.terrain
    surface = reflecting_surface(distances, ground, hop.tx.altitude, hop.rx.altitude, wavelength)
    if surface is None:
        return False
    is_near = np.abs(ground - surface.level(distances)) <= _NEAR_SURFACE
    in_zone = is_near & (distances >= surface.start) & (distances <= surface.stop)
    level = float(np.median(ground[in_zone])) if in_zone.any() else float(surface.level(surface.start))
    is_level = np.abs(ground - level) <= _LEVEL_WITHIN
    if is_sea and abs(level) <= _LEVEL_WITHIN:
        return True
    # A floor is level only at its lowest, and leaves that height slowly.
    return bool(is_level.sum() >= _LEAST_LEVEL_SHARE * is_near.sum())
