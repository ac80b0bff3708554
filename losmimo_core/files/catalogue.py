"""Radios and dishes by name: the user's own, in one TOML file, and a few generic ones."""

import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit

from losmimo_core.basics.assets import bundled
from losmimo_core.basics.errors import InputError, WriteError, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import FREQUENCY, parse_quantity
from losmimo_core.editing.modes import typed_modes, with_modes
from losmimo_core.files.atomic import write_file
from losmimo_core.plan.entries import Entries, flatten
from losmimo_core.plan.fields.kinds import suggestion
from losmimo_core.plan.lists import items_in
from losmimo_core.plan.sections import field_of
from losmimo_core.reading.data_sheet import read_data_sheet
from losmimo_core.reading.text import decode, read_bytes
from losmimo_core.world.ends import ENDS

RADIO, DISH = "radio", "dish"
_PLAN_KEYS = {
    RADIO: {"bandwidth": "radio.bandwidth", "xpif": "radio.xpif", "mode": "mode"},
    DISH: {"diameter": "tx.diameter", "gain": "tx.gain", "frequency": "link.frequency"},
}
_NEEDED = {RADIO: ("mode",), DISH: ("diameter",)}
_OF_ANOTHER_ANTENNA = ("gain", "beamwidth", "pattern", "pattern_exponent", "pattern_file", "element_size")
_SAME_BAND = 0.1
_LONGEST_NAME = 60


@dataclass(frozen=True)
class Item:
    """A radio or a dish. Its `values` are typed as in a plan. A dish's gain holds at its frequency."""

    kind: str
    name: str
    values: Mapping[str, Any]
    is_generic: bool = False


def catalogue_path() -> Path:
    from platformdirs import user_data_path

    return user_data_path("losmimo", appauthor=False) / "catalogue.toml"


def generic_items() -> list[Item]:
    path = bundled("resources", "data", "catalogue.toml")
    tables = tomllib.loads(path.read_text("utf-8"))
    return [Item(kind, name, values, True) for kind, items in tables.items() for name, values in items.items()]


def own_items() -> list[Item]:
    """Raises `InputError` if the file is damaged."""
    return _items_in(_own_text())


def find_item(kind: str, name: str) -> Item:
    """Return the radio or dish of this name, in any letter case."""
    items = {_folded(item.name): item for item in generic_items() if item.kind == kind}
    if _folded(name) not in items:
        items |= {_folded(item.name): item for item in own_items() if item.kind == kind}
    if _folded(name) not in items:
        hint = suggestion(name, [item.name for item in items.values()])
        raise InputError(f"The catalogue has no {kind} {quoted(name)}.{hint}")
    return items[_folded(name)]


def item_of_plan(kind: str, name: str, entries: Entries, folder: Path, end: str = "tx") -> Item:
    """Return a plan's radio, or the dish at one `end`."""
    values = {part: entries.get(key.replace("tx.", f"{end}.")) for part, key in _PLAN_KEYS[kind].items()}
    if kind == RADIO:
        sheet = entries.get("radio.data_sheet")
        values["mode"] = items_in(entries, "mode")
        if sheet and not values["mode"]:
            values["mode"] = typed_modes(read_data_sheet(folder / str(sheet)).taken)
    elif not values["gain"]:
        del values["frequency"]
    item = Item(kind, " ".join(name.split()), {part: value for part, value in values.items() if value})
    _check(item)
    return item


def picked(item: Item, entries: Entries, ends: Sequence[str] = ENDS) -> tuple[dict[str, object], str]:
    """Return the changes that copy an item into a plan, and a sentence on what they do."""
    values, done = item.values, f"The plan now holds a copy of {quoted(item.name)}."
    if item.kind == RADIO:
        width = {"radio.bandwidth": values["bandwidth"]} if "bandwidth" in values else {}
        return with_modes(values["mode"]) | width | {"radio.xpif": values.get("xpif")}, done
    own = dict.fromkeys(_OF_ANOTHER_ANTENNA) | {"diameter": values["diameter"], "gain": values.get("gain")}
    if own["gain"] and _is_another_band(values.get("frequency"), entries.get("link.frequency")):
        own["gain"] = None
        done += f" Its gain holds at {values['frequency']}, so here the diameter gives the gain."
    return {f"{end}.{name}": value for end in ends for name, value in own.items()}, done


def keep_item(item: Item) -> None:
    """Add an item to the user's catalogue, in place of one of the same name."""
    if any(_is_same(item, generic) for generic in generic_items()):
        raise InputError(f"{quoted(item.name)} is the name of a generic {item.kind}. Choose another.")
    _rewrite(item, is_kept=True)


def remove_item(item: Item) -> None:
    if item.is_generic:
        raise InputError(f"{quoted(item.name)} comes with the planner, and cannot be removed.")
    _rewrite(item, is_kept=False)


def _rewrite(item: Item, is_kept: bool) -> None:
    """Only this item changes: the user's own comments stay."""
    path, text = catalogue_path(), _own_text()
    namesakes = [old for old in _items_in(text) if _is_same(item, old)]
    document = tomlkit.parse(text)
    items = document.setdefault(item.kind, tomlkit.table(is_super_table=True))
    for old in namesakes:
        del items[old.name]
    if is_kept:
        items[item.name] = dict(item.values)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WriteError(f"{path} cannot be written: {error.strerror}.") from None
    write_file(path, tomlkit.dumps(document).encode())


def _own_text() -> str:
    path = catalogue_path()
    return decode(read_bytes(path), str(path)) if path.exists() else ""


def _items_in(text: str) -> list[Item]:
    items = []
    try:
        for kind, table in tomllib.loads(text).items():
            is_sound = isinstance(table, dict) and all(isinstance(values, dict) for values in table.values())
            if kind not in _PLAN_KEYS or not is_sound:
                raise InputError(f'{quoted(kind)} is neither [radio."NAME"] nor [dish."NAME"].')
            items += [Item(kind, name, values) for name, values in table.items()]
        for item in items:
            _check(item)
    except (tomllib.TOMLDecodeError, RecursionError, InputError) as error:
        advice = "It is left as it is: correct it, or move it away."
        fault = str(error).rstrip(".")
        raise InputError(f"The catalogue {catalogue_path()} is damaged. {fault}. {advice}") from None
    return items


def _check(item: Item) -> None:
    if not 0 < len(item.name) <= _LONGEST_NAME or not item.name.isprintable():
        raise InputError(f"A {item.kind} needs a name of 1 to {_LONGEST_NAME} letters.")
    keys, title = _PLAN_KEYS[item.kind], f"The {item.kind} {quoted(item.name)}"
    if unknown := item.values.keys() - keys:
        raise InputError(f"{title} has the unknown key {quoted(min(unknown))}.")
    if lacking := [part for part in _NEEDED[item.kind] if not item.values.get(part)]:
        raise InputError(f"{title} has no {lacking[0]}.")
    if not isinstance(item.values.get("mode", []), list):
        raise InputError(f"{title} needs a list of modes.")
    entries = flatten({keys[part]: value for part, value in item.values.items()})
    for number, mode in enumerate(items_in(entries, "mode"), 1):
        if lacking := [part for part in ("name", "rate", "threshold", "power") if part not in mode]:
            raise InputError(f"{title} has no {lacking[0]} in mode {number}.")
    for key, raw in entries.items():
        try:
            field_of(key).kind.parse(raw, None)
        except InputError as error:
            raise InputError(say("{} has a fault: {}", title, error.reason)) from None


def _is_another_band(first: object, second: object) -> bool:
    with suppress(InputError):
        return abs(parse_quantity(second, FREQUENCY) / parse_quantity(first, FREQUENCY) - 1) > _SAME_BAND
    return False


def _is_same(first: Item, second: Item) -> bool:
    return (first.kind, _folded(first.name)) == (second.kind, _folded(second.name))


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
