"""The last hundredth of a percent can double an array's size. This gives it up."""

from losmimo_core.basics.tasks import Callback
from losmimo_core.designs.freeform.design import numbered_layout
from losmimo_core.designs.freeform.run import Run
from losmimo_core.designs.freeform.steered import steered_polish
from losmimo_core.designs.search.climb import SOFT
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.world.layout import Layout

# Half the margin, since the best layout found is itself a little short of the best there is.
_KEPT = (1 + AS_GOOD) / 2
_WORTH_TAKING = 1.01


def shrunk(problem: Problem, layout: Layout, callback: Callback) -> Layout:
    """Return the smallest free-form layout near this one that is as good."""
    brief, steps = problem.world.design, problem.effort.shrinking_steps
    if brief.objective == "size" or not steps or problem.objective.goal.built:
        return layout
    faces = problem.faces_of(layout)
    least = max(_KEPT * problem.figures(faces)[brief.objective], brief.minimums.get(brief.objective, 0.0))
    if least <= 0:
        return layout
    smaller = problem.asking({brief.objective: least}, "size")
    run = Run(smaller, callback, steps, room=1 - AS_GOOD)
    run.offer(run.pick(faces))
    if run.best is None or not run.meets_minimums:
        return layout
    to_beat = _WORTH_TAKING * run.best_score
    steered_polish(run, run.climbed(run.best, steps // 2, SOFT))
    return numbered_layout(problem, run.whole(run.best)) if run.best_score > to_beat else layout
