"""An antenna's two cuts: all round, and close to the main lobe."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.charts import Chart, Series, Spot, Table
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.pipeline.patterns import AntennaPattern, antenna_pattern
from losmimo_core.world.ends import ENDS

_BEAMS_SHOWN = 2.5  # to each side
_MOST_BEAMS_SHOWN = 6.0
_DEEPEST_DB = 80.0
_ALL_ROUND_TICKS = [(float(angle), str(angle)) for angle in range(-180, 181, 90)]


def _angles(pattern: AntennaPattern) -> Reals:
    """Return half degrees all round, and finer steps across a narrow beam."""
    step = 10.0 ** np.floor(np.log10(min(pattern.beamwidths_deg) / 15))
    fine = np.arange(-900, 901) * step
    return np.union1d(np.arange(-360, 361) / 2, fine[np.abs(fine) <= 180].round(6))


def _chart(pattern: AntennaPattern, title: str, span: float) -> Chart:
    angles = _angles(pattern)
    angles = angles[np.abs(angles) <= span]
    across, upwards = pattern.gain_dbi(angles, 0.0), pattern.gain_dbi(0.0, angles)
    spots = []
    if pattern.echo_deg and abs(pattern.echo_deg[1]) <= span:
        elevation, gain = pattern.echo_deg[1], float(pattern.gain_dbi(*pattern.echo_deg))
        label = f"Echo: {elevation:.2f}°, {gain - pattern.element.gain_db:.1f} dB"
        spots.append(Spot(elevation, gain, label, "warning", is_under=True))
    top = float(max(across.max(), upwards.max()))
    bottom = max(float(min(across.min(), upwards.min())), top - _DEEPEST_DB)
    room = max(0.08 * (top - bottom), 1.0)
    return Chart(
        title=title,
        x_label="Right of, or above, the axis (°)",
        y_label="Gain (dBi)",
        series=[Series("Azimuth", angles, across), Series("Elevation", angles, upwards, "dashed")],
        spots=spots,
        y_range=(bottom - room, top + room),
        x_ticks=_ALL_ROUND_TICKS if span == 180 else (),
    )


def all_round_chart(pattern: AntennaPattern, owner: str = "") -> Chart:
    return _chart(pattern, f"{owner or pattern.end.capitalize()} all round: {pattern.source}", 180.0)


def main_lobe_chart(pattern: AntennaPattern) -> Chart:
    """The view widens to take in the echo, but not so far that the lobe becomes a line."""
    beam = min(pattern.beamwidths_deg)
    echo = 1.25 * abs(pattern.echo_deg[1]) if pattern.echo_deg else 0.0
    span = max(_BEAMS_SHOWN * beam, echo if echo <= _MOST_BEAMS_SHOWN * beam else 0.0)
    return _chart(pattern, f"{pattern.end.capitalize()} main lobe: {pattern.source}", min(span, 90.0))


def pattern_charts(result: Evaluation) -> list[Chart]:
    """Return both ends' main lobes and their patterns all round; one of those, if both ends are alike."""
    tx, rx = (antenna_pattern(result, end) for end in ENDS)
    is_alike = pattern_table(tx).rows == pattern_table(rx).rows and tx.source == rx.source
    lobes = [main_lobe_chart(tx), main_lobe_chart(rx)]
    if is_alike and all(bool(chart.spots) == bool(tx.echo_deg) for chart in lobes):
        return [*lobes, replace(all_round_chart(tx, "Both"), spots=())]
    return [lobes[0], all_round_chart(tx), lobes[1], all_round_chart(rx)]


def pattern_table(pattern: AntennaPattern) -> Table:
    angles = _angles(pattern)
    columns = [angles, pattern.gain_dbi(angles, 0.0).round(3), pattern.gain_dbi(0.0, angles).round(3)]
    return Table("Pattern", ("angle_deg", "azimuth_cut_dbi", "elevation_cut_dbi"), np.column_stack(columns).tolist())
