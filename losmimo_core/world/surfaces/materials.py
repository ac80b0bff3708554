"""What surfaces are made of (ITU-R P.2040), and how they reflect."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from losmimo_core.basics.arrays import Phasors, Reals
from losmimo_core.basics.assets import bundled
from losmimo_core.basics.units import SPEED_OF_LIGHT


class _Row(NamedTuple):
    """From `least` to `most` GHz, the permittivity is a·f^b and the conductivity c·f^d S/m."""

    least: float
    most: float
    a: float
    b: float
    c: float
    d: float


@cache
def _table() -> dict[str, list[_Row]]:
    listed = tomllib.loads(bundled("resources", "data", "p2040_materials.toml").read_text("utf-8"))
    return {name: [_Row(*row) for row in rows] for name, rows in listed.items()}


def material_names() -> tuple[str, ...]:
    return tuple(_table())


@dataclass(frozen=True)
class Material:
    """A slab of `thickness` [m] with air behind it, or else so thick that nothing comes back from its far side."""

    name: str
    thickness: float | None = None

    def _row(self, ghz: float) -> _Row:
        """Return the first row that holds this frequency, or else the nearest one."""
        return min(_table()[self.name], key=lambda row: max(row.least / ghz, ghz / row.most, 1))

    def permittivity(self, frequency: float) -> complex:
        """Return ε′ − jε″. Outside the table's range, its nearest edge counts."""
        row = self._row(frequency / 1e9)
        ghz = min(max(frequency / 1e9, row.least), row.most)
        conductivity = row.c * ghz**row.d
        return complex(row.a * ghz**row.b, -17.98 * conductivity / ghz)

    def caution(self, frequency: float) -> str | None:
        row = self._row(frequency / 1e9)
        if row.least <= frequency / 1e9 <= row.most:
            return None
        return (
            f"ITU-R P.2040 gives {self.name} for {row.least:g} to {row.most:g} GHz. "
            "Its value at the nearest edge is used."
        )

    def reflection(self, cosines: Reals, frequency: float, in_plane: bool) -> Phasors:
        """Return the coefficient at `cosines` of the angle from the normal. It tends to −1 at grazing incidence.

        `in_plane` says that the field lies in the plane of incidence, as a vertical one does on a floor.
        """
        permittivity = self.permittivity(frequency)
        root = np.sqrt(permittivity - 1 + cosines**2)
        near = permittivity * cosines if in_plane else cosines
        at_face: Phasors = (near - root) / (near + root)
        if self.thickness is None:
            return at_face
        there_and_back = np.exp(-4j * math.pi * self.thickness * frequency / SPEED_OF_LIGHT * root)
        return np.asarray(at_face * (1 - there_and_back) / (1 - at_face**2 * there_and_back))
