"""Warnings in a planner's words, each with the likely fix."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.geometry import nearest_neighbours
from losmimo_core.basics.units import format_frequency, format_length
from losmimo_core.channel import atmosphere
from losmimo_core.channel.reflections import fresnel_radius, material_range, surfaces_of
from losmimo_core.designs.closed_form.facing_lines import facing_lines
from losmimo_core.designs.closed_form.paraxial import FACE_EACH_OTHER, USE_FREEFORM, link_factors
from losmimo_core.designs.closed_form.tiling import carries_all_streams, minimum_antennas
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import END_TITLES, other_end
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.mounts.packing import size_text
from losmimo_core.world.mounts.rectangle import stated_mount

PARAXIAL_LIMIT = np.pi / 8
_EFFECTIVE_EARTH_RADIUS = 4 / 3 * 6_371_000.0


@dataclass(frozen=True)
class Advice:
    """A warning. `code` is stable, for scripts."""

    code: str
    message: str
    fix: Fix | None = None


def advice_for(plan: Plan, layout: Layout, paraxial_error: float) -> tuple[Advice, ...]:
    return (
        *(advice for array in layout.arrays for advice in _limits(plan, layout, array)),
        *_paraxial(plan, layout, paraxial_error),
        *_antenna_count(plan, layout),
        *_surroundings(plan, layout),
        *_radio(plan, layout),
    )


def breaking_limits(plan: Plan, array: AntennaArray) -> Array:
    """Return, for each antenna, whether it breaks a limit that the plan states."""
    mount = stated_mount(plan.end(array.end))
    broken = mount.blocked(array.face)
    if mount.too_close(array.closest[0]):
        broken = broken | mount.too_close(nearest_neighbours(array.local)[0])
    return broken


def _limit_fix(plan: Plan, end: str) -> Fix | None:
    given = plan.end(end)
    if given.spacing is not None:
        return Fix("Have it designed", {f"{end}.spacing": None, "design.method": "auto"})
    if given.positions_m is not None:
        return (
            Fix("Optimise this end", {f"{end}.pinned": [], "design.method": "freeform"})
            if given.pinned is None
            else None
        )
    return Fix("Keep the limits (auto)", {"design.method": "auto"})


def _limits(plan: Plan, layout: Layout, array: AntennaArray) -> Iterator[Advice]:
    mount, title, fix = stated_mount(plan.end(array.end)), END_TITLES[array.end], _limit_fix(plan, array.end)
    gap, first, second = array.closest
    pair = f"{array.label(min(first, second))} and {array.label(max(first, second))}"
    if gap < 1e-6 * plan.wavelength:
        yield Advice(
            "antennas_coincide",
            f"{pair} coincide: they stand on one spot. Change the counts or the spacing, or use auto.",
            fix,
        )
    elif mount.too_close(gap):
        message = (
            f"{pair} are too close: {format_length(gap)} apart, where "
            f"{format_length(mount.min_spacing)} is the least gap."
        )
        yield Advice("antennas_too_close", f"{message} Widen the spacing, or use auto.", fix)
    if mount.outside(array.face).any():
        message = f"The {title} ({size_text(array.size)}) does not fit its mounting area ({size_text(mount.size)})."
        yield Advice("exceeds_mounting_area", f"{message} Allow more room, or use auto.", fix)
    for code, broken, where in (
        ("in_keep_out", mount.kept_out, "in a keep-out"),
        ("off_grid", mount.off_grid, "off the mounting grid"),
    ):
        if len(rows := np.flatnonzero(broken(array.face))):
            yield Advice(code, f"{_listed(array, rows)} {where}. Move them, or use auto.", fix)
    for surface in surfaces_of(plan, layout.tx.centre, layout.rx.centre):
        if len(rows := np.flatnonzero(surface.clearance(array.positions) < 0)):
            yield Advice(
                "behind_surface", f"{_listed(array, rows)} beyond the {surface.name}. Move the array, or use auto.", fix
            )


def _listed(array: AntennaArray, rows: Array) -> str:
    names = ", ".join(array.label(row) for row in rows[:3])
    return f"{names} and {len(rows) - 3} more stand" if len(rows) > 3 else f"{names} stand{'s' * (len(rows) == 1)}"


def _paraxial(plan: Plan, layout: Layout, error: float) -> Iterator[Advice]:
    if layout.method in ("paraxial", "skewed") and error > PARAXIAL_LIMIT:
        yield Advice(
            "paraxial_invalid",
            f"The paraxial approximation is not valid: the arrays are large for this distance (phase error "
            f"{np.degrees(error):.0f}°, over {np.degrees(PARAXIAL_LIMIT):g}°). Use "
            "auto, or widen the smaller array's spacing.",
            Fix("Use auto", {"design.method": "auto"}),
        )
    # A uniform search that won in auto has beaten the skewed lattice already.
    if layout.method != "paraxial" and plan.design.method != "uniform-search":
        return
    tau = np.abs(link_factors(plan))
    if min(*plan.tx.elements, *plan.rx.elements) > 1 and min(tau[0, 1], tau[1, 0]) > 1e-3:
        message = (
            "No rectangular grid is orthogonal at this orientation. Use the skewed "
            "method, or turn the arrays to face each other."
        )
        yield Advice("no_rectangular_grid", message, Fix("Use skewed", {"design.method": "skewed"}))
    streams, most = (int(np.minimum(plan.tx.elements, plan.rx.elements).prod()), min(plan.tx.count, plan.rx.count))
    if layout.method == "paraxial" and streams < most:
        message = f"Too few antennas face each other axis by axis: these shapes separate {streams} of {most} streams."
        yield Advice("too_few_antennas", f"{message} Give both ends the same shape, or use freeform.", USE_FREEFORM)


def _antenna_count(plan: Plan, layout: Layout) -> Iterator[Advice]:
    if layout.method not in ("subarrays", "subarrays-search") or not (plan.tx.is_free or plan.rx.is_free):
        return
    lines = facing_lines(plan)
    if lines is None or carries_all_streams(lines.tiles(), streams := plan.end(lines.anchor).count):
        return
    key, parts = f"{lines.end}.elements", 2 * len(lines.halves)
    least = minimum_antennas(parts, streams, float(lines.far_spacing[lines.axis]), plan.wavelength)
    message = f"{key}: {plan.end(lines.end).count} antennas cannot carry all {streams} streams with {parts} sub-arrays."
    if least is None:
        yield Advice("too_few_antennas", f"{message} Use the freeform method.", USE_FREEFORM)
    else:
        equal = f" ({least + -least % parts} for equal sub-arrays)" if least % parts else ""
        changes = {key: [1, least] if lines.axis else least, "design.split": None, "design.subarrays": parts}
        yield Advice(
            "too_few_antennas",
            f"{message} Use at least {least}{equal}, or the freeform method.",
            Fix(f"Use {least} antennas", changes),
        )


def _surroundings(plan: Plan, layout: Layout) -> Iterator[Advice]:
    surfaces = surfaces_of(plan, layout.tx.centre, layout.rx.centre)
    for ground in (surface for surface in surfaces if surface.name == "ground"):
        low_tx, low_rx = (float(ground.clearance(array.positions).min()) for array in layout.arrays)
        share = np.linspace(0, 1, 201)
        bulge = layout.distance**2 * share * (1 - share) / (2 * _EFFECTIVE_EARTH_RADIUS)
        lack = float(
            (fresnel_radius(plan.wavelength, layout.distance, share) + bulge - low_tx - (low_rx - low_tx) * share).max()
        )
        if lack > 0:
            raised = {
                f"{end}.height": format_length((plan.end(end).height or 0) + 1.02 * lack)
                for end in END_TITLES
                if f"{end}.height" in plan.entries
            }
            message = (
                "The ground enters the first Fresnel zone of the lowest antennas. "
                f"Raise both ends by {format_length(lack, 3)}."
            )
            yield Advice("fresnel_zone", message, Fix("Raise both ends", raised))
    ghz = plan.link.frequency / 1e9
    for material in sorted({surface.material for surface in surfaces if surface.material}):
        least, most, *_ = material_range(material, plan.link.frequency)
        if not least <= ghz <= most:
            message = (
                f"ITU-R P.2040 gives {material} for {least:g} to {most:g} GHz. Its value at the nearest edge is used."
            )
            yield Advice("outside_model_range", message)


def _radio(plan: Plan, layout: Layout) -> Iterator[Advice]:
    air, frequency = plan.environment, plan.link.frequency
    has_rain = bool(air.rain_rate or air.rain_rate_001)
    if (air.gas or has_rain) and not atmosphere.MODEL_RANGE_HZ[0] <= frequency <= atmosphere.MODEL_RANGE_HZ[1]:
        message = (
            f"The gas and rain models hold from 1 to 1000 GHz. At {format_frequency(frequency)} their losses are rough."
        )
        yield Advice("outside_model_range", message)
    elif has_rain and (frequency > atmosphere.RAIN_PATH_MOST_HZ or layout.distance > atmosphere.RAIN_PATH_MOST_METRES):
        yield Advice(
            "outside_model_range", "ITU-R P.530's rain path holds up to 100 GHz and 60 km. Here the rain loss is rough."
        )
    if plan.radio.tx_power is not None and "radio.noise_figure" not in plan.entries:
        message = "No noise figure is given, so the receiver counts as noiseless. Real ones add 5 to 10 dB."
        yield Advice("no_noise_figure", message, Fix("Use 7 dB", {"radio.noise_figure": "7 dB"}))
    for array in layout.arrays:
        end = plan.end(array.end)
        is_fixed_beam = end.pattern != "isotropic" and (
            end.aim == "normal" or (end.aim is None and end.pattern != "dish")
        )
        if is_fixed_beam and array.front_axes[2] @ (layout.end(other_end(array.end)).centre - array.centre) <= 0:
            yield Advice(
                "faces_away",
                f"The {END_TITLES[array.end]}'s antennas face away from the far end. Turn the array.",
                FACE_EACH_OTHER,
            )
