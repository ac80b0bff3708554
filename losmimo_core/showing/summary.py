"""An evaluation in words and as JSON."""

import json
import math
from dataclasses import asdict
from typing import Any

from losmimo_core.advice.advice import GRAVE, Advice
from losmimo_core.basics.arrays import Vector, unit_vectors
from losmimo_core.basics.geometry import angles_of
from losmimo_core.basics.messages import Length, MethodName, join, say
from losmimo_core.basics.units import format_bit_rate, format_frequency, format_length
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.sections import END_TITLES, other_end
from losmimo_core.showing.as_built import as_built_rows
from losmimo_core.showing.climate import climate_figures, climate_rows, climate_sources
from losmimo_core.showing.hop import hop_document, hop_rows
from losmimo_core.showing.horizon import local_elevation
from losmimo_core.showing.upgrade import upgrade_rows
from losmimo_core.showing.zone import surface_rows, zone_rows
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.mounts.packing import size_text

_LONGEST_BENCH = 100.0  # m, over which the Earth's curve turns an aim by under 0.001°
_SCALARS = (
    "effective_rank",
    "effective_rank_amplitude",
    "max_rank",
    "capacity_bps_hz",
    "capacity_equal_power_bps_hz",
    "capacity_bound_bps_hz",
    "condition_number_db",
    "worst_orthogonality_db",
    "reference_snr_db",
    "gas_loss_db",
    "rain_loss_db",
    "blockage_loss_db",
    "received_power_db",
    "paraxial_phase_error_deg",
    "fraunhofer_distance_m",
    "mean_distance_m",
)
_OF_A_ZONE = (
    "capacity_bps_hz",
    "throughput_bps",
    "effective_rank",
    "median_capacity_bps_hz",
    "even_grid_capacity_bps_hz",
)


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(document: object) -> str:
    """Return strict JSON: null stands for NaN and infinity."""
    return json.dumps(_strict(document), indent=2, allow_nan=False)


def _without_nulls(document: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in document.items() if value is not None}


def result_document(result: Evaluation) -> dict[str, Any]:
    plan = result.plan
    has_weather = plan.kind is LinkKind.HOP or plan.radio.bandwidth is not None
    document = {"method": result.layout.method, **{name: getattr(result, name) for name in _SCALARS}}
    if result.throughput_bps is not None:
        document |= {"throughput_bps": result.throughput_bps, "shannon_throughput_bps": result.shannon_throughput_bps}
    return document | {
        "kind": result.world.kind.value,
        "frequency_hz": result.plan.link.frequency,
        "distance_m": result.layout.distance,
        "worst_case": result.worst_case and _without_nulls(asdict(result.worst_case)),
        "as_built": result.as_built and asdict(result.as_built),
        "eigenvalues": result.eigenvalues.tolist(),
        "stream_power_shares": result.stream_powers.tolist(),
        "stream_snr_db": [10 * math.log10(snr) if snr > 0 else None for snr in result.stream_snrs.tolist()],
        **{array.end: _array_document(array, result.world.hop) for array in result.layout.arrays},
        **hop_document(result),
        **({"zone": {name: getattr(result.zone, name) for name in _OF_A_ZONE}} if result.zone else {}),
        **({"climate": climate_figures(plan), "climate_sources": climate_sources(plan)} if has_weather else {}),
        **({"upgrade": asdict(result.upgrade)} if result.upgrade else {}),
        "warnings": [{"code": advice.code, "message": advice.message} for advice in result.warnings],
    }


def _array_document(array: AntennaArray, hop: Hop | None) -> dict[str, Any]:
    blocks = [
        {"elements": b.count, "centre_m": array.point(b.centre).tolist(), "spacing_m": b.spacing}
        for b in array.subarrays
    ]
    return {
        "elements": len(array),
        "size_m": array.size,
        "centre_offset_m": array.face.mean(axis=0).tolist(),
        "min_spacing_m": array.closest[0],
        "spacing_m": array.spacing,
        "subarrays": blocks,
        **({"heights_m": hop.tower(array.end).heights(array.positions).tolist()} if hop else {}),
    }


def describe_array(array: AntennaArray) -> str:
    if len(array) == 1:
        return "1 antenna"
    shape = (
        say("spacing {}", size_text(array.spacing))
        if array.spacing
        else say("closest pair {}", format_length(array.closest[0]))
    )
    parts = f" in {len(array.subarrays)} sub-arrays" if len(array.subarrays) > 1 else ""
    return say("{} antennas{}, {}, {}", len(array), parts, size_text(array.size), shape)


def summary_rows(result: Evaluation) -> list[tuple[str, str]]:
    """Return the results as labels and texts."""

    def level(value: float | None) -> str:
        return "not defined" if value is None else f"{value:.2f} dB"

    carriers = " and ".join(format_frequency(direction.frequency) for direction in result.world.directions)
    tx, rx = ((END_TITLES[array.end].capitalize(), describe_array(array)) for array in result.layout.arrays)
    tx_rows = surface_rows(result) if result.world.tx.surfaces else [tx]
    if result.zone:
        return [("Carrier", carriers), *zone_rows(result), *tx_rows, ("Each terminal", rx[1])]
    rows = [
        ("Link", say("{} over {}", carriers, format_length(result.layout.distance, 6))),
        ("Method", MethodName(result.layout.method)),
        (
            "Effective rank",
            f"{result.effective_rank:.3f} of {result.max_rank} (by amplitudes {result.effective_rank_amplitude:.3f})",
        ),
        (
            "Capacity",
            f"{result.capacity_bps_hz:.2f} bit/s/Hz (equal power "
            f"{result.capacity_equal_power_bps_hz:.2f}, bound {result.capacity_bound_bps_hz:.2f})",
        ),
        *_worst_case_rows(result),
        ("Reference SNR", level(result.reference_snr_db)),
        ("Condition number", level(result.condition_number_db)),
        ("Worst orthogonality", level(result.worst_orthogonality_db)),
        *hop_rows(result),
        *climate_rows(result.plan),
        *tx_rows,
        rx,
    ]
    drawn = [*rows[2:4], *_throughput_rows(result)]
    if result.as_built:
        drawn = [(say("{} as drawn", label), text) for label, text in drawn]
    return [*rows[:2], *upgrade_rows(result), *as_built_rows(result), *drawn, *rows[4:]]


def _throughput_rows(result: Evaluation) -> list[tuple[str, str]]:
    if result.throughput_bps is None or result.shannon_throughput_bps is None:
        return []
    text, has_modem = format_bit_rate(result.throughput_bps), result.modem.has_limits
    if result.modes and has_modem:  # the modes' rates follow, so say how this one differs
        rain = result.plan.environment.rain_rate
        text += f" in {rain:g} mm/h of rain" if rain else " in clear air"
        text += "" if result.modem.has_steps else ", if its modulation had no steps"
    limit = f" (Shannon's limit {format_bit_rate(result.shannon_throughput_bps)})" if has_modem else ""
    return [(result.modem.label, text + limit)]


def shown_warnings(result: Evaluation) -> list[Advice]:
    """Return the warnings for a reader: the gravest first."""
    return sorted(result.warnings, key=lambda advice: advice.code not in GRAVE)


def _worst_case_rows(result: Evaluation) -> list[tuple[str, str]]:
    if (worst := result.worst_case) is None:
        return []
    caution = "" if worst.is_resolved else "; the range is too rough to sample whole, so these may be lower"
    rate = "" if worst.throughput_bps is None else f", {format_bit_rate(worst.throughput_bps)}"
    figures = f"rank {worst.effective_rank:.3f}, {worst.capacity_bps_hz:.2f} bit/s/Hz{rate}"
    return [("Worst case in the range", figures + caution)]


def _up_or_down(elevation: float) -> str:
    """Return an elevation [rad] in words, or nothing if no spirit level would show it."""
    degrees = round(math.degrees(elevation), 3)
    return f"{abs(degrees):g}° {'up' if degrees > 0 else 'down'}" if abs(degrees) >= 0.01 else ""


def _coordinates(point: Vector) -> str:
    pairs = zip("xyz", point.tolist(), strict=True)
    return join(", ", (say("{} {}", name, Length(round(value, 4) + 0.0, ".10g")) for name, value in pairs))


def mounting_rows(result: Evaluation, array: AntennaArray) -> list[tuple[str, str]]:
    """Return where an array's centre stands and which way it faces, as labels and texts."""
    plan, azimuth = result.plan, angles_of(array.front_axes[2])[0]
    far = result.layout.end(other_end(array.end)).centre - array.centre
    turn = round(math.degrees(math.remainder(azimuth - angles_of(far)[0], math.tau)), 3)
    facing = (
        f"{abs(turn):g}° to the {'right' if turn > 0 else 'left'} of the far end"
        if turn
        else "straight towards the far end"
    )
    k_factor = plan.site.k_factor
    lean = _up_or_down(local_elevation(plan, result.layout, array.end, array.front_axes[2], k_factor))
    over_level_ground = local_elevation(plan, result.layout, array.end, unit_vectors(far), k_factor)
    sight = _up_or_down(result.path.elevations[array.end] if result.path else over_level_ground)
    is_indoors = result.world.room is not None and plan.kind is not LinkKind.HOP
    is_on_a_bench = plan.kind is LinkKind.STUDY and result.layout.distance < _LONGEST_BENCH
    horizon = "" if is_indoors or is_on_a_bench else f", from the horizon here, with refraction (k = {k_factor:.3g})"
    rows = [
        ("Centre", _coordinates(array.centre)),
        ("Seen from above, it faces", facing),
        ("Its face", f"looks {lean}" if lean else "is vertical"),
        ("Aim at the far end", f"{sight or 'level'}{horizon}"),
    ]
    if plan.origin.any():
        rows[:1] = [("Centre on the floor plan", _coordinates(plan.origin + array.centre))]
    if (height := plan.end(array.end).height) is not None:
        rows.append(("Centre above the ground", format_length(height, 6)))
    if plan.map_frame:
        latitude, longitude, altitude = plan.map_frame.geodetic((array.centre - result.layout.tx.centre)[None])[0]
        bearing = math.degrees(plan.map_frame.bearing_at(array.centre, array.front_axes[2])) % 360
        place = say(
            "{:.7f}°, {:.7f}°, {} above the ellipsoid",
            math.degrees(latitude),
            math.degrees(longitude),
            Length(altitude, ".2f"),
        )
        rows += [("Centre on WGS84", place), ("Compass bearing of its face", f"{bearing:.2f}° from true north")]
    return rows


def printable(text: str) -> str:
    """Return a user's text without the control characters that XML cannot hold."""
    return "".join(letter if letter.isprintable() or letter in "\n\t" else " " for letter in text)
