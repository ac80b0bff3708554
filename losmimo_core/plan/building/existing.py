"""Where an end's existing dish stands on its face, and what that fixes of the other dishes."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import FacePoints
from losmimo_core.basics.errors import InputError
from losmimo_core.plan.sections import ends as stated
from losmimo_core.world.ends import End
from losmimo_core.world.frames import UPRIGHT_RISE

_SAME_HEIGHT = 0.005  # m; heights are typed and printed to a centimetre


def existing_place(name: str, end: stated.End, rise: float) -> FacePoints | None:
    """Return the existing dish's u and v [m]. A metre along axis 2 climbs `rise` metres."""
    if end.existing_height is None or end.height is None:
        return None
    if rise <= UPRIGHT_RISE:
        raise InputError("an existing dish needs an upright array, and this one leans too far.", f"{name}.tilt")
    place = np.array([0.0, (end.existing_height - end.height) / rise])
    if end.positions_m is not None:
        face = end.positions_m[:, :2]
        level = face[np.abs(face[:, 1] - place[1]) <= _SAME_HEIGHT]
        return np.asarray(level[np.abs(level[:, 0]).argmin()]) if len(level) else place
    if end.spacing is not None:
        place[0] = -(end.elements[0] - 1) * end.spacing[0] / 2
    return place


def round_the_existing(end: End) -> End:
    """Return the end with its existing dish pinned or, if its spacing is given, slid until a dish stands there."""
    mount = end.mount
    if mount.existing is None:
        return end
    if end.positions_m is not None:
        rows = np.flatnonzero(mount.is_existing(end.positions_m[:, :2])) + 1
        if end.pinned is None:
            return end
        pinned = tuple(sorted({*end.pinned, *rows.tolist()}))
        return replace(end, pinned=pinned)
    if end.is_free:
        return end
    level = float(mount.existing[1])
    size = (end.elements[1] - 1) * end.spacing[1] if end.spacing else 0.0
    over_the_top, under_the_foot = level + size - mount.upper[1], mount.lower[1] - (level - size)
    goes_above = over_the_top <= max(under_the_foot, 1e-9) or (size > (end.height or 0.0) + level)
    return replace(end, lift=level + size / 2 if goes_above else level - size / 2)
