"""Brings a survey into the design's frame, and finds the points that stand at each other's places."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Indices, Mask, Points, unit_vectors
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import rigid_fit
from losmimo_core.channel.exact import distances
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.files.coordinates import in_link_frame
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.studies.survey.matching import matching
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.world import World

_SCATTER_ON_TOWERS, _SCATTER_ELSEWHERE = 0.02, 0.002
_SAME_DIRECTION = np.cos(np.radians(2))
_FAR_BETTER = 3.0


@dataclass(frozen=True, eq=False)
class Placed:
    """`measured` [m] are the design's antennas `rows` (the transmitter's first), which belong at `targets`."""

    rows: Indices
    measured: Points
    targets: Points
    is_tx: Mask
    is_named: bool
    is_fitted: bool = False
    is_level: bool = True

    @property
    def offsets(self) -> Points:
        return np.asarray(self.measured - self.targets)

    @property
    def error(self) -> float:
        return float(np.sqrt((self.offsets**2).sum(axis=1).mean()))

    @property
    def ends(self) -> dict[str, Mask]:
        """The points of each end that has any."""
        return {end: own for end, own in (("tx", self.is_tx), ("rx", ~self.is_tx)) if own.any()}

    def link(self, points: Points) -> Points:
        """Return the vector between the ends' means, for `measured` or `targets`."""
        return np.asarray(points[~self.is_tx].mean(axis=0) - points[self.is_tx].mean(axis=0))


def usual_scatter(world: World) -> float:
    """Return the standard deviation [m] that a survey of a sound link is expected to show."""
    is_on_towers = world.kind is LinkKind.HOP or world.hop is not None
    return max(world.errors.position, _SCATTER_ON_TOWERS if is_on_towers else _SCATTER_ELSEWHERE)


def place(design: Evaluation, points: FilePoints, match: str, fit: bool | None) -> Placed:
    """Pair the points with antennas. With no word on `fit`, only a survey in another frame is fitted."""
    if points.xyz is None:
        raise InputError(f"{points.source} has only two coordinates. A survey needs x, y and z.")
    points = _in_known_frame(design, points)
    placed = _paired(design, points, match, fit=False)
    if fit is None:
        fit = _is_in_another_frame(placed, usual_scatter(design.world))
    if fit and not placed.is_named:
        placed = _paired(design, points, match, fit=True)
    if len(placed.ends) < 2 and not (design.world.is_spread and "tx" in placed.ends):
        needed = "the transmitter's antennas" if design.world.is_spread else "antennas of both"
        raise InputError(f"{points.source} holds one end only. A survey needs {needed}.")
    return fitted(placed, usual_scatter(design.world)) if fit else placed


def fitted(placed: Placed, scatter: float, trusted: Mask | None = None) -> Placed:
    """Fit the `trusted` points. An instrument is levelled, so the survey is tilted only if nothing else will do."""
    own = np.ones(len(placed.rows), bool) if trusted is None else trusted
    centre = placed.targets[own].mean(axis=0)
    moving, targets = placed.measured - placed.measured[own].mean(axis=0), placed.targets - centre
    flat = moving[:, 0] + 1j * moving[:, 1]
    flat *= np.exp(1j * np.angle(np.vdot(flat[own], targets[own, 0] + 1j * targets[own, 1])))
    level = np.column_stack([flat.real, flat.imag, moving[:, 2]])
    rotation = rigid_fit(moving[own], targets[own])[0]
    tilted = moving @ rotation
    level_error, tilted_error = (np.linalg.norm((each - targets)[own], axis=1).mean() for each in (level, tilted))
    is_upside_down = rotation[2, 2] < -0.95
    is_level = bool(is_upside_down or level_error < _FAR_BETTER * (tilted_error + scatter))
    return replace(placed, measured=centre + (level if is_level else tilted), is_fitted=True, is_level=is_level)


def is_mirrored(placed: Placed, scatter: float) -> bool:
    mirror_image = replace(placed, measured=placed.measured[:, [1, 0, 2]])
    return fitted(placed, scatter).error > _FAR_BETTER * (fitted(mirror_image, scatter).error + scatter)


def unswapped(placed: Placed) -> tuple[Placed, list[list[int]]]:
    """Return the survey with its labels put right, and each ring of points that stand at the next one's place."""
    from scipy.optimize import linear_sum_assignment

    if not placed.is_named:
        return placed, []
    tries = []
    for middle in (None, np.median, np.mean):  # an array may also be shifted as a whole
        centred = placed.measured.copy()
        if middle:
            for own in placed.ends.values():
                centred[own] -= middle(placed.offsets[own], axis=0)
        gaps = distances(placed.targets, centred)
        points, places = linear_sum_assignment(gaps)
        tries.append((gaps[points, places].sum(), gaps, places))
    _, gaps, places = min(tries, key=lambda each: each[0])
    measured, rings = placed.measured.copy(), []
    for ring in _rings(places):
        if (_FAR_BETTER * gaps[ring, places[ring]] < gaps[ring, ring]).all():
            measured[places[ring]] = placed.measured[ring]
            rings.append(ring)
    return replace(placed, measured=measured), rings


def _rings(places: Indices) -> list[list[int]]:
    rings, seen = [], set[int]()
    for first in range(len(places)):
        ring, point = [], first
        while point not in seen:
            seen.add(point)
            ring.append(point)
            point = int(places[point])
        if len(ring) > 1:
            rings.append(ring)
    return rings


def _in_known_frame(design: Evaluation, points: FilePoints) -> FilePoints:
    if not design.world.is_spread or points.xyz is None or points.places is not None:
        return in_link_frame(points, design.plan)
    frames = points.xyz - design.world.origin, points.xyz
    misfits = [np.median(distances(design.layout.tx.positions, xyz).min(axis=1)) for xyz in frames]
    return replace(points, xyz=frames[int(np.argmin(misfits))])


def _paired(design: Evaluation, points: FilePoints, match: str, fit: bool) -> Placed:
    found = matching(points, design.layout, match, fit)
    is_tx = found.rows < len(design.layout.tx)
    kept = is_tx if design.world.zone else np.ones_like(is_tx)  # a zone's terminal has no place
    if not kept.any():
        raise InputError(f"{points.source} holds none of the transmitter's antennas.")
    return Placed(found.rows[kept], found.measured[kept], found.targets[kept], is_tx[kept], found.by == "name")


def _is_in_another_frame(placed: Placed, scatter: float) -> bool:
    shifts = [
        np.median(distances(placed.targets[own], placed.measured[own]).min(axis=1)) for own in placed.ends.values()
    ]
    middles = [np.linalg.norm(np.median(placed.offsets[own], axis=0)) for own in placed.ends.values()]
    if min(np.maximum(shifts, middles)) > 25 * scatter:
        return True
    if len(placed.ends) < 2:
        return False
    links = placed.link(placed.measured), placed.link(placed.targets)
    return bool(links[0].any() and unit_vectors(links[0]) @ unit_vectors(links[1]) < _SAME_DIRECTION)
