"""Messages made of parts, so that each front end can word a length, a field or a method in its own way.

A message is a `str` that reads as on the command line, in metres. `say`, `join` and `+` keep its parts.
An f-string, `str.join` and a slice lose them. Plain text, such as a user's name, is never changed.
"""

from collections.abc import Callable, Iterable
from decimal import Decimal
from string import Formatter
from typing import Any, Self

METRIC_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0}


class Message(str):
    parts: tuple[str, ...] = ()

    def __new__(cls, *parts: str) -> Self:
        message = super().__new__(cls, "".join(parts))
        message.parts = parts
        return message

    def __add__(self, other: str) -> str:
        return Message(self, other)

    def __radd__(self, other: str) -> str:
        return Message(other, self)

    def __str__(self) -> str:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (type(self), str.__str__(self)), vars(self)


def _restored(kind: type[Message], text: str) -> Message:
    return str.__new__(kind, text)


class Length(Message):
    """`number` of a metric `unit`. `form` writes it, as a format such as ".1f" or a function."""

    metres: float
    unit: str
    digits: int  # the significant ones that are shown

    def __new__(cls, number: float, form: str | Callable[[float], str] = "g", unit: str = "m") -> Self:
        figure = format(number, form) if isinstance(form, str) else form(number)
        length = super().__new__(cls, f"{figure} {unit}")
        length.metres, length.unit = float(number) * METRIC_UNITS[unit], unit
        length.digits = len(Decimal(figure.replace("−", "-")).as_tuple().digits)
        return length


class LengthList(Message):
    """Lengths [m] that share one unit, as in "4 × 2.6 m" or "30.1, 35.2 m"."""

    lengths: list[Length]
    between: str

    def __new__(cls, between: str, metres: Iterable[float], form: str | Callable[[float], str] = "g") -> Self:
        lengths = [Length(each, form) for each in metres]
        shared = super().__new__(cls, between.join(each.removesuffix(" m") for each in lengths), " m")
        shared.lengths, shared.between = lengths, between
        return shared


class Unit(Message):
    """The metric unit in the title of a column or an axis, whose numbers follow it."""


class Fixed(Message):
    """A table's number with so many decimals. Unlike plain text, it follows the unit in its title."""

    number: float
    decimals: int

    def __new__(cls, number: float, decimals: int) -> Self:
        cell = super().__new__(cls, f"{number:z.{decimals}f}")
        cell.number, cell.decimals = float(number), decimals
        return cell


class Key(Message):
    """A plan's field. `text` may shorten its key. One that `is_heading` stands before a colon, not in a sentence."""

    key: str
    is_heading: bool

    def __new__(cls, key: str, text: str = "", is_heading: bool = False) -> Self:
        part = super().__new__(cls, text or key)
        part.key, part.is_heading = key, is_heading
        return part


class Typed(Message):
    """The `text` of a value that was typed for `key`, which may hold lengths in any unit."""

    key: str
    raw: object

    def __new__(cls, text: str, key: str, raw: object) -> Self:
        part = super().__new__(cls, text)
        part.key, part.raw = key, raw
        return part


class MethodName(Message):
    """A method's name, as a plan gives it."""


class WarningName(Message):
    """A warning's code, with spaces for its underscores."""


class Either(Message):
    """Words for the command line, and those that stand for them in the window, if any."""

    in_window: str

    def __new__(cls, on_command_line: str, in_window: str = "") -> Self:
        part = super().__new__(cls, on_command_line)
        part.in_window = in_window
        return part


def say(template: str, *values: object) -> str:
    """Fill each {} as `str.format` does, and keep the values' parts. A user's text is a value, never the template."""
    parts, remaining = [], iter(values)
    for words, name, form, _ in Formatter().parse(template):
        parts.append(words)
        if name is not None:
            parts.append(format(next(remaining), form) if form else str(next(remaining)))
    return Message(*parts)


def join(between: str, texts: Iterable[str]) -> str:
    return Message(*[part for text in texts for part in (between, text)][1:])


def capitalised(text: str) -> str:
    """Return a text with a capital at its start, unless that is a part such as a key."""
    if type(text) is Message and text:
        first, *rest = filter(None, text.parts)
        return Message(capitalised(first), *rest)
    return text if isinstance(text, Message) else text[:1].upper() + text[1:]


def titled(name: str, unit: str = "m") -> str:
    """Return the title of a column or an axis, such as "Height (m)"."""
    return say("{} ({})", name, Unit(unit) if unit in METRIC_UNITS else unit)


def unit_of(title: str) -> str | None:
    """Return the metric unit of the numbers under a title, if they are lengths."""
    if type(title) is Message:
        return next(filter(None, map(unit_of, title.parts)), None)
    return title if isinstance(title, Unit) else None


def render(text: str, style: Callable[[str], str]) -> str:
    """Return plain text, with each part as `style` words it."""
    if type(text) is Message:
        return "".join(render(part, style) for part in text.parts)
    return str.__str__(style(text)) if isinstance(text, Message) else text
