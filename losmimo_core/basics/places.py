"""Latitudes and longitudes as maps, receivers and licences write them."""

import re
from dataclasses import dataclass

from losmimo_core.basics.errors import InputError, quoted

_PART = r"[0-9]{1,2}(?:[.,][0-9]+)?"
_COORDINATE = re.compile(
    rf"""(?P<before>[NSEW])?\s*(?P<sign>[+-])?\s*
    (?P<degrees>[0-9]{{1,3}}(?:[.,][0-9]+)?)
    (?:(?:\s*[°:-]\s*|\s+)(?P<minutes>{_PART})
        (?:(?:\s*[':-]\s*|\s+)(?P<seconds>{_PART})\s*"?|\s*')?
    |\s*°)?
    \s*(?P<after>[NSEW])?""",
    re.VERBOSE,
)
_WORDS = (
    (r"(?<=[0-9]) ?d ?([0-9]+) ?m ?([0-9.,]+) ?s(?!outh)", r"°\1'\2" + '"'),  # here s is seconds, not south
    (r"(?i)deg(?:rees?)?", "°"),
    (r"(?i)min(?:utes?)?", "'"),
    (r"(?i)sec(?:onds?)?|''", '"'),
    (r"(?i)north|south|east|west", lambda word: word[0][0]),
)
# From the surest to the least sure: a bare comma may be a decimal mark.
_PAIR_SEPARATORS = (r"[;/]", r",\s", r"\s+|(?<=[NSEW])(?=[0-9])|(?<=[0-9'\"°])(?=[NSEW])", r",")
_LONGEST = 100


@dataclass(frozen=True)
class Coordinate:
    """One angle as written: its degrees, then any minutes and seconds, and any of N, S, E and W."""

    sign: str
    parts: tuple[str, ...]
    hemisphere: str

    def degrees(self) -> float:
        """Return the angle, with north and east positive."""
        values = [float(part.replace(",", ".")) for part in self.parts]
        if any(value >= 60 for value in values[1:]):
            raise InputError(f"{self} has minutes or seconds of 60 or more. Check it.")
        if self.sign and self.hemisphere:
            raise InputError(f"{self} has both a sign and a letter. Keep one of them.")
        size = sum(value / 60**place for place, value in enumerate(values))
        return -size if self.sign == "-" or self.hemisphere in ("S", "W") else size

    def __str__(self) -> str:
        marked = "".join(part + mark for part, mark in zip(self.parts, "°'\"", strict=False))
        return f"{self.sign}{marked}{self.hemisphere}"


def read_coordinate(text: str) -> Coordinate | None:
    """Return the one latitude or longitude in tidied text, or None if it has another form."""
    if len(text) > _LONGEST:
        return None
    for word, mark in _WORDS:
        text = re.sub(word, mark, text)
    match = _COORDINATE.fullmatch(" ".join(text.upper().split()))
    if not match or (match["before"] and match["after"]):
        return None
    parts = tuple(filter(None, match.group("degrees", "minutes", "seconds")))
    if not all(part.isdigit() for part in parts[:-1]):
        return None
    return Coordinate(match["sign"] or "", parts, match["before"] or match["after"] or "")


def degrees_of(text: str, name: str, hemispheres: str) -> float | None:
    """Return the degrees of a latitude (`hemispheres` is "NS") or a longitude ("EW"), or None for another form."""
    coordinate = read_coordinate(text)
    if coordinate is None:
        if split_place(text):
            raise InputError(f"{quoted(text)} is a whole place, and the other half is given too. Give one {name}.")
        return None
    if coordinate.hemisphere not in hemispheres:
        raise InputError(
            f"{quoted(text)} is no {name}, which is {' or '.join(hemispheres)}. Are latitude and longitude swapped?"
        )
    return coordinate.degrees()


def split_place(text: str) -> tuple[str, str] | None:
    """Return the latitude and the longitude of a pasted pair, if there is just one way to part them.

    The latitude comes first, unless the letters say otherwise.
    """
    if len(text) > _LONGEST or read_coordinate(text):
        return None
    text = text.strip("()[]@ ")
    for separator in _PAIR_SEPARATORS:
        halves = {(text[: cut.start()].strip(), text[cut.end() :].strip()) for cut in re.finditer(separator, text)}
        pairs = [pair for pair in (_in_order(*both) for both in halves) if pair]
        if pairs:
            return pairs[0] if len(pairs) == 1 else None
    return None


def _in_order(first: str, second: str) -> tuple[str, str] | None:
    one, other = read_coordinate(first), read_coordinate(second)
    if one is None or other is None:
        return None
    is_swapped = one.hemisphere in ("E", "W") or other.hemisphere in ("N", "S")
    return (second, first) if is_swapped else (first, second)
