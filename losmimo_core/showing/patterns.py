"""One end's pattern as the channel uses it, and its two cuts: all round, and close to the main lobe."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Levels, Reals, decibels
from losmimo_core.basics.charts import Chart, Series, Spot, Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.world.ends import ENDS
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.patterns.formulas import Horn
from losmimo_core.world.patterns.measured import Measured

_FORMULAS = {"dish": "ITU-R F.699-8", "3gpp": "3GPP TR 38.901"}
_FLOOR_DB = -150.0

_BEAMS_SHOWN = 2.5  # to each side
_MOST_BEAMS_SHOWN = 6.0
_DEEPEST_DB = 80.0
_ALL_ROUND_TICKS = [(float(angle), str(angle)) for angle in range(-180, 181, 90)]


@dataclass(frozen=True, eq=False)
class AntennaPattern:
    """Angles are degrees from the boresight: azimuth to the right, and elevation upwards.

    `echo_deg` is the azimuth and the elevation of the lowest pair's echo from the ground, if one arrives.
    """

    end: str
    source: str
    element: Element
    echo_deg: tuple[float, float] | None

    def gain_dbi(self, azimuth_deg: ArrayLike, elevation_deg: ArrayLike) -> Levels:
        azimuth, elevation = np.broadcast_arrays(np.radians(azimuth_deg), np.radians(elevation_deg))
        if self.element.pattern is None:
            return np.full(azimuth.shape, self.element.gain_db)
        level = np.cos(elevation)
        directions = np.stack([level * np.sin(azimuth), np.sin(elevation), level * np.cos(azimuth)], axis=-1)
        return np.asarray(self.element.gain_db + decibels(self.element.pattern.field(directions) ** 2, _FLOOR_DB))

    @property
    def beamwidths_deg(self) -> tuple[float, float]:
        """Between the half-power points on both sides of each cut's peak: in azimuth, and in elevation."""
        return self._beamwidth(np.array([1.0, 0.0])), self._beamwidth(np.array([0.0, 1.0]))

    def _beamwidth(self, plane: Levels) -> float:
        offsets = np.concatenate([[0.0], np.geomspace(1e-3, 180, 6000)])
        ahead = np.concatenate([offsets[offsets < 90], -offsets[offsets < 90]])
        gains = self.gain_dbi(*np.outer(plane, ahead))
        peak, width = ahead[gains.argmax()], 0.0
        for side in (-1, 1):
            is_outside = self.gain_dbi(*np.outer(plane, peak + side * offsets)) < gains.max() - 3
            width += float(offsets[is_outside.argmax()]) if is_outside.any() else 180.0
        return width


def antenna_pattern(result: Evaluation, end: str) -> AntennaPattern:
    """Return the pattern of the antennas at `end`, which is "tx" or "rx"."""
    if end not in ENDS:
        raise InputError(f"There is no end {quoted(end)}. Use tx or rx.")
    element, stated = result.world.end(end).element, result.plan.end(end)
    source = _FORMULAS.get(stated.pattern, stated.pattern)
    if isinstance(element.pattern, Measured):
        source = element.pattern.model
    elif isinstance(element.pattern, Horn):
        widths = dict.fromkeys(f"{np.degrees(width):.3g}°" for width in element.pattern.beamwidths)
        source = f"horn, {' × '.join(widths)}"
    elif stated.pattern == "cos":
        source = f"cos^{stated.pattern_exponent:g}"
    return AntennaPattern(end, source, element, _echo_angles(result, end))


def _echo_angles(result: Evaluation, end: str) -> tuple[float, float] | None:
    tx, rx = (array.positions[array.positions[:, 2].argmin()][None] for array in result.layout.arrays)
    for echo in propagation_of(result.world).echoes(tx, rx):
        if echo.normal[2] > 0.5 and np.any(echo.strengths):
            outwards = (echo.departures if end == "tx" else -echo.arrivals).reshape(3)
            frame = result.world.end(end).element.frames(tx if end == "tx" else rx)[0]
            right, up, forward = frame @ outwards
            return float(np.degrees(np.arctan2(right, forward))), float(np.degrees(np.arcsin(np.clip(up, -1, 1))))
    return None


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
