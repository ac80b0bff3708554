"""One link as the methods see it."""

import copy
import logging
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Reals
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.channel.effects.diffraction import Diffraction
from losmimo_core.designs.method import Method
from losmimo_core.designs.search.effort import Effort
from losmimo_core.designs.search.objective import Objective
from losmimo_core.designs.search.rules import Faces, Rules
from losmimo_core.evaluation.ensemble.ranges import Shares
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import Layout, free_array, given_array, layout_of
from losmimo_core.world.mounts.mount import Mount, mirror
from losmimo_core.world.world import World

_log = logging.getLogger(__name__)

AS_GOOD = 0.999
"""A layout that scores this share of the best is as good, and the simpler or smaller one is taken."""


class Problem:
    """Holds the rules, the objective and each method's answer, so that `auto` and `compare` work them out once.

    Freeform also starts from the `known` layouts, which are other designs of this link and spare it most of its
    search, and from `starts`, which are its rivals. A search of spacings looks only round any `near` layouts.
    """

    def __init__(self, world: World, known: Sequence[Layout] = ()) -> None:
        self.world, self.known = world, known
        self.near: Sequence[Faces] = ()
        self.starts: Sequence[Layout] = ()
        self._related: dict[object, Problem] = {}
        self.free_ends = world.free_ends
        self.given = layout_of("fixed", *(given_array(world, end) for end in ENDS))
        self.rules = Rules(world, self.given)
        self._objective = cache(lambda: Objective(self._as_searched(world)))
        self._effort = cache(lambda: Effort(self.objective))
        self.standings: dict[object, tuple[float, ...]] = {}
        self._answers: dict[object, Layout | PlannerError] = {}

    def _as_searched(self, world: World) -> World:
        """Where the arrays cannot climb out of a hop's shadow, the rank would only have them huddle to share it."""
        world = world.aimed(self.given.tx.positions, self.given.rx.positions)
        if world.hop and not self.rules.may_climb and world.design.objective == "rank" and not world.design.minimums:
            return replace(world, effects=tuple(each for each in world.effects if each.name != Diffraction.name))
        return world

    @property
    def mounts(self) -> dict[str, Mount]:
        return self.rules.mounts

    @property
    def objective(self) -> Objective:
        return self._objective()

    @property
    def effort(self) -> Effort:
        return self._effort()

    @property
    def needs_one_climb(self) -> bool:
        """In free space and on plain mounts, the best of the `known` layouts stands on about the highest hill."""
        if not self.known or any(layout.method != "freeform" for layout in self.known):
            return False
        is_smooth = not (self.world.effects or self.world.reflectors or self.objective.has_range)
        return is_smooth and all(self.mounts[end].is_plain for end in self.free_ends)

    def asking(self, minimums: Mapping[str, float], objective: str | None = None) -> "Problem":
        """Return the same link with further or other minimums, and perhaps another objective."""
        brief = self.world.design
        brief = replace(
            brief, least=tuple({**brief.minimums, **minimums}.items()), objective=objective or brief.objective
        )
        return Problem(replace(self.world, design=brief), self.known)

    def related(self, world: World) -> "Problem":
        """Return the problem of this link with fewer echoes or another brief, with the answers that it has had."""
        problem = self._related.setdefault((len(world.reflectors), world.design), Problem(world))
        problem._related = self._related
        return problem

    def solve(self, method: Method, callback: Callback) -> Layout:
        """Return a method's layout. It is shown only the [design] keys that it reads, so that no hidden one acts."""
        brief = method.brief_from(self.world)
        if (method.name, brief) not in self._answers:
            as_seen = copy.copy(self)
            as_seen.world = self.world if brief == self.world.design else replace(self.world, design=brief)
            self._answers[method.name, brief] = as_seen._run(method, callback)
        answer = self._answers[method.name, brief]
        if isinstance(answer, PlannerError):
            raise answer
        return answer

    def _run(self, method: Method, callback: Callback) -> Layout | PlannerError:
        started = time.perf_counter()
        try:
            layout = method.solver(self, callback)
        except PlannerError as error:
            _log.debug("%s has no layout: %s", method.name, error)
            return error
        _log.debug("%s took %.3f s", method.name, time.perf_counter() - started)
        return self.with_lifts(layout)

    def with_lifts(self, layout: Layout) -> Layout:
        """Return a method's layout with each given array where it has slid to."""
        arrays = [self.given.end(array.end) if self.world.end(array.end).lift else array for array in layout.arrays]
        return layout_of(layout.method, *arrays)

    def score(self, faces: Faces, base: Layout | None = None) -> float:
        """Return the objective of one layout."""
        return self.objective.value(*self.rules.positions(faces, base))

    def scores(self, faces: Faces, to_beat: float = -np.inf) -> Reals:
        """Return the objective of a batch of layouts, as `Objective.values` does."""
        return self.objective.values(*self.rules.positions(faces), to_beat)

    def estimate(self, faces: Faces, base: Layout | None = None) -> float:
        """Return a quick score that is never too low: good enough to put starts in order."""
        return float(self.objective.estimates(*self.rules.positions(faces, base)))

    def figures(self, faces: Faces, base: Layout | None = None) -> dict[str, float]:
        """Return one layout's figures that count, by name."""
        figures = self.objective.figures(*self.rules.positions(faces, base))
        return {name: float(figure) for name, figure in figures.items()}

    def worth(self, faces: Faces, base: Layout | None = None) -> float:
        """Return the `estimate` as if there were no minimums."""
        objective, positions = self.objective, self.rules.positions(faces, base)
        return float(objective.goal.worth(objective.rough_figures(*positions), objective.goal.sizes(*positions)))

    def with_gradients(
        self, faces: Faces, base: Layout | None = None, cases: Shares | None = None
    ) -> tuple[float, dict[str, FacePoints]]:
        """Return the objective, and its derivative by each u and v in `faces`."""
        value, by_tx, by_rx = self.objective.with_gradients(*self.rules.positions(faces, base), cases)
        return value, self.on_faces(faces, by_tx, by_rx)

    def on_faces(self, faces: Faces, by_tx: Reals, by_rx: Reals) -> dict[str, FacePoints]:
        """Return derivatives by x, y and z as derivatives by u and v, for the ends in `faces`."""
        by_position = {"tx": by_tx, "rx": by_rx}
        return {end: by_position[end] @ self.given.end(end).axes[:2].T for end in faces}

    def admits(self, layout: Layout) -> bool:
        """Whether another method's layout keeps the rules, and the symmetry if that is asked for."""
        if self.world.design.symmetric and not all(map(_is_symmetric, self.faces_of(layout).values())):
            return False
        return self.rules.admits(layout)

    def faces_of(self, layout: Layout) -> dict[str, FacePoints]:
        return {end: layout.end(end).face for end in self.free_ends}

    def layout(self, faces: Faces, method: str) -> Layout:
        arrays = {array.end: array for array in self.given.arrays}
        for end, face in faces.items():
            depths = arrays[end].local[:, 2]
            arrays[end] = free_array(self.world, end, np.column_stack([face, depths]))
        return layout_of(method, *arrays.values())


def _is_symmetric(face: FacePoints) -> bool:
    """Whether an array is its own mirror image: left and right, or up and down if it is an upright line."""
    face = face.round(9) + 0.0
    image = face * mirror(0 if face[:, 0].any() else 1)
    return np.array_equal(np.unique(face, axis=0), np.unique(image, axis=0))
