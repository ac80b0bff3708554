"""How good a layout is, on the exact channel."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.advice.warnings import Advice, advice_for, breaking_limits
from losmimo_core.basics.arrays import Array, decibels, frozen
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.basics.units import exact_metres
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.channel.wavefronts import MODELS, fraunhofer_distance, model_channel, phase_error
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.budget import Band, BudgetLine, budget_lines, has_modem_limits, reference_snr
from losmimo_core.plan.kinds import Choice
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.world.layout import Layout, layout_from_positions

# An SVD sees far smaller eigenvalues than the Gram matrix does, and is worth its time up to this many multiplications.
_SVD_WORK = 2e7
_SVD_FLOOR = 1e-26
_MAP_SIDE = 512


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A layout's figures. Per-stream arrays run from the strongest stream down. None stands for "not defined".

    `eigenvalues` are those of H*H with H = λ·exp(−jkr)/(4πr); `stream_gains` are the SNRs they give at the whole
    power. `orthogonality_db` is the map of antenna pairs, each cell the worst of its block in a very large array.
    """

    plan: Plan
    layout: Layout
    effective_rank: float
    effective_rank_amplitude: float
    max_rank: int
    capacity_bps_hz: float
    capacity_equal_power_bps_hz: float
    capacity_bound_bps_hz: float
    condition_number_db: float | None
    worst_orthogonality_db: float | None
    reference_snr_db: float
    gas_loss_db: float
    rain_loss_db: float
    received_power_db: float
    throughput_bps: float | None
    shannon_throughput_bps: float | None
    paraxial_phase_error_deg: float
    fraunhofer_distance_m: float
    eigenvalues: Array
    stream_gains: Array
    stream_powers: Array
    orthogonality_db: Array
    budget: tuple[BudgetLine, ...]
    breaks_limits: dict[str, Array]
    warnings: tuple[Advice, ...]

    @property
    def closest_designed_pair(self) -> tuple[float, str]:
        """The least gap [m] among the ends that a method placed (or both, if it placed none), and that end."""
        arrays = [array for array in self.layout.arrays if self.plan.end(array.end).is_free] or self.layout.arrays
        return min((array.closest[0], array.end) for array in arrays)

    @property
    def stream_snrs(self) -> Array:
        """Each stream's SNR after water-filling, as a power ratio."""
        return np.asarray(self.stream_powers * self.stream_gains)


def _defined(value: Array) -> float | None:
    return float(value) if np.isfinite(value) else None


def _worst_of_blocks(correlation: Array) -> Array:
    starts = np.arange(0, len(correlation), -(-len(correlation) // _MAP_SIDE))
    return np.maximum.reduceat(np.maximum.reduceat(correlation, starts, axis=1), starts, axis=0)


def _gains(propagation: Propagation, layout: Layout, gram: Array) -> tuple[Array, float]:
    """Return the eigenvalues, and the share of the largest below which they mean nothing."""
    gains = gram_gains(gram)
    tx, rx = layout.tx.positions, layout.rx.positions
    if gains[-1] > 1e-9 * gains[0] or len(tx) * len(rx) * len(gram) > _SVD_WORK:
        return gains, metrics.GRAM_FLOOR
    return np.linalg.svd(propagation.matrix(tx, rx), compute_uv=False) ** 2, _SVD_FLOOR


def evaluate(plan: Plan, layout: Layout, callback: Callback = silent) -> Evaluation:
    """Return the figures of `layout` under the frequency, radio and surroundings of `plan`."""
    propagation = propagation_of(plan, layout)
    gram = gram_matrix(propagation.matrix(layout.tx.positions, layout.rx.positions))
    callback(Progress(0.3, "Evaluating"))
    correlation = metrics.correlations(gram)
    worst, pairs = metrics.worst_orthogonality_db(correlation), _worst_of_blocks(correlation)
    del correlation
    gains, floor = _gains(propagation, layout, gram)
    del gram
    callback(Progress(0.6, "Evaluating"))
    snrs = gains * reference_snr(plan, propagation)
    shannon, throughput = (
        Band(plan, layout, part_of(callback, 0.6, 1)).throughput() if plan.radio.bandwidth else (None, None)
    )
    budget = budget_lines(plan, propagation)
    weather = propagation.gas_loss + max(propagation.rain_losses)
    paraxial_error = phase_error(layout, plan.wavelength, "quartic")
    return Evaluation(
        plan=plan,
        layout=layout,
        effective_rank=float(metrics.effective_rank(gains)),
        effective_rank_amplitude=float(metrics.effective_rank(np.sqrt(gains))),
        max_rank=len(gains),
        capacity_bps_hz=float(metrics.capacity(snrs)),
        capacity_equal_power_bps_hz=float(
            metrics.spectral_efficiency(snrs / (len(layout.tx) * len(propagation.polarisations)))
        ),
        capacity_bound_bps_hz=float(metrics.capacity_bound(snrs)),
        condition_number_db=_defined(metrics.condition_number_db(gains, floor)),
        worst_orthogonality_db=_defined(worst),
        reference_snr_db=budget[-1].value,
        gas_loss_db=propagation.gas_loss,
        rain_loss_db=max(propagation.rain_losses),
        received_power_db=float(decibels(gains.sum() / (len(layout.tx) * len(propagation.polarisations)))),
        throughput_bps=throughput,
        shannon_throughput_bps=shannon if has_modem_limits(plan.radio) else throughput,
        paraxial_phase_error_deg=float(np.degrees(paraxial_error)),
        fraunhofer_distance_m=fraunhofer_distance(layout, plan.wavelength),
        eigenvalues=frozen(gains * _path_amplitude(propagation, weather) ** 2),
        stream_gains=frozen(snrs),
        stream_powers=frozen(metrics.water_filling(snrs)),
        orthogonality_db=frozen(decibels(pairs, floor=-160)),
        budget=tuple(budget),
        breaks_limits={array.end: frozen(breaking_limits(plan, array), bool) for array in layout.arrays},
        warnings=advice_for(plan, layout, paraxial_error),
    )


def _path_amplitude(propagation: Propagation, weather_db: float) -> float:
    return float(propagation.wavelength / (4 * np.pi * propagation.distance) * 10 ** (-weather_db / 20))


def channel_matrix(plan: Plan, layout: Layout, model: str = "exact") -> Array:
    """Return H (M, L): λ·exp(−jkr)/(4πr) times the patterns' shapes, the weather and the echoes, without peak gains.

    With two polarisations it is (2M, 2L), each antenna's vertical port before its horizontal one.
    Any other `model` ("quartic", "subarray", "parabolic", "planar") is that approximation in free space.
    """
    if (model := Choice(MODELS).parse(model, None)) != "exact":
        return model_channel(layout, plan.wavelength, model) * (plan.wavelength / (4 * np.pi * layout.distance))
    propagation = propagation_of(plan, layout)
    channel = propagation.matrix(layout.tx.positions, layout.rx.positions)
    channel *= _path_amplitude(propagation, propagation.gas_loss + max(propagation.rain_losses))
    return channel


def plan_for_positions(layout: Layout, frequency: str) -> Plan:
    """Return the plainest plan under which a layout from elsewhere can be evaluated."""
    counts = {f"{array.end}.elements": len(array) for array in layout.arrays}
    return make_plan({"link.frequency": frequency, "link.distance": exact_metres(layout.distance), **counts})


def evaluate_positions(tx: ArrayLike, rx: ArrayLike, frequency: float, snr_db: float = 20.0) -> Evaluation:
    """Return the figures of two (N, 3) lists of x, y, z [m] at `frequency` [Hz], in free space."""
    layout = layout_from_positions(tx, rx)
    plan = plan_for_positions(layout, f"{float(frequency)!r} Hz").with_values({"radio.snr": f"{float(snr_db)!r} dB"})
    return evaluate(plan, layout)
