"""The paper's Design 3: two parallel lines at broadside, one of them split into sub-arrays."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.units import format_number
from losmimo_core.designs.closed_form.paraxial import USE_FREEFORM, split_roles
from losmimo_core.designs.closed_form.splitting import planned_counts
from losmimo_core.designs.closed_form.tiling import Tile, tile_line
from losmimo_core.world.ends import END_TITLES
from losmimo_core.world.layout import Layout, layout_of, split_array, subarray, uniform_array
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False)
class FacingLines:
    """Two parallel lines at broadside, along `axis`. `end` is split into `halves`, outermost first."""

    world: World
    end: str
    anchor: str
    far_spacing: Lengths
    axis: int
    halves: Sequence[int]

    def tiles(self) -> list[Tile]:
        world, spacing = self.world, float(self.far_spacing[self.axis])
        tiles = tile_line(self.halves, spacing, world.wavelength, world.distance)
        if tiles is None:
            raise NoDesignError(
                say(
                    "no placing of sub-arrays of {} antennas works with the {}'s spacing of {} λ: the outer ones "
                    "would stand endlessly far out. Widen that spacing, give the outer sub-arrays more antennas, "
                    "or use {}.",
                    list(self.halves),
                    END_TITLES[self.anchor],
                    format_number(spacing / world.wavelength),
                    MethodName("freeform"),
                ),
                "design.split" if world.design.split else f"{self.anchor}.spacing",
                USE_FREEFORM,
            )
        return tiles

    def layout(self, method: str, centres: Lengths, spacings: Lengths) -> Layout:
        along = np.eye(2)[self.axis]
        half = list(zip(self.halves, centres, spacings, strict=True))
        blocks = [
            subarray((count, 1) if self.axis == 0 else (1, count), side * centre * along, spacing)
            for side, rows in ((-1, half), (1, half[::-1]))
            for count, centre, spacing in rows
        ]
        return layout_of(
            method,
            split_array(self.world, self.end, blocks),
            uniform_array(self.world, self.anchor, self.far_spacing),
        )


def facing_lines(world: World) -> FacingLines | None:
    """Return the plan as the closed form needs it, or None where it does not hold."""
    end, anchor, far_spacing = split_roles(world)
    axis = int(world.end(end).elements[0] == 1)
    counts = planned_counts(world, end)[axis]
    near, far = world.axes(end)[axis], world.axes(anchor)[axis]
    are_lines = all(given.elements[1 - axis] == 1 and given.count > 1 for given in (world.tx, world.rx))
    is_broadside = abs(near @ world.direction) < 1e-9 and np.linalg.norm(np.cross(near, far)) < 1e-9
    if not (are_lines and is_broadside and counts == counts[::-1]):
        return None
    return FacingLines(world, end, anchor, far_spacing, axis, counts[: len(counts) // 2])
