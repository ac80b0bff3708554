"""Accounts for the keys of a pattern file: each is read, is known to be harmless, or is doubted."""

import re
from collections.abc import Collection

from losmimo_core.basics.errors import quoted
from losmimo_core.reading.patterns.cuts import Line, is_row

_COULD_MATTER = re.compile("GAIN|FREQ|UNIT|SCALE|DIRECTION|SENSE|CLOCKWISE")


def doubted_keys(entries: list[tuple[str, Line]], read: Collection[str], harmless: re.Pattern[str]) -> list[str]:
    """Return doubts on keys that are unknown and hold a number, and on keys that are read and say two things."""
    doubts, unknown = [], []
    first: dict[str, Line] = {}
    for key, (number, text) in entries:
        earlier = first.setdefault(key, (number, text))
        if key in read:
            if earlier[1] != text:
                doubts.append(f"gives {key} again in line {number}. That of line {earlier[0]} is used.")
        elif text and not harmless.search(key) and (is_row(text) or _COULD_MATTER.search(key)):
            unknown.append(f"{quoted(key)} in line {number}")
    if unknown:
        doubts.append(f"has entries that are not read: {', '.join(unknown[:6])}. Check that they change no gain.")
    return doubts[-6:]
