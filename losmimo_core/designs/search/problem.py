"""One plan as the searching methods see it."""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.search.area import search_mount
from losmimo_core.designs.search.objective import Objective
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS
from losmimo_core.world.layout import Layout, free_array, given_array, layout_of
from losmimo_core.world.mounts.rectangle import Mount

Faces = Mapping[str, Array]
"""u and v (..., N, 2) of the ends that are being moved."""
Solver = Callable[["Problem", Callback], Layout]

_BATCH_ENTRIES = 1 << 17


class Problem:
    """Holds the mounts, the objective and each method's answer, so that `auto` and `compare` work them out once."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.free_ends = plan.free_ends
        self.given = layout_of("fixed", *(given_array(plan.world, end) for end in ENDS))
        self._answers: dict[Solver, Layout | PlannerError] = {}

    @cached_property
    def mounts(self) -> dict[str, Mount]:
        return {end: search_mount(self.plan, end) for end in self.free_ends}

    @cached_property
    def objective(self) -> Objective:
        return Objective(self.plan, self.given)

    @property
    def batch_size(self) -> int:
        """How many layouts to score between two looks at the callback."""
        return int(
            np.clip(
                min(_BATCH_ENTRIES / (self.plan.tx.count * self.plan.rx.count), 0.03 / self.objective.seconds), 1, 512
            )
        )

    def solve(self, solver: Solver, callback: Callback) -> Layout:
        if solver not in self._answers:
            try:
                self._answers[solver] = solver(self, callback)
            except PlannerError as error:
                self._answers[solver] = error
        answer = self._answers[solver]
        if isinstance(answer, PlannerError):
            raise answer
        return answer

    def positions(self, faces: Faces, base: Layout | None = None) -> tuple[Array, Array]:
        """Return both ends' x, y, z. An end that is not in `faces` stays as in `base`, or as the plan gives it."""
        tx, rx = (
            array.point(faces[array.end]) + array.local[:, 2:] * array.axes[2]
            if array.end in faces
            else array.positions
            for array in (base or self.given).arrays
        )
        return tx, rx

    def score(self, layout: Layout) -> float:
        return float(self.objective.values(layout.tx.positions, layout.rx.positions))

    def with_gradients(self, faces: Faces, base: Layout | None = None) -> tuple[float, dict[str, Array]]:
        """Return the objective, and its derivative by each u and v in `faces`."""
        value, *gradients = self.objective.with_gradients(*self.positions(faces, base))
        return value, {
            end: by @ self.given.end(end).axes[:2].T for end, by in zip(ENDS, gradients, strict=True) if end in faces
        }

    def allows(self, faces: Faces) -> bool:
        return all(self.mounts[end].allows(face) for end, face in faces.items())

    def faces_of(self, layout: Layout) -> dict[str, Array]:
        return {end: layout.end(end).face for end in self.free_ends}

    def layout(self, faces: Faces, method: str) -> Layout:
        arrays = (
            free_array(self.plan.world, a.end, np.column_stack([faces[a.end], a.local[:, 2]])) if a.end in faces else a
            for a in self.given.arrays
        )
        return layout_of(method, *arrays)
