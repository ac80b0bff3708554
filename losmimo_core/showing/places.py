"""Where the antennas are, in the words of the user's frame: heights on a hop, the building's coordinates in a room."""

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.heights import NEW, dish_states, heights_text
from losmimo_core.showing.rigging.sheet import site_name
from losmimo_core.world.ends import ENDS
from losmimo_core.world.frames import HEIGHT, Frame, coordinates, frames_of

_MOST_HEIGHTS_LISTED = 3
_LONGEST_NAME = 24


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
