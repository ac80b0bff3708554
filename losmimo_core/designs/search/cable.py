"""The room that a cable between an end's radios, and a dish that is there already, leave to a search."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import Fix, NoDesignError
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.world.ends import End
from losmimo_core.world.mounts.body import ROUNDING
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.world import World


def _least_size(end: End) -> Lengths:
    return np.asarray((np.array(end.elements) - 1) * np.maximum(end.mount.pitch, end.mount.grid or 0.0))


def check_cable(end: End) -> None:
    """Refuse a cable that is too short for the end's rows and columns, even when these touch."""
    least, most = float(np.linalg.norm(_least_size(end))), end.mount.max_separation
    if end.positions_m is None and least > most + ROUNDING:
        key, needed = f"{end.name}.max_separation", format_length(least)
        reason = say(
            "{} is too short: {} antennas, clear of each other, span {}.", format_length(most), end.count, needed
        )
        raise NoDesignError(reason, key, Fix("Remove the limit", {key: None}))


def room_round_existing(end: End, mount: Mount) -> Mount:
    """Return the part of `mount` that the cable reaches from the existing dish. Refuse one that holds no new dish."""
    assert mount.existing is not None
    reached = mount.within(mount.existing - mount.max_separation, mount.existing + mount.max_separation)
    height = format_length((end.height or 0.0) + float(mount.existing[1] * end.axes[1, 2]))
    if _new_rows_held(mount) < end.elements[1] - 1:
        reason = say(
            "the tower's usable part has no room for a new dish {} clear of the existing one at {}.",
            format_length(float(mount.pitch[1])),
            height,
        )
        limit = "max_height" if np.isfinite(end.mount.window[1, 1]) else "max_size"
        raise NoDesignError(reason, f"{end.name}.{limit}")
    if _new_rows_held(reached) < end.elements[1] - 1:
        reason = say(
            "{} from the existing dish at {} reaches no free place on the tower's usable part.",
            format_length(mount.max_separation),
            height,
        )
        raise NoDesignError(reason, f"{end.name}.max_separation")
    return reached


def _new_rows_held(mount: Mount) -> int:
    if mount.window[0, 1] > mount.window[1, 1] + ROUNDING:
        return 0
    lengths = np.ptp(free_stretches(mount, 1), axis=1)
    return int((np.floor((lengths + ROUNDING) / max(mount.pitch[1], ROUNDING)) + 1).sum())


def free_stretches(mount: Mount, axis: int) -> Lengths:
    """Return the stretches (0 to 2, 2: from, to) of the mount's box along `axis`, clear of the existing dish."""
    assert mount.existing is not None
    place, gap = mount.existing[axis], mount.pitch[axis]
    lower, upper = mount.box[:, axis]
    sides = np.array([[lower, min(upper, place - gap)], [max(lower, place + gap), upper]])
    sides = sides[sides[:, 0] <= sides[:, 1] + ROUNDING]
    return np.sort(sides, axis=1)


def within_cables(world: World) -> World:
    """Return the world with each free end's mount cut to a box in which no two places are too far apart."""
    tx, rx = (_within_cable(end) if end.is_free else end for end in (world.tx, world.rx))
    return world if tx is world.tx and rx is world.rx else replace(world, tx=tx, rx=rx)


def _within_cable(end: End) -> End:
    mount = end.mount
    has_places = end.positions_m is not None or mount.existing is not None
    if np.linalg.norm(mount.size) <= mount.max_separation or has_places:
        return end
    check_cable(end)
    shape = _least_size(end) if _least_size(end).any() else np.array(end.elements) - 1.0
    size = np.minimum(mount.max_separation * shape / np.linalg.norm(shape), mount.size)
    middle = np.clip(0.0, mount.lower + size / 2, mount.upper - size / 2)
    return replace(end, mount=mount.within(middle - size / 2, middle + size / 2))


def with_existing_pinned(world: World) -> World:
    """Return the world with each existing dish as a pinned antenna, for free placement to work round."""
    tx, rx = (_pinned(end) if end.adds_to_existing else end for end in (world.tx, world.rx))
    return world if tx is world.tx and rx is world.rx else replace(world, tx=tx, rx=rx)


def _pinned(end: End) -> End:
    assert end.mount.existing is not None
    steps = np.indices(end.elements).reshape(2, -1).T * end.mount.pitch
    face = end.mount.existing + steps
    return replace(end, positions_m=np.column_stack([face, np.zeros(len(face))]), pinned=(1,))
