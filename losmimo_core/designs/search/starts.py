"""Closed-form starting layouts: antennas at equal steps in direction, as seen from the far end."""

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import other_end
from losmimo_core.world.mounts.rectangle import Mount


def viewpoint(plan: Plan, end: str) -> tuple[Array, float]:
    """Return the u and v nearest to the far end's centre, and its distance [m] from there, kept off zero."""
    far = plan.axes(end) @ (plan.centre(other_end(end)) - plan.centre(end))
    return far[:2], max(abs(float(far[2])), 0.2 * plan.link.distance)


def shape_on(mount: Mount, elements: tuple[int, int]) -> tuple[int, int]:
    """Return the plan's rows and columns, or a single line if the mount is one."""
    count = elements[0] * elements[1]
    return elements if mount.size.min() > 0 else (count, 1) if mount.size[0] else (1, count)


def equal_sines(plan: Plan, end: str, mount: Mount, counts: tuple[int, int], share: Array) -> Array:
    """Return a grid that covers a `share` (2) of the directions that the mount spans on each axis."""
    foot, height = viewpoint(plan, end)
    low, high = (np.sin(np.arctan((edge - foot) / height)) for edge in (mount.lower, mount.upper))
    half_span = share * (high - low) / 2
    middle = np.clip(np.sin(np.arctan(-foot / height)), low + half_span, high - half_span)
    sines = middle + 2 * half_span * grid_steps(counts) / np.maximum(np.array(counts) - 1, 1)
    return mount.clipped(foot + height * np.tan(np.arcsin(sines)))


def equal_cosines(plan: Plan, end: str, mount: Mount, far_spacing: Array, stretch: float) -> Array:
    """Return where rays from the far end, evenly spaced in its own direction cosines, meet this end's plane."""
    counts, far = plan.end(end).elements, other_end(end)
    link = plan.axes(far) @ (plan.centre(end) - plan.centre(far)) / plan.link.distance
    span = stretch * plan.wavelength / np.maximum(far_spacing, 1e-9)
    # Slide the fan so that it stays in front of the far array.
    middle = np.clip(link[:2], *(side * np.maximum(0.98 - span / 2, 0) for side in (-1, 1)))
    cosines = np.where(np.array(counts) > 1, middle, link[:2]) + grid_steps(counts) * span / counts
    cosines *= np.minimum(1, 0.995 / np.maximum(np.hypot(*cosines.T), 1e-9))[:, None]
    forward = np.copysign(np.sqrt(1 - (cosines**2).sum(axis=1)), link[2])
    rays = np.column_stack([cosines, forward]) @ plan.axes(far) @ plan.axes(end).T
    origin = plan.axes(end) @ (plan.centre(far) - plan.centre(end))
    lengths = abs(origin[2]) / np.maximum(-np.sign(origin[2]) * rays[:, 2], 1e-3)
    return mount.clipped(origin[:2] + lengths[:, None] * rays[:, :2])


def direction_starts(plan: Plan, end: str, mount: Mount, far_spacing: Array) -> list[Array]:
    counts = shape_on(mount, plan.end(end).elements)
    shares = (1.0, 0.9, 0.75, 0.55, 0.35, 0.2)
    starts = [equal_sines(plan, end, mount, counts, np.full(2, share)) for share in shares]
    return [equal_cosines(plan, end, mount, far_spacing, stretch) for stretch in (1.0, 0.9, 0.8, 0.65)] + starts
