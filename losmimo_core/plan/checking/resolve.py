"""Checks typed entries, one by one and against each other, and turns them into the plan's sections."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.geometry import direction
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.units import SPEED_OF_LIGHT, format_length
from losmimo_core.plan.checking.data_sheet import sheet_rows, with_data_sheet
from losmimo_core.plan.checking.dishes import with_diameter, with_second_dish
from losmimo_core.plan.checking.equipment import (
    check_climate,
    modulations_of,
    with_horn,
    with_pattern_file,
    with_tower_height,
)
from losmimo_core.plan.checking.layout_file import read_own_layout
from losmimo_core.plan.checking.placement import placement, with_both_heights
from losmimo_core.plan.checking.positions import apply_positions
from losmimo_core.plan.checking.terrain import grounds_of, placement_on
from losmimo_core.plan.checking.zone import apply_zone
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.fields.field import fields_of
from losmimo_core.plan.fields.stored import as_stored
from losmimo_core.plan.files.climate import with_climate
from losmimo_core.plan.link_kind import check_stated_kind, is_long
from losmimo_core.plan.lists import items_in
from losmimo_core.plan.sections import ENDS, ITEM_FIELDS, LISTS, SECTIONS, End, Environment, field_of
from losmimo_core.plan.sections.radio import SheetMode
from losmimo_core.world.link_kind import LinkKind

_WIDEST_DUPLEX = 1.5  # the E band's two ends are 1.21 apart


def _parse(key: str, raw: object, wavelength: float | None) -> Any:
    try:
        return None if raw is None else field_of(key).kind.parse(raw, wavelength)
    except InputError as error:
        raise InputError(error.reason, key) from None


_default = cache(lambda key: _parse(key, field_of(key).default, None))


def _wavelength(entries: Entries) -> float:
    if "link.frequency" not in entries:
        raise InputError('missing. Give the carrier frequency, such as "28 GHz".', "link.frequency")
    return float(SPEED_OF_LIGHT / _parse("link.frequency", entries["link.frequency"], None))


def field_errors(entries: Entries) -> dict[str, InputError]:
    """Return what is wrong with each entry taken alone, so that a form can mark them all."""
    try:
        wavelength = _wavelength(entries)
    except InputError as error:
        return {"link.frequency": error}
    errors = {}
    for key, raw in entries.items():
        try:
            _parse(key, raw, wavelength)
        except InputError as error:
            errors[key] = error
    return errors


def resolve(entries: Entries, folder: Path | None, saved: Mapping[str, object]) -> tuple[Entries, dict[str, Any]]:
    """Return the entries as a file stores them, and the plan's other attributes by name."""
    wavelength = _wavelength(entries)
    sections = {table: section(**_values(entries, table, wavelength)) for table, section in SECTIONS.items()}
    check_stated_kind(entries, sections["project"].kind)
    lists = {table: _items(entries, table, wavelength) for table in LISTS}
    sections["radio"] = replace(sections["radio"], polarisation=sections["radio"].polarisation or "vertical")
    for name in ENDS:
        end = with_second_dish(with_diameter(name, sections[name], entries, wavelength), entries)
        sections[name] = with_horn(name, _checked_end(name, end, folder, wavelength), entries)
    from_the_sheet = _apply_data_sheet(entries, sections, lists["mode"], folder)
    from_the_zone = apply_zone(entries, sections, lists, folder)
    for name in ENDS:
        end = with_pattern_file(name, sections[name], entries, sections, folder)
        sections[name] = end if end.surfaces else with_tower_height(name, end, entries)
    from_positions = apply_positions(entries, sections)
    link, site, tx, rx = (sections[name] for name in ("link", "site", "tx", "rx"))
    if grounds := grounds_of(entries, link, site, (tx, rx), folder, saved):
        placed, sections["site"], tx, rx = placement_on(grounds, entries, link, site, (tx, rx))
    else:
        placed = placement(entries, link, site, tx, rx)
    sections["link"] = placed.link
    sections["tx"], sections["rx"] = with_both_heights(placed.link, sections["site"], tx, rx)
    for name in ENDS:
        if placed.map_frame and sections[name].layout is not None:
            ahead = placed.map_frame.east_north_up(direction(placed.link.azimuth, placed.link.elevation)[None])[0]
            positions = read_own_layout(name, sections[name], folder, wavelength, ahead)
            sections[name] = replace(sections[name], positions_m=positions)
    _check_radio(entries, sections)
    _check_surroundings(sections)
    filled = with_climate(entries, sections["site"], is_long(sections["tx"], sections["link"]), folder)
    if filled is not entries:
        entries, sections["environment"] = filled, Environment(**_values(filled, "environment", wavelength))
    check_climate(entries, sections["tx"], sections["radio"], sections["environment"])
    modulations_of(sections["radio"], folder)
    stored = {key: as_stored(field_of(key).kind, raw) for key, raw in entries.items()}
    missing = (grounds.missing,) if grounds and grounds.missing else ()
    derived = placed.derived | from_positions | from_the_sheet | from_the_zone
    whereabouts = {"map_frame": placed.map_frame, "derived": derived, "grounds": grounds, "missing": missing}
    return stored, sections | whereabouts | {"lists": lists}


def _values(entries: Entries, table: str, wavelength: float) -> dict[str, Any]:
    """Return one table's values by name. `table` is such as "link" or "cover.2"."""
    values = {}
    for name, key, default in _keys_of(table):
        if key in entries or name == "min_spacing":  # whose default follows the wavelength
            values[name] = _parse(key, entries.get(key, default), wavelength)
        else:
            values[name] = _default(key)
    return values


@cache
def _keys_of(table: str) -> list[tuple[str, str, object]]:
    declared = fields_of((SECTIONS | LISTS)[table.partition(".")[0]])
    return [(name, f"{table}.{name}", field.default) for name, field in declared.items()]


def _items(entries: Entries, table: str, wavelength: float) -> tuple[Any, ...]:
    items = []
    for number in range(1, len(items_in(entries, table)) + 1):
        values = _values(entries, f"{table}.{number}", wavelength)
        for name, field in ITEM_FIELDS[table].items():
            if values[name] is None and field.blank == "required":
                raise InputError(say("missing. {}", field.help), f"{table}.{number}.{name}")
        items.append(LISTS[table](**values))
    return tuple(items)


def _checked_end(name: str, end: End, folder: Path | None, wavelength: float) -> End:
    if end.layout is not None and end.positions_m is not None:
        raise InputError(say("give this or {}, not both.", Key(f"{name}.positions_m")), f"{name}.layout")
    positions = end.positions_m if end.layout is None else read_own_layout(name, end, folder, wavelength)
    if positions is not None:
        if end.spacing is not None:
            raise InputError("the antennas' positions are given already. Remove one of the two.", f"{name}.spacing")
        if end.elements is not None and end.count != len(positions):
            raise InputError(f"{end.count} disagrees with the {len(positions)} positions given.", f"{name}.elements")
        end = replace(end, positions_m=positions, elements=(len(positions), 1))
    if end.elements is None:
        raise InputError("missing. Give the number of antennas, such as 16 or [4, 4].", f"{name}.elements")
    if end.count > limits.ANTENNAS_PER_END:
        raise InputError(f"{end.count} antennas are past the limit of {limits.ANTENNAS_PER_END}.", f"{name}.elements")
    if end.spacing and any(count > 1 and step <= 0 for count, step in zip(end.elements, end.spacing, strict=True)):
        raise InputError("zero would put antennas on one spot. Give a length above zero.", f"{name}.spacing")
    if end.pinned is not None and (positions is None or max(end.pinned, default=0) > end.count):
        raise InputError(
            say(
                "give {} or {}, and numbers from 1 to {}.", Key(f"{name}.positions_m"), Key(f"{name}.layout"), end.count
            ),
            f"{name}.pinned",
        )
    if end.outline and end.max_size:
        fix = Fix("Use the outline", {f"{name}.max_size": None})
        raise InputError(say("give this or {}, not both.", Key(f"{name}.outline")), f"{name}.max_size", fix)
    if end.pattern == "dish" and end.gain < 10:
        raise InputError('a dish takes its beam from its gain. Give at least "10 dBi".', f"{name}.gain")
    return end


def _apply_data_sheet(
    entries: Entries, sections: dict[str, Any], modes: tuple[SheetMode, ...], folder: Path | None
) -> set[str]:
    """Complete the radio in `sections`, and return the keys that the sheet has filled."""
    radio, tx, rx = (sections[name] for name in ("radio", "tx", "rx"))
    if not (rows := sheet_rows(radio, modes, folder).taken):
        return set()
    is_precoded = radio.receiver == "svd" or sections["zone"].height is not None
    senders = tx.count if is_precoded else min(tx.count, rx.count)
    sections["radio"], filled = with_data_sheet(radio, rows, senders, entries)
    return filled


def _check_radio(entries: Entries, sections: dict[str, Any]) -> None:
    radio, frequency = sections["radio"], sections["link"].frequency
    if (back := sections["link"].return_frequency) and max(back / frequency, frequency / back) > _WIDEST_DUPLEX:
        reason = say("it lies in another band than {}. Check its unit.", Key("link.frequency"))
        raise InputError(reason, "link.return_frequency")
    if radio.tx_power is not None and "radio.snr" in entries:
        fix = Fix("Use the link budget", {"radio.snr": None})
        raise InputError(say("give this or a link budget ({}), not both.", Key("radio.tx_power")), "radio.snr", fix)
    if radio.tx_power is not None and radio.bandwidth is None:
        raise InputError(
            'missing. A link budget needs it for the noise: give one such as "250 MHz".', "radio.bandwidth"
        )
    for key, width in (("radio.bandwidth", radio.bandwidth), ("design.band", sections["design"].band)):
        if width is not None and width > frequency:
            raise InputError("it is wider than the carrier frequency. Give a narrower band.", key)
    if radio.polarisation == "dual" and 4 * sections["tx"].count * sections["rx"].count > limits.CHANNEL_ENTRIES:
        reason = f"with two polarisations the channel is past the limit of {limits.CHANNEL_ENTRIES} entries."
        raise InputError(reason, "radio.polarisation")


def _check_surroundings(sections: dict[str, Any]) -> None:
    room, link, tx, rx = (sections[name] for name in ("environment", "link", "tx", "rx"))
    if sections["project"].kind == LinkKind.HOP and tx.height is None:
        raise InputError('missing. A hop needs its height above the ground: give one such as "30 m".', "tx.height")
    if (room.ground or room.ceiling) and tx.height is None:
        raise InputError('missing. A ground or a ceiling needs it: give one such as "1.5 m".', "tx.height")
    x, y, _ = link.distance * direction(link.azimuth, link.elevation)
    needed = {"left_wall": -x, "right_wall": x, "back_wall": -y, "far_wall": -y}
    for name, least in (needed | {"ceiling": max(tx.height or 0, rx.height or 0)}).items():
        if getattr(room, name) is not None and getattr(room, name) <= least:
            raise InputError(
                say("it would cut the link. Give more than {}.", format_length(least)), f"environment.{name}"
            )
