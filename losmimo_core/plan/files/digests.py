"""Tells whether a plan's files still say what they said when its layout was saved.

A digest is of what was read, and not of the bytes: a copy, another encoding or other line ends change nothing, and
neither does a tile that the path does not cross.
"""

import hashlib
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.plan.aims import aiming_keys
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.files.names import own_files
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import field_of
from losmimo_core.world.patterns.measured import Measured
from losmimo_core.world.world import World

DIGESTS = "file_digests"
"""The key of [result] that holds rows of a plan key and its digest."""

_DECIMALS = 3  # millimetres, and thousandths of a degree or a decibel
_SAME_GROUND = 0.05  # m


def _ground(world: World) -> list[ArrayLike]:
    return [world.hop.profile.distances, world.hop.profile.ground, world.hop.profile.cover] if world.hop else []


def _walls(world: World) -> list[ArrayLike]:
    """Neither the order of a drawing's lines counts, nor the way in which each was drawn."""
    if world.room is None:
        return []
    ends = (world.room.walls.ends + world.origin[:2]).round(_DECIMALS)
    return [sorted(sorted(wall) for wall in ends.tolist())]


def _pattern(end: str, world: World) -> list[ArrayLike]:
    element = world.end(end).element
    if not isinstance(element.pattern, Measured):
        return []
    across, up = element.pattern.horizontal, element.pattern.vertical
    return [element.gain_db, across.degrees, across.levels, up.degrees, up.levels]


def _modulations(world: World) -> list[ArrayLike]:
    return [[(row.bits, row.snr_db) for row in world.radio.modulations or ()]]


def _data_sheet(world: World) -> list[ArrayLike]:
    """A row's name counts by the SNR that it implies."""
    rows = zip(world.radio.sheet, world.radio.modulations or (), strict=True)
    return [[(row.rate, row.threshold, row.power, step.clean_db or 0.0) for row, step in rows]]


CONTENTS: dict[str, Callable[[World], list[ArrayLike]]] = {
    "site.profile": _ground,
    "site.terrain": _ground,
    "room.drawing": _walls,
    "tx.pattern_file": partial(_pattern, "tx"),
    "rx.pattern_file": partial(_pattern, "rx"),
    "radio.modulations": _modulations,
    "radio.data_sheet": _data_sheet,
}
"""The numbers that each key's files put into the world. A layout file counts in the fingerprint itself."""


def file_digests(plan: Plan) -> dict[str, str]:
    """Return a digest for each key whose files shape the layout, and could be read."""
    named = [key for key in CONTENTS if key in plan.entries and own_files(field_of(key).kind, plan.entries[key])]
    shaping = [key for key in named if field_of(key).stage(plan) is Stage.LAYOUT or key in aiming_keys(plan)]
    readable = [key for key in shaping if all(error.key != key for error in plan.world.missing)]
    return {key: _digest(CONTENTS[key](plan.world)) for key in readable}


def _digest(parts: list[ArrayLike]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update((np.round(np.asarray(part, float), _DECIMALS) + 0.0).astype("<f8").tobytes() + b";")
    return digest.hexdigest()[:16]


def saved_digests(record: Mapping[str, object]) -> dict[str, str]:
    rows = record.get(DIGESTS)
    pairs = [row for row in rows if isinstance(row, list) and len(row) == 2] if isinstance(rows, list) else []
    return {str(key): str(digest) for key, digest in pairs}


def changed_files(plan: Plan) -> list[str]:
    """Return the keys whose files have changed since the plan's layout was designed. One placed by hand has none."""
    record = plan.result
    if record is None or record.get("method") == "fixed" or not plan.free_ends:
        return []
    before = saved_digests(record)
    return [
        key
        for key, digest in file_digests(plan).items()
        if (before[key] != digest if key in before else _has_other_ground(plan, key, record))
    ]


def _has_other_ground(plan: Plan, key: str, record: Mapping[str, object]) -> bool:
    """A result with no digests still holds the ground under both ends, and a profile's length."""
    if CONTENTS[key] is not _ground or plan.grounds is None:
        return False
    match record.get("ground_m"):
        case [float(tx), float(rx), float(length)]:
            now = (*plan.grounds.levels, plan.grounds.length or length)
            return not np.allclose(now, (tx, rx, length), rtol=0, atol=_SAME_GROUND)
    return False
