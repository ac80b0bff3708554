"""A plan as typed: a flat mapping such as {"link.distance": "3 m"}."""

import os
from collections.abc import Mapping

import numpy as np

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.places import split_place
from losmimo_core.basics.units import tidy
from losmimo_core.plan.kinds import LATITUDE, Pair, Text, as_text, suggestion
from losmimo_core.plan.sections import ENDS, FIELDS, SECTIONS

Entries = Mapping[str, object]

_SPELLINGS = {"radio.polarization": "radio.polarisation", "environment.water_vapor": "environment.water_vapour"}
_LAYOUT_FILE = ("layout", "layout_unit", "layout_columns", "layout_decimal", "layout_sheet", "layout_crs")
_PLACED = (*_LAYOUT_FILE, "positions_m", "pinned")
_SUPERSEDES: dict[str, tuple[str, ...]] = {
    "radio.tx_power": ("radio.snr",),
    "radio.snr": ("radio.tx_power",),
    "environment.humidity": ("environment.water_vapour",),
    "environment.water_vapour": ("environment.humidity",),
    "design.subarrays": ("design.split",),
    "design.split": ("design.subarrays",),
    **{
        f"{end}.{key}": tuple(f"{end}.{other}" for other in others)
        for end in ENDS
        for key, others in {
            "elements": _PLACED,
            "spacing": _PLACED,
            "layout": ("elements", "spacing", "positions_m", "pinned"),
            "positions_m": ("elements", "spacing", *_LAYOUT_FILE),
        }.items()
    },
}
_PLACE_KEYS = [(key, key.replace("latitude", "longitude")) for key in FIELDS if FIELDS[key].kind is LATITUDE]
_BOTH_PLACES = [key for key in FIELDS if key.startswith(("site.tx_", "site.rx_"))]


def caption(key: str) -> str:
    """Return a key's name as the window shows it, such as "Tx spacing"."""
    section, label = key.partition(".")[0], FIELDS[key].label
    return f"{section.capitalize()} {label[0].lower()}{label[1:]}" if section in (*ENDS, "tolerance") else label


def shown_value(key: str, raw: object) -> str:
    """Return an entry as people write it, such as "4 × 4" or "0.5 λ"."""
    if isinstance(FIELDS[key].kind, Text):
        return as_text(raw)
    return as_text(raw).replace("lambda", "λ").replace("; ", " × " if isinstance(FIELDS[key].kind, Pair) else "; ")


def known_key(key: str) -> str:
    """Return the field that `key` names, in any letter case."""
    name = key.strip().lower().replace("-", "_")
    name = _SPELLINGS.get(name, name)
    if name not in FIELDS:
        section, _, last = name.partition(".")
        moved = [known for known in FIELDS if known.partition(".")[2] == (last or section)]
        hint = f" Did you mean {' or '.join(moved)}?" if moved else suggestion(name, FIELDS)
        raise InputError(f"The key {quoted(key)} is unknown.{hint}")
    return name


def flatten(values: Mapping[str, object]) -> dict[str, object]:
    """Return tables of keys, or dotted keys, as entries."""
    entries: dict[str, object] = {}
    for name, value in values.items():
        if name.lower() in SECTIONS and not isinstance(value, Mapping):
            raise InputError(f"{name} must be a table: write [{name}] on a line above its keys.")
        pairs = {f"{name}.{key}": item for key, item in value.items()} if isinstance(value, Mapping) else {name: value}
        for key, item in pairs.items():
            if known_key(key) in entries:
                raise InputError("given twice. Keep one.", known_key(key))
            entries[known_key(key)] = _plain(item)
    return entries | _pasted_places(entries)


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


def changed(entries: Entries, changes: Entries) -> dict[str, object]:
    """Return `entries` with `changes`. None or blank text removes a key; a new value drops those it replaces."""
    updates = {key: None if value == "" else value for key, value in flatten(changes).items()}
    given = {key for key, value in updates.items() if value is not None}
    result = {key: value for key, value in {**entries, **updates}.items() if value is not None}
    replaced = {old for key in given for old in _SUPERSEDES.get(key, ())}
    if given & set(_BOTH_PLACES) and all(key in result for key in _BOTH_PLACES):
        replaced |= {"link.distance", "link.elevation", "site.bearing"}
    if {"tx.height", "rx.height"} <= result.keys():
        if given & {"tx.height", "rx.height"}:
            replaced.add("link.elevation")
        elif "link.elevation" in given:
            replaced.add("rx.height")
    return {key: value for key, value in result.items() if key not in replaced - given}
