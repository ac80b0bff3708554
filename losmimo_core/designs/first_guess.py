"""A layout that keeps the rules, found with no search: something to show while a search starts."""

from losmimo_core.basics.errors import PlannerError
from losmimo_core.designs.closed_form.paraxial import nominal_spacings, paraxial
from losmimo_core.designs.freeform.movers import movers_of
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.starts import direction_starts
from losmimo_core.world.ends import other_end
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World


def first_guess(world: World) -> Layout | None:
    """Return the formula's layout, or else antennas spread over their mounts. None if neither keeps the rules."""
    if world.is_spread:
        return None  # that search starts by showing its even grid
    problem = Problem(world)
    for guess in (_by_formula, _spread_out):
        try:
            layout = guess(problem)
        except PlannerError:
            continue
        if layout and problem.admits(layout):
            return layout
    return None


def _by_formula(problem: Problem) -> Layout | None:
    has_pins = any(problem.world.end(end).pinned for end in problem.free_ends)
    return None if has_pins else paraxial(problem.world)


def _spread_out(problem: Problem) -> Layout | None:
    world, faces = problem.world, {}
    for end in problem.free_ends:
        movers = movers_of(problem, end)
        start = direction_starts(world, end, problem.mounts[end], nominal_spacings(world)[other_end(end)])[0]
        placed = movers.legal(movers.pick(start))
        if placed is None:
            return None
        faces[end] = movers.whole(placed)
    return problem.layout(faces, "freeform")
