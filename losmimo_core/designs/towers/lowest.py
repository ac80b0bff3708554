"""The lowest towers on which a hop clears the ground and reaches the plan's minimums."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Points, Reals
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.designs.rounding.ruler import Ruler
from losmimo_core.designs.search.area import default_size
from losmimo_core.designs.search.cable import check_cable
from losmimo_core.designs.towers.design import FORBIDDEN, span_of
from losmimo_core.designs.towers.evolve import alike_in_all_runs, evolve
from losmimo_core.designs.towers.rows import Rigid, Rows, Shape, faces_of
from losmimo_core.designs.towers.steering import table_look
from losmimo_core.evaluation.ensemble.height_table import HeightTable
from losmimo_core.evaluation.merits import MERITS
from losmimo_core.world.ends import ENDS
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import given_array
from losmimo_core.world.world import World

Stretch = tuple[float, float]
"""The lowest and the highest place for an antenna, above the ground [m]."""

_SECONDS_A_RUN = 0.5
_SHORTER_TOWERS_WEIGHT = 0.01  # the taller tower comes first
_WIDTHS_WEIGHT = 0.002
_STEPS = (0.05, 0.01)  # m
_NUDGES = list(product((0.0, 0.5, 1.0, 1.5), (0.0, 0.5, 1.0, -0.5)))


@dataclass(frozen=True)
class Margins:
    """What makes up for the table's errors: a `share` more of each minimum, and more `clearance` [m]."""

    share: float = 0.0
    clearance: float = 0.0


def ample_height(world: World, hop: Hop, lowest: float) -> float:
    """Return a height [m] above the ground under which the full spacing fits, clear of the ground."""
    tx, rx = (_at_heights(hop, end, np.array([lowest])) for end in ENDS)
    clear = lowest + max(float(hop.rules(tx, rx, world.wavelength).shortfall), 0.0)
    spacings = nominal_spacings(world)
    sizes = [(world.end(end).elements[1] - 1) * spacings[end][1] for end in ENDS]
    given = [given_array(world, end).size[1] for end in ENDS]
    return clear + 1.5 * float(max(*sizes, *given)) + 2.0


def _at_heights(hop: Hop, end: str, heights: Lengths) -> Points:
    tower = hop.tower(end)
    return np.asarray(tower.centre + (heights - tower.height)[:, None] * (0, 0, 1))


class LowestTowers:
    """Searches within `stretches` of both towers."""

    def __init__(self, world: World, hop: Hop, stretches: Mapping[str, Stretch], callback: Callback) -> None:
        self._world, self._hop, self._callback = world, hop, callback
        self._stretches = stretches
        self._shapes = {end: self._shape(end, stretches[end]) for end in ENDS}
        spans = {end: span_of(_at_heights(hop, end, np.array(stretches[end]))) for end in ENDS}
        self._look = table_look(world, HeightTable(world, spans, self._tick), world.requires_as_built, None)
        self._figures = {name: MERITS[name](world).smooth for name in world.design.minimums}
        self._margins = Margins()

    def _tick(self) -> None:
        self._callback(Progress(0.5, "Lowering the towers"))

    def _shape(self, name: str, stretch: Stretch) -> Shape:
        end = self._world.end(name)
        lowest, highest = (np.array(stretch) - self._hop.tower(name).height) / end.axes[1, 2]
        if not end.is_free:
            return Rigid(given_array(self._world, name).face, lowest, highest)
        check_cable(end)
        pitch, width = end.mount.pitch, min(default_size(self._world, name)[0], end.mount.size[0])
        width = max(width, (end.elements[0] - 1) * pitch[0])
        highest = max(highest, lowest + (end.elements[1] - 1) * pitch[1])
        box = np.array([[-width / 2, lowest], [width / 2, highest]])
        return Rows(end.elements, pitch, box, centred=np.array([True, False]), longest=end.mount.max_separation)

    def best(self, margins: Margins, runs: int) -> dict[str, FacePoints]:
        """Return each end's u and v [m] from its present centre. They miss the minimums if nothing reaches them."""
        self._margins = margins
        unknowns = sum(shape.unknowns for shape in self._shapes.values())
        evaluations = int(np.clip(self._look.evaluations_in(_SECONDS_A_RUN), 1200, 8000))
        found = evolve(alike_in_all_runs(self._cost), unknowns, evaluations, self._world.design.seed, runs)
        shares = found[self._cost(found).argmin()]
        return self._rounded({end: faces[0] for end, faces in faces_of(self._shapes, shares[None]).items()})

    def _rounded(self, exact: dict[str, FacePoints]) -> dict[str, FacePoints]:
        """Return the best round heights nearby. They may take two steps more of tower."""
        cost = self._cost_of({end: face[None] for end, face in exact.items()})[0]
        for step in _STEPS:
            pairs = list(product(*(self._faces_near(end, exact[end], step) for end in ENDS)))
            if pairs:
                faces = dict(zip(ENDS, map(np.array, zip(*pairs, strict=True)), strict=True))
                costs = self._cost_of(faces)
                if costs.min() <= cost + 2 * step:
                    return {end: faces[end][costs.argmin()] for end in ENDS}
        return exact

    def _faces_near(self, name: str, exact: FacePoints, step: float) -> list[FacePoints]:
        end, (lowest, highest) = self._world.end(name), self._stretches[name]
        ruler = Ruler(self._world, name, step, centred=np.array([True, False]))
        faces = np.unique([(ruler.free if end.is_free else ruler.rigid)(exact, nudge) for nudge in _NUDGES], axis=0)
        heights = self._hop.tower(name).height + faces[..., 1] * end.axes[1, 2]
        fits = (heights.min(axis=1) >= lowest - 1e-9) & (heights.max(axis=1) <= highest + 1e-9)
        fits &= ~(end.is_free & end.mount.beyond_cable(faces).any(axis=1))
        return [face for face in faces[fits] if not (end.is_free and end.mount.crowded(face).any())]

    def _cost(self, shares: Reals) -> Reals:
        return self._cost_of(faces_of(self._shapes, shares))

    def _cost_of(self, faces: Mapping[str, FacePoints]) -> Reals:
        self._tick()
        world = self._world
        tx, rx = (world.centre(end) + faces[end] @ world.axes(end)[:2] for end in ENDS)
        drawn, built = ({}, self._figures) if world.requires_as_built else (self._figures, {})
        figures = self._look.figures(drawn, built, tx, rx)
        shares = [figures[name] / least for name, least in world.design.least]
        missing = np.maximum(1 + self._margins.share - np.min(shares, axis=0), 0) if shares else 0.0
        lacking = np.maximum(self._hop.quick_shortfall(tx, rx, world.wavelength) + self._margins.clearance, 0)
        sizes = {end: np.ptp(faces[end], axis=1) for end in ENDS}
        too_long = sum(np.maximum(sizes[end][:, 1] - _longest(world, end), 0) for end in world.free_ends)
        too_long += sum(world.end(end).mount.beyond_cable(faces[end]).max(axis=1) for end in world.free_ends)
        tops = np.array([self._hop.tx.heights(tx).max(axis=1), self._hop.rx.heights(rx).max(axis=1)])
        widths = sum(size[:, 0] for size in sizes.values())
        towers = tops.max(axis=0) + _SHORTER_TOWERS_WEIGHT * tops.min(axis=0) + _WIDTHS_WEIGHT * widths
        return np.asarray(towers + FORBIDDEN * (100 * missing + lacking + too_long))


def _longest(world: World, end: str) -> float:
    lower, upper = world.end(end).mount.area_box()
    return float(upper[1] - lower[1])
