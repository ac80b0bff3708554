"""The kinds of value that a plan field can hold. Each reads a TOML value, or the same typed as text."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from losmimo_core.basics import limits, units
from losmimo_core.basics.arrays import Array, frozen
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import METRIC_UNITS, Length, say
from losmimo_core.basics.units import NUMBER, Dimension, parse_quantity, tidy


class Kind(Protocol):
    def parse(self, raw: object, wavelength: float | None) -> object: ...


def suggestion(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word[:80].lower(), list(known), n=1, cutoff=0.5)
    return f" Did you mean {close[0]}?" if close else ""


@dataclass(frozen=True)
class Quantity:
    """A number with its unit, between two limits that are written the same way."""

    dimension: Dimension
    least: str
    most: str
    _range: tuple[float, ...] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_range", tuple(parse_quantity(e, self.dimension) for e in (self.least, self.most)))

    def parse(self, raw: object, wavelength: float | None) -> float:
        value = parse_quantity(raw, self.dimension, wavelength)
        if not self._range[0] <= value <= self._range[1]:
            raise InputError(
                say("{} is out of range. Use {} to {}.", quoted(raw), *map(_limit, (self.least, self.most)))
            )
        return value


@dataclass(frozen=True)
class Ratio(Quantity):
    """A plain number that may be written as a fraction, such as 4/3."""

    def parse(self, raw: object, wavelength: float | None) -> float:
        fraction = re.fullmatch(r"([0-9]{1,9})\s*/\s*([1-9][0-9]{0,8})", tidy(str(raw)))
        return super().parse(int(fraction[1]) / int(fraction[2]) if fraction else raw, wavelength)


LATITUDE = Quantity(units.DEGREES_NORTH, "-90 deg", "90 deg")
LONGITUDE = Quantity(units.DEGREES_EAST, "-360 deg", "360 deg")


@dataclass(frozen=True)
class Whole:
    least: int
    most: int

    def parse(self, raw: object, wavelength: float | None) -> int:
        if isinstance(raw, str):
            units.refuse_if_grouped_or_decimal(tidy(raw), raw)
        try:
            value = parse_quantity(raw, NUMBER)
        except InputError:
            value = 0.5
        if not (value.is_integer() and self.least <= value <= self.most):
            raise InputError(f"{quoted(raw)} will not do. Use a whole number from {self.least} to {self.most}.")
        return int(value)


@dataclass(frozen=True)
class Switch:
    def parse(self, raw: object, wavelength: float | None) -> bool:
        word = str(raw).strip().lower()
        if word not in ("true", "yes", "on", "false", "no", "off"):
            raise InputError(f"{quoted(raw)} will not do. Use true or false.")
        return word in ("true", "yes", "on")


@dataclass(frozen=True)
class Choice:
    options: tuple[str, ...]
    aliases: Mapping[str, str] = field(default_factory=dict)

    def parse(self, raw: object, wavelength: float | None) -> str:
        word = re.sub(r"[ _]", "-", tidy(str(raw)).lower())
        word = self.aliases.get(word, word)
        if word not in self.options:
            raise InputError(
                f"{quoted(raw)} is unknown.{suggestion(word, self.options)} Use one of: {', '.join(self.options)}."
            )
        return word


@dataclass(frozen=True)
class Text:
    def parse(self, raw: object, wavelength: float | None) -> str:
        if not isinstance(raw, str) or len(raw) > 10_000 or re.search(r"[\ud800-\udfff]", raw):
            raise InputError(f"{quoted(raw)} will not do. Use text in quotes, of at most 10000 letters.")
        return raw


def items_of(raw: object) -> list[object]:
    """Return the items of a list, or of text such as "4 x 4", "14, 10" or "2,5 m; 1 m".

    A unit that only the last item has counts for all, as in "4 x 2.6 m".
    """
    if isinstance(raw, list | tuple):
        return list(raw)
    if not isinstance(raw, str):
        return [raw]
    text = raw.strip().removeprefix("[").removesuffix("]")
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        first, second = text.split(",")
        raise InputError(
            f"{quoted(raw)} could mean {first}{second}, or two numbers: {first}; {int(second)}. Write one."
        )
    # A comma between digits is a decimal mark, unless the text holds only counts.
    comma = r"," if re.fullmatch(r"[0-9, ]*", text) else r",(?![0-9])|(?<![0-9]),"
    items = [item.strip() for item in re.split(rf"[;×xX*]|\bby\b|{comma}", text) if item.strip()]
    unquoted = [item.removeprefix('"').removesuffix('"') if item[0] == '"' else item for item in items]
    return list(with_shared_unit(unquoted))


def rows_of(raw: object, width: int) -> object:
    """Return a table's rows, from a list of them, from one row of `width` values, or from text with a | between two."""
    if isinstance(raw, str):
        raw = re.split(r"\||\]\s*,\s*\[", raw.strip().strip("[]"))
    is_one_row = isinstance(raw, list | tuple) and len(raw) == width and all(len(items_of(item)) == 1 for item in raw)
    return [raw] if is_one_row else raw


def with_shared_unit(items: list[str]) -> list[str]:
    quantities = [units.split_quantity(item) for item in items]
    suffixes = [quantity[1] for quantity in quantities if quantity]
    if not items or len(suffixes) < len(items) or any(suffixes[:-1]) or re.search("[0-9]", suffixes[-1]):
        return items
    return [f"{item} {suffixes[-1]}".strip() for item in items[:-1]] + items[-1:]


@dataclass(frozen=True)
class Several:
    """A list of `fewest` to `most` values."""

    item: Quantity | Whole
    fewest: int
    most: int

    def items(self, raw: object) -> list[object]:
        return items_of(raw)

    def parse(self, raw: object, wavelength: float | None) -> tuple[float, ...]:
        items = self.items(raw)
        if not self.fewest <= len(items) <= self.most:
            wanted = self.most if self.fewest == self.most else f"{self.fewest} to {self.most}"
            raise InputError(f"{quoted(raw)} has {len(items)} values. Give {wanted}.")
        return tuple(self.item.parse(item, wavelength) for item in items)


@dataclass(frozen=True)
class Pair:
    """A value for each axis. One value counts for both, or takes `second` for axis 2."""

    item: Quantity | Whole
    second: int | None = None

    def parse(self, raw: object, wavelength: float | None) -> tuple[float, ...]:
        values = Several(self.item, 1, 2).parse(raw, wavelength)
        return values if len(values) == 2 else (values[0], self.second or values[0])


@dataclass(frozen=True)
class Rectangles:
    """Rectangles, each [u from, v from, u to, v to]. As text, a | stands between two of them."""

    corner: Quantity

    def parse(self, raw: object, wavelength: float | None) -> tuple[tuple[float, ...], ...]:
        raw = rows_of(raw, 4)
        if not isinstance(raw, list | tuple) or len(raw) > limits.KEEP_OUTS:
            raise InputError(f"give a list of at most {limits.KEEP_OUTS} rectangles, each [u1, v1, u2, v2].")
        corners = [Several(self.corner, 4, 4).parse(rectangle, wavelength) for rectangle in raw]
        if any(a == c and b == d for a, b, c, d in corners):
            raise InputError("a rectangle has no size. Give two opposite corners: u1, v1, u2, v2.")
        return tuple((min(a, c), min(b, d), max(a, c), max(b, d)) for a, b, c, d in corners)


@dataclass(frozen=True)
class Coordinates:
    """Rows of [u, v] or [u, v, depth], as plain numbers in metres."""

    def parse(self, raw: object, wavelength: float | None) -> Array:
        advice = f"give 1 to {limits.ANTENNAS_PER_END} rows of [u, v] in metres, such as [[-0.5, 0], [0.5, 0]]."
        try:
            rows = tomllib.loads(f"rows = {raw}")["rows"] if isinstance(raw, str) else raw
        except (tomllib.TOMLDecodeError, RecursionError):
            raise InputError(advice) from None
        if not isinstance(rows, list | tuple) or not 1 <= len(rows) <= limits.ANTENNAS_PER_END:
            raise InputError(advice)
        for number, row in enumerate(rows, 1):
            is_row = isinstance(row, list | tuple) and len(row) in (2, 3)
            if not is_row or not all(type(v) in (int, float) and abs(v) <= limits.COORDINATE_METRES for v in row):
                raise InputError(f"row {number} is {quoted(row)}; {advice}")
        return frozen([[*row, 0.0][:3] for row in rows])


def as_text(raw: object) -> str:
    """Return a plan value as one line of text that its kind reads back."""
    if isinstance(raw, list | tuple):
        return (" | " if raw and isinstance(raw[0], list | tuple) else "; ").join(map(as_text, raw))
    return "" if raw is None else str(raw).lower() if isinstance(raw, bool) else str(raw)


def _limit(declared: str) -> str:
    figure, _, unit = declared.partition(" ")
    return Length(float(figure), lambda _: figure, unit) if unit in METRIC_UNITS else declared
