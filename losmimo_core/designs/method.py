"""One row of the table of methods, and which [design] keys act on it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from losmimo_core.basics.tasks import Callback
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.world.brief import Brief
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

GRID_KEYS = ("search_from", "search_to", "search_step")
RANGE_KEYS = ("distance_range", "band")
"""Every method's layout is judged over these, whether or not the method searches."""

UNSET: dict[str, Any] = {
    "order": 1,
    "subarrays": None,
    "split": None,
    "subarray_pitch": None,
    "model": "exact",
    "search": "fast",
    **dict.fromkeys(GRID_KEYS),
    "symmetric": False,
    "seed": 0,
}
"""What a method sees of a key that it does not read: the key's default."""


@dataclass(frozen=True)
class Method:
    """`solver` takes a `Problem`. `keys` are the [design] keys that it reads, besides the ranges.

    `plain_name` is in a planner's words, and `in_the_paper` is what the paper calls it.
    """

    name: str
    plain_name: str
    summary: str
    solver: Callable[[Any, Callback], Layout]
    keys: tuple[str, ...] = ()
    is_closed_form: bool = False
    in_the_paper: str = ""

    @property
    def title(self) -> str:
        return f"{self.plain_name} ({self.in_the_paper})" if self.in_the_paper else self.plain_name

    def keys_read(self, search: str, is_worst_case: bool) -> set[str]:
        """Return the keys that act with that kind of `search`. A form shows just these."""
        keys = {"method", *self.keys, *RANGE_KEYS}
        if "search" in keys:
            keys -= {"seed"} if search == "grid" else set(GRID_KEYS)
        if is_worst_case:
            keys.discard("model")  # a worst case is always taken on the exact channel
        return keys

    def brief_from(self, world: World) -> Brief:
        """Return the settings with every key that this method does not read at its default."""
        brief = world.design
        keys = self.keys_read(brief.search, has_range(world))
        return replace(brief, **{key: default for key, default in UNSET.items() if key not in keys})
