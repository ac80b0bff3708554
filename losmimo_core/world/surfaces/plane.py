"""An endless flat surface, whose echo comes from an image of the transmitter."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Directions, Lengths, Points, Reals, Vector
from losmimo_core.world.rays import Echo, Rays, Reflector, Setting
from losmimo_core.world.surfaces.materials import Material


@dataclass(frozen=True, eq=False)
class Plane:
    """The plane through `point` [m]. The link lies on the side of its unit `normal`."""

    name: str
    point: Vector
    normal: Directions

    def clearance(self, points: Points) -> Lengths:
        """Return each point's distance from the surface; negative behind it."""
        return np.asarray((points - self.point) @ self.normal)

    def image(self, points: Points) -> Points:
        return np.asarray(points - 2 * self.clearance(points)[..., None] * self.normal)

    def reflected(self, vectors: Vector) -> Vector:
        return np.asarray(vectors - 2 * (vectors @ self.normal)[..., None] * self.normal)

    def bounce_points(self, starts: Points, stops: Points) -> Points:
        """Return where the echo from each start to its stop meets the plane."""
        near, far = np.abs(self.clearance(starts)), np.abs(self.clearance(stops))
        share = near / np.maximum(near + far, 1e-300)
        images = self.image(starts)
        return np.asarray(images + (stops - images) * share[..., None])


@dataclass(frozen=True, eq=False)
class PlaneEcho(Echo):
    plane: Plane

    @cached_property
    def sources(self) -> Points:
        return self.plane.image(self.tx)

    @cached_property
    def departures(self) -> Directions:
        return self.plane.reflected(self.arrivals)

    @property
    def cosines(self) -> Reals:
        return np.asarray(np.abs(self.arrivals @ self.normal))

    @property
    def detours(self) -> Lengths:
        return self.lengths - Rays(self.setting, self.tx, self.rx).lengths

    @property
    def bounces(self) -> Points:
        return self.plane.bounce_points(self.tx[..., None, :, :], self.rx[..., :, None, :])

    @property
    def surface(self) -> tuple[float, ...]:
        return (*self.plane.point.tolist(), *self.plane.normal.tolist())

    @property
    def detour_slopes(self) -> Sequence[Reals]:
        return [2 * self.cosines]

    def by_tx(self, by_sources: Reals) -> Reals:
        return self.plane.reflected(by_sources)


@dataclass(frozen=True, eq=False)
class Mirror(Reflector):
    """A plane that reflects."""

    plane: Plane
    material: Material

    def echoes(self, setting: Setting, tx: Points, rx: Points) -> Sequence[Echo]:
        return [PlaneEcho(setting, tx, rx, self.material, self.plane.normal, self.plane)]

    def materials(self) -> Sequence[Material]:
        return [self.material]
