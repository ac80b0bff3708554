"""A hop's path and its modes, in words, as a table and as JSON."""

import math
from typing import Any

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.evaluation.availability.modes import Mode, Modes
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.path import PathFigures
from losmimo_core.world.ends import ENDS


def path_document(path: PathFigures) -> dict[str, Any]:
    """Return the JSON of `losmimo profile`."""
    document: dict[str, Any] = {
        "length_m": path.hop.profile.length,
        "k_factor": path.hop.k,
        "clearance_m": path.clearance,
        "clearance_f1": path.clearance_f1,
        "clearance_at_m": path.clearance_at,
        "diffraction_loss_db": path.diffraction_loss_db,
        "meets_clearance_rules": bool(path.rules.are_met),
    }
    for end in ENDS:
        tower = path.hop.tower(end)
        document[end] = {
            "ground_m": tower.ground,
            "bearing_deg": None if tower.bearing is None else math.degrees(tower.bearing),
            "elevation_deg": math.degrees(path.elevations[end]),
        }
    return document


def hop_document(figures: Figures) -> dict[str, Any]:
    """Return what a hop, or a table of modulations, adds to the JSON of a design."""
    document: dict[str, Any] = {}
    if figures.path:
        document["diffraction_loss_db"] = figures.path.diffraction_loss_db
        multipath = figures.multipath
        document["multipath_occurrence_percent"] = multipath and multipath.occurrence
        document["multipath_revision"] = multipath and multipath.revision
    if modes := figures.modes:
        document["rain_revision"] = modes.rain_revision
        document["stream_modes"] = [modulation and modulation.name for modulation in modes.streams]
        document["modes"] = [_mode_document(mode) for mode in modes.modes]
        if figures.world.climate.required_availability is not None:
            document["promised_throughput_bps"] = modes.promised.throughput_bps if modes.promised else 0.0
    return document


def _mode_document(mode: Mode) -> dict[str, Any]:
    return {
        "name": mode.name,
        "throughput_bps": mode.throughput_bps,
        "fade_margin_db": mode.fade_margin_db,
        "availability_percent": mode.availability_percent,
        "availability_bound": mode.bound,
        "rain_outage_percent": mode.rain_outage_percent,
        "multipath_outage_percent": mode.multipath_outage_percent,
    }


def availability_text(mode: Mode) -> str:
    """Return such as "99.9962 %" or "≥ 99.999 %", cut and never rounded up; nothing if there is no climate."""
    if (percent := mode.availability_percent) is None:
        return ""
    decimals = 2 if percent < 99 else 4
    cut = min(math.floor(round(percent * 10**decimals, 6)) / 10**decimals, 99.9999)
    sign = {"at least": "≥ ", "at most": "≤ ", None: ""}[mode.bound]
    return f"{sign}{cut:.{decimals}f} %"


def leading_mode(modes: Modes) -> Mode | None:
    """Return the mode that a headline names: the promised one, or else the fastest."""
    return modes.promised or next(iter(modes.modes), None)


def modes_table(modes: Modes) -> Table:
    header = ["Mode", "Rate (Mbit/s)", "Fade margin (dB)"]
    rows: list[list[Cell]] = [
        [mode.name, round(mode.throughput_bps / 1e6, 1), round(mode.fade_margin_db, 1)] for mode in modes.modes
    ]
    if not modes.sources:
        return Table("Modes (give the climate for their availability)", header, rows)
    for row, mode in zip(rows, modes.modes, strict=True):
        row.append(availability_text(mode))
    return Table(f"Modes ({modes.sources})", [*header, "Of the year"], rows)


def hop_rows(figures: Figures) -> list[tuple[str, str]]:
    """Return a hop's results as labels and texts."""
    rows = []
    if path := figures.path:
        ground = "" if path.hop.is_surveyed else ", over smooth ground"
        clearance = (
            f"{format_length(path.clearance, 3)} ({path.clearance_f1:.2f} F1) at {format_length(path.clearance_at)}, "
            f"for the lowest pair at k = {path.hop.k:.3g}{ground}"
        )
        rows += [("Clearance", clearance), ("Diffraction loss", f"{path.diffraction_loss_db:.2f} dB (ITU-R P.452-18)")]
    if figures.modes and (mode := leading_mode(figures.modes)):
        text = f"{format_bit_rate(mode.throughput_bps)} ({mode.name}), fade margin {mode.fade_margin_db:.1f} dB"
        if figures.modes.sources:
            text += f", for {availability_text(mode)} of the year ({figures.modes.sources})"
        rows.append(("Promised rate" if figures.modes.promised else "Fastest mode", text))
    return rows
