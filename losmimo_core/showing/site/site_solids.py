"""All of a link that is drawn as solids, in the link frame."""

from collections.abc import Iterator

from losmimo_core.showing.site.room import room_solids
from losmimo_core.showing.site.solids import Solids, plates
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_MOST_BODIES = 1024  # at one end; more would not be told apart, and would slow the view


def site_solids(world: World, layout: Layout) -> list[Solids]:
    return [*(room_solids(world.room, layout) if world.room else ()), *_bodies(world, layout)]


def _bodies(world: World, layout: Layout) -> Iterator[Solids]:
    """Yield each end's antennas as plates of their true size, each facing the way that it is aimed."""
    for array in layout.arrays:
        end = world.end(array.end)
        body = end.mount.body
        if not body.is_point and len(array) <= _MOST_BODIES:
            outline = body.border()[: -1 : 2 if body.is_round else 1]
            names = [array.label(row) for row in range(len(array))]
            yield plates("antenna", names, array.positions, end.element.frames(array.positions), outline)
