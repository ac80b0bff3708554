"""A design that starts from the layout of a link that differs only a little, and looks no further than that hill."""

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.closed_form.paraxial import nominal_spacings
from losmimo_core.designs.freeform.design import numbered_layout
from losmimo_core.designs.freeform.run import Run
from losmimo_core.designs.methods import METHODS, solve
from losmimo_core.designs.search.climb import FIRM
from losmimo_core.designs.search.problem import Problem
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_STEPS = 80
# A climb spreads the antennas out for the last hundredths of a percent, which `auto` gives up for a smaller array.
_KEPT_BY_AUTO = 0.9993
_KEPT_BY_FREEFORM = 0.99999
_HAVE_A_WARM_START = ("auto", "freeform", "uniform-search", "subarrays-search")


def can_start_warm(world: World) -> bool:
    """Among echoes or shadows, or over a range, a small change makes another hill the highest."""
    brief = world.design
    is_plain = brief.objective != "size" and not brief.minimums and brief.search == "fast"
    is_smooth = not (world.reflectors or world.room or world.hop or has_range(world) or world.missing)
    return brief.method in _HAVE_A_WARM_START and bool(world.free_ends) and is_plain and is_smooth


def warm_design(problem: Problem, neighbour: World, layout: Layout, callback: Callback) -> Layout | None:
    """Return a layout of the same kind as the `neighbour`'s that keeps the rules."""
    world = problem.world
    is_alike = all(world.end(end).elements == neighbour.end(end).elements for end in ("tx", "rx"))
    if not is_alike or world.free_ends != neighbour.free_ends or layout.method not in METHODS:
        return None
    faces, before, now = problem.faces_of(layout), nominal_spacings(neighbour), nominal_spacings(world)
    grown = {end: face * _ratio(now[end], before[end]) for end, face in faces.items()}
    problem.near = (grown, faces)
    try:
        found = _climbed(problem, callback) if layout.method == "freeform" else solve(problem, layout.method, callback)
    except PlannerError:
        return None
    is_held_to_rules = world.design.method == "auto"
    return found if found and (problem.admits(found) or not is_held_to_rules) else None


def _ratio(now: Lengths, before: Lengths) -> Reals:
    return np.asarray(np.divide(now, before, out=np.ones(2), where=before > 0))


def _climbed(problem: Problem, callback: Callback) -> Layout | None:
    run = Run(problem, callback, _STEPS)
    for faces in problem.near:
        run.offer(run.centred(run.pick(faces)))
    if run.best is None:
        return None
    start, start_score = run.best, run.best_score
    kept = _KEPT_BY_AUTO if problem.world.design.method == "auto" else _KEPT_BY_FREEFORM
    if start_score < kept * problem.objective.ceiling:
        run.offer(run.climbed(start, _STEPS, FIRM))
    return numbered_layout(problem, run.whole(start if start_score >= kept * run.best_score else run.best))
