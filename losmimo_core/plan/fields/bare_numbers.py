"""Gives a number that is typed into a form the unit that the form shows."""

import re

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import LENGTH, NUMBER, Dimension, find_unit, number_and_unit, tidy
from losmimo_core.plan.fields.kinds import Kind, Pair, Quantity, Rectangles, Several, as_text, items_of
from losmimo_core.plan.fields.shapes import Corners, Holes

_ONLY_NUMBERS = re.compile(r"(?:[-+0-9.,;×xX* ]|(?<=[0-9 ])to|(?<=[0-9])[eE](?=[-+0-9]))*[0-9]\.?")


def dimension_of(kind: Kind) -> Dimension | None:
    """Return the dimension of a kind's numbers, if they need a unit."""
    inner = kind.item if isinstance(kind, Pair | Several) else kind
    if isinstance(kind, Rectangles | Corners | Holes):
        return LENGTH
    if not isinstance(inner, Quantity) or inner.dimension is NUMBER or inner.dimension.hemispheres:
        return None
    return inner.dimension


def unit_in(raw: object, dimension: Dimension) -> str | None:
    """Return the unit of a value's last number, if it has one."""
    try:
        items = items_of(as_text(raw).rpartition("|")[2].rpartition(" to ")[2])
        return number_and_unit(items[-1], dimension)[1] if items else None
    except InputError:
        return None


def usual_unit(dimension: Dimension) -> str:
    return find_unit(dimension.example.partition(" ")[2], dimension) or ""


def is_bare(text: str) -> bool:
    return all(_ONLY_NUMBERS.fullmatch(tidy(piece)) for piece in text.split("|"))


def with_unit(text: str, unit: str) -> str:
    """Return typed text with `unit` after it, if it names none at all. Nothing else is guessed."""
    if not unit or not is_bare(text):
        return text
    return " | ".join(f"{piece.strip()} {unit}" for piece in text.split("|"))
