"""What every searched layout keeps: its mounts' limits, its place, and its distance from the other end."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Points
from losmimo_core.designs.search.area import open_axes, search_mount, surface_limits
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import Layout
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.world import World

Faces = Mapping[str, FacePoints]
"""u and v (..., N, 2) of the ends that are being moved."""

LARGEST_COORDINATE = 1e7
_LEAST_SHARE_OF_DISTANCE = 0.1
_NEAR_THE_TOP = 0.5  # m


class Centring:
    """Holds the mean of one end's antennas on `target` [m], along the `axes` on which no area says where they go.

    Left free, a search slides the array to where the link is shortest, and so solves an easier problem.
    """

    def __init__(self, world: World, end: str) -> None:
        given = world.end(end)
        pinned = len(set(given.pinned or ()))
        # Where most antennas are pinned, these hold the array in place, and the few others need their freedom.
        self.axes = open_axes(world, end) & (2 * pinned < given.count and given.mount.existing is None)
        self.target = given.positions_m[:, :2].mean(axis=0) if pinned and given.positions_m is not None else np.zeros(2)
        grid = given.mount.grid
        self.tolerance = 1e-7 * world.wavelength + (grid / 2 / given.count if grid and pinned else 0.0)

    def error(self, face: FacePoints) -> Lengths:
        """Return how far the mean (..., 2) lies from where it must be."""
        return np.asarray((face.mean(axis=-2) - self.target) * self.axes)

    def is_kept(self, face: FacePoints) -> bool:
        return not self.axes.any() or bool(np.abs(self.error(face)).max() <= self.tolerance)


class Rules:
    """The rules for the plan's free ends."""

    def __init__(self, world: World, given: Layout) -> None:
        self._world, self._given = world, given

    @cached_property
    def mounts(self) -> dict[str, Mount]:
        """Where a search looks. Raises `NoDesignError` where the antennas cannot fit."""
        return {end: search_mount(self._world, end) for end in self._world.free_ends}

    @cached_property
    def centring(self) -> dict[str, Centring]:
        return {end: Centring(self._world, end) for end in self._world.free_ends}

    @cached_property
    def separation(self) -> float:
        """The least distance [m] between two antennas of opposite ends."""
        mounts = {end: self._world.end(end).mount for end in ENDS}
        gap = max(max(mount.min_spacing, mount.body.diameter) for mount in mounts.values())
        has_areas = all(np.isfinite(mounts[end].size).all() for end in self._world.free_ends)
        return gap if has_areas else max(gap, _LEAST_SHARE_OF_DISTANCE * self._given.distance)

    @cached_property
    def may_climb(self) -> bool:
        """Whether some free end of a hop has a stretch of tower to choose from."""
        return self._world.hop is not None and not all(centring.axes[1] for centring in self.centring.values())

    @cached_property
    def must_clear(self) -> bool:
        """Whether the lowest pair must meet the rules of clearance: it must wherever the towers let it."""
        if not self.may_climb:
            return False
        highest = {}
        for end, mount in self.mounts.items():
            rows = (self._world.end(end).elements[1] - 1) * mount.pitch[1]
            bottom = -rows / 2 if self.centring[end].axes[1] else mount.upper[1] - rows
            if mount.existing is not None:
                bottom = _highest_bottom(mount, self._world.end(end).elements[1])
            highest[end] = np.tile([0.0, bottom], (self._world.end(end).count, 1))
        return bool(self.shortfall(*self.positions(highest)) <= 0)

    def shortfall(self, tx: Points, rx: Points) -> Lengths:
        """Return about how far [m] both ends of a hop must rise to clear the ground, erring on the high side."""
        assert self._world.hop is not None
        return self._world.hop.quick_shortfall(tx, rx, self._world.wavelength)

    def positions(self, faces: Faces, base: Layout | None = None) -> tuple[Points, Points]:
        """Return both ends' x, y, z. An end that is not in `faces` stays as in `base`, or as the plan gives it."""
        tx, rx = (
            array.point(faces[array.end]) + array.local[:, 2:] * array.axes[2]
            if array.end in faces
            else array.positions
            for array in (base or self._given).arrays
        )
        return tx, rx

    def gap_along_link(self, tx: Points, rx: Points) -> float:
        """Return the clear stretch [m] between the ends along the link: no pair is closer than that."""
        direction = self._link_direction
        return float((rx @ direction).min() - (tx @ direction).max())

    @cached_property
    def _link_direction(self) -> Lengths:
        return self._given.direction

    def are_apart(self, tx: Points, rx: Points) -> bool:
        if self.gap_along_link(tx, rx) >= self.separation:
            return True
        from scipy.spatial import cKDTree

        return bool(np.min(cKDTree(tx).query(rx)[0]) >= self.separation)

    def allows(self, faces: Faces) -> bool:
        """Whether a search may return these free ends."""
        is_centred = all(self.centring[end].is_kept(face) for end, face in faces.items())
        return is_centred and self.fit(faces)

    def fit(self, faces: Faces) -> bool:
        """Whether these free ends keep their mounts' limits and their distance, wherever their means lie."""
        on_mounts = all(self.mounts[end].allows(face) for end, face in faces.items())
        is_kept = all(self._keeps_existing(end, face) for end, face in faces.items())
        return on_mounts and is_kept and self.are_apart(*self.positions(faces))

    def _keeps_existing(self, end: str, face: FacePoints) -> bool:
        given = self._world.end(end)
        return not given.adds_to_existing or bool(given.mount.is_existing(face).any())

    def admits(self, layout: Layout) -> bool:
        """Whether a layout keeps all that the plan states. Unlike a search, it may pass the default size."""
        for end in self._world.free_ends:
            face = layout.end(end).face
            if np.abs(face).max() > LARGEST_COORDINATE or not self._world.end(end).mount.allows(face):
                return False
            is_clear = all((face @ towards).max() <= room + 1e-9 for towards, room in surface_limits(self._world, end))
            if not (is_clear and self.centring[end].is_kept(face) and self._keeps_existing(end, face)):
                return False
        if self.must_clear and self.shortfall(layout.tx.positions, layout.rx.positions) > 0:
            return False
        if self.may_climb and not self.must_clear and not self._reaches_the_tops(layout):
            return False
        return self.are_apart(layout.tx.positions, layout.rx.positions)

    def _reaches_the_tops(self, layout: Layout) -> bool:
        """On towers that cannot clear the path, no height may go unused."""
        climbing = [end for end in self.mounts if not self.centring[end].axes[1] and self.mounts[end].existing is None]
        gaps = [self.mounts[end].upper[1] - layout.end(end).face[:, 1].max() for end in climbing]
        return bool(max(gaps, default=0.0) < _NEAR_THE_TOP)


def _highest_bottom(mount: Mount, rows: int) -> float:
    """Return how high [m, as v] the lowest of these rows can stand, when one of them is the existing dish's."""
    assert mount.existing is not None
    level, top, pitch = float(mount.existing[1]), float(mount.upper[1]), float(mount.pitch[1])
    below = rows - 1 - max(int((top - level) / max(pitch, 1e-9) + 1e-9), 0)
    return level if below <= 0 else min(top, level - pitch) - (below - 1) * pitch
