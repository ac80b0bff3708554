"""Joins a profile table's columns of trees, buildings and obstructions into one height above the ground."""

import re
from itertools import permutations

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Length, say
from losmimo_core.reading.terrain.tables.headings import Column
from losmimo_core.reading.terrain.tables.titles import is_above_ground, words_in

TALLEST_COVER = 1000.0

_ABOVE_SEA = {"asl", "amsl", "msl", "masl", "mamsl", "sea", "nn", "nhn", "dsm", "surface"}
_PERHAPS_ABOVE_SEA = {"top", "tops", "elevation", "elev", "altitude", "alt", "level", "total"}
_OBSTRUCTIONS = {"obstruction", "obstructions", "obstacle", "obstacles", "hindernis", "hindernisse"}
_GROUND, _PLUS = "ground|terrain|elevation|gelände", r"\+|\b(?:plus|with|incl|including|mit)\b"
_WITH_GROUND = re.compile(rf"(?i)(?:{_GROUND})(?![ _]?(?:cover|clutter)).*(?:{_PLUS})|(?:{_PLUS})\W*(?:{_GROUND})")
_NOISE = 2.0  # a surface model may lie this far [m] under the ground's
_LOW_LAND = 50.0  # up to here [m], cover may well be taller than the land is high
_HIGH_LAND = 150.0  # from here on, it hardly ever is


def joined_cover(columns: dict[Column, Lengths], ground: Lengths, doubts: list[str]) -> Lengths:
    """Return the cover's height [m] above the ground, and add to `doubts`. A blank cell comes as 0."""
    heights, standing = {}, []
    for column, values in columns.items():
        if _holds_tops(column, values, ground, doubts):
            heights[column] = np.where(values == 0, 0, np.maximum(values - ground, 0))
        else:
            heights[column] = values
            standing.append(column)
        if heights[column].min() < 0 or heights[column].max() > TALLEST_COVER:
            raise InputError(
                say(
                    "the column {} is no height of cover, which lies between {} and {} above the ground. Does it "
                    "hold a void, or is it in another unit?",
                    quoted(column.title),
                    Length(0),
                    Length(TALLEST_COVER, ".0f"),
                )
            )
    layers = [np.zeros_like(ground), *heights.values()]
    for upper, lower in permutations(standing, 2):
        upper_words, lower_words = set(words_in(upper.title)), set(words_in(lower.title))
        if not upper_words & _OBSTRUCTIONS or lower_words & _OBSTRUCTIONS:
            continue
        if "clutter" in lower_words:  # as in LINKPlanner
            layers.append(heights[upper] + heights[lower])
        elif np.any(heights[upper] * heights[lower]):
            doubts.append(
                f"where {quoted(upper.title)} and {quoted(lower.title)} both have a height, the higher counts. "
                "If one stands on the other, give their sum in one column."
            )
    return np.asarray(np.max(layers, axis=0))


def _holds_tops(column: Column, values: Lengths, ground: Lengths, doubts: list[str]) -> bool:
    """Whether a column counts from sea level. Its heading may say so, or its numbers show it."""
    filled = values != 0
    if is_above_ground(column.title) or not filled.any():
        return False
    words = set(words_in(column.title))
    over_ground = (values - ground)[filled]
    could_be_tops = bool(np.mean(over_ground >= -_NOISE) >= 0.9)
    if words & _ABOVE_SEA or _WITH_GROUND.search(column.title):
        if not could_be_tops:
            raise InputError(
                f"the column {quoted(column.title)} is headed as above sea level, but lies under the ground. "
                "If it counts from the ground, head it like cover_m."
            )
        return True
    if not could_be_tops:
        return False
    # Tops repeat the ground's height wherever nothing stands.
    bare_heights = ground[filled][np.abs(over_ground) < 0.05]
    has_no_gaps = bool(np.all(filled | (ground == 0)))
    if has_no_gaps and len(bare_heights) >= max(3, len(over_ground) / 2):
        return True
    land = float(np.median(ground[filled]))
    are_tops = land > _HIGH_LAND
    if land > _LOW_LAND or words & _PERHAPS_ABOVE_SEA or (has_no_gaps and len(bare_heights) >= 2):
        doubts.append(
            f"the column {quoted(column.title)} could count from the ground or from sea level, and is taken from "
            f"{'sea level' if are_tops else 'the ground'}. Add AGL or ASL to its heading to say which."
        )
    return are_tops
