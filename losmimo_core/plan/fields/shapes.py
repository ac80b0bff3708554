"""The kinds of field that hold a shape: a polygon, and an antenna's fixing holes."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits, units
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.plan.fields.kinds import Quantity, Several, items_of, rows_of
from losmimo_core.world.mounts.polygon import polygon_of

_OFFSET = Quantity(units.LENGTH, "-10 m", "10 m")
_DIAMETER = Quantity(units.LENGTH, "0.01 mm", "1 m")
_EXAMPLE = "-30 mm; 0 mm; 6 mm | 30 mm; 0 mm; 6 mm"


@dataclass(frozen=True)
class Corners:
    """A polygon's corners in order, each [u, v]. As text, a | stands between two of them."""

    coordinate: Quantity

    def parse(self, raw: object, wavelength: float | None) -> tuple[tuple[float, ...], ...]:
        raw = rows_of(raw, 2)
        if not isinstance(raw, list | tuple) or not 3 <= len(raw) <= limits.OUTLINE_CORNERS:
            example = "0 m; 0 m | 2 m; 0 m | 1 m; 1 m"
            raise InputError(f"give 3 to {limits.OUTLINE_CORNERS} corners, each u; v, such as {example}.")
        corners = tuple(Several(self.coordinate, 2, 2).parse(corner, wavelength) for corner in raw)
        polygon_of(np.array(corners))  # refuses one that encloses no area
        return corners


@dataclass(frozen=True)
class Holes:
    """Holes, each [u, v, diameter]. As text, a | stands between two of them."""

    def parse(self, raw: object, wavelength: float | None) -> tuple[tuple[float, ...], ...]:
        raw = rows_of(raw, 3)
        if not isinstance(raw, list | tuple) or len(raw) > limits.HOLES_PER_ANTENNA:
            raise InputError(f"give at most {limits.HOLES_PER_ANTENNA} holes, each u; v; diameter, such as {_EXAMPLE}.")
        holes = tuple(_hole(item, wavelength) for item in raw)
        if len({hole[:2] for hole in holes}) < len(holes):
            raise InputError("two holes have the same u and v. Give each one once.")
        return holes


def _hole(raw: object, wavelength: float | None) -> tuple[float, ...]:
    items = items_of(raw)
    if len(items) != 3:
        raise InputError(f"{quoted(raw)} is no hole. Give its u, its v and its diameter, such as {_EXAMPLE}.")
    return tuple(kind.parse(item, wavelength) for kind, item in zip((_OFFSET, _OFFSET, _DIAMETER), items, strict=True))
