"""The non-paraxial design (the paper's Design 3), and the search of its spacings (Designs 1 and 2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.arrays import Array
from losmimo_core.channel.wavefronts import expanded_paths, expansion_centres
from losmimo_core.designs.family import Family, Scorer, search
from losmimo_core.designs.paraxial import USE_FREEFORM, split_roles
from losmimo_core.designs.problem import Faces, Problem
from losmimo_core.designs.splitting import planned_counts
from losmimo_core.designs.subarrays_numerical import numerical_subarrays
from losmimo_core.designs.tiling import Tile, tile_line
from losmimo_core.errors import Fix, NoDesignError
from losmimo_core.layout import Layout, layout_of, split_array, subarray, uniform_array
from losmimo_core.metrics import gram_gains, gram_matrix
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import END_TITLES
from losmimo_core.tasks import Callback
from losmimo_core.units import format_number


@dataclass(frozen=True, eq=False)
class FacingLines:
    """Two parallel lines at broadside, along `axis`. `end` is split into `halves`, outermost first."""

    plan: Plan
    end: str
    anchor: str
    far_spacing: Array
    axis: int
    halves: Sequence[int]

    def tiles(self) -> list[Tile]:
        plan, spacing = self.plan, float(self.far_spacing[self.axis])
        tiles = tile_line(self.halves, spacing, plan.wavelength, plan.link.distance)
        if tiles is None:
            raise NoDesignError(
                f"no placing of sub-arrays of {list(self.halves)} antennas works with the {END_TITLES[self.anchor]}'s "
                f"spacing of {format_number(spacing / plan.wavelength)} λ: the "
                "outer ones would stand endlessly far out. "
                "Widen that spacing, give the outer sub-arrays more antennas, or use freeform.",
                "design.split" if plan.design.split else f"{self.anchor}.spacing",
                USE_FREEFORM,
            )
        return tiles

    def layout(self, method: str, centres: Array, spacings: Array) -> Layout:
        along = np.eye(2)[self.axis]
        half = list(zip(self.halves, centres, spacings, strict=True))
        blocks = [
            subarray((count, 1) if self.axis == 0 else (1, count), side * centre * along, spacing)
            for side, rows in ((-1, half), (1, half[::-1]))
            for count, centre, spacing in rows
        ]
        return layout_of(
            method, split_array(self.plan, self.end, blocks), uniform_array(self.plan, self.anchor, self.far_spacing)
        )


def facing_lines(plan: Plan) -> FacingLines | None:
    """Return the plan as the closed form needs it, or None where it does not hold."""
    end, anchor, far_spacing = split_roles(plan)
    axis = int(plan.end(end).elements[0] == 1)
    counts = planned_counts(plan, end)[axis]
    near, far = plan.axes(end)[axis], plan.axes(anchor)[axis]
    are_lines = all(given.elements[1 - axis] == 1 and given.count > 1 for given in (plan.tx, plan.rx))
    is_broadside = abs(near @ plan.direction) < 1e-9 and np.linalg.norm(np.cross(near, far)) < 1e-9
    if not (are_lines and is_broadside and counts == counts[::-1]):
        return None
    return FacingLines(plan, end, anchor, far_spacing, axis, counts[: len(counts) // 2])


def subarrays(problem: Problem, callback: Callback) -> Layout:
    lines = facing_lines(problem.plan)
    if lines is None:
        return numerical_subarrays(problem, callback)
    return lines.layout("subarrays", *np.transpose([(tile.centre, tile.spacing) for tile in lines.tiles()]))


def subarrays_search(problem: Problem, callback: Callback) -> Layout:
    lines = facing_lines(problem.plan)
    if lines is None:
        raise NoDesignError(
            "it needs two parallel lines at broadside, with an even count. Use subarrays.",
            "design.method",
            Fix("Use subarrays", {"design.method": "subarrays"}),
        )
    end, mount = lines.end, problem.mounts[lines.end]
    centres, spacings = np.transpose([(tile.centre, tile.spacing) for tile in lines.tiles()])
    centres = mount.snapped(centres)
    frame = lines.layout("", centres, 0 * spacings)
    basis = np.array([lines.layout("", 0 * centres, unit).end(end).face for unit in np.eye(len(centres))])
    room = 2 * (mount.upper[lines.axis] - centres) / np.maximum(np.array(lines.halves) - 1, 1)
    lower = np.full(len(centres), max(mount.min_spacing, 1e-3 * problem.plan.wavelength))
    bases = problem.faces_of(frame)
    family = Family(
        bases,
        {name: basis if name == end else np.zeros((len(centres), *face.shape)) for name, face in bases.items()},
        lower,
        np.minimum(2 * spacings, room),
    )
    scorer = _on_subarray_model(problem, frame) if problem.plan.design.model == "subarray" else None
    return lines.layout("subarrays-search", centres, search(problem, family, spacings, callback, scorer))


def _on_subarray_model(problem: Problem, frame: Layout) -> Scorer:
    tx_centres, rx_centres = (expansion_centres(array, "subarray") for array in frame.arrays)

    def score(faces: Faces) -> Array:
        lengths, span = expanded_paths(*problem.positions(faces), tx_centres, rx_centres, "subarray")
        channel = frame.distance / span * np.exp(-2j * np.pi / problem.plan.wavelength * lengths)
        return problem.objective.of_gains(gram_gains(gram_matrix(channel)))

    return score
