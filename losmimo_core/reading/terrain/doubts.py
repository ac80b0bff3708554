"""From the layers under a path to its ground, with a doubt for all that was overruled or looks wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Mask
from losmimo_core.basics.errors import Doubt, Fix, Read
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import format_length
from losmimo_core.reading.terrain.fills import Fill, fills_in
from losmimo_core.reading.terrain.rasters.mosaic import Layer
from losmimo_core.reading.terrain.rasters.raster import SeaTile

BELOW_SEA_LEVEL = "below-sea-level"
DEEPEST_POLDER = 10.0  # m; lower land is rare
_SAME_GRID_GAP = 5.0  # m
_USUAL_GAP = 20.0  # m; radar sees a forest's top, and a survey its floor
_LOCAL_GAP, _GAP_PER_SPACING = 40.0, 0.2  # a coarse file bridges narrow valleys
_HIGHEST_SHORE = 10.0  # m, at the edge of a tile that holds no land


def judged_ground(layers: Sequence[Layer], distances: Lengths) -> Read[Lengths]:
    """Return the ground [m] at each distance, from the first layer that has a sound height; NaN where none has any."""
    fills = [fills_in(layer, distances) for layer in layers]
    sound = [_without(layer, own) for layer, own in zip(layers, fills, strict=True)]
    ground, firsts = _first_heights(layers, len(distances))
    sound_ground, sources = _first_heights(sound, len(distances))
    is_mended = (sources != firsts) & (sources >= 0)
    doubts = []
    is_filled = np.zeros(len(distances), bool)
    for number, layer in enumerate(layers):
        for fill in fills[number]:
            spoilt = fill.points & (firsts == number)
            if not spoilt.any():
                continue
            # The towers stand on the first file's heights, so the profile must keep them.
            can_mend = bool(is_mended[spoilt].all()) and not spoilt[[0, -1]].any()
            if can_mend:
                ground[spoilt] = sound_ground[spoilt]
            else:
                is_filled |= spoilt
            doubts.append(_void(layer, fill, distances[spoilt], can_mend))
        if (sources == number).any():
            doubts += [Doubt(remark) for remark in layer.raster.remarks]
    doubts += _disagreements(sound, sources, distances)
    doubts += _land_in_the_sea(layers, firsts, ground, distances)
    doubts += _depths(np.where(is_filled, np.nan, ground), distances)
    return Read(ground, tuple(doubts))


def _without(layer: Layer, fills: Sequence[Fill]) -> Layer:
    heights = layer.heights.copy()
    for fill in fills:
        heights[fill.points[layer.points]] = np.nan
    return replace(layer, heights=heights)


def _first_heights(layers: Sequence[Layer], count: int) -> tuple[Lengths, Indices]:
    """Return each point's height and the number of the layer that gave it: NaN and −1 for none."""
    heights, sources = np.full(count, np.nan), np.full(count, -1)
    for number, layer in enumerate(layers):
        is_first = (sources[layer.points] < 0) & ~np.isnan(layer.heights)
        heights[layer.points[is_first]] = layer.heights[is_first]
        sources[layer.points[is_first]] = number
    return heights, sources


def _stretch(distances: Lengths) -> str:
    near, far = format_length(distances[0], 3), format_length(distances[-1], 3)
    return say("at {}", near) if near == far else say("between {} and {}", near, far)


def _void(layer: Layer, fill: Fill, distances: Lengths, is_mended: bool) -> Doubt:
    found = say(
        "{} seems to have a void that it does not declare {}: it gives {} there, which no ground does so abruptly.",
        layer.raster.name,
        _stretch(distances),
        Length(fill.height, ".0f"),
    )
    if is_mended:
        return Doubt(say("{} The next terrain file fills it.", found))
    return Doubt(
        say("{} The figures take it as ground, and a hill may be missing. Add a file that covers the void.", found)
    )


def _disagreements(layers: Sequence[Layer], sources: Indices, distances: Lengths) -> Iterator[Doubt]:
    """Two files differ only by the gap between their samples around a place, so that a slope is no difference."""
    lows, highs = np.zeros((2, len(distances)))
    for number, layer in enumerate(layers):
        taken_from = sources[layer.points]
        own = taken_from == number
        # One file may hold the sea's floor where another holds its surface.
        own_lows, own_highs = np.maximum(layer.lows, 0), np.maximum(layer.highs, 0)
        lows[layer.points[own]], highs[layer.points[own]] = own_lows[own], own_highs[own]
        if isinstance(layer.raster, SeaTile):
            continue
        above, below = own_lows - highs[layer.points], lows[layer.points] - own_highs
        is_overruled = ~own & ~np.isnan(layer.heights)
        for source in np.unique(taken_from[is_overruled]).tolist():
            shared, taken = is_overruled & (taken_from == source), layers[source].raster
            gaps = np.maximum(above, below)[shared]
            if _differ(gaps, above[shared], taken.spacing, layer.raster.spacing):
                place = format_length(distances[layer.points[shared][gaps.argmax()]], 3)
                yield Doubt(
                    say(
                        "{} and {} differ by {} at {}. The figures rest on {}. If that is not the ground, take it"
                        " out of the terrain.",
                        taken.name,
                        layer.raster.name,
                        format_length(gaps.max(), 3),
                        place,
                        taken.name,
                    )
                )


def _differ(gaps: Lengths, hidden: Lengths, spacing: float, other_spacing: float) -> bool:
    """`hidden` is how far the other file stands above the one that counts."""
    if other_spacing < 1.01 * spacing:
        return bool(gaps.max() > _SAME_GRID_GAP)
    return bool(np.median(gaps) > _USUAL_GAP or hidden.max() > _LOCAL_GAP + _GAP_PER_SPACING * other_spacing)


def _land_in_the_sea(layers: Sequence[Layer], sources: Indices, ground: Lengths, distances: Lengths) -> Iterator[Doubt]:
    """Withheld land has no tile either. It shows by a tower on it, or by high ground right up to its edge."""
    for number, layer in enumerate(layers):
        if not isinstance(layer.raster, SeaTile) or not (at_sea := sources == number).any():
            continue
        if at_sea[[0, -1]].any():
            sign = "an end of the hop stands in it"
        elif (ground[_beside(at_sea, distances, layers[0].raster.spacing)] > _HIGHEST_SHORE).any():
            sign = "high ground reaches its edge"
        else:
            continue
        yield Doubt(
            say(
                "{} is taken as open sea at {}, but {}. If it is land, add terrain for it.",
                layer.raster.name,
                Length(0),
                sign,
            )
        )


def _beside(stretch: Mask, distances: Lengths, spacing: float) -> Mask:
    start, stop = distances[stretch][[0, -1]]
    return np.asarray((distances > start - 2 * spacing) & (distances < stop + 2 * spacing))


def _depths(ground: Lengths, distances: Lengths) -> Iterator[Doubt]:
    """Some tiles hold the depths of the sea, over which a path would seem clearer than it is."""
    if (ground < -DEEPEST_POLDER).any():
        deepest = np.nanargmin(ground)
        message = say(
            "The terrain lies {} under sea level at {}. If that is the sea's floor, the path is less clear "
            "than shown: make the ground sea-water.",
            format_length(-ground[deepest], 3),
            format_length(distances[deepest]),
        )
        yield Doubt(message, Fix("It is the sea", {"environment.ground": "sea-water"}), BELOW_SEA_LEVEL)
