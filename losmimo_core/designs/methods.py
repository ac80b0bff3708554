"""The one table of design methods."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import numpy as np

from losmimo_core.basics.errors import Fix, InputError, NoDesignError
from losmimo_core.basics.messages import Key, MethodName, join, say
from losmimo_core.basics.tasks import Callback, blas_threads_for, part_of
from losmimo_core.basics.units import format_length
from losmimo_core.designs.auto import auto, quickest_first
from losmimo_core.designs.clear_view import out_of_shadows
from losmimo_core.designs.closed_form.independent import independent_subarrays
from losmimo_core.designs.closed_form.paraxial import paraxial
from losmimo_core.designs.closed_form.skewed import skewed
from losmimo_core.designs.freeform.design import freeform
from losmimo_core.designs.freeform.shrinking import shrunk
from losmimo_core.designs.method import GRID_KEYS, Method
from losmimo_core.designs.minimums import USE_AUTO, check_minimums, meeting_minimums, require_a_minimum
from losmimo_core.designs.regular.subarrays import subarrays, subarrays_search
from losmimo_core.designs.regular.uniform_search import uniform_search
from losmimo_core.designs.rivals import best_of_rivals
from losmimo_core.designs.rounding.layout import rounded
from losmimo_core.designs.search.cable import with_existing_pinned, within_cables
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import LARGEST_COORDINATE
from losmimo_core.designs.spread.design import EVEN_GRID, on_an_even_grid, spread
from losmimo_core.designs.towers.design import CHOOSING, has_heights_to_choose, heights_on_towers
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import Layout
from losmimo_core.world.mounts.packing import size_text
from losmimo_core.world.world import World

_log = logging.getLogger(__name__)

_SEARCH_KEYS = ("objective", "seed")
_SPACING_SEARCH_KEYS = (*_SEARCH_KEYS, "search", *GRID_KEYS)


def _closed_form(
    name: str,
    title: str,
    summary: str,
    formula: Callable[[World], Layout],
    keys: tuple[str, ...] = (),
    in_the_paper: str = "",
) -> Method:
    return Method(name, title, summary, lambda problem, callback: formula(problem.world), keys, True, in_the_paper)


def _fixed(problem: Problem, callback: Callback) -> Layout:
    for end in problem.free_ends:
        if problem.world.end(end).positions_m is None:
            reason = say(
                "{} is for ends that are both given, by spacing or positions. Give {}, or use {}.",
                MethodName("fixed"),
                Key(f"{end}.spacing"),
                MethodName("auto"),
            )
            raise InputError(reason, "design.method", USE_AUTO)
    return problem.given


def _worth_trying(problem: Problem, methods: Sequence[Method]) -> list[Method]:
    """Where there are layouts to start from, sub-arrays have had their turn already."""
    if problem.needs_one_climb:
        return [method for method in methods if method.is_closed_form]
    return [method for method in methods if "split" not in method.keys or not (problem.starts or problem.known)]


def _free_places_or_heights(problem: Problem, callback: Callback) -> Layout:
    if has_heights_to_choose(problem):
        return heights_on_towers(problem, callback)
    return freeform(problem, callback, _worth_trying(problem, quickest_first(DESIGNERS[:-1])))


def _auto(problem: Problem, callback: Callback) -> Layout:
    if has_heights_to_choose(problem):  # that search holds every uniform layout, and prefers a small one by itself
        return auto(problem, lambda step: callback(replace(step, text=CHOOSING)), (DESIGNERS[0], DESIGNERS[-1]))
    best = auto(problem, callback, [*_worth_trying(problem, DESIGNERS[:-1]), DESIGNERS[-1]])
    return shrunk(problem, best, part_of(callback, 1, 1)) if best.method == "freeform" else best


DESIGNERS = (
    _closed_form(
        "paraxial",
        "Even spacing by formula",
        "Uniform arrays by the paraxial formula (Design 4).",
        paraxial,
        ("order",),
        "Design 4",
    ),
    Method(
        "uniform-search",
        "Even spacing by search",
        "The best uniform spacings on the exact channel.",
        uniform_search,
        _SPACING_SEARCH_KEYS,
    ),
    _closed_form("skewed", "Skewed lattice", "A sheared lattice, for planes turned on two axes.", skewed),
    Method(
        "subarrays",
        "Sub-arrays by formula",
        "Sub-arrays, each with its own spacing (Design 3).",
        subarrays,
        ("subarrays", "split", *_SEARCH_KEYS),
        in_the_paper="Design 3",
    ),
    Method(
        "subarrays-search",
        "Sub-arrays by search",
        "Design 3's centres with searched spacings (Designs 1 and 2).",
        subarrays_search,
        ("subarrays", "split", "model", *_SPACING_SEARCH_KEYS),
        in_the_paper="Designs 1, 2",
    ),
    _closed_form(
        "independent-subarrays",
        "Independent sub-arrays",
        "Sub-arrays that each carry all streams alone.",
        independent_subarrays,
        ("subarrays", "subarray_pitch"),
    ),
    Method(
        "freeform",
        "Free placement",
        "Every antenna placed on its own, within the limits. On towers, a search of the dishes' heights, in rows.",
        _free_places_or_heights,
        ("symmetric", *_SEARCH_KEYS),
    ),
)
"""The methods that place antennas, the simplest to build first."""
_AUTO = Method(
    "auto", "Automatic", "The best of the methods that apply; the simpler one within 0.1 %.", _auto, DESIGNERS[-1].keys
)
_FIXED = Method("fixed", "As given", "The spacings or positions given in the plan.", _fixed, is_closed_form=True)
_EVEN_GRID = Method(
    EVEN_GRID,
    "Even grid",
    "For a zone or several surfaces: an even grid on the ceiling, or a row along the walls.",
    lambda problem, callback: on_an_even_grid(problem.world),
    is_closed_form=True,
)
METHODS = {method.name: method for method in (_AUTO, _FIXED, *DESIGNERS, _EVEN_GRID)}


def methods_for(is_spread: bool) -> list[str]:
    """Return the names of the methods for a link with a zone or several surfaces, or for one with neither."""
    if is_spread:
        return [method.name for method in (_AUTO, _FIXED, DESIGNERS[-1], _EVEN_GRID)]
    return [name for name in METHODS if name != EVEN_GRID]


def solve(problem: Problem, name: str, callback: Callback) -> Layout:
    """Return the layout of one method, or raise the reason why it has none."""
    world, method, started = problem.world, METHODS[name], time.perf_counter()
    if problem.free_ends and method is not _FIXED and (world.is_spread or method is _EVEN_GRID):
        return _spread_by(method, problem, callback)
    if method in (*DESIGNERS, _EVEN_GRID) and not problem.free_ends:
        return _nothing_to_design(problem, name)
    with nullcontext() if method.is_closed_form else blas_threads_for(world.tx.count * world.rx.count * world.max_rank):
        if "objective" in method.keys and problem.free_ends:
            require_a_minimum(world)
        if method is _FIXED or not problem.free_ends:  # there is nothing to choose: its evaluation warns of a miss
            layout = problem.solve(method, callback)
        else:
            problem = _as_searched_by(method, problem)
            layout = meeting_minimums(problem, partial(_layout_of, method, callback), callback)
            _check_cables(layout, method, world)
            if _is_searched(layout, method, world):
                layout = rounded(problem, layout, part_of(callback, 1, 1))
    if method is not _FIXED and max(np.abs(array.local).max() for array in layout.arrays) > LARGEST_COORDINATE:
        reason = "the array would be larger than the Earth. Widen the given spacing, or shorten the link."
        raise NoDesignError(reason, "design.method")
    # A sweep applies a formula thousands of times, which would flood the log.
    level = logging.DEBUG if method.is_closed_form else logging.INFO
    if _log.isEnabledFor(level):
        ends = join(", ", (say("{} antennas over {}", len(array), size_text(array.size)) for array in layout.arrays))
        _log.log(level, "%s gave a %s layout in %.3f s: %s", name, layout.method, time.perf_counter() - started, ends)
    return layout


def _spread_by(method: Method, problem: Problem, callback: Callback) -> Layout:
    world = problem.world
    if not world.is_spread:
        reason = say("{} is for a zone, or an end on several surfaces.", MethodName(method.name))
        raise InputError(reason, "design.method", USE_AUTO)
    if method not in (_AUTO, DESIGNERS[-1], _EVEN_GRID):
        reason = say("{} is for two flat arrays that stand still.", MethodName(method.name))
        raise InputError(reason, "design.method", USE_AUTO)
    with blas_threads_for(world.max_rank**3):
        layout = on_an_even_grid(world) if method is _EVEN_GRID else spread(world, callback)
    check_minimums(world, layout, part_of(callback, 1, 1))
    return layout


def _as_searched_by(method: Method, problem: Problem) -> Problem:
    """The search of heights keeps a cable and an existing dish by itself. The others get a smaller area, and pins."""
    world, places_freely = problem.world, method in (_AUTO, DESIGNERS[-1])
    if not places_freely and any(world.end(end).adds_to_existing for end in ENDS):
        reason = say("{} cannot work round an existing dish.", MethodName(method.name))
        raise InputError(reason, "design.method", USE_AUTO)
    held = with_existing_pinned(within_cables(world))
    if held is world or (places_freely and has_heights_to_choose(problem)):
        return problem
    return Problem(held, problem.known)


def _check_cables(layout: Layout, method: Method, world: World) -> None:
    for end in world.free_ends:
        mount = world.end(end).mount
        if excess := float(mount.beyond_cable(layout.end(end).face).max()):
            apart = format_length(mount.max_separation + excess)
            reason = say("it is less than the {} between the antennas of {}.", apart, MethodName(method.name))
            raise NoDesignError(reason, f"{end}.max_separation", None if method is _AUTO else USE_AUTO)


def _is_searched(layout: Layout, method: Method, world: World) -> bool:
    """A formula's places stay exact. So do the paper's searches: Designs 1 and 2, and those on a typed grid."""
    is_search = layout.method == "freeform" or "search" in METHODS[layout.method].keys
    return is_search and not method.in_the_paper and method.brief_from(world).search != "grid"


def _layout_of(method: Method, callback: Callback, problem: Problem) -> Layout:
    return out_of_shadows(problem, method, best_of_rivals(problem, method, callback), part_of(callback, 1, 1))


def _nothing_to_design(problem: Problem, name: str) -> Layout:
    world = problem.world
    if not (world.tx.is_given and world.rx.is_given):
        return Layout(problem.given.tx, problem.given.rx, name)  # single antennas: there is one layout
    designed = () if world.is_spread else ENDS[::-1]  # a terminal's spacing is never designed
    key = next((f"{end}.spacing" for end in designed if world.end(end).spacing), None)
    raise InputError(
        say(
            "both ends are given, so {} has nothing to design. Remove a spacing, or use {}.",
            MethodName(name),
            MethodName("fixed"),
        ),
        "design.method",
        Fix("Design the spacing", {key: None}) if key else USE_AUTO,
    )
