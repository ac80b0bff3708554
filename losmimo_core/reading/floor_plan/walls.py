"""The walls that a drawing's chosen layers give, and what is in doubt about them."""

from collections.abc import Sequence

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import Doubt, Fix, InputError, Read, quoted
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.reading.floor_plan.drawing import Drawing, Segments
from losmimo_core.reading.floor_plan.names import is_harmless, may_name_walls

_MOST_NAMED = 8
_LARGE_METRES = 50.0  # a building up to this long is no sign of a wrong unit
_SHORT_LINK = 0.1  # of the building's longer side
_DISTINCT_UNITS = 5.0  # units closer than this factor give buildings that are both likely
_MARGIN_METRES = 0.2


def read_walls(drawing: Drawing, stated: Sequence[str] | None) -> Read[Segments]:
    """Return the lines of the stated layers, or else of those named as walls, in the drawing's unit."""
    layers = drawing.suggested_layers() if stated is None else stated
    doubts = wall_doubts(drawing, layers, is_settled=stated is not None)
    if not layers:
        ask = f"say which layers of {drawing.name} hold the walls. {drawing.listing()}"
        raise InputError(join(" ", [ask, *(doubt.message for doubt in doubts[:3])]), "room.layers")
    segments = _distinct(drawing.segments(layers))
    if len(segments) > limits.WALLS:
        reason = f"these layers hold {len(segments)} lines, and the limit is {limits.WALLS}. Choose the walls alone."
        raise InputError(reason, "room.layers")
    return Read(segments, doubts)


def _distinct(segments: Segments) -> Segments:
    """Keep the first of each line that is drawn again, as by a hatch inside its outline."""
    points = np.sort(segments[..., 0] + 1j * segments[..., 1], axis=1)
    order = np.lexsort(points.T)
    is_first = np.ones(len(points), bool)
    is_first[order[1:]] = (points[order[1:]] != points[order[:-1]]).any(axis=1)
    return segments[is_first]


def wall_doubts(drawing: Drawing, layers: Sequence[str], is_settled: bool) -> tuple[Doubt, ...]:
    """Return what these layers leave out. Until the user has settled them, a layer that was passed over counts too."""
    chosen = {drawing.layer(name).name for name in layers}
    with_lines = {layer.name for layer in drawing.layers}
    doubts = []
    for omission in drawing.omissions:
        # A layer with no lines cannot be chosen, so its name must speak for it.
        is_lost_layer = omission.layer not in with_lines and may_name_walls(omission.layer)
        if omission.layer in chosen or (omission.is_shown and (is_lost_layer or omission.may_hold_walls)):
            doubts.append(Doubt(omission.sentence(drawing.name)))
    for layer in () if is_settled else drawing.layers:
        if layer.is_shown and layer.name not in chosen and may_name_walls(layer.name):
            name = quoted(layer.name)
            message = f"{drawing.name}: the layer {name} may hold walls, and is not taken. State the wall layers."
            doubts.append(Doubt(message, Fix(f"Take {name} for walls too", {"room.layers": [*layers, layer.name]})))
    if len(doubts) > _MOST_NAMED + 1:
        more = Doubt(f"{drawing.name} has {len(doubts) - _MOST_NAMED} more such doubts about its walls.")
        doubts = [*doubts[:_MOST_NAMED], more]
    return (*drawing.damage, *doubts)


def crossing_doubts(drawing: Drawing, ends: Reals) -> tuple[Doubt, ...]:
    """Doubt the layers that cross the link, and that their names neither take for walls nor rule out.

    `ends` holds both ends' x and y in the drawing's unit, shape (2, 2). One fix takes all of these layers, as stating
    any layers ends the doubt.
    """
    taken = drawing.suggested_layers()
    left = [layer for layer in drawing.layers if layer.is_shown and layer.name not in taken]
    crossing = [layer.name for layer in left if _crosses(layer.segments, ends) and not is_harmless(layer.name)]
    if all(map(may_name_walls, crossing)):  # `wall_doubts` names those
        return ()
    names = ", ".join(map(quoted, crossing[:_MOST_NAMED]))
    if len(crossing) > _MOST_NAMED:
        names += f" and {len(crossing) - _MOST_NAMED} more"
    message = f"{drawing.name}: lines on {names} cross the link, and are not taken for walls. State the wall layers."
    return (Doubt(message, Fix(f"Take {names} for walls too", {"room.layers": [*taken, *crossing]})),)


def _crosses(segments: Segments, ends: Reals) -> bool:
    """Whether any segment meets the link between its ends."""
    start, stop = ends[:, 0] + 1j * ends[:, 1]
    if start == stop:
        return False
    # In this frame the link runs from 0 to 1 on the real axis.
    first, second = ((segments[..., 0] + 1j * segments[..., 1] - start) / (stop - start)).T
    straddles = (first.imag * second.imag <= 0) & (first.imag != second.imag)
    first, second = first[straddles], second[straddles]
    along = first.real + (second.real - first.real) * first.imag / (first.imag - second.imag)
    return bool(((along > 0) & (along < 1)).any())


def unit_doubts(drawing: Drawing, layers: Sequence[str], ends: Reals) -> tuple[Doubt, ...]:
    """Doubt the claimed unit if the link sits oddly in the building, and well in another unit.

    `ends` holds both ends' x and y [m] in the site's frame, shape (2, 2).
    """
    claimed, points = drawing.trusted_unit(layers), drawing.segments(layers).reshape(-1, 2)
    low, high = points.min(axis=0), points.max(axis=0)

    def ends_inside(unit: str) -> int:
        metres = METRES_PER_UNIT[unit]
        is_between = (low * metres - _MARGIN_METRES <= ends) & (ends <= high * metres + _MARGIN_METRES)
        return int(is_between.all(axis=1).sum())

    side, inside = float((high - low).max()) * METRES_PER_UNIT[claimed], ends_inside(claimed)
    is_dwarfed = side > _LARGE_METRES and np.linalg.norm(ends[1] - ends[0]) < _SHORT_LINK * side
    for unit in drawing.plausible_units(layers):
        growth = METRES_PER_UNIT[unit] / METRES_PER_UNIT[claimed]
        if ends_inside(unit) < 2:
            continue
        if is_dwarfed and growth < 1 / _DISTINCT_UNITS:
            oddity = "the link sits in one corner"
        elif inside == 0 or (inside == 1 and growth < _DISTINCT_UNITS):  # one end outdoors is common
            oddity = "the link reaches outside them"
        else:
            continue
        message = say(
            '{} says that its unit is "{}". Then its walls span {}, and {}. In "{}" they span {}. State the unit.',
            drawing.name,
            claimed,
            drawing.size_in(layers, claimed),
            oddity,
            unit,
            drawing.size_in(layers, unit),
        )
        return (Doubt(message, Fix(f"Read the drawing in {unit}", {"room.unit": unit})),)
    return ()
