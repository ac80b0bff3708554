"""Lists of tables among a plan's entries, whose keys are numbered from 1: cover.2.height."""

import re
from collections.abc import Iterable, Mapping

from losmimo_core.basics.errors import InputError
from losmimo_core.plan.sections import LISTS

MOST_ITEMS = 1000


def item_of(key: str) -> tuple[str, int] | None:
    """Return the list and the number that a key such as cover.2 or cover.2.height lies in."""
    found = re.match(r"(\w+)\.([0-9]{1,9})(\.|$)", key)
    return (found[1], int(found[2])) if found and found[1] in LISTS else None


def items_in(entries: Mapping[str, object], table: str) -> list[dict[str, object]]:
    """Return the entries of one list as its tables, in order."""
    items: dict[int, dict[str, object]] = {}
    for key, raw in entries.items():
        if key.startswith(f"{table}.") and key.count(".") == 2:
            _, number, name = key.split(".")
            items.setdefault(int(number), {})[name] = raw
    return [items[number] for number in sorted(items)]


def renumbered(entries: Mapping[str, object]) -> dict[str, object]:
    """Return the entries with the gaps closed that removed items have left."""
    result = {key: raw for key, raw in entries.items() if item_of(key) is None}
    for table in LISTS:
        for number, item in enumerate(items_in(entries, table), 1):
            result |= {f"{table}.{number}.{name}": raw for name, raw in item.items()}
    return result


def check_numbers(keys: Iterable[str]) -> None:
    """Refuse a key whose number skips items, since it would end up under another number."""
    items = {item: key for key in keys if (item := item_of(key))}
    for (table, number), key in sorted(items.items()):
        if number > MOST_ITEMS:
            raise InputError(f"a plan holds at most {MOST_ITEMS} of [[{table}]].", key)
        if number != 1 and (table, number - 1) not in items:
            following = 1 + sum(other == table and 0 < earlier < number for other, earlier in items)
            raise InputError(f"the numbers run from 1 without a gap. The next one is {table}.{following}.", key)
