"""Holds a search's layout against its plain rivals, by the very figures that a result shows.

A search fits its own draws, so as built it may lose to the formula or to a layout that ignores the echoes. And many
layouts promise the same rate, of which the one with the most rank is wanted.
"""

import copy
from contextlib import suppress
from dataclasses import replace
from functools import partial

from losmimo_core.basics.errors import NoDesignError, PlannerError
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.channel.effects.polarisation import ScalarReflection
from losmimo_core.designs.closed_form.paraxial import paraxial
from losmimo_core.designs.method import Method
from losmimo_core.designs.minimums import meeting_minimums
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.designs.search.shade import lit_rank
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.evaluation.ensemble.scan import FOR_A_RESULT
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import MERITS, Rank
from losmimo_core.evaluation.requirements import missed, reached
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

HOLD_THE_FORMULA = ("auto", "freeform", "uniform-search")
_SHARE_FOR_A_RIVAL = 0.25


def best_of_rivals(problem: Problem, method: Method, callback: Callback) -> Layout:
    """Return a search's own layout, or a rival that keeps the rules and does better."""
    world = problem.world
    if "objective" not in method.keys or not (world.aims_as_built or world.design.objective == "promised"):
        return problem.solve(method, callback)
    rivals, done = _by_formula(problem, method), 0.0
    for simpler in _simpler_problems(problem):
        with suppress(NoDesignError):
            rivals.append(simpler.solve(method, _stretch(callback, done, done + _SHARE_FOR_A_RIVAL)))
        done += _SHARE_FOR_A_RIVAL
    check = part_of(callback, 1, 1)
    rivals = [one for number, one in enumerate(rivals) if not any(map(one.has_places_of, rivals[:number]))]
    rivals = [layout for layout in rivals if not missed(world, reached(world, layout, check))]
    standings = [standing_of(problem, layout, check) for layout in rivals]
    if not any(_is_unbeatable(world, standing) for standing in standings):
        from_rivals = copy.copy(problem)
        from_rivals.starts = rivals
        search = partial(Problem.solve, method=method, callback=_stretch(callback, done, 1))
        if not rivals:
            return search(from_rivals)
        # The rivals meet the minimums, so a search that cannot must not push them out.
        with suppress(NoDesignError):
            rivals.append(meeting_minimums(from_rivals, search, check))
            standings.append(standing_of(problem, rivals[-1], check))
    return rivals[standings.index(max(standings))]


def _stretch(callback: Callback, start: float, stop: float) -> Callback:
    return lambda step: callback(replace(step, fraction=start + (stop - start) * step.fraction))


def _by_formula(problem: Problem, method: Method) -> list[Layout]:
    if method.name not in HOLD_THE_FORMULA or any(problem.world.end(end).pinned for end in problem.free_ends):
        return []
    try:
        layout = problem.with_lifts(paraxial(problem.world))
    except PlannerError:
        return []
    if method.name == "freeform":
        layout = problem.layout(problem.faces_of(layout), "freeform")
    named = layout if method.name == "auto" else replace(layout, method=method.name)
    return [named] if problem.admits(named) else []


def _simpler_problems(problem: Problem) -> list[Problem]:
    """One among several designs of a link has the others to start from instead."""
    world, simpler = problem.world, []
    if world.aims_as_built and not problem.known:
        effects = tuple(effect for effect in world.effects if not isinstance(effect, ScalarReflection))
        aim = "rank" if world.design.objective == "promised" else world.design.objective
        brief = replace(world.design, robust=False, least=(), objective=aim)
        simpler.append(problem.related(replace(world, reflectors=(), effects=effects, design=brief)))
    if world.design.objective == "promised" and not problem.known:
        simpler.append(problem.related(replace(world, design=replace(world.design, objective="rank"))))
    return simpler


def standing_of(problem: Problem, layout: Layout, callback: Callback) -> tuple[float, ...]:
    """Return the figures that decide, the first before the second. They are slow to find, and so are kept."""
    key = problem.world.design, layout.tx.positions.tobytes(), layout.rx.positions.tobytes()
    if key not in problem.standings:
        problem.standings[key] = _standing(problem.world, layout, callback)
    return problem.standings[key]


def _standing(world: World, layout: Layout, callback: Callback) -> tuple[float, ...]:
    tx, rx = layout.tx.positions, layout.rx.positions
    judge, name = Judge(world.around(tx, rx), callback), world.design.objective
    merits = [MERITS[name](judge.world), *([Rank(judge.world)] if name == "promised" else [])]
    if name == "rank" and (lit := lit_rank(world, case_of(judge.world).snr)):
        merits = [lit]
    figures = (
        judge.as_built(merits, layout) if world.aims_as_built else judge.lowest(merits, tx, rx, FOR_A_RESULT).figures
    )
    return tuple(float(figures[merit.name]) for merit in merits)


def _is_unbeatable(world: World, standing: tuple[float, ...]) -> bool:
    ceilings = MERITS[world.design.objective](world).ceiling, Rank(world).ceiling
    return all(figure >= AS_GOOD * ceiling for figure, ceiling in zip(standing, ceilings, strict=False))
