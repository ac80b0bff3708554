"""Fixing holes that cannot be drilled where they fall."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.mounts.drilling import fixings_of
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.parts import installed, parts_of

_MAKE_ROOM = "Move the antenna, or give an antenna size that takes in its fixings."


def hole_name(array: AntennaArray, row: int, hole: int, holes_each: int) -> str:
    """Return a name such as RX3b. An antenna's only hole has the antenna's name."""
    return array.label(row) + (chr(ord("a") + hole) if holes_each > 1 else "")


def holes(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for array in installed(figures.world, figures.layout):
        for part in parts_of(figures.world, array) if plan.end(array.end).holes else ():
            yield from faults_of_holes(plan, part.drillable, part)


def faults_of_holes(plan: Plan, mount: Mount, array: AntennaArray) -> Iterator[Advice]:
    """With no holes given there is one at each antenna's centre, for which the antenna's own warnings speak."""
    pattern = plan.end(array.end).holes
    if not pattern:
        return
    fixings = fixings_of(array.face, pattern)
    edge = f"beyond the edge of the {END_TITLES[array.end]}'s mounting area"
    for code, is_faulty, fault in (
        ("hole_in_keep_out", fixings.kept_out(mount), f"into a keep-out. {_MAKE_ROOM}"),
        ("hole_off_area", fixings.off_area(mount), f"{edge}. {_MAKE_ROOM}"),
        ("holes_overlap", fixings.run_together(), "into another hole. Check the holes, or widen the spacing."),
    ):
        if len(found := np.argwhere(is_faulty)):
            names = ", ".join(hole_name(array, row, hole, len(pattern)) for row, hole in found[:3].tolist())
            more = f" and {len(found) - 3} more" if len(found) > 3 else ""
            who = f"The hole {names} reaches" if len(found) == 1 else f"The holes {names}{more} reach"
            yield Advice(code, f"{who} {fault}")
