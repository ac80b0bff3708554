"""Puts the World together."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import TYPE_CHECKING

from losmimo_core.basics.arrays import Axes, Vector
from losmimo_core.basics.errors import Doubts, InputError
from losmimo_core.designs.towers.sliding import with_lifts
from losmimo_core.plan.building.effects import effects_of
from losmimo_core.plan.building.existing import round_the_existing
from losmimo_core.plan.building.hop import hop_of
from losmimo_core.plan.building.mounts import cut_to_surfaces, mount_of, with_room_for
from losmimo_core.plan.building.patterns import element_of
from losmimo_core.plan.building.room import with_room
from losmimo_core.plan.building.surfaces import surfaces_of
from losmimo_core.plan.building.zone import with_zone
from losmimo_core.plan.checking.data_sheet import sheet_modulations, sheet_rows
from losmimo_core.plan.checking.equipment import modulations_of
from losmimo_core.plan.checking.layout_file import layout_file_doubts
from losmimo_core.plan.datum import is_a_datum
from losmimo_core.world.brief import Brief
from losmimo_core.world.ends import End, other_end
from losmimo_core.world.hop.climate import Climate
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.radio import Radio
from losmimo_core.world.tolerance import TYPICAL_ELSEWHERE, TYPICAL_ON_A_HOP, Errors
from losmimo_core.world.world import World

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan


def build_world(plan: "Plan", centres: Mapping[str, Vector], axes: Mapping[str, Axes], distance: float) -> World:
    """Return the plan's world, with each end's centre [m] and axes as given."""
    doubts = Doubts()
    tx, rx = (_end(plan, name, centres, axes[name], doubts) for name in ("tx", "rx"))
    hop, missing = None, plan.missing
    if plan.kind is LinkKind.HOP and not missing:
        try:
            hop = hop_of(plan, tx, rx, doubts)
        except InputError as error:
            missing = (error,)
    bounds, reflectors = surfaces_of(plan, tx, rx, hop)
    settings = {setting.name: getattr(plan.design, setting.name) for setting in fields(Brief)}
    settings["objective"] = plan.objective
    bare = World(
        kind=plan.kind,
        has_modes=plan.has_modes,
        frequency=plan.link.frequency,
        distance=distance,
        tx=tx,
        rx=rx,
        radio=_radio(plan, doubts),
        design=Brief(**settings),
        climate=Climate(**{figure.name: getattr(plan.environment, figure.name) for figure in fields(Climate)}),
        errors=Errors(),
        hop=hop,
        bounds=bounds,
        reflectors=reflectors,
        effects=(),
        map_frame=plan.map_frame,
        origin=plan.origin,
        room=None,
        missing=missing,
        return_frequency=plan.link.return_frequency,
    )
    bare = with_zone(plan, cut_to_surfaces(plan, with_room(plan, bare, doubts)), doubts)
    bare = replace(bare, errors=_errors(plan, bare), doubts=tuple(doubts.found))
    bare = with_lifts(bare, [end for end in ("tx", "rx") if _may_slide(plan, end)])
    return bare.with_effects(*effects_of(plan, bare))


def _may_slide(plan: "Plan", name: str) -> bool:
    """Whether the plan gives an array's shape and its tower's usable part, but leaves its height open.

    With both ends given nothing is designed, and a saved plan would not record where they had slid to.
    """
    end, entries = plan.end(name), plan.entries
    has_height = f"{name}.height" in entries or f"site.{name}_altitude" in entries or end.position is not None
    is_open = end.existing_height is None and not (end.is_free or has_height or is_a_datum(entries, name))
    return is_open and bool(plan.free_ends) and None not in (end.min_height, end.max_height)


def _errors(plan: "Plan", world: World) -> Errors:
    stated = {error.name: getattr(plan.tolerance, error.name) for error in fields(Errors)}
    stated = {name: value for name, value in stated.items() if value is not None}
    typical = TYPICAL_ON_A_HOP if world.kind is LinkKind.HOP else TYPICAL_ELSEWHERE
    errors = replace(typical, **stated) if world.reflectors else replace(Errors(**stated), surfaces=0.0)
    # A zone's placements draw no others.
    return errors.only(surfaces=errors.surfaces, failures=errors.failures) if plan.has_zone else errors


def _end(plan: "Plan", name: str, centres: Mapping[str, Vector], axes: Axes, doubts: Doubts) -> End:
    given = plan.end(name)
    doubts.found += layout_file_doubts(given, plan.folder, plan.wavelength, plan.map_frame is not None)
    element = element_of(plan, name, axes, centres[other_end(name)], doubts)
    end = End(
        name=name,
        centre=centres[name],
        axes=axes,
        height=given.height,
        mount=with_room_for(element, mount_of(plan, name, axes)),
        element=element,
        elements=given.elements,
        spacing=given.spacing,
        positions_m=given.positions_m,
        pinned=given.pinned,
        is_given=given.is_given,
        is_free=given.is_free,
        sway=given.sway or 0.0,
    )
    return round_the_existing(end)


def _radio(plan: "Plan", doubts: Doubts) -> Radio:
    radio = plan.radio
    table, sheet = modulations_of(radio, plan.folder), doubts.take(sheet_rows(radio, plan.lists["mode"], plan.folder))
    modulations = doubts.take(table) if table else None
    return Radio(
        snr=radio.snr,
        tx_power=radio.tx_power,
        bandwidth=radio.bandwidth,
        noise_figure=radio.noise_figure,
        modem_gap=radio.modem_gap,
        max_bits=radio.max_bits,
        modulations=sheet_modulations(radio, sheet) if sheet else modulations,
        receiver=radio.receiver,
        polarisations=("vertical", "horizontal") if radio.polarisation == "dual" else (radio.polarisation,),
        sheet=sheet,
        field_margin=radio.field_margin,
        xpd=radio.xpd,
        xpif=radio.xpif if radio.ports == 2 else None,
    )
