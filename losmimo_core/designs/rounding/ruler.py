"""The round places near an array's own, in the numbers that a person reads: u and v, or on a hop the height."""

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Mask, Reals
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.world.layout import Subarray, subarray
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.world import World

Nudge = tuple[float, float]
"""By how many steps an array slides, and its outermost antennas move outwards, before it is rounded."""

_UPRIGHT = 0.9
_NEIGHBOURS = grid_steps((5, 5))


class Ruler:
    """Marks every `step` [m] on one end's face. Along the `centred` axes, the antennas' mean stays where it is."""

    def __init__(self, world: World, end: str, step: float, centred: Mask) -> None:
        self._centred = centred
        self._steps, self._zero = np.full(2, step), np.zeros(2)
        height, rise = world.end(end).height, float(world.axes(end)[1, 2])
        if world.hop and height is not None and rise > _UPRIGHT:
            self._steps[1] = step / rise
            if not centred[1] or _is_whole(height * 1e3):  # round heights cannot have just any mean
                self._zero[1] = -height / rise

    def _marks(self, face: FacePoints) -> Reals:
        return np.asarray((face - self._zero) / self._steps)

    def _face(self, marks: Reals) -> FacePoints:
        return np.asarray(np.round(marks * self._steps + self._zero, 12) + 0.0)

    def free(self, face: FacePoints, nudge: Nudge) -> FacePoints:
        """Return each antenna (N, 2) on a mark. Rows stay rows, and even ones stay even."""
        marks = self._marks(face)
        return self._face(np.column_stack([_along(marks[:, axis], nudge, self._centred[axis]) for axis in (0, 1)]))

    def rigid(self, face: FacePoints, nudge: Nudge) -> FacePoints:
        """Return an array of given shape, slid until its lowest antenna is on a mark."""
        lowest = self._marks(face)[:, 1].min()
        return np.asarray(face + np.array([0, np.rint(lowest + nudge[0]) - lowest]) * self._steps)

    def block(self, block: Subarray, nudge: Nudge, may_slide: bool) -> Subarray:
        """Return an even block with a round spacing, and its antennas on marks."""
        middles, pitches = self._marks(np.array(block.centre)), np.array(block.spacing) / self._steps
        for axis, count in enumerate(block.counts):
            stays = not may_slide or (self._centred[axis] and abs(block.centre[axis]) < 1e-9)
            slide = 0.0 if self._centred[axis] else nudge[0]
            middles[axis], pitches[axis] = _even(middles[axis], pitches[axis], count, (slide, nudge[1]), stays)
        return subarray(block.counts, self._face(middles), np.round(pitches * self._steps, 12))

    def within(self, mount: Mount, exact: FacePoints, face: FacePoints, is_pinned: Mask) -> FacePoints:
        """Return `face` with each antenna that breaks a limit moved to the nearest free mark, if there is one."""
        face = face.copy()
        for row in np.flatnonzero((mount.blocked(face) | mount.crowded(face)) & ~is_pinned):
            nearby = self._face(self._marks(face[row]) + _NEIGHBOURS)
            others = np.delete(face, row, axis=0)
            nearby = nearby[~mount.blocked(nearby) & ~mount.clashes(nearby[:, None] - others).any(axis=1)]
            if len(nearby):
                face[row] = nearby[np.linalg.norm(nearby - exact[row], axis=1).argmin()]
        return face


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-6


def _even(middle: float, pitch: float, count: int, nudge: Nudge, stays: bool) -> tuple[float, float]:
    """Return the middle and the pitch, in marks, of an even row. If it `stays`, its middle does not move."""
    # An even number of antennas has half a pitch to each side of its middle.
    unit = 2 if stays and count % 2 == 0 and _is_whole(middle) else 1
    pitch = unit * max(round(pitch / unit + nudge[1] / 2), 1) if count > 1 else 0
    half = (count - 1) * pitch / 2
    return middle if stays else round(middle + nudge[0] - half) + half, pitch


def _along(marks: Reals, nudge: Nudge, is_centred: bool) -> Reals:
    """Return whole marks for the antennas' places along one axis."""
    levels, rows = np.unique(marks.round(6), return_inverse=True)
    gaps, middle = np.diff(levels), float(levels[0] + levels[-1]) / 2
    if len(levels) == 1:
        return np.rint(marks)
    if len(levels) > 2 and np.ptp(gaps) < 1e-4:
        middle, pitch = _even(middle, float(gaps.mean()), len(levels), nudge, is_centred)
        return np.asarray(middle + (rows - (len(levels) - 1) / 2) * pitch)
    outwards = 2 * (marks - marks.mean()) / np.ptp(marks)
    wanted = marks + nudge[1] * outwards + (0.0 if is_centred else nudge[0])
    whole = np.rint(wanted)
    if is_centred and (excess := round(whole.sum() - marks.sum())):
        furthest = np.argsort(np.sign(excess) * (wanted - whole), kind="stable")[: abs(excess)]
        whole[furthest] -= np.sign(excess)
    return np.asarray(whole)
