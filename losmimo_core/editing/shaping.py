"""An end's area and keep-outs as shapes to edit, and each edit as changes to the plan's keys. Lengths are u, v [m]."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import exact_metres
from losmimo_core.editing.antennas import Changes
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import field_of
from losmimo_core.world.mounts.body import box_border


@dataclass(frozen=True, eq=False)
class Shape:
    """The keep-out in row `keep_out` of the plan's list or, if that is None, the mounting area.

    A rectangle stays one, and a centred one stays centred when a corner moves. The handles are each corner, followed
    by the middle of the side after it.
    """

    keep_out: int | None
    corners: FacePoints
    is_rectangle: bool = False
    is_centred: bool = False

    @property
    def name(self) -> str:
        return "the area" if self.keep_out is None else f"keep-out {self.keep_out + 1}"

    @property
    def border(self) -> FacePoints:
        return np.concatenate([self.corners, self.corners[:1]])

    @property
    def handles(self) -> FacePoints:
        middles = (self.border[:-1] + self.border[1:]) / 2
        return np.stack([self.corners, middles], axis=1).reshape(-1, 2)

    @property
    def is_flat(self) -> bool:
        return not np.ptp(self.corners, axis=0).all()

    def moved(self, handle: int | None, shift: Lengths) -> "Shape":
        """Move a corner, a side or, with no handle, the whole shape."""
        if self.is_centred and self.is_flat and handle is None:
            raise InputError("A rail stays centred on its array. Move one of its ends, or the array.")
        if handle is None:
            return replace(self, corners=self.corners + shift, is_centred=False)
        if self.is_rectangle:
            return self._resized(handle, shift)
        corners = self.corners.copy()
        corners[np.unique([handle // 2, (handle + 1) // 2 % len(corners)])] += shift
        return replace(self, corners=corners)

    def _resized(self, handle: int, shift: Lengths) -> "Shape":
        # Which of the lower and the upper limit each handle holds, along u and along v.
        held = np.sign(rectangle(None, -np.ones(2), np.ones(2)).handles[handle])
        lower, upper = self.corners[0], self.corners[2]
        if self.is_flat:  # a rail, or a stretch of one, stays as thin as it is
            shift = shift * (upper > lower)
        if self.is_centred and (held.all() or self.is_flat):
            half = np.abs(upper + held * shift)
            return replace(self, corners=rectangle(None, -half, half).corners)
        return rectangle(self.keep_out, lower + shift * (held < 0), upper + shift * (held > 0))

    def with_corner(self, side: int, place: Lengths) -> "Shape":
        """Add a corner to the area, after the corner `side`."""
        if self.keep_out is not None:
            raise InputError("A keep-out is a rectangle. Build another shape from several of them.")
        return Shape(None, np.insert(self.corners, side + 1, place, axis=0))

    def without_corner(self, corner: int) -> "Shape":
        if len(self.corners) <= 3:
            raise InputError("An outline needs three corners. To delete all of it, click its edge first.")
        return Shape(None, np.delete(self.corners, corner, axis=0))


def rectangle(keep_out: int | None, corner: Lengths, opposite: Lengths) -> Shape:
    return Shape(keep_out, box_border(np.minimum(corner, opposite), np.maximum(corner, opposite))[:4], True)


def shapes_of(plan: Plan, end: str) -> list[Shape]:
    """Return the keep-outs and then the area, if there is one."""
    given = plan.end(end)
    shapes = [rectangle(row, np.array(box[:2]), np.array(box[2:])) for row, box in enumerate(given.keep_out or ())]
    if given.outline:
        shapes.append(Shape(None, np.array(given.outline)))
    elif given.max_size:
        half = np.array(given.max_size) / 2
        shapes.append(replace(rectangle(None, -half, half), is_centred=True))
    return shapes


def with_shape(plan: Plan, end: str, shape: Shape) -> Changes:
    """Put in a new or changed shape. Raises `InputError` for one that a plan cannot hold."""
    if shape.keep_out is not None:
        rows = _keep_outs_as_typed(plan, end)
        rows[shape.keep_out : shape.keep_out + 1] = [_texts(shape.corners[[0, 2]].ravel())]
        return _checked(plan, f"{end}.keep_out", rows)
    if shape.is_centred:
        return _checked(plan, f"{end}.max_size", _texts(2 * shape.corners[2]))
    return _checked(plan, f"{end}.outline", [_texts(corner) for corner in shape.corners])


def without_shape(plan: Plan, end: str, shape: Shape) -> Changes:
    if shape.keep_out is None:
        return {f"{end}.outline": None, f"{end}.max_size": None}
    rows = _keep_outs_as_typed(plan, end)
    del rows[shape.keep_out]
    return {f"{end}.keep_out": rows or None}


def _keep_outs_as_typed(plan: Plan, end: str) -> list[object]:
    """Those that are not edited keep their units, where the plan holds them as a list of lists."""
    typed = plan.entries.get(f"{end}.keep_out")
    if isinstance(typed, list | tuple) and all(isinstance(row, list | tuple) for row in typed):
        return list(typed)
    return [_texts(np.array(box)) for box in plan.end(end).keep_out or ()]


def _texts(lengths: Lengths) -> list[str]:
    return [exact_metres(round(value, 9) + 0.0) for value in lengths.tolist()]


def _checked(plan: Plan, key: str, value: object) -> Changes:
    try:
        field_of(key).kind.parse(value, plan.wavelength)
    except InputError as error:
        raise InputError(say("Left as it was, since {}", error.reason)) from None
    return {key: value}
