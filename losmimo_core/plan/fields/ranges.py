"""Ranges as people type them: "10 to 14 m", "10-14 m", "from 10 m to 14 m"."""

import re
from dataclasses import dataclass

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import (
    FREQUENCY,
    SPEED_OF_LIGHT,
    format_frequency,
    number_and_unit,
    tidy,
    to_base,
)
from losmimo_core.plan.fields.kinds import Quantity, Several, items_of, with_shared_unit

_OPENING = re.compile(r"(?i)^(?:from|between)\s+")
_LINK = re.compile(r"(?i)(?<![a-z])(?:to|and)(?![a-z])|\.{2,3}|[—~]|(?<![0-9][eE])-")
_LONGEST = 170
_ANY_WAVELENGTH = 1.0  # m; only to see whether a text reads as a length
_OFF_CENTRE = 1e-3  # of a band's width


def _reads(item: Quantity, text: str) -> bool:
    try:
        item.parse(text, _ANY_WAVELENGTH)
    except InputError:
        return False
    return True


def ends_of(raw: object, item: Quantity) -> list[str] | None:
    """Return a typed range's two ends, each with its unit. One value, such as 12'-6", is no range."""
    if not isinstance(raw, str) or len(raw) > _LONGEST or _reads(item, raw):
        return None
    text = _OPENING.sub("", tidy(raw))
    cuts = [[text[: link.start()].strip(), text[link.end() :].strip()] for link in _LINK.finditer(text)]
    cuts = [with_shared_unit(cut) for cut in cuts if all(cut)]
    readable = [cut for cut in cuts if all(_reads(item, end) for end in cut)]
    if len(readable) == 1:
        return readable[0]
    return cuts[0] if len(cuts) == 1 else None  # whose faulty end is then named


def middle_and_width(ends: list[str], item: Quantity) -> tuple[str, str]:
    """Return both as typed values, in the unit of the last end."""
    (first, first_unit), (last, unit) = (number_and_unit(end, item.dimension) for end in ends)
    if first_unit != unit:
        first = to_base(first, first_unit, item.dimension) / to_base(1, unit, item.dimension)
    return f"{(first + last) / 2:.12g} {unit}", f"{abs(last - first):.12g} {unit}"


@dataclass(frozen=True)
class Range(Several):
    """Two values, as a list or as a typed range."""

    item: Quantity
    fewest: int = 2
    most: int = 2

    def items(self, raw: object) -> list[object]:
        listed = items_of(raw)
        ends = ends_of(listed[0], self.item) if len(listed) == 1 else None
        return [*ends] if ends else listed

    def parse(self, raw: object, wavelength: float | None) -> tuple[float, ...]:
        if len(self.items(raw)) != 2:
            example = "10 to 14 m" if self.item.dimension.name == "length" else "2/3 to 10"
            raise InputError(f'{quoted(raw)} is no range. Give both its ends, such as "{example}".')
        return super().parse(raw, wavelength)


@dataclass(frozen=True)
class Band(Quantity):
    """A width about the carrier, which may be typed as its two edges."""

    def stored(self, raw: str) -> str:
        edges = ends_of(raw, CARRIER)
        return middle_and_width(edges, CARRIER)[1] if edges else raw

    def parse(self, raw: object, wavelength: float | None) -> float:
        edges = ends_of(raw, CARRIER)
        if edges is None:
            return super().parse(raw, wavelength)
        low, high = sorted(CARRIER.parse(edge, None) for edge in edges)
        width = super().parse(middle_and_width(edges, CARRIER)[1], None)
        middle = (low + high) / 2
        if wavelength and abs(middle - SPEED_OF_LIGHT / wavelength) > _OFF_CENTRE * width:
            raise InputError(
                f"{quoted(raw)} is not centred on the carrier, {format_frequency(SPEED_OF_LIGHT / wavelength)}. "
                f"Make the frequency {format_frequency(middle)}, or give a width."
            )
        return width


CARRIER = Quantity(FREQUENCY, "1 MHz", "10 THz")
