"""Holds a method's layout to the plan's minimums, by the very figures that its evaluation will show."""

import math
from collections.abc import Callable, Mapping

from losmimo_core.basics.errors import Fix, InputError, NoDesignError
from losmimo_core.basics.messages import Key, MethodName, say
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.designs.search.problem import Problem
from losmimo_core.evaluation.requirements import missed, reached, shortfall_text
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

USE_AUTO = Fix(say("Use {}", MethodName("auto")), {"design.method": "auto"})

_TRIES = 3
_HIGHER, _HIGHER_AS_BUILT = 1 + 2e-4, 1.01
_NEAR_MISS = {"rank": 0.995, "capacity": 0.995, "throughput": 0.8}  # a modem's rate falls in steps
_NEAR_MISS_AS_BUILT = 0.8  # a search fits its own draws


def require_a_minimum(world: World) -> None:
    if world.design.objective == "size" and not world.design.minimums:
        rank = float(f"{max(0.95 * world.max_rank, 1):.3g}")
        reason = say(
            "the smallest array needs something to reach. Give {}, {} or {}.",
            Key("design.min_rank"),
            Key("design.min_capacity", "min_capacity"),
            Key("design.min_throughput", "min_throughput"),
        )
        raise InputError(reason, "design.objective", Fix(f"Ask for a rank of {rank:g}", {"design.min_rank": rank}))


def meeting_minimums(problem: Problem, search: Callable[[Problem], Layout], callback: Callback) -> Layout:
    """Return the layout of `search`, or raise `NoDesignError` with what it reaches."""
    world, asked, stated = problem.world, problem, problem.world.design.minimums
    misses = []
    for _ in range(_TRIES):
        layout = search(asked)
        figures = reached(world, layout, part_of(callback, 1, 1)) if stated else {}
        short = missed(world, figures)
        if not short:
            return layout
        shares = {name: figure / stated[name] for name, figure in short.items()}
        misses.append((min(shares.values()), layout, figures))
        near = dict.fromkeys(shares, _NEAR_MISS_AS_BUILT) if world.requires_as_built else _NEAR_MISS
        if any(share < near[name] for name, share in shares.items()):
            break
        # A search looks less closely than an evaluation does, so it may succeed by aiming as much higher.
        higher = _HIGHER_AS_BUILT if world.requires_as_built else _HIGHER
        aimed = asked.world.design.minimums
        asked = asked.asking({name: higher * aimed[name] / share for name, share in shares.items()})
    raise _out_of_reach(world, *max(misses, key=lambda miss: miss[0])[1:])


def check_minimums(world: World, layout: Layout, callback: Callback) -> None:
    """Raise `NoDesignError` with what a layout reaches, if that is too little."""
    if world.design.minimums and missed(world, figures := reached(world, layout, callback)):
        raise _out_of_reach(world, layout, figures)


def _out_of_reach(world: World, layout: Layout, figures: Mapping[str, float]) -> NoDesignError:
    short = missed(world, figures)
    key, text = f"design.min_{next(iter(short))}", shortfall_text(world, figures)
    if world.design.method not in ("auto", "freeform"):
        return NoDesignError(
            say("the best that {} reaches is {}. Try {}.", MethodName(layout.method), text, MethodName("auto")),
            key,
            USE_AUTO,
        )
    reason = f"the best layout found reaches {text}. Ask for less, or allow more room, antennas or power."
    return NoDesignError(reason, key, asking_for_less(short))


def asking_for_less(figures: Mapping[str, float]) -> Fix:
    """Return the fix that lowers each of these minimums to a little under the figure reached."""
    changes: dict[str, object] = {}
    for name, figure in figures.items():
        step = 10 ** (math.floor(math.log10(max(figure, 1))) - 2)
        less = round(math.floor(0.999 * figure / step) * step, 2)
        if less < (0.01 if name == "capacity" else 1):
            changes[f"design.min_{name}"] = None
        else:
            changes[f"design.min_{name}"] = f"{less / 1e6:g} Mbit/s" if name == "throughput" else less
    if None in changes.values():
        changes["design.objective"] = None
    return Fix("Ask for what is reached", changes)
