"""Closed-form starting layouts: antennas at equal steps in direction, as seen from the far end."""

import numpy as np

from losmimo_core.basics.arrays import Directions, FacePoints, Lengths, Reals
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.world.ends import other_end
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.world import World

_STRETCHES = (1.0, 0.9, 0.8, 0.65)
_SHARES = (1.0, 0.9, 0.75, 0.55, 0.35, 0.2)


def viewpoint(world: World, end: str) -> tuple[Lengths, float]:
    """Return the u and v nearest to the far end's centre, and its distance [m] from there, kept off zero."""
    far = world.axes(end) @ (world.centre(other_end(end)) - world.centre(end))
    return far[:2], max(abs(float(far[2])), 0.2 * world.distance)


def shape_on(mount: Mount, elements: tuple[int, int]) -> tuple[int, int]:
    """Return the plan's rows and columns, or a single line if the mount is one."""
    if mount.size.min() > 0:
        return elements
    count = elements[0] * elements[1]
    return (count, 1) if mount.size[0] else (1, count)


def equal_sines(world: World, end: str, mount: Mount, counts: tuple[int, int], share: float) -> FacePoints:
    """Return a grid that covers a `share` of the directions that the mount spans on each axis."""
    foot, height = viewpoint(world, end)

    def sine_of(place: Lengths) -> Reals:
        return np.sin(np.arctan((place - foot) / height))

    low, high = sine_of(mount.lower), sine_of(mount.upper)
    span = share * (high - low)
    middle = np.clip(sine_of(np.zeros(2)), low + span / 2, high - span / 2)
    sines = middle + span * grid_steps(counts) / np.maximum(np.array(counts) - 1, 1)
    return mount.clipped(foot + height * np.tan(np.arcsin(np.clip(sines, -1, 1))))


def _fan(world: World, end: str, far_spacing: Lengths, stretch: float) -> Directions:
    """Return rays from the far end, in its own axes, evenly spaced in its direction cosines."""
    counts, far = world.end(end).elements, other_end(end)
    link = world.axes(far) @ (world.centre(end) - world.centre(far)) / world.distance
    span = stretch * world.wavelength / np.maximum(far_spacing, 1e-9)
    # Slide the fan so that it stays in front of the far array.
    leeway = np.maximum(0.98 - span / 2, 0)
    middle = np.where(np.array(counts) > 1, np.clip(link[:2], -leeway, leeway), link[:2])
    cosines = middle + grid_steps(counts) * span / counts
    sideways = np.maximum(np.hypot(*cosines.T), 1e-9)
    cosines *= np.minimum(1, 0.995 / sideways)[:, None]
    forward = np.copysign(np.sqrt(1 - (cosines**2).sum(axis=1)), link[2])
    return np.column_stack([cosines, forward])


def equal_cosines(world: World, end: str, mount: Mount, far_spacing: Lengths, stretch: float) -> FacePoints:
    """Return where an even fan of rays from the far end meets this end's plane."""
    far = other_end(end)
    rays = _fan(world, end, far_spacing, stretch) @ world.axes(far) @ world.axes(end).T
    origin = world.axes(end) @ (world.centre(far) - world.centre(end))
    approach = np.maximum(-np.sign(origin[2]) * rays[:, 2], 1e-3)
    lengths = abs(origin[2]) / approach
    return mount.clipped(origin[:2] + lengths[:, None] * rays[:, :2])


def direction_starts(world: World, end: str, mount: Mount, far_spacing: Lengths) -> list[FacePoints]:
    counts = shape_on(mount, world.end(end).elements)
    fans = [equal_cosines(world, end, mount, far_spacing, stretch) for stretch in _STRETCHES]
    return fans + [equal_sines(world, end, mount, counts, share) for share in _SHARES]
