"""Designs for the points of a sweep that lie between two with a full search.

The layout at either end is carried from point to point. Those designs count only if none falls below the lower of
the two ends' scores, and if the layout arrives as good as the one that the full search found there. Otherwise the
middle point gets a full search too, and each half is tried alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.designs.warm_start import can_start_warm, warm_design
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.saved import saved_layout
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout


@dataclass(frozen=True)
class Point:
    """A plan and its layout, or the `reason` why there is none."""

    plan: Plan | None = None
    layout: Layout | None = None
    reason: str = ""

    @cached_property
    def score(self) -> float:
        assert self.plan and self.layout
        problem = Problem(self.plan.world)
        return problem.score(problem.faces_of(self.layout))


def searched(point: Point, callback: Callback) -> Point:
    try:
        return Point(point.plan, design(point.plan, callback)) if point.plan else point
    except PlannerError as error:
        return Point(reason=str(error))


def between(first: Point, points: Sequence[Point], last: Point, callback: Callback) -> list[Point]:
    """Return `points` with their layouts. `first` and `last` have had their full search."""
    if not points:
        return []
    if followed := _followed(first, points, last, callback):
        return followed
    if followed := _followed(last, points[::-1], first, callback):
        return followed[::-1]
    half = len(points) // 2
    middle = searched(points[half], callback)
    return [
        *between(first, points[:half], middle, callback),
        middle,
        *between(middle, points[half + 1 :], last, callback),
    ]


def _followed(first: Point, points: Sequence[Point], last: Point, callback: Callback) -> list[Point] | None:
    if not (first.layout and last.layout and first.layout.method == last.layout.method):
        return None
    way = [first]
    try:
        marks = [min(first.score, last.score)] * len(points) + [last.score]
        for point, mark in zip([*points, last], marks, strict=True):
            if (found := _next(way[-1], point, mark, callback)) is None:
                return None
            way.append(found)
    except PlannerError:  # the point's own search will give the reason
        return None
    return way[1:-1]


def _next(neighbour: Point, point: Point, mark: float, callback: Callback) -> Point | None:
    if not (neighbour.plan and neighbour.layout and point.plan and can_start_warm(point.plan.world)):
        return None
    if saved := saved_layout(point.plan):
        return Point(point.plan, saved)
    if point.plan.fingerprint() == neighbour.plan.fingerprint():  # what varies does not shape the layout
        return Point(point.plan, neighbour.layout)
    problem = Problem(point.plan.world)
    layout = warm_design(problem, neighbour.plan.world, neighbour.layout, callback)
    is_good = layout is not None and problem.score(problem.faces_of(layout)) >= AS_GOOD * mark
    return Point(point.plan, layout) if is_good else None
