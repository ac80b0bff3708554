"""Each stream's SNR as the air's refraction changes, with the antennas left where they stand."""

import math
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals, decibels
from losmimo_core.basics.charts import Chart, Series, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.evaluation.availability.modes import MOST_STREAMS
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.terrain.chart import k_text
from losmimo_core.showing.terrain.profile import PathProfile, profile
from losmimo_core.world.hop.clearance import MEDIAN_K, k_exceeded
from losmimo_core.world.hop.ground_echo import GroundEcho
from losmimo_core.world.layout import Layout

_FLATTEST, _USUAL_CURVATURE = 1e-6, 2.0  # 1/k
_FEWEST_POINTS, _MOST_POINTS = 61, 1200
_POINTS_A_TURN = 16  # of the echo's phase
_NOTCH_HALVINGS = 4
_MOST_NOTCHES = 100
_MOST_CURVES = 4
_SHOWN_DB = (10.0, 60.0)
_TICKS = (1, 2, 0.5, 1 / _FLATTEST, 0.67, 4, 0.4, 0.3, 0.2, 0.15, 0.1)


@dataclass(frozen=True, eq=False)
class StreamsOverK:
    """`snr_db` (K, streams) is in dry weather at each of the rising `k`, with the plan's receiver and equal powers.

    `direct_snr_db` is the same without the echo, at each of `direct_k`.
    """

    profile: PathProfile
    k: Reals
    snr_db: Levels
    direct_k: Reals
    direct_snr_db: Levels

    def table(self) -> Table:
        numbers = range(1, self.snr_db.shape[1] + 1)
        direct = [np.interp(-1 / self.k, -1 / self.direct_k, levels) for levels in self.direct_snr_db.T]
        header = ["k", *(f"snr_{n}_db" for n in numbers), *(f"snr_{n}_without_echo_db" for n in numbers)]
        return Table("Streams against k", header, np.column_stack([self.k, self.snr_db, *direct]).tolist())

    def chart(self) -> Chart:
        """Across runs −1/k, in which the bulge and the echo's phase change evenly."""
        series = [Series(name, -1 / self.k, levels) for name, levels in _curves(self.snr_db)]
        if self.profile.world.reflectors:
            direct = [np.append(levels, np.nan) for _, levels in _curves(self.direct_snr_db)]
            across = np.tile(np.append(-1 / self.direct_k, np.nan), len(direct))
            series.append(Series("No echo", across, np.concatenate(direct), "dashed", tone="faint"))
        top = float(max(self.snr_db.max(), self.direct_snr_db.max()))
        depth = float(np.clip(top - self.snr_db.min(), *_SHOWN_DB))
        return Chart(
            title="Streams against k",
            x_label="Refraction k",
            y_label="SNR (dB)",
            series=series,
            marks=self._marks(),
            y_range=(top - 1.08 * depth, top + 0.3 * depth),
            x_ticks=[(-1 / k, "∞" if k > 1000 else f"{k:g}") for k in _TICKS],
        )

    def _marks(self) -> list[tuple[float, str]]:
        hop = self.profile.hop
        marks = [(-1 / MEDIAN_K, "4/3"), (-1 / k_exceeded(hop.profile.length), "kₑ")]
        if hop.k_range:
            low, high = hop.k_range
            marks += [(-1 / low, f"from {k_text(low)}"), (-1 / high, f"to {k_text(high)}")]
        return [(across, label) for across, label in marks if across >= -1 / self.k[0]]


def _curves(levels: Levels) -> list[tuple[str, Levels]]:
    if levels.shape[1] > _MOST_CURVES:
        return [("Strongest", levels.max(axis=1)), ("Weakest", levels.min(axis=1))]
    return [(f"Stream {number}", stream) for number, stream in enumerate(levels.T, 1)]


def streams_over_k(plan: Plan, layout: Layout | None = None, callback: Callback = silent) -> StreamsOverK:
    """Return each stream's SNR from k = 0.5, or the plan's lowest, up to a flat Earth."""
    found = profile(plan, layout, part_of(callback, 0, 0.2))
    if found.world.max_rank > MOST_STREAMS:
        raise InputError(f"The plot against k takes at most {MOST_STREAMS} streams.")
    propagation = propagation_of(found.world).without(Rain.name)
    hop = found.hop
    poorest = min(hop.k, *(hop.k_range or ()), max(k_exceeded(hop.profile.length), 0.3))
    steepest = max(_USUAL_CURVATURE, 1.02 / poorest)
    coarse = np.linspace(steepest, _FLATTEST, _FEWEST_POINTS)
    direct = _levels(found, propagation.without_echoes(), coarse, part_of(callback, 0.2, 0.3))
    if not propagation.reflectors:
        return StreamsOverK(found, 1 / coarse, direct, 1 / coarse, direct)

    count = np.clip(_POINTS_A_TURN * _echo_turns(found, propagation, steepest), _FEWEST_POINTS, _MOST_POINTS)
    curvatures = np.linspace(steepest, _FLATTEST, int(count))
    levels = _levels(found, propagation, curvatures, part_of(callback, 0.3, 0.8))
    for _ in range(_NOTCH_HALVINGS):
        if not len(closer := _around_notches(curvatures, levels)):
            break
        levels = np.concatenate([levels, _levels(found, propagation, closer, part_of(callback, 0.9, 0.9))])
        curvatures = np.concatenate([curvatures, closer])
        order = np.argsort(-curvatures)
        curvatures, levels = curvatures[order], levels[order]
    return StreamsOverK(found, 1 / curvatures, levels, 1 / coarse, direct)


def _levels(found: PathProfile, propagation: Propagation, curvatures: Reals, callback: Callback) -> Levels:
    radio, levels = found.world.radio, []
    for number, curvature in enumerate(curvatures):
        callback(Progress(number / len(curvatures), "Streams against k"))
        streams = Case(radio, propagation.at_k(1 / curvature)).streams(
            *(each.positions for each in found.layout.arrays)
        )
        levels.append(decibels(streams.received, floor=-200))
    return np.array(levels)


def _echo_turns(found: PathProfile, propagation: Propagation, steepest: float) -> int:
    """Return how often the echo's phase would turn over the range, at the pace that it has over a flat Earth."""
    tx, rx = (array.positions[array.positions[:, 2].argmax()][None] for array in found.layout.arrays)

    def detour(curvature: float) -> float:
        echoes = propagation.at_k(1 / curvature).echoes(tx, rx)
        return sum(echo.detours.item() for echo in echoes if isinstance(echo, GroundEcho))

    return math.ceil(20 * abs(detour(_FLATTEST) - detour(steepest / 20)) / found.world.wavelength)


def _around_notches(curvatures: Reals, levels: Levels) -> Reals:
    """Return the middles of the steps on both sides of each sharp dip, whose foot may lie between two points."""
    before, here, after = levels[:-2], levels[1:-1], levels[2:]
    is_dip = (here <= np.minimum(before, after)) & (np.maximum(before, after) > here + 0.2)
    dips = 1 + np.flatnonzero(is_dip.any(axis=1))
    deepest = dips[np.argsort(levels[dips].min(axis=1))[:_MOST_NOTCHES]]
    steps = np.union1d(deepest - 1, deepest)
    return np.asarray((curvatures[steps] + curvatures[steps + 1]) / 2)
