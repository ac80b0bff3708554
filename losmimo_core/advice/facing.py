"""How the two ends see each other: from the side, from behind, or from too near."""

import math
from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.designs.closed_form.paraxial import FACE_EACH_OTHER
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS, other_end
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.patterns.formulas import Horn
from losmimo_core.world.world import World

_EDGE_ON_DEGREES = 15.0
_IN_PLANE = 1e-6  # m
_SQUARE_ON = 0.999  # the cosine from which turning an array gains nothing


def edge_on(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for array in figures.layout.arrays:
        far = figures.layout.end(other_end(array.end))
        if len(array) > 1 and (message := _bad_view(figures.world, array, far)):
            yield Advice("edge-on", message, _turned(array, far))


def _bad_view(world: World, array: AntennaArray, far: AntennaArray) -> str | None:
    title, far_title = END_TITLES[array.end], END_TITLES[far.end]
    towards = (far.centre - array.centre) / np.linalg.norm(far.centre - array.centre)
    forward = array.front_axes[2]
    _, extents, ways = np.linalg.svd(array.positions - array.positions.mean(axis=0), full_matrices=False)
    is_bare_row = extents[1] < _IN_PLANE < extents[0] and not _has_front(world, array.end)
    sine = np.linalg.norm(np.cross(ways[0], towards)) if is_bare_row else abs(forward @ towards)
    degrees = math.degrees(math.asin(min(float(sine), 1.0)))
    if degrees < _EDGE_ON_DEGREES - 1e-9:
        return f"The {far_title} sees the {title} from the side, only {degrees:.0f}° off its face. Turn it."
    behind = int(((far.positions - array.centre) @ forward < -_IN_PLANE).sum())
    if is_bare_row or not behind:
        return None
    if behind == len(far):
        return f"The {far_title} lies behind the {title}."
    return f"The {title} has {behind} of the {far_title}'s {len(far)} antennas behind it."


def _has_front(world: World, name: str) -> bool:
    """A row in the open, of antennas that are isotropic or aimed one by one, is the same from every side."""
    end = world.end(name)
    looks_ahead = end.element.pattern is not None and end.element.target is None
    return looks_ahead or end.mount.body.is_rectangle or world.room is not None


def _turned(array: AntennaArray, far: AntennaArray) -> Fix:
    link = far.centre - array.centre
    if array.front_axes[2] @ link > _SQUARE_ON * np.linalg.norm(link):
        return FACE_EACH_OTHER
    changes = {key: value for key, value in FACE_EACH_OTHER.changes.items() if key.startswith(array.end)}
    return Fix(f"Turn the {END_TITLES[array.end]} to face the {END_TITLES[far.end]}", changes)


def near_field(plan: Plan, figures: Figures) -> Iterator[Advice]:
    world = figures.world
    widest = max((world.end(end).element for end in ENDS), key=lambda element: element.diameter)
    diameter = widest.diameter
    one, several = ("horn", "horns") if isinstance(widest.pattern, Horn) else ("dish", "dishes")
    far_field = 2 * diameter**2 / world.wavelength
    if figures.layout.distance < far_field:
        message = say(
            "A {} of this gain is about {} wide, and has that gain only from {} on. The link is shorter, so"
            " its level is overstated. Use smaller {}.",
            one,
            format_length(diameter, 2),
            format_length(far_field, 3),
            several,
        )
        yield Advice("near-field", message)
