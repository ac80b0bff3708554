"""A hop's path and its modes, in words, as a table and as JSON."""

import math
from typing import Any

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.evaluation.availability.mode import Bound, Mode, Modes
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.path import PathFigures
from losmimo_core.evaluation.radio.direction import sway_loss_db
from losmimo_core.evaluation.radio.modulations import generic_modulations
from losmimo_core.showing.budget import directions_document
from losmimo_core.showing.heights import dish_states, heights_text
from losmimo_core.showing.terrain.chart import k_text
from losmimo_core.world.ends import ENDS
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.layout import AntennaArray, Layout

_NO_SIGNAL_DB = -150.0
_MOST_LISTED = 4
_NARROWEST_ROW_DB = 0.5
_GROSS = "are gross: a real radio carries 72 to 80 % of them. Its data sheet gives the user rates"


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
        document["availability_causes"] = modes.causes
        document["silent_antennas"] = silent_names(figures)
        document["stream_modes"] = [modulation and modulation.name for modulation in modes.streams]
        document["modes"] = [_mode_document(mode) for mode in modes.modes]
        document |= directions_document(figures)
        if figures.world.climate.required_availability is not None:
            document["promised_throughput_bps"] = modes.promised.throughput_bps if modes.promised else 0.0
    return document


def silent_names(figures: Figures) -> list[str]:
    """Return the spare transmit antennas, which the modes leave silent."""
    tx = figures.layout.tx
    return [tx.label(row) for row in range(len(tx)) if figures.modes and row not in figures.modes.senders]


def _mode_document(mode: Mode) -> dict[str, Any]:
    return {
        "name": mode.name,
        "throughput_bps": mode.throughput_bps,
        "fade_margin_db": mode.fade_margin_db,
        "availability_percent": mode.availability_percent,
        "availability_bound": mode.bound,
        "rain_outage_percent": mode.rain_outage_percent,
        "multipath_outage_percent": mode.multipath_outage_percent,
        "level_dbm": mode.level_dbm,
        "worst_month_percent": mode.worst_month_percent,
        "cross_polar_outage_percent": mode.cross_polar_outage_percent,
        "holds_in_wind": mode.holds_in_wind,
    }


def cut_percent(percent: float, decimals: int = 4) -> float:
    """An availability is never rounded up."""
    return float(min(math.floor(round(percent * 10**decimals, 6)) / 10**decimals, 99.9999))


def _share_text(percent: float | None, bound: Bound = None) -> str:
    if percent is None:
        return ""
    decimals = 2 if percent < 99 else 4
    sign = {"at least": "≥ ", "at most": "≤ ", None: ""}[bound]
    return f"{sign}{cut_percent(percent, decimals):.{decimals}f} %"


def availability_text(mode: Mode) -> str:
    """Return such as "99.9962 %" or "≥ 99.999 %", cut and never rounded up; nothing if there is no climate."""
    return _share_text(mode.availability_percent, mode.bound)


def is_gross(figures: Figures) -> bool:
    """Whether the modes' rates are the generic table's bits times the width, with nothing taken off."""
    radio = figures.world.radio
    return figures.modes is not None and figures.modes.table == generic_modulations(radio.modem_gap, radio.max_bits)


def _revisions(modes: Modes) -> dict[str, int]:
    causes = {"rain": modes.rain_revision, "multipath": modes.multipath.revision if modes.multipath else None}
    return {cause: revision for cause, revision in causes.items() if revision}


def sources_text(modes: Modes) -> str:
    """Return what an availability counts, such as "rain alone, ITU-R P.530-19"."""
    revisions = _revisions(modes)
    if len(set(revisions.values())) != 1:
        return modes.sources
    causes = " and ".join(revisions) + " alone" * (len(revisions) == 1)
    return f"{causes}, ITU-R P.530-{max(revisions.values())}"


def _worth_a_row(modes: Modes) -> list[Mode]:
    """Streams that are nearly alike step down almost together. The mode between would only double the table."""
    kept: list[Mode] = []
    for mode in modes.modes:
        if not kept or mode is modes.promised or mode.fade_margin_db - kept[-1].fade_margin_db >= _NARROWEST_ROW_DB:
            kept.append(mode)
    return kept


def modes_table(modes: Modes) -> Table:
    """Return each mode, with the share of the year for which rain, multipath and both leave it."""
    revisions = _revisions(modes)
    header = ["Mode", "Rate (Mbit/s)", "Fade margin (dB)"]
    header += [f"{cause.capitalize()} (P.530-{revision})" for cause, revision in revisions.items()]
    header += ["Together"] * (len(revisions) > 1) + ["Worst month"] * bool(revisions)
    rows: list[list[Cell]] = []
    for mode in _worth_a_row(modes):
        remark = " (promised)" if mode is modes.promised else "" if mode.holds_in_wind else " (not in wind)"
        row: list[Cell] = [mode.name + remark, round(mode.throughput_bps / 1e6, 1), round(mode.fade_margin_db, 1)]
        if mode.rain_outage_percent is not None:
            row.append(_share_text(100 - mode.rain_outage_percent, mode.bound))
        if mode.multipath_outage_percent is not None:
            row.append(_share_text(100 - mode.multipath_outage_percent))
        if len(revisions) > 1:
            row.append(availability_text(mode))
        if revisions:
            row.append(_share_text(mode.worst_month_percent, mode.bound))
        rows.append(row)
    if not revisions:
        return Table("Modes (give the climate for their availability)", header, rows)
    return Table(f"Modes, and the share of the year with at least that rate ({sources_text(modes)})", header, rows)


def streams_table(figures: Figures, modes: Modes) -> Table:
    """Return each stream's modulation in clear air. A stream is named after its antenna, where it has its own."""
    radio, tx = figures.world.radio, figures.layout.tx
    names = [str(number) for number in range(1, len(modes.streams) + 1)]
    if radio.receiver != "svd":
        ports = [" V", " H"] if radio.ports == 2 else [""]
        names = [tx.label(row) + port for row in modes.senders for port in ports]
    rows: list[list[Cell]] = [
        [name, round(snr, 1) if snr > _NO_SIGNAL_DB else None, modulation.name if modulation else "none"]
        for name, snr, modulation in zip(names, modes.stream_snrs_db.tolist(), modes.streams, strict=True)
    ]
    drawn = ", as drawn" if figures.world.errors.names else ""
    return Table(f"In clear air{_at_k(figures)}{drawn} ({radio.receiver})", ("Stream", "SNR (dB)", "Mode"), rows)


def mode_tables(figures: Figures) -> list[Table]:
    """Return the table of streams and that of modes; none for a link that has no modes."""
    if figures.modes is None:
        return []
    return [streams_table(figures, figures.modes), modes_table(figures.modes)]


def _at_k(figures: Figures) -> str:
    return f" at k = {k_text(figures.path.hop.k)}" if figures.path else ""


def _required_text(figures: Figures) -> str:
    required = figures.world.climate.required_availability
    return "" if required is None else f"{100 * required:.7g} %"


def rate_figures(figures: Figures, modes: Modes) -> list[tuple[str, str]]:
    """Return a headline's one rate and its availability, each as a value and its caption."""
    if (mode := modes.leading) is None:
        return [("No rate", "no mode is reached")]
    if modes.promised is None and (required := _required_text(figures)):
        return [("No rate", f"can be promised for {required}")]
    caption = "promised rate" if modes.promised else "fastest mode" + " in wind" * (mode is not modes.modes[0])
    rate = format_bit_rate(mode.throughput_bps), caption + ", gross" * is_gross(figures)
    if not (revisions := _revisions(modes)):
        return [rate]
    causes = "" if len(revisions) > 1 else f"{next(iter(revisions))} alone, "
    numbers = ", -".join(map(str, dict.fromkeys(revisions.values())))
    return [rate, (availability_text(mode), f"of the year ({causes}P.530-{numbers})")]


def diffraction_text(layout: Layout, path: PathFigures) -> str:
    is_one_of_many = path.diffraction_loss_db > 0 and len(layout.tx) * len(layout.rx) > 1
    return f"{path.diffraction_loss_db:.2f} dB{' on the lowest pair' * is_one_of_many} (ITU-R P.452-18)"


def hop_rows(figures: Figures) -> list[tuple[str, str]]:
    """Return a hop's results as labels and texts."""
    rows = []
    if modes := figures.modes:
        if modes.modes and modes.modes[0] is not modes.promised:
            rows.append(("Fastest mode", _mode_text(modes, modes.modes[0])))
        if modes.promised:
            rows.append(("Promised rate", _mode_text(modes, modes.promised)))
        elif required := _required_text(figures):
            rows.append(("Promised rate", f"none for {required} of the year ({sources_text(modes)})"))
        if is_gross(figures):
            rows.append(("Generic rates", _GROSS))
        if figures.world.max_rank > figures.world.radio.ports and modes.modes:
            rows.append(("MIMO gain", f"{modes.mimo_gain_db:.2f} dB, of the weakest stream over one pair"))
        if (in_wind := max(sway_loss_db(each.world) for each in modes.directions)) > 0:
            rows.append(("Loss in the wind", f"{in_wind:.1f} dB, which a promised mode's margin must cover"))
    if silent := silent_names(figures):
        rows.append(("Silent", f"{_some_of(silent)}: the modes give all the power to the others"))
    if path := figures.path:
        ground = "" if path.hop.is_surveyed else ", over smooth ground"
        clearance = say(
            "{} ({:.2f} F1) at {}, for the lowest pair{}{}",
            format_length(path.clearance, 3),
            path.clearance_f1,
            format_length(path.clearance_at),
            _at_k(figures),
            ground,
        )
        rows += [("Clearance", clearance), ("Diffraction loss", diffraction_text(figures.layout, path))]
        rows.append(
            ("Above the ground", join("; ", (_on_tower(figures, path.hop, array) for array in figures.layout.arrays)))
        )
    return rows


def _some_of(names: list[str]) -> str:
    more = len(names) - _MOST_LISTED
    return ", ".join(names[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def _mode_text(modes: Modes, mode: Mode) -> str:
    text = f"{format_bit_rate(mode.throughput_bps)} ({mode.name}), fade margin {mode.fade_margin_db:.1f} dB"
    return f"{text}, for {availability_text(mode)} of the year ({sources_text(modes)})" if modes.sources else text


def _on_tower(figures: Figures, hop: Hop, array: AntennaArray) -> str:
    heights, states = hop.tower(array.end).heights(array.positions), dish_states(figures, array.end)
    return say("{} {}", array.end.capitalize(), heights_text(heights, _MOST_LISTED, ".2f", states))
