"""Each end's antenna."""

from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Axes, Vector
from losmimo_core.basics.errors import Doubts
from losmimo_core.plan.checking.dishes import gain_doubts
from losmimo_core.plan.checking.equipment import measured_pattern
from losmimo_core.world.patterns.element import Element, Pattern
from losmimo_core.world.patterns.formulas import Cosine, Dish, Horn, Sector, dish_diameter, horn_beamwidth, horn_gain
from losmimo_core.world.patterns.measured import Measured

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

# The transmitter faces e2 × e1 and the receiver the other way, so axis 1 runs to the right of the one only.
_TO_RIGHT_UP_FORWARD = {"tx": np.array([[1.0], [1.0], [1.0]]), "rx": np.array([[-1.0], [1.0], [-1.0]])}


def element_of(plan: "Plan", name: str, axes: Axes, far_centre: Vector, doubts: Doubts) -> Element:
    end = plan.end(name)
    target = far_centre if end.aims_at_far_end else None
    pattern = _pattern(plan, name, doubts)
    diameter = end.diameter or _diameter(pattern, end.gain, plan.wavelength)
    doubts.found += gain_doubts(name, end, plan.entries, plan.wavelength)
    has_own_gain = f"{name}.gain" in plan.entries or (isinstance(pattern, Measured) and pattern.gain_dbi is not None)
    by_diameter = end.diameter is not None and not has_own_gain
    return Element(pattern, end.gain, end.feeder_loss, axes * _TO_RIGHT_UP_FORWARD[name], target, diameter, by_diameter)


def _diameter(pattern: Pattern | None, gain_db: float, wavelength: float) -> float:
    if isinstance(pattern, Horn):  # its longer side makes the narrower beam
        narrower = min(pattern.beamwidths)
        return dish_diameter(horn_gain((narrower, narrower)), wavelength)
    is_dish = isinstance(pattern, Dish) or (isinstance(pattern, Measured) and pattern.is_pencil)
    return dish_diameter(gain_db, wavelength) if is_dish else 0.0


def _pattern(plan: "Plan", name: str, doubts: Doubts) -> Pattern | None:
    end = plan.end(name)
    if end.pattern_file:
        return doubts.take(measured_pattern(name, end, plan.link.frequency, plan.radio, plan.folder))
    if end.pattern == "cos":
        return Cosine(end.pattern_exponent)
    if end.pattern == "horn":
        return Horn(end.beamwidth or (horn_beamwidth(end.gain), horn_beamwidth(end.gain)))
    if end.pattern == "dish":
        return Dish(end.gain, plan.link.frequency)
    return Sector() if end.pattern == "3gpp" else None
