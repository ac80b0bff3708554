"""Flat reflecting surfaces, each as one image source with its Fresnel coefficient."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Array, unit_vectors
from losmimo_core.basics.assets import bundled
from losmimo_core.plan.plan import Plan


@dataclass(frozen=True, eq=False)
class Surface:
    """The plane through `point` [m]. The link lies on the side of its unit `normal`."""

    name: str
    point: Array
    normal: Array
    material: str | None

    def clearance(self, points: Array) -> Array:
        """Return each point's distance [m] from the surface; negative behind it."""
        return np.asarray((points - self.point) @ self.normal)

    def image(self, points: Array) -> Array:
        return np.asarray(points - 2 * self.clearance(points)[..., None] * self.normal)

    def reflected(self, vectors: Array) -> Array:
        return np.asarray(vectors - 2 * (vectors @ self.normal)[..., None] * self.normal)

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
        near = epsilon * cosine if bool(self.normal[2]) == (polarisation == "vertical") else cosine
        return np.asarray((near - root) / (near + root))


def surfaces_of(plan: Plan, tx_centre: Array, rx_centre: Array) -> tuple[Surface, ...]:
    """Return the ground and the walls. A ground with no material bounds the site and reflects nothing."""
    room, (right, ahead, up) = plan.environment, np.eye(3)
    floor = tx_centre - (plan.tx.height or 0.0) * up
    walls = (
        ("left wall", tx_centre, right, room.left_wall),
        ("right wall", tx_centre, -right, room.right_wall),
        ("back wall", tx_centre, ahead, room.back_wall),
        ("far wall", rx_centre, -ahead, room.far_wall),
        ("ceiling", floor, -up, room.ceiling),
    )
    found = [
        Surface(name, start - gap * inward, inward, room.wall_material) for name, start, inward, gap in walls if gap
    ]
    if plan.rx.height is not None:
        # Level, unless two places on the map put the masts' feet at different heights.
        run = rx_centre - plan.rx.height * up - floor
        slope = run[2] * run * (1, 1, 0) / max(run[:2] @ run[:2], 1e-6) * plan.site.has_both_places
        found.insert(0, Surface("ground", floor, unit_vectors(up - slope), room.ground))
    return tuple(found)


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
