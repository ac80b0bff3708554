"""Where the antennas are, in the words of the user's frame: heights on a hop, the building's coordinates in a room."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.geometry import angles_of
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.heights import NEW, dish_states, heights_text
from losmimo_core.showing.rigging.sheet import site_name
from losmimo_core.world.ends import ENDS
from losmimo_core.world.frames import HEIGHT, Frame, coordinates, frames_of
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.parts import parts_of

_MOST_HEIGHTS_LISTED = 3
_LONGEST_NAME = 24


@dataclass(frozen=True)
class Seating:
    """An antenna's surface, with its drill sheet's X and Y [m]; a flat array has none.

    It faces `azimuth` [deg] clockwise from the building's +y, and `elevation` [deg] above the level.
    """

    surface: str
    from_left: float | None
    from_bottom: float | None
    azimuth: float
    elevation: float


def seatings(result: Evaluation, array: AntennaArray) -> list[Seating]:
    ways = result.world.end(array.end).element.boresights(array.positions).round(12) + 0.0
    found = {}
    for part in parts_of(result.world, array):
        places = (
            part.seen_from(part.corner, part.face).round(9).tolist() if part.surface else [(None, None)] * len(part)
        )
        for row, (left, bottom) in zip(part.rows.tolist(), places, strict=True):
            azimuth, elevation = np.degrees(angles_of(ways[row])).round(6).tolist()
            found[row] = Seating(part.surface, left, bottom, azimuth % 360, elevation + 0.0)
    return [found[row] for row in range(len(array))]


def short_site_name(result: Evaluation, end: str) -> str:
    name = site_name(result, end)
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def heights_of(result: Evaluation, end: str) -> Lengths | None:
    """Return the antennas' heights [m] above a hop's ground or a building's floor, if the link has either."""
    places = coordinates(result.world, result.layout.end(end), frame := frames_of(result.world)[0])
    return None if frame is Frame.LINK else places[HEIGHT if frame is Frame.GROUND else "z"]


def tower_figures(result: Evaluation) -> list[tuple[str, str]]:
    """Return for each site of a hop its antennas' heights, or those of the new ones, and a caption."""
    figures = []
    for end in ENDS:
        if (heights := heights_of(result, end)) is None:
            continue
        is_new, caption = np.array(dish_states(result, end)) == NEW, "above ground"
        if is_new.any():
            heights, caption = heights[is_new], "new dish" if is_new.sum() == 1 else "new dishes"
        figures.append((heights_text(heights, _MOST_HEIGHTS_LISTED), f"{caption}, {short_site_name(result, end)}"))
    return figures
