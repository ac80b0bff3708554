"""A floor plan as it was read, and what its size says about its unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import Doubt, Fix, InputError, quoted
from losmimo_core.basics.messages import LengthList, join, say
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.reading.floor_plan.names import names_walls, short_name

Segments = Reals
"""Both ends' x and y, shape (K, 2, 2)."""

DRAWING_UNITS = ("mm", "cm", "m", "in", "ft")
PLAUSIBLE_METRES = (2.0, 1000.0)
"""The least and the largest length of a building's longer side."""

_USUAL_METRES = 20.0


@dataclass(frozen=True, eq=False)
class Layer:
    """`segments` are in the drawing's own unit. A layer that is frozen or switched off is not `is_shown`."""

    name: str
    segments: Segments
    is_shown: bool = True
    has_only_fills: bool = False

    @property
    def count(self) -> int:
        return len(self.segments)

    @property
    def extent(self) -> Reals:
        """The least x and y, then the largest, shape (2, 2)."""
        return np.array([self.segments.min(axis=(0, 1)), self.segments.max(axis=(0, 1))])

    @property
    def short_name(self) -> str:
        """The name without that of the referenced drawing from which the layer came."""
        return short_name(self.name)


@dataclass(frozen=True)
class Omission:
    """What gave no lines on a layer, or doubtful ones. An external reference `may_hold_walls` of other layers."""

    layer: str
    what: str
    is_shown: bool
    may_hold_walls: bool

    def sentence(self, file_name: str) -> str:
        return f"{file_name}: the layer {quoted(self.layer)} holds {self.what}."


@dataclass(frozen=True, eq=False)
class Drawing:
    """The layers that hold lines. `claimed_unit` is None if the file names none of `DRAWING_UNITS`."""

    name: str
    layers: tuple[Layer, ...]
    claimed_unit: str | None
    omissions: tuple[Omission, ...]
    damage: tuple[Doubt, ...]

    @cached_property
    def _by_name(self) -> dict[str, Layer]:
        return {layer.name.casefold(): layer for layer in self.layers}

    @cached_property
    def _named_as_walls(self) -> tuple[str, ...]:
        return tuple(layer.name for layer in self.layers if layer.is_shown and names_walls(layer.name))

    def suggested_layers(self) -> tuple[str, ...]:
        """Return the layers whose names say that they hold walls, or the only layer."""
        drawn = [layer for layer in self.layers if not layer.has_only_fills] or self.layers
        return self._named_as_walls or ((drawn[0].name,) if len(drawn) == 1 else ())

    def layer(self, name: str) -> Layer:
        """Return the layer of this name, in any letter case. Its short name will do if no other has it."""
        wanted = name.strip().casefold()
        if exact := self._by_name.get(name.casefold()) or self._by_name.get(wanted):
            return exact
        matches = [layer for layer in self.layers if layer.short_name.casefold() == wanted]
        if len(matches) != 1:
            causes = [each.sentence(self.name) for each in self.omissions if each.layer.casefold() == wanted]
            sentences = [f"{self.name} has no lines on a layer {quoted(name)}.", self.listing(), *causes[:3]]
            raise InputError(" ".join(sentences), "room.layers")
        return matches[0]

    def listing(self) -> str:
        """Return a sentence that names the layers, the likely walls first."""
        names = list(dict.fromkeys([*self.suggested_layers(), *(layer.name for layer in self.layers)]))
        more = f" and {len(names) - 12} more" if len(names) > 12 else ""
        return f"It has {', '.join(map(quoted, names[:12]))}{more}."

    def segments(self, layers: Sequence[str]) -> Segments:
        chosen = dict.fromkeys(self.layer(name) for name in layers)
        return np.concatenate([np.zeros((0, 2, 2)), *(layer.segments for layer in chosen)])

    def size(self, layers: Sequence[str], unit: str) -> Reals:
        """Return the width and depth [m] of these layers, were the drawing in `unit`."""
        return np.asarray(np.ptp(self.segments(layers), axis=(0, 1)) * METRES_PER_UNIT[unit])

    def plausible_units(self, layers: Sequence[str]) -> list[str]:
        """Return the units in which these layers have a building's size, the likeliest first."""
        longest = {unit: float(self.size(layers, unit).max()) for unit in DRAWING_UNITS}
        plausible = [unit for unit in DRAWING_UNITS if PLAUSIBLE_METRES[0] <= longest[unit] <= PLAUSIBLE_METRES[1]]
        return sorted(plausible, key=lambda unit: (unit != self.claimed_unit, _oddness(longest[unit])))

    def trusted_unit(self, layers: Sequence[str]) -> str:
        """Return the claimed unit if it gives a building's size. Otherwise ask."""
        plausible = self.plausible_units(layers)
        if self.claimed_unit in plausible:
            return self.claimed_unit
        if self.claimed_unit is None:
            doubt = f"{self.name} does not say that it is in {', '.join(DRAWING_UNITS[:-1])} or {DRAWING_UNITS[-1]}."
        else:
            claimed = self.size_in(layers, self.claimed_unit)
            doubt = say("{} says that it is in {}, but then its walls span {}.", self.name, self.claimed_unit, claimed)
        choices = join(
            "; ", (say('"{}" gives {}', unit, self.size_in(layers, unit)) for unit in plausible or DRAWING_UNITS)
        )
        fix = Fix(f"Read the drawing in {plausible[0]}", {"room.unit": plausible[0]}) if plausible else None
        raise InputError(say("{} State its unit: {}.", doubt, choices), "room.unit", fix)

    def size_in(self, layers: Sequence[str], unit: str) -> str:
        width, depth = self.size(layers, unit)
        return LengthList(" × ", (width, depth), ".4g")


def _oddness(metres: float) -> float:
    return abs(float(np.log(metres / _USUAL_METRES)))
