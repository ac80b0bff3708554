"""A plan as typed: a flat mapping such as {"link.distance": "3 m"}."""

import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.places import split_place
from losmimo_core.basics.units import tidy
from losmimo_core.plan.datum import heights_kept
from losmimo_core.plan.fields.kinds import LATITUDE, Kind, Pair, Text, as_text, suggestion
from losmimo_core.plan.fields.ranges import CARRIER, Range, ends_of, middle_and_width
from losmimo_core.plan.files.names import Files
from losmimo_core.plan.lists import check_numbers, item_of, renumbered
from losmimo_core.plan.sections import ENDS, FIELDS, ITEM_FIELDS, LISTS, SECTIONS, field_of
from losmimo_core.plan.sections.quantities import RANGE

Entries = Mapping[str, object]
RESULT = "result"
"""The table of the saved layout. It is no entry, but a change may remove it."""

_SPELLINGS = {"radio.polarization": "radio.polarisation", "environment.water_vapor": "environment.water_vapour"}
_ITEM_SPELLINGS = {"from": "start", "to": "stop", "center": "centre"}
_RANGE_KEYS = {"link.distance": (RANGE, "design.distance_range"), "link.frequency": (CARRIER, "design.band")}
_PLACE_KEYS = [(key, key.replace("latitude", "longitude")) for key in FIELDS if FIELDS[key].kind is LATITUDE]


def caption(key: str) -> str:
    """Return a key's name as the window shows it, such as "Tx spacing"."""
    section, label = key.partition(".")[0], field_of(key).label
    if item := item_of(key):
        return f"{section.capitalize()} {item[1]}: {label.lower()}"
    return f"{section.capitalize()} {label[0].lower()}{label[1:]}" if section in (*ENDS, "tolerance") else label


def shown_value(key: str, raw: object) -> str:
    """Return an entry as people write it, such as "4 × 4" or "0.5 λ"."""
    return shown_as(field_of(key).kind, raw)


def shown_as(kind: Kind, raw: object) -> str:
    if isinstance(kind, Text | Files):
        return as_text(raw)
    return as_text(raw).replace("lambda", "λ").replace("; ", separator_of(kind))


def separator_of(kind: Kind) -> str:
    return " × " if isinstance(kind, Pair) else " to " if isinstance(kind, Range) else "; "


def known_key(key: str) -> str:
    """Return the field that `key` names, in any letter case."""
    name = key.strip().lower().replace("-", "_")
    name = re.sub(r"\[([0-9]+)\]", r".\1", _SPELLINGS.get(name, name))
    if name.partition(".")[0] in LISTS:
        return _known_list_key(name)
    if name not in FIELDS:
        section, _, last = name.partition(".")
        moved = [known for known in FIELDS if known.partition(".")[2] == (last or section)]
        hint = f" Did you mean {' or '.join(moved)}?" if moved else suggestion(name, FIELDS)
        raise InputError(f"The key {quoted(key)} is unknown.{hint}")
    return name


def _known_list_key(name: str) -> str:
    """A key may name a whole list, one of its items, or one field of an item."""
    table, *rest = name.split(".")
    if not rest:
        return table
    item = item_of(name)
    if item is None or len(rest) > 2:
        raise InputError(f"The key {quoted(name)} is unknown. Say which one, as in {table}.1.name.")
    rest[1:] = [_ITEM_SPELLINGS.get(word, word) for word in rest[1:]]
    if rest[1:] and rest[1] not in ITEM_FIELDS[table]:
        raise InputError(f"The key {quoted(name)} is unknown.{suggestion(rest[1], ITEM_FIELDS[table])}")
    return ".".join([table, str(item[1]), *rest[1:]])


def flatten(values: Mapping[str, object]) -> dict[str, object]:
    """Return tables of keys, or dotted keys, as entries."""
    entries: dict[str, object] = {}
    for name, value in values.items():
        if name.lower() in SECTIONS and not isinstance(value, Mapping):
            raise InputError(f"{name} must be a table: write [{name}] on a line above its keys.")
        for key, item in _pairs(name, value).items():
            if known_key(key) in entries:
                raise InputError("given twice. Keep one.", known_key(key))
            entries[known_key(key)] = _plain(item)
    return entries | _pasted_places(entries) | _spread_ranges(entries)


def _pairs(name: str, value: object) -> dict[str, object]:
    if _names_items(name):
        return _list_pairs(known_key(name), value)
    return {f"{name}.{key}": item for key, item in value.items()} if isinstance(value, Mapping) else {name: value}


def _names_items(key: str) -> bool:
    """Whether a key stands for a whole list or a whole item, as cover and cover.2 do."""
    return re.split(r"[.\[]", key.strip().lower())[0] in LISTS and known_key(key).count(".") < 2


def _list_pairs(key: str, value: object) -> dict[str, object]:
    table = key.partition(".")[0]
    advice = InputError(f"write [[{table}]] on a line above each one's keys, or give {table}.1.name and so on.", key)
    if isinstance(value, str):
        try:
            value = tomllib.loads(f"items = {value or []}")["items"]
        except (ValueError, RecursionError):
            raise advice from None
    items = [value] if isinstance(value, Mapping) else [] if value is None else value
    if not isinstance(items, list | tuple) or not all(isinstance(item, Mapping) for item in items):
        raise advice
    _, first = item_of(key) or (table, 1)
    return {f"{table}.{number}.{name}": raw for number, item in enumerate(items, first) for name, raw in item.items()}


def _plain(value: object, depth: int = 2) -> object:
    """Return NumPy's arrays and numbers, ranges and paths as the lists, numbers and text that a plan file holds."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple | range) and depth:
        return [_plain(item, depth - 1) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _pasted_places(entries: Entries) -> dict[str, object]:
    """Return both keys of each place that was given as a pair, such as "48.1, 11.2", under one of them."""
    places: dict[str, object] = {}
    for keys in _PLACE_KEYS:
        given = [entries[key] for key in keys if key in entries]
        if len(given) == 1 and (pair := split_place(tidy(as_text(given[0])))):
            places.update(zip(keys, pair, strict=True))
    return places


def _spread_ranges(entries: Entries) -> dict[str, object]:
    """Return the middle of a range that was typed as the distance or the frequency, and the range to hold over."""
    spread: dict[str, object] = {}
    for key, (kind, range_key) in _RANGE_KEYS.items():
        if not (ends := ends_of(entries.get(key), kind)) or entries.get(range_key):
            continue
        with suppress(InputError):  # the key's own check then names the value
            middle, width = middle_and_width(ends, kind)
            spread |= {key: middle, range_key: width if kind is CARRIER else ends}
    return spread


def drops_result(changes: Entries) -> bool:
    """Whether `changes` ask for a new design, by removing the saved layout."""
    if changes.get(RESULT) not in (None, ""):
        raise InputError("it can only be removed, to have the layout designed again.", RESULT)
    return RESULT in changes


def changed(entries: Entries, changes: Entries) -> dict[str, object]:
    """Return `entries` with `changes`. None or blank text removes a key; a new value drops those it replaces.

    A key such as cover or cover.2 replaces or removes that whole list or item.
    """
    if drops_result(changes):
        changes = {key: value for key, value in changes.items() if key != RESULT}
    updates = {key: None if value == "" else value for key, value in flatten(changes).items()}
    given = {key for key, value in updates.items() if value is not None}
    check_numbers([*entries, *given])
    cleared = tuple(f"{known_key(key)}." for key in changes if _names_items(key))
    kept = {key: value for key, value in entries.items() if not key.startswith(cleared)}
    result = {key: value for key, value in {**kept, **updates}.items() if value is not None}
    replaced = _replaced_by(given, result) - given
    result = {key: value for key, value in result.items() if key not in replaced}
    return renumbered(result | heights_kept(entries, result))


def _replaced_by(given: set[str], entries: Entries) -> set[str]:
    replaced = set()
    for key in given:
        field, table = field_of(key), key.rpartition(".")[0]
        names = field.replaces(entries) if callable(field.replaces) else field.replaces
        replaced |= {name if "." in name else f"{table}.{name}" for name in names}
    return replaced
