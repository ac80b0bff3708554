"""How good a layout is, on the exact channel."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Gains, GramMatrix, Levels, Reals, decibels, frozen
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.channel.wavefronts import fraunhofer_distance, phase_error
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.as_built import AsBuilt, as_built
from losmimo_core.evaluation.availability.mode import Modes
from losmimo_core.evaluation.availability.modes import modes_of
from losmimo_core.evaluation.availability.multipath import Multipath
from losmimo_core.evaluation.availability.outage import multipath_of
from losmimo_core.evaluation.blockage import blockage_lines, blockage_loss
from losmimo_core.evaluation.ensemble.case import readings
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Throughput
from losmimo_core.evaluation.path import PathFigures, path_figures
from losmimo_core.evaluation.radio.budget import BudgetLine, budget_lines, reference_snr
from losmimo_core.evaluation.radio.modems import CurveModem, Modem, modem_of
from losmimo_core.evaluation.worst_case import WorstCase, worst_case
from losmimo_core.evaluation.zone import ZoneFigures, zone_figures
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

# An SVD sees far smaller eigenvalues than the Gram matrix does, and is worth its time up to this many multiplications.
_SVD_WORK = 2e7
_SVD_FLOOR = 1e-26
_MAP_SIDE = 512
# Of a hop's two readings the one counts in which the first of these figures is lower.
_TAKEN_TOGETHER = (
    ("effective_rank", "effective_rank_amplitude", "condition_number_db", "eigenvalues"),
    ("capacity_bps_hz", "stream_gains", "stream_powers"),
    ("capacity_equal_power_bps_hz",),
)


@dataclass(frozen=True, eq=False)
class Figures:
    """A layout's figures. Per-stream arrays run from the strongest stream down. None stands for "not defined".

    `eigenvalues` are those of H*H with H = λ·exp(−jkr)/(4πr); `stream_gains` are the SNRs they give at the whole
    power. `orthogonality_db` is the map of antenna pairs, each cell the worst of its block in a very large array.
    """

    world: World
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
    blockage_loss_db: float
    received_power_db: float
    throughput_bps: float | None
    shannon_throughput_bps: float | None
    paraxial_phase_error_deg: float
    fraunhofer_distance_m: float
    eigenvalues: Gains
    stream_gains: Gains
    stream_powers: Reals
    orthogonality_db: Levels
    budget: tuple[BudgetLine, ...]
    path: PathFigures | None
    modes: Modes | None
    worst_case: WorstCase | None
    as_built: AsBuilt | None
    multipath: Multipath | None
    zone: ZoneFigures | None
    """With a zone, the other figures are those of one terminal at one place in it, and `as_built` is the zone's."""

    @property
    def modem(self) -> Modem:
        return modem_of(self.world.radio)

    @property
    def mean_distance_m(self) -> float:
        """Between the two ends' mean positions."""
        return self.layout.mean_distance

    @property
    def closest_designed_pair(self) -> tuple[float, str]:
        """The least gap [m] among the ends that a method placed (or both, if it placed none), and that end."""
        arrays = [array for array in self.layout.arrays if self.world.end(array.end).is_free] or self.layout.arrays
        return min((array.closest[0], array.end) for array in arrays)

    @property
    def stream_snrs(self) -> Gains:
        """Each stream's SNR after water-filling, as a power ratio."""
        return np.asarray(self.stream_powers * self.stream_gains)


def figures_of(world: World, layout: Layout, callback: Callback = silent, in_full: bool = True) -> Figures:
    """Unless `in_full`, the worst case, the modes and the figures as built are left out: they take far longer."""
    rates = rates_of(world, layout, part_of(callback, 0, 0.4))
    own, *others = (_figures_in(reading, layout, rates, part_of(callback, 0.4, 1)) for reading in readings(world))
    for even in others:
        for leader, *followers in _TAKEN_TOGETHER:
            if getattr(even, leader) < getattr(own, leader):
                own = replace(own, **{name: getattr(even, name) for name in (leader, *followers)})
    if zone := zone_figures(Judge(world, callback), layout, at_a_glance=not in_full):
        built = AsBuilt(zone.effective_rank, zone.capacity_bps_hz, zone.throughput_bps)
        return replace(own, zone=zone, as_built=built if world.errors.names else None)
    if not in_full:
        return own
    judge, worst = Judge(world, callback), worst_case(world, layout, callback)
    return replace(own, worst_case=worst, modes=modes_of(judge, layout), as_built=as_built(judge, layout))


class _ShannonLimit(Throughput):
    name = "shannon"


def rates_of(world: World, layout: Layout, callback: Callback) -> dict[str, float]:
    """Return the modem's "throughput" and the "shannon" limit [bit/s]; neither with no bandwidth."""
    if world.radio.bandwidth is None:
        return {}
    merits = [Throughput(world), _ShannonLimit(world, CurveModem())]
    rates = Judge(world, callback).planned(merits, layout.tx.positions, layout.rx.positions)
    return {name: float(rate) for name, rate in rates.items()}


def _figures_in(world: World, layout: Layout, rates: Mapping[str, float], callback: Callback) -> Figures:
    """Return what one reading's channel gives, with an eye for its smallest eigenvalues."""
    propagation = propagation_of(world)
    gram = gram_matrix(propagation.matrix(layout.tx.positions, layout.rx.positions))
    callback(Progress(0.3, "Evaluating"))
    worst_pair, pairs = _orthogonality(gram)
    gains, floor = _gains(propagation, layout, gram)
    del gram
    callback(Progress(0.6, "Evaluating"))
    snrs = gains * reference_snr(world.radio, propagation)
    budget, losses = budget_lines(world.radio, propagation), propagation.losses
    senders = len(layout.tx) * propagation.ports
    blockage = blockage_loss(propagation, layout, float(gains.sum()))
    return Figures(
        world=world,
        layout=layout,
        effective_rank=float(metrics.effective_rank(gains)),
        effective_rank_amplitude=float(metrics.effective_rank(np.sqrt(gains))),
        max_rank=len(gains),
        capacity_bps_hz=float(metrics.capacity(snrs)),
        capacity_equal_power_bps_hz=float(metrics.spectral_efficiency(snrs / senders)),
        capacity_bound_bps_hz=float(metrics.capacity_bound(snrs)),
        condition_number_db=_defined(metrics.condition_number_db(gains, floor)),
        worst_orthogonality_db=_defined(worst_pair) if gains[0] > 0 else None,
        reference_snr_db=budget[-1].value,
        gas_loss_db=losses.get("Gas", 0.0),
        rain_loss_db=losses.get("Rain", 0.0),
        blockage_loss_db=blockage,
        received_power_db=float(decibels(gains.sum() / senders)),
        throughput_bps=rates.get("throughput"),
        shannon_throughput_bps=rates.get("shannon"),
        paraxial_phase_error_deg=float(np.degrees(phase_error(layout, world.wavelength, "quartic"))),
        fraunhofer_distance_m=fraunhofer_distance(layout, world.wavelength),
        eigenvalues=frozen(gains * propagation.reference_amplitude**2),
        stream_gains=frozen(snrs),
        stream_powers=frozen(metrics.water_filling(snrs)),
        orthogonality_db=frozen(decibels(pairs, floor=-160)),
        budget=(*budget, *(blockage_lines(budget[-1], blockage) if world.room else ())),
        path=path_figures(world, layout),
        modes=None,
        worst_case=None,
        as_built=None,
        zone=None,
        multipath=multipath_of(world, layout.tx.positions, layout.rx.positions),
    )


def _defined(value: Reals) -> float | None:
    return float(value) if np.isfinite(value) else None


def _orthogonality(gram: GramMatrix) -> tuple[Levels, Reals]:
    """Return the worst pair's ratio [dB], and the correlations of the map's cells."""
    correlation = metrics.correlations(gram)
    block = -(-len(correlation) // _MAP_SIDE)
    starts = np.arange(0, len(correlation), block)
    cells = np.maximum.reduceat(np.maximum.reduceat(correlation, starts, axis=1), starts, axis=0)
    return metrics.worst_orthogonality_db(correlation), cells


def _gains(propagation: Propagation, layout: Layout, gram: GramMatrix) -> tuple[Gains, float]:
    """Return the eigenvalues, and the share of the largest below which they mean nothing."""
    gains = gram_gains(gram)
    tx, rx = layout.tx.positions, layout.rx.positions
    if gains[-1] > 1e-9 * gains[0] or len(tx) * len(rx) * len(gram) > _SVD_WORK:
        return gains, metrics.GRAM_FLOOR
    return np.linalg.svd(propagation.matrix(tx, rx), compute_uv=False) ** 2, _SVD_FLOOR
