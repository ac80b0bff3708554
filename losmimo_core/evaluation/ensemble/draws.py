"""Random draws of the errors: where they put the antennas, and what they do to each path's phase."""

import zlib
from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from losmimo_core.basics.arrays import Angles, Axes, Directions, Lengths, Mask, Phasors, Points, Reals
from losmimo_core.basics.geometry import array_axes, rotation_and_tilt
from losmimo_core.channel.exact import phasors
from losmimo_core.world.ends import ENDS
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.rays import Echo, Rays
from losmimo_core.world.world import World


class Draws:
    """`count` draws of a world's errors. Whatever they give has one more leading axis, with a row for each draw."""

    def __init__(self, world: World, antennas: tuple[int, int], count: int, seed: Sequence[int]) -> None:
        self.count, self._world, self._seed = count, world, list(seed)
        errors, random = world.errors, np.random.default_rng(self._seed)
        longer = np.maximum(errors.distance * random.normal(size=(count, 1)), -0.99 * world.distance)
        self._shifts = {"tx": np.zeros((count, 3)), "rx": longer * world.direction}
        rolls = errors.roll * np.random.default_rng([*self._seed, 1]).normal(size=(2, count))
        self._turns: dict[str, Axes] = {}
        self._scatter: dict[str, Points] = {}
        for end, number, roll in zip(ENDS, antennas, rolls, strict=True):
            off_aim = random.normal(size=(count, 2)) * (errors.rotation, errors.tilt)
            is_rigid = not world.end(end).surfaces
            self._turns[end] = _turns(world.axes(end), off_aim, roll, world.direction) if is_rigid else np.eye(3)
            self._scatter[end] = errors.position * random.normal(size=(count, number, 3))
        ports = world.radio.ports
        sends, hears = (np.repeat(random.random((count, n)) >= errors.failures, ports, axis=1) for n in antennas)
        self.is_alive: Mask | None = sends[:, None] & hears[..., None] if errors.failures else None
        self.sends: Mask | None = sends if errors.failures else None
        self._surfaces: dict[tuple[float, ...], Lengths] = {}

    def placed(self, end: str, points: Points) -> Points:
        """Return one end's antennas (..., N, 3) as built."""
        centre, spread = self._world.centre(end), (slice(None), *[None] * (points.ndim - 2))
        moves = (self._scatter[end] + self._shifts[end][:, None])[spread]
        if self._turns[end].ndim == 2:
            return np.asarray(points + moves)
        return np.asarray((points - centre) @ self._turns[end][spread] + centre + moves)

    def element(self, end: str, element: Element) -> Element:
        """Return an end's antenna, turned with its array."""
        centre, turn = self._world.centre(end), self._turns[end]
        target = None if element.target is None else (element.target - centre) @ turn + centre + self._shifts[end]
        return replace(element, frame=element.frame @ turn, target=target)

    def detours(self, rays: Rays, after: int) -> Lengths:
        """Return by how much [m] the surfaces' errors lengthen some rays, with `after` axes after that of the draws."""
        if not isinstance(rays, Echo) or not self._world.errors.surfaces:
            return np.zeros(())
        offsets = self.surface_offsets(rays.surface).reshape(2, self.count, *[1] * after)
        return np.asarray(sum(offset * slope for offset, slope in zip(offsets, rays.detour_slopes, strict=False)))

    def surface_offsets(self, surface: tuple[float, ...]) -> Lengths:
        """Return how far (2, count) a surface is out of place in each of its ways. They are spread evenly by chance."""
        from scipy.special import ndtri

        if surface not in self._surfaces:
            random = np.random.default_rng([*self._seed, 2, zlib.crc32(np.round(surface, 4).tobytes())])
            strata = random.permuted(np.tile(np.arange(self.count), (2, 1)), axis=1)
            shares = (strata + random.uniform(0.01, 0.99, strata.shape)) / self.count
            self._surfaces[surface] = self._world.errors.surfaces * ndtri(shares)
        return self._surfaces[surface]

    def turns(self, rays: Rays) -> Phasors:
        """Return the factor that each draw puts on the drawn rays' phases. That is all that a search counts of it."""
        moved = rays.between(self.placed("tx", rays.tx), self.placed("rx", rays.rx))
        longer = moved.lengths - rays.lengths + self.detours(rays, rays.lengths.ndim)
        return phasors(2 * np.pi / rays.setting.wavelength * longer)


def _turns(axes: Axes, off_aim: Angles, rolls: Angles, link: Directions) -> Axes:
    """Return the matrices (count, 3, 3) that turn an array's rows; or one, where nothing turns."""
    turn = axes.T @ array_axes(*(np.array(rotation_and_tilt(axes)) + off_aim).T) if off_aim.any() else np.eye(3)
    if not rolls.any():
        return np.asarray(turn)
    from scipy.spatial.transform import Rotation

    return np.asarray(turn @ Rotation.from_rotvec(np.outer(rolls, link)).as_matrix())


def low_side(figures: Reals, confidence: float) -> tuple[Reals, Reals]:
    """Return a smooth stand-in for what that share of the draws (first axis) reach, and its slope by each figure.

    It is the quantile of a log-normal figure with their mean and spread. Every draw counts, so few are enough.
    """
    logs = np.log(np.maximum(figures, 1e-100))
    offsets = logs - logs.mean(axis=0)
    spread, sigmas = np.sqrt((offsets**2).mean(axis=0) + 1e-14), NormalDist().inv_cdf(confidence)
    reached = np.exp(logs.mean(axis=0) - sigmas * spread)
    return reached, reached * (1 - sigmas * offsets / spread) / len(figures) / np.exp(logs)


def low_tail(figures: Reals, confidence: float) -> Reals:
    """Return the mean of the lowest of many draws (first axis), as many on each side of that share's quantile."""
    count = tail_count(len(figures), confidence)
    return np.asarray(np.partition(figures, count - 1, axis=0)[:count].mean(axis=0))


def tail_count(draws: int, confidence: float) -> int:
    """Return how many of the lowest draws `low_tail` counts."""
    return int(np.clip(round(2 * (1 - confidence) * draws), 1, draws))
