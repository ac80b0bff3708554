"""A typed value as a plan file stores it. The fingerprint is made of this, so spellings that it joins share one."""

import re

from losmimo_core.basics.places import read_coordinate
from losmimo_core.basics.units import tidy
from losmimo_core.plan.fields.kinds import LATITUDE, LONGITUDE, Choice, Kind, Pair, Several, Switch, Whole, items_of
from losmimo_core.plan.fields.ranges import Band, Range


def as_stored(kind: Kind, raw: object) -> object:
    """Return valid typed text as the TOML value that one would write by hand: "4 x 4" becomes [4, 4]."""
    if not isinstance(raw, str):
        return raw
    if isinstance(kind, Whole | Switch | Choice):
        return kind.parse(raw, None)
    if isinstance(kind, Band):
        return kind.stored(raw)
    if isinstance(kind, Range):
        return kind.items(raw)
    if isinstance(kind, Pair | Several):
        items = [as_stored(kind.item, item) for item in items_of(raw)]
        return items[0] if len(items) == 1 and isinstance(kind, Pair) else items
    if kind in (LATITUDE, LONGITUDE) and re.search(r"[0-9]\s+[0-9]", raw):
        # A fingerprint ignores spaces, and would take "11 2" for "112".
        return str(read_coordinate(tidy(raw)) or raw)
    return raw
