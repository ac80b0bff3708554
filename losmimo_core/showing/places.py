"""Where the antennas are, in the words of the user's frame: heights on a hop, the building's coordinates in a room."""

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.messages import Length, join, say
from losmimo_core.basics.units import format_height
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.rigging.sheet import site_name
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


def heights_text(heights: Lengths, most_listed: int = _MOST_HEIGHTS_LISTED) -> str:
    """Return a few heights one by one, and many as their range."""
    levels = (np.unique(heights.round(2)) + 0.0).tolist()
    if len(levels) > most_listed:
        return say("{} to {}", Length(levels[0], format_height), Length(levels[-1], format_height))
    return join(", ", (Length(level, format_height) for level in levels))


def tower_figures(result: Evaluation) -> list[tuple[str, str]]:
    """Return for each site of a hop its antennas' heights, and a caption."""
    heights = {array.end: heights_of(result, array.end) for array in result.layout.arrays}
    return [
        (heights_text(each), f"above ground, {short_site_name(result, end)}")
        for end, each in heights.items()
        if each is not None
    ]
