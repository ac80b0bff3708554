"""The ends' positions in the site's frame, and what follows from them."""

from dataclasses import replace
from typing import Any

import numpy as np

from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.geometry import angles_of
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import exact_metres, format_length
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.sections import ENDS
from losmimo_core.plan.sections.ends import FROM_BOTH_POSITIONS, End


def _check_height(name: str, end: End) -> None:
    """In a room a position's z is the height. Another height would move the floor, and leave the end where it is."""
    if end.position is None or end.height is None or abs(end.height - end.position[2]) <= 1e-6:
        return
    moved = [exact_metres(value) for value in (*end.position[:2], end.height)]
    fix = Fix(say("Move it to {}", format_length(end.height)), {f"{name}.position": moved, f"{name}.height": None})
    reason = say("the position puts this end {} above the floor.", format_length(end.position[2]))
    raise InputError(reason, f"{name}.height", fix)


def apply_positions(entries: Entries, sections: dict[str, Any]) -> frozenset[str]:
    """Put into `sections` the link and the heights that the positions give. Return the keys that so follow."""
    if "room.drawing" in entries and "room.size" in entries:
        raise InputError(
            say("give this or {}, not both.", Key("room.drawing")), "room.size", Fix("Remove it", {"room.size": None})
        )
    placed = [end for end in ENDS if sections[end].position is not None]
    if any(key.startswith(("room.", "wall.")) for key in entries):
        for end in placed:
            _check_height(end, sections[end])
    needs_heights = sections["environment"].ground or sections["environment"].ceiling
    if needs_heights and all(sections[end].height is None for end in ENDS):
        for end in placed:
            sections[end] = replace(sections[end], height=sections[end].position[2])
    if len(placed) < 2:
        return frozenset()
    tx, rx = sections["tx"], sections["rx"]
    for key in FROM_BOTH_POSITIONS:
        if key in entries:
            raise InputError("it follows from both ends' positions. Remove it.", key, Fix("Remove it", {key: None}))
    if sections["site"].has_both_places:
        fix = Fix("Remove it", {"rx.position": None})
        raise InputError("both ends' places on the map say where the receiver stands. Remove it.", "rx.position", fix)
    offset = np.subtract(rx.position, tx.position)
    distance = float(np.linalg.norm(offset))
    if distance < 1e-3:
        raise InputError("both ends stand in the same place.", "rx.position")
    if tx.height is not None and rx.height is not None and abs(rx.height - tx.height - offset[2]) > 1e-6:
        reason = say("the two positions give {}. Remove it.", format_length(tx.height + offset[2]))
        raise InputError(reason, "rx.height", Fix("Remove it", {"rx.height": None}))
    azimuth, elevation = angles_of(offset)
    sections["link"] = replace(sections["link"], distance=distance, azimuth=azimuth, elevation=elevation)
    return frozenset(FROM_BOTH_POSITIONS)
