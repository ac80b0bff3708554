"""The kind of a field that holds a polygon."""

import re
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError
from losmimo_core.plan.kinds import Quantity, Several
from losmimo_core.world.mounts.polygon import polygon_of


@dataclass(frozen=True)
class Corners:
    """A polygon's corners in order, each [u, v]. As text, a | stands between two of them."""

    coordinate: Quantity

    def parse(self, raw: object, wavelength: float | None) -> tuple[tuple[float, ...], ...]:
        if isinstance(raw, str):
            raw = re.split(r"\||\]\s*,\s*\[", raw.strip().strip("[]"))
        if not isinstance(raw, list | tuple) or not 3 <= len(raw) <= limits.OUTLINE_CORNERS:
            example = "0 m; 0 m | 2 m; 0 m | 1 m; 1 m"
            raise InputError(f"give 3 to {limits.OUTLINE_CORNERS} corners, each u; v, such as {example}.")
        corners = tuple(Several(self.coordinate, 2, 2).parse(corner, wavelength) for corner in raw)
        polygon_of(np.array(corners))  # refuses one that encloses no area
        return corners
