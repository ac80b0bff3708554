"""Parts a survey's offsets into each array's own motion, single antennas that stand out, and scatter.

The worst point is set aside in turn and tested against the rest (Rosner's generalised test), so that it neither
pulls the fit nor hides a second one.
"""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Mask, Points
from losmimo_core.studies.acceptance.survey_frame import Placed

_BY_CHANCE = 0.004  # that a sound survey has an outlier
_USUAL_WEIGHT = 6  # in degrees of freedom: four points say little of their own scatter
_MOST_OUTLIERS = 24
_FLAT = 1e-6


@dataclass(frozen=True, eq=False)
class Parted:
    """`whole` (N, 3) [m] is the offset that each point shares with its array, and `own` the rest.

    `reshaped` names the ends that are turned or stretched as well as shifted. `scatter` [m] is a coordinate's.
    """

    whole: Points
    own: Points
    is_outlier: Mask
    scatter: float
    freedom: int
    reshaped: tuple[str, ...]


def parted(placed: Placed, usual: float) -> Parted:
    """`usual` [m] is the scatter that is expected before any point is seen."""
    from scipy.special import fdtrc

    shifted = _without_outliers(placed, usual, ())
    both = _fit(placed, usual, tuple(placed.ends), shifted.is_outlier)
    reshaped = []
    for end, own in placed.ends.items():
        kept = own & ~shifted.is_outlier
        slopes = 3 * (int(np.linalg.matrix_rank(_terms(placed.targets[kept], True), _FLAT)) - 1)
        explained = (shifted.own[kept] ** 2).sum() - (both.own[kept] ** 2).sum()
        if (
            kept.sum() > 2
            and fdtrc(slopes, both.freedom, max(explained, 0) / slopes / both.scatter**2) < _BY_CHANCE / 10
        ):
            reshaped.append(end)
    return _without_outliers(placed, usual, tuple(reshaped)) if reshaped else shifted


def _without_outliers(placed: Placed, usual: float, reshaped: tuple[str, ...]) -> Parted:
    from scipy.special import fdtrc

    count = len(placed.rows)
    found = last = _fit(placed, usual, reshaped, np.zeros(count, bool))
    for _ in range(_MOST_OUTLIERS):
        misfits = np.where(last.is_outlier, -1.0, (last.own**2).sum(axis=1))
        for own in placed.ends.values():
            most = max((own.sum() - 1) // 2, int(own.sum() == 2))
            if last.is_outlier[own].sum() >= most:
                misfits[own] = -1.0
        if misfits.max() <= 0:
            break
        rest = _fit(placed, usual, reshaped, last.is_outlier | (np.arange(count) == misfits.argmax()))
        explained = last.scatter**2 * last.freedom - rest.scatter**2 * rest.freedom
        # Trimming a sound survey shrinks its scatter, so each further point must also pass the usual one.
        scatter = max(rest.scatter, usual if last.is_outlier.any() else 0.0)
        if fdtrc(3, rest.freedom, max(explained, 0) / 3 / scatter**2) < _BY_CHANCE / count:
            found = rest
        last = rest
    return found


def _fit(placed: Placed, usual: float, reshaped: tuple[str, ...], is_outlier: Mask) -> Parted:
    whole, freedom = np.zeros_like(placed.offsets), _USUAL_WEIGHT
    for end, own in placed.ends.items():
        terms, kept = _terms(placed.targets[own], end in reshaped), ~is_outlier[own]
        weights, _, rank, _ = np.linalg.lstsq(terms[kept], placed.offsets[own][kept], rcond=_FLAT)
        whole[own] = terms @ weights
        freedom += 3 * int(kept.sum() - rank)
    rest = placed.offsets - whole
    variance = ((rest[~is_outlier] ** 2).sum() + _USUAL_WEIGHT * usual**2) / freedom
    return Parted(whole, rest, is_outlier, float(np.sqrt(variance)), freedom, reshaped)


def _terms(targets: Points, with_slopes: bool) -> Points:
    ones = np.ones((len(targets), 1))
    return np.hstack([ones, targets - targets.mean(axis=0)]) if with_slopes else ones
