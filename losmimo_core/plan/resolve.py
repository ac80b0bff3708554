"""Checks typed entries, one by one and against each other, and turns them into the plan's sections."""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.geometry import angles_of, direction
from losmimo_core.basics.units import SPEED_OF_LIGHT, format_length
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.kinds import as_stored
from losmimo_core.plan.layout_file import read_own_layout
from losmimo_core.plan.sections import ENDS, FIELDS, SECTIONS, End, Link, Site
from losmimo_core.plan.site import MapFrame, frame_with_receiver_at, offset_between, place_of


def _parse(key: str, raw: object, wavelength: float | None) -> Any:
    try:
        return None if raw is None else FIELDS[key].kind.parse(raw, wavelength)
    except InputError as error:
        raise InputError(error.reason, key) from None


_default = cache(lambda key: _parse(key, FIELDS[key].default, None))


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


def resolve(entries: Entries, folder: Path | None) -> tuple[Entries, dict[str, Any]]:
    """Return the entries as a file stores them, and the plan's sections by name."""
    wavelength = _wavelength(entries)
    values: dict[str, dict[str, Any]] = {name: {} for name in SECTIONS}
    for key, declared in FIELDS.items():
        section, _, name = key.partition(".")
        is_own = key in entries or name == "min_spacing"  # whose default follows the wavelength
        values[section][name] = _parse(key, entries.get(key, declared.default), wavelength) if is_own else _default(key)
    sections = {name: SECTIONS[name](**given) for name, given in values.items()}
    for end in ENDS:
        sections[end] = _checked_end(end, sections[end], folder, wavelength)
    sections["link"], sections["map_frame"] = _placed_link(entries, sections)
    sections["tx"], sections["rx"] = _with_both_heights(*(sections[name] for name in ("link", "site", "tx", "rx")))
    _check_radio(entries, sections)
    _check_surroundings(sections)
    return {key: as_stored(FIELDS[key].kind, raw) for key, raw in entries.items()}, sections


def _checked_end(name: str, end: End, folder: Path | None, wavelength: float) -> End:
    if end.layout is not None and end.positions_m is not None:
        raise InputError(f"give this or {name}.positions_m, not both.", f"{name}.layout")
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
            f"give {name}.positions_m or {name}.layout, and numbers from 1 to {end.count}.", f"{name}.pinned"
        )
    if end.pattern == "dish" and end.gain < 10:
        raise InputError('a dish takes its beam from its gain. Give at least "10 dBi".', f"{name}.gain")
    return end


def _placed_link(entries: Entries, sections: dict[str, Any]) -> tuple[Link, MapFrame | None]:
    link, site = sections["link"], sections["site"]
    tx_place, rx_place = place_of(site, "tx"), place_of(site, "rx")
    if tx_place and rx_place:
        for key in {"link.distance", "link.elevation", "site.bearing"} & entries.keys():
            raise InputError("it follows from both ends' places. Remove it.", key, Fix("Remove it", {key: None}))
        offset = offset_between(tx_place, rx_place)
        bearing, elevation = angles_of(offset)
        if np.linalg.norm(offset) < 1e-3:
            raise InputError("both ends stand in the same place.", "site.rx_latitude")
        link = replace(link, distance=float(np.linalg.norm(offset)), elevation=elevation)
        return link, MapFrame(tx_place, bearing - link.azimuth)
    if link.distance is None:
        raise InputError('missing. Give the distance between the arrays, such as "100 m".', "link.distance")
    link = _with_elevation_from_heights(entries, link, sections["tx"], sections["rx"])
    if not tx_place and not rx_place:
        return link, None
    if site.bearing is None:
        raise InputError('missing. Give a bearing such as "90 deg", or the other end\'s place.', "site.bearing")
    if rx_place:
        return link, frame_with_receiver_at(
            rx_place, site.bearing, link.distance * direction(link.azimuth, link.elevation)
        )
    return link, tx_place and MapFrame(tx_place, site.bearing)


def _with_elevation_from_heights(entries: Entries, link: Link, tx: End, rx: End) -> Link:
    if tx.height is None or rx.height is None:
        return link
    if abs(rx.height - tx.height) > link.distance:
        raise InputError("the heights differ by more than the link's distance.", "rx.height")
    elevation = math.asin((rx.height - tx.height) / link.distance)
    if "link.elevation" in entries and abs(elevation - link.elevation) > math.radians(0.01):
        reason = f"the two heights give {math.degrees(elevation):.4g} deg. Remove the elevation or one height."
        raise InputError(reason, "link.elevation", Fix("Use the heights", {"link.elevation": None}))
    return replace(link, elevation=elevation)


def _with_both_heights(link: Link, site: Site, tx: End, rx: End) -> tuple[End, End]:
    """Over flat ground, one end's height gives the other's."""
    rise = link.distance * math.sin(link.elevation)
    if site.has_both_places and (tx.height is None) != (rx.height is None):
        missing = "tx.height" if tx.height is None else "rx.height"
        raise InputError("missing. Between two places the ground may slope, so give both ends' heights.", missing)
    if tx.height is not None and rx.height is None:
        rx = replace(rx, height=tx.height + rise)
    elif tx.height is None and rx.height is not None:
        tx = replace(tx, height=rx.height - rise)
    if tx.height is not None and min(tx.height, rx.height or 0) <= 0:
        raise InputError("at this elevation one end would be under the ground. Raise it.", "tx.height")
    return tx, rx


def _check_radio(entries: Entries, sections: dict[str, Any]) -> None:
    radio, frequency = sections["radio"], sections["link"].frequency
    if radio.tx_power is not None and "radio.snr" in entries:
        fix = Fix("Use the link budget", {"radio.snr": None})
        raise InputError("give this or a link budget (radio.tx_power), not both.", "radio.snr", fix)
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
    if (room.ground or room.ceiling) and tx.height is None:
        raise InputError('missing. A ground or a ceiling needs it: give one such as "1.5 m".', "tx.height")
    x, y, _ = link.distance * direction(link.azimuth, link.elevation)
    needed = {"left_wall": -x, "right_wall": x, "back_wall": -y, "far_wall": -y}
    for name, least in (needed | {"ceiling": max(tx.height or 0, rx.height or 0)}).items():
        if getattr(room, name) is not None and getattr(room, name) <= least:
            raise InputError(f"it would cut the link. Give more than {format_length(least)}.", f"environment.{name}")
