"""An acceptance as tables, charts and JSON, for the command, the window and the record alike."""

import math
from dataclasses import asdict
from itertools import zip_longest
from typing import Any

import numpy as np

from losmimo_core.basics.charts import Cell, Chart, Series, Table
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_bit_rate, format_frequency, format_length
from losmimo_core.studies.acceptance.check import Check, LinkFigures
from losmimo_core.studies.acceptance.saved import Measured, Surveyed
from losmimo_core.studies.acceptance.verdict import Acceptance, kept_by, share_text
from losmimo_core.world.measurement import MeasuredChannel

KIND_TITLES = {"channel": "Channel", "survey": "Survey", "readings": "Readings"}
_FIGURES = {
    "rank": ("Effective rank", "{:.2f}".format),
    "rate": ("Rate", format_bit_rate),
    "capacity": ("Capacity", "{:.1f} bit/s/Hz".format),
}


def figures_table(acceptance: Acceptance) -> Table:
    """Return each figure that is judged, as planned and as measured."""
    rows = []
    for check in acceptance.checks:
        for kept in kept_by(check):
            title, text = _FIGURES[kept.figure]
            share = share_text(kept.share, acceptance.keep)
            verdict = "passes" if kept.reaches(acceptance.keep) else "fails"
            rows.append((title, KIND_TITLES[check.kind], text(kept.planned), text(kept.measured), share, verdict))
    return Table("Plan against measurement", ("Figure", "From", "Planned", "Measured", "Kept", "Verdict"), rows)


def check_with_streams(acceptance: Acceptance) -> Check | None:
    checks = (acceptance.leading, *acceptance.checks)
    return next((check for check in checks if _snrs(check.measured)), None)


def _snrs(figures: LinkFigures) -> list[float | None]:
    """Return each stream's SNR [dB], with None for one that carries nothing."""
    levels = [] if figures.stream_snrs_db is None else figures.stream_snrs_db.tolist()
    return [level if np.isfinite(level) else None for level in levels]


def streams_table(check: Check) -> Table:
    rows = []
    for number, (planned, measured) in enumerate(zip_longest(_snrs(check.planned), _snrs(check.measured)), 1):
        change = None if planned is None or measured is None else round(measured, 1) - round(planned, 1)
        rows.append((number, *map(_tenths, (planned, measured, change))))
    header = ("Stream", "Planned (dB)", "Measured (dB)", "Change (dB)")
    return Table(f"Each stream's SNR, from the {check.kind}", header, rows)


def _tenths(level: float | None) -> Cell:
    return None if level is None else f"{round(level, 1) + 0.0:.1f}"


def streams_chart(check: Check) -> Chart:
    planned, measured = (np.array(_snrs(figures), float) for figures in (check.planned, check.measured))
    series = [
        Series("Measured", np.arange(1, len(measured) + 1), measured, "bars"),
        Series("Planned", np.arange(1, len(planned) + 1), planned, "points", tone="ink"),
    ]
    return Chart(f"Each stream's SNR, from the {check.kind}", "Stream", "SNR (dB)", series)


def source_rows(acceptance: Acceptance) -> list[tuple[str, str]]:
    pairs = zip(acceptance.checks, acceptance.parts, strict=True)
    return [(KIND_TITLES[check.kind], f"{part.source}: {_extent(part)}") for check, part in pairs]


def _extent(part: Measured) -> str:
    if isinstance(part, MeasuredChannel):
        hearers, senders = part.matrix.shape
        return f"{senders} transmit by {hearers} receive ports at {format_frequency(part.frequency)}"
    if isinstance(part, Surveyed):
        return f"{len(part.points)} points"
    counts = ((len(part.levels), "level"), (len(part.streams), "stream"))
    return " and ".join(f"{count} {noun}{'s' * (count > 1)}" for count, noun in counts if count)


def acceptance_document(acceptance: Acceptance) -> dict[str, Any]:
    checks = [{"kind": check.kind, "source": check.source, **_sides(check)} for check in acceptance.checks]
    return {
        "passed": acceptance.passed,
        "reason": acceptance.reason,
        "keep": round(acceptance.keep, 12),
        **_sides(acceptance.leading),
        "findings": [asdict(finding) for finding in acceptance.findings],
        "remarks": acceptance.remarks,
        "checks": checks,
        "warnings": [{"code": doubt.code, "message": doubt.message} for doubt in acceptance.doubts],
    }


def _sides(check: Check) -> dict[str, Any]:
    sides = {"planned": check.planned, "measured": check.measured}
    return {name: asdict(side) | {"stream_snrs_db": _snrs(side) or None} for name, side in sides.items()}


def deviation_rows(deviations: Table) -> list[tuple[str, str, str]]:
    """Return a survey's largest and RMS deviation. Its rows start with a label and three offsets [mm]."""
    lengths = {row[0]: 1e-3 * math.hypot(*(float(str(cell)) for cell in row[1:4])) for row in deviations.rows}
    worst = max(lengths, key=lengths.__getitem__)
    rms = math.hypot(*lengths.values()) / math.sqrt(len(lengths))
    return [
        ("Largest deviation", "", say("{} at {}", format_length(round(lengths[worst], 4)), worst)),
        ("RMS deviation", "", format_length(round(rms, 4))),
    ]
