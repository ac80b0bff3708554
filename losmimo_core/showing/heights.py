"""A tower's antennas in words: their heights, and on an existing hop which of them are new."""

from collections.abc import Callable, Sequence

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.messages import Length, join, say
from losmimo_core.basics.units import format_height
from losmimo_core.evaluation.figures import Figures
from losmimo_core.world.ends import ENDS

EXISTING, NEW = "existing", "new"


def dish_states(figures: Figures, end: str) -> list[str]:
    """Return for each antenna whether it is "existing" or "new"; an empty word if the hop has no existing dish."""
    world, array = figures.world, figures.layout.end(end)
    if all(world.end(each).mount.existing is None for each in ENDS):
        return [""] * len(array)
    return [EXISTING if is_there else NEW for is_there in world.end(end).mount.is_existing(array.face)]


def heights_text(
    heights: Lengths, most_listed: int, form: str | Callable[[float], str] = format_height, states: Sequence[str] = ()
) -> str:
    """Return a few heights [m] one by one, each with its antenna's state, and many as their range."""
    levels: dict[tuple[str, str], str] = {}
    for height, state in sorted(zip(heights.tolist(), states or [""] * len(heights), strict=True)):
        length = Length(height + 0.0, form)
        levels[str(length), state] = say("{} ({})", length, state) if state else length
    if len(levels) > most_listed:
        return say("{} to {}", Length(float(heights.min()), form), Length(float(heights.max()), form))
    return join(", ", levels.values())
