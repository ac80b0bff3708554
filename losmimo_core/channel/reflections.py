"""Flat reflecting surfaces, each as one image source with its Fresnel coefficient."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from losmimo_core.arrays import Array
from losmimo_core.assets import bundled
from losmimo_core.plan.plan import Plan


@dataclass(frozen=True)
class Surface:
    """The plane where coordinate `axis` equals `level` [m]. The link lies on the side `inward` (+1 or −1)."""

    name: str
    axis: int
    level: float
    inward: int
    material: str | None

    def image(self, points: Array) -> Array:
        mirrored = np.array(points)
        mirrored[..., self.axis] = 2 * self.level - mirrored[..., self.axis]
        return mirrored

    def clearance(self, points: Array) -> Array:
        """Return each point's distance [m] from the surface; negative behind it."""
        return np.asarray(self.inward * (points[..., self.axis] - self.level))

    def bounce_point(self, start: Array, stop: Array) -> Array:
        image = self.image(start)
        return np.asarray(
            image + (stop - image) * self.clearance(start) / (self.clearance(start) + self.clearance(stop))
        )

    def coefficient(self, cosine: Array, frequency: float, polarisation: str) -> Array:
        """Return the reflection coefficient at `cosine` of the angle from the surface's normal."""
        assert self.material is not None
        epsilon = permittivity(self.material, frequency)
        root = np.sqrt(epsilon - 1 + cosine**2)
        # A vertical field lies in the plane of incidence on a floor, and across it on a wall.
        near = epsilon * cosine if (self.axis == 2) == (polarisation == "vertical") else cosine
        return np.asarray((near - root) / (near + root))


def surfaces_of(plan: Plan, tx_centre: Array, rx_centre: Array) -> tuple[Surface, ...]:
    """Return the ground and the walls. A ground with no material bounds the site and reflects nothing."""
    room, (x, y, z) = plan.environment, tx_centre.tolist()
    floor = z - (plan.tx.height or 0.0)
    walls = (
        ("left wall", 0, x, 1, room.left_wall),
        ("right wall", 0, x, -1, room.right_wall),
        ("back wall", 1, y, 1, room.back_wall),
        ("far wall", 1, float(rx_centre[1]), -1, room.far_wall),
        ("ceiling", 2, floor, -1, room.ceiling),
    )
    ground = [Surface("ground", 2, floor, 1, room.ground)] if plan.tx.height is not None else []
    return (
        *ground,
        *(
            Surface(name, axis, origin - inward * gap, inward, room.wall_material)
            for name, axis, origin, inward, gap in walls
            if gap is not None
        ),
    )


@cache
def _materials() -> dict[str, Any]:
    return tomllib.loads(bundled("resources", "data", "p2040_materials.toml").read_text("utf-8"))


def material_range(material: str, frequency: float) -> list[float]:
    """Return the table's row whose frequency range is nearest: from and to [GHz], then a, b, c and d."""
    ghz = frequency / 1e9
    row: list[float] = min(_materials()[material], key=lambda row: max(row[0] / ghz, ghz / row[1]))
    return row


def permittivity(material: str, frequency: float) -> complex:
    """Return the complex relative permittivity by ITU-R P.2040. Outside its range the nearest edge counts."""
    least, most, a, b, c, d = material_range(material, frequency)
    ghz = min(max(frequency / 1e9, least), most)
    return complex(a * ghz**b, -17.98 * c * ghz**d / ghz)


def fresnel_radius(wavelength: float, distance: float, share: Array) -> Array:
    """Return the radius [m] of the first Fresnel zone at a `share` (0 to 1) of the way."""
    return np.asarray(np.sqrt(wavelength * distance * share * (1 - share)))
