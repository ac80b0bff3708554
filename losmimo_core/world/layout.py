"""Where the antennas stand. All lengths are in metres."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array, frozen, unit_vectors
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import closest_pair, fitted_axes, grid_steps
from losmimo_core.basics.messages import Key, say
from losmimo_core.world.world import World


@dataclass(frozen=True)
class Subarray:
    """A uniform block of antennas. `centre` is u and v from the centre of its array."""

    counts: tuple[int, int]
    centre: tuple[float, float]
    spacing: tuple[float, float]

    @property
    def count(self) -> int:
        return self.counts[0] * self.counts[1]

    def face(self) -> Array:
        """Return its antennas' u and v, shape (count, 2)."""
        return np.asarray(grid_steps(self.counts) * self.spacing + self.centre)


def subarray(counts: Sequence[int], centre: ArrayLike, spacing: ArrayLike) -> Subarray:
    """Return a sub-array whose spacing is 0 along an axis with one antenna."""
    (u, v), (first, second) = (
        np.asarray(centre, float).tolist(),
        np.where(np.array(counts) > 1, spacing, 0.0).tolist(),
    )
    return Subarray((int(counts[0]), int(counts[1])), (u, v), (first, second))


@dataclass(frozen=True, eq=False)
class AntennaArray:
    """One end's antennas, in the order of the channel matrix.

    `positions` (N, 3) are x, y, z in the link frame. `local` (N, 3) are u, v and depth from `centre`, along the rows
    of `axes`. `groups` numbers each antenna's sub-array from 1. `spacing` is set for a uniform array alone.
    """

    end: str
    centre: Array
    axes: Array
    local: Array
    positions: Array
    groups: Array
    spacing: tuple[float, float] | None = None
    subarrays: tuple[Subarray, ...] = ()

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def face(self) -> Array:
        """u and v, shape (N, 2)."""
        return self.local[:, :2]

    @property
    def u_sign(self) -> float:
        """1 where u runs to the right seen from the front, and −1 where it runs to the left."""
        return -1.0 if self.end == "tx" else 1.0

    @property
    def front_axes(self) -> Array:
        """Right, up and forward as rows, for someone who stands before the array and looks at it."""
        return np.asarray(self.axes * np.array([[self.u_sign], [1.0], [-self.u_sign]]))

    @property
    def size(self) -> tuple[float, float]:
        """From the first antenna's centre to the last one's, along axes 1 and 2."""
        first, second = np.ptp(self.face, axis=0).tolist()
        return first, second

    @cached_property
    def closest(self) -> tuple[float, int, int]:
        """The least distance between two antennas, and their rows; inf for a single antenna."""
        return closest_pair(self.local)

    def label(self, row: int) -> str:
        return f"{self.end.upper()}{row + 1}"

    def point(self, face: ArrayLike) -> Array:
        """Return x, y, z for points given as u and v, shape (..., 2)."""
        return np.asarray(self.centre + np.asarray(face) @ self.axes[:2])

    def moved_to(self, centre: Array, axes: Array) -> Self:
        """Return the same array, mounted elsewhere."""
        return replace(self, centre=frozen(centre), axes=frozen(axes), positions=frozen(centre + self.local @ axes))


@dataclass(frozen=True, eq=False)
class Layout:
    """Both arrays, and the name of the method that placed them. `was_saved` says that a plan's [result] gave them."""

    tx: AntennaArray
    rx: AntennaArray
    method: str
    was_saved: bool = False

    def has_places_of(self, other: "Layout") -> bool:
        """Whether each antenna stands within a nanometre of where it does in another layout of the same link."""
        pairs = zip(self.arrays, other.arrays, strict=True)
        return all(np.allclose(own.positions, theirs.positions, rtol=0, atol=1e-9) for own, theirs in pairs)

    def end(self, name: str) -> AntennaArray:
        return self.tx if name == "tx" else self.rx

    @property
    def arrays(self) -> tuple[AntennaArray, AntennaArray]:
        return self.tx, self.rx

    @property
    def distance(self) -> float:
        return float(np.linalg.norm(self.rx.centre - self.tx.centre))

    @property
    def mean_distance(self) -> float:
        """Between the two ends' mean positions."""
        return float(np.linalg.norm(self.rx.positions.mean(axis=0) - self.tx.positions.mean(axis=0)))

    @property
    def direction(self) -> Array:
        return unit_vectors(self.rx.centre - self.tx.centre)

    def mounted_as(self, world: World) -> "Layout":
        """Return these arrays, unchanged in themselves, at the places and angles of another world."""
        tx, rx = (array.moved_to(world.centre(array.end), world.axes(array.end)) for array in self.arrays)
        return Layout(tx, rx, "fixed")


def layout_of(method: str, *arrays: AntennaArray) -> Layout:
    """Return the layout of a transmit and a receive array, given in either order."""
    by_end = {array.end: array for array in arrays}
    return Layout(by_end["tx"], by_end["rx"], method)


def free_array(world: World, end: str, local: Array) -> AntennaArray:
    """Return the array with antennas at `local`: (N, 2) u and v, or (N, 3) with the depth."""
    local = np.column_stack([local, np.zeros((len(local), 3 - local.shape[1]))]) + 0.0
    centre, axes = frozen(world.centre(end)), frozen(world.axes(end))
    return AntennaArray(end, centre, axes, frozen(local), frozen(centre + local @ axes), frozen([1] * len(local), int))


def array_at(world: World, end: str, positions: Array) -> AntennaArray:
    """Return the array with antennas at `positions` (N, 3) in the link frame."""
    return free_array(world, end, ((positions - world.centre(end)) @ world.axes(end).T).round(12))


def uniform_array(world: World, end: str, spacing: ArrayLike) -> AntennaArray:
    block = subarray(world.end(end).elements, (0, 0), spacing)
    return replace(free_array(world, end, block.face()), spacing=block.spacing)


def split_array(world: World, end: str, blocks: Sequence[Subarray]) -> AntennaArray:
    groups = np.repeat(np.arange(1, len(blocks) + 1), [block.count for block in blocks])
    array = free_array(world, end, np.concatenate([block.face() for block in blocks]))
    return replace(array, groups=frozen(groups, int), subarrays=tuple(blocks))


def given_array(world: World, end: str) -> AntennaArray:
    """Return an end as the plan gives it: by positions, by a spacing, or as a single antenna."""
    given = world.end(end)
    if given.positions_m is not None:
        return free_array(world, end, given.positions_m)
    if given.lift:
        return split_array(world, end, [subarray(given.elements, (0, given.lift), given.spacing or (0, 0))])
    return uniform_array(world, end, given.spacing or (0, 0))


def layout_from_positions(tx: ArrayLike, rx: ArrayLike) -> Layout:
    """Return the layout of two (N, 3) lists of x, y, z [m], in any right-handed frame with z up."""
    points = {"tx": _checked_points(tx, "tx"), "rx": _checked_points(rx, "rx")}
    link = points["rx"].mean(axis=0) - points["tx"].mean(axis=0)
    if np.linalg.norm(link) < 1e-3:
        raise InputError(
            say(
                "Both arrays have the same centre, so there is no link between them. If each file holds an "
                "array's own coordinates, give them in a plan as {} and {}.",
                Key("tx.layout"),
                Key("rx.layout"),
            )
        )
    arrays = []
    for end, positions in points.items():
        centre, axes = frozen(positions.mean(axis=0)), frozen(fitted_axes(positions, unit_vectors(link)))
        local = frozen((positions - centre) @ axes.T)
        arrays.append(AntennaArray(end, centre, axes, local, positions, frozen([1] * len(local), int)))
    return layout_of("fixed", *arrays)


def _checked_points(values: ArrayLike, end: str) -> Array:
    advice = f"{end} must be 1 to {limits.ANTENNAS_PER_END} rows of finite x, y, z in metres."
    try:
        points = frozen(values)
    except (TypeError, ValueError):
        raise InputError(advice) from None
    is_table = points.ndim == 2 and points.shape[1] == 3 and 1 <= len(points) <= limits.ANTENNAS_PER_END
    if not is_table or not (np.abs(points) <= limits.COORDINATE_METRES).all():
        raise InputError(advice)
    return points
