"""The worst case over a range, against the closed form for two antennas an end and against plain dense sampling."""

import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.evaluation.ensemble.scan import Scan, Thoroughness
from losmimo_core.showing.summary import result_document, summary_rows
from tests.helpers import C, both, keys, link, over_water, solved
from tests.support.plans import PAIRS_AT_60_GHZ, RANGE


def rank_of_pairs(angle):
    """The eigenvalues go with 1 ± cos(angle), where the angle is π · both spacings / (λD)."""
    shares = np.array([1 + math.cos(angle), 1 - math.cos(angle)]) / 2
    return math.exp(-(shares * np.log(shares)).sum())


def densely_sampled(layout, distances, frequencies):
    """Return the lowest rank, and the lowest capacity with equal gains at the planned distance and 20 dB."""
    moved = layout.rx.positions + np.outer(distances - layout.distance, layout.direction)[:, None]
    lengths = np.linalg.norm(moved[:, :, None] - layout.tx.positions, axis=-1)
    channels = layout.distance / lengths * np.exp(-2j * np.pi / C * np.multiply.outer(frequencies, lengths))
    gains = np.linalg.svd(channels, compute_uv=False) ** 2
    shares = gains / gains.sum(axis=-1, keepdims=True)
    ranks = np.exp(-(shares * np.log(shares + 1e-300)).sum(axis=-1))
    by_streams = []
    for streams in range(1, gains.shape[-1] + 1):
        snrs = 100 * gains[..., :streams]
        level = (1 + (1 / snrs).sum(axis=-1, keepdims=True)) / streams
        by_streams.append(np.where((level * snrs >= 1).all(axis=-1), np.log2(level * snrs).sum(axis=-1), 0))
    return ranks.min(), np.max(by_streams, axis=0).min()


def test_the_best_pair_for_a_tenfold_range():
    # The far end's angle is a tenth of the near end's, and both lie as far from a dip: π/11 and 10π/11.
    result = solved(link().with_values(PAIRS_AT_60_GHZ | RANGE | {"design.method": "uniform-search"}))
    spacing = math.sqrt(C / 60e9 * 100 / 11)
    tx, rx = (array.spacing[0] for array in result.layout.arrays)
    assert math.sqrt(tx * rx) == pytest.approx(spacing, rel=2e-3)
    assert abs(tx - rx) < 0.0021  # each antenna stands on a whole millimetre
    assert result.worst_case.effective_rank == pytest.approx(rank_of_pairs(math.pi / 11), abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "freeform"])
def test_no_search_fits_the_sampled_distances(method, short_searches):
    layout = lm.design(link().with_values(PAIRS_AT_60_GHZ | RANGE | {"design.method": method}))
    assert densely_sampled(layout, 1 / np.linspace(0.01, 0.1, 3000), np.array([60e9]))[0] > 1.08


def test_dips_between_thirteen_even_samples_are_found(cli, tmp_path):
    plan = link().with_values(PAIRS_AT_60_GHZ | RANGE | keys(tx__spacing="821 mm", rx__spacing="821 mm"))
    lm.save_plan(plan, tmp_path / "range.toml")
    assert cli("design", "range.toml", "--json").json["worst_case"]["effective_rank"] == pytest.approx(1, abs=1e-3)
    assert dict(summary_rows(solved(plan)))["Worst case in the range"].startswith("rank 1.000, ")


def test_with_no_range_there_is_no_worst_case():
    assert result_document(solved(link().with_values(PAIRS_AT_60_GHZ)))["worst_case"] is None


@pytest.mark.parametrize(
    ("ranges", "distances", "frequencies"),
    [
        ({"design.distance_range": "40 m; 8 m"}, 1 / np.linspace(1 / 40, 1 / 8, 8001), [60e9]),
        ({"design.distance_range": "3 m; 40 m"}, 1 / np.linspace(1 / 40, 1 / 3, 30001), [60e9]),
        ({"design.band": "30 GHz"}, [30.0], np.linspace(45e9, 75e9, 4001)),
        (
            {"design.distance_range": "25 m; 35 m", "design.band": "4 GHz"},
            1 / np.linspace(1 / 35, 1 / 25, 401),
            np.linspace(58e9, 62e9, 31),
        ),
    ],
)
def test_an_irregular_layout_agrees_with_dense_sampling(ranges, distances, frequencies):
    random = np.random.default_rng(3)
    ends = {f"{end}.positions_m": random.uniform(-0.9, 0.9, (3, 2)).tolist() for end in ("tx", "rx")}
    result = solved(link().with_values(PAIRS_AT_60_GHZ | ends | ranges | keys(tx__elements=None, rx__elements=None)))
    rank, capacity = densely_sampled(result.layout, np.array(distances), np.array(frequencies))
    assert rank - 2e-3 <= result.worst_case.effective_rank <= rank + 1e-6
    assert capacity - 2e-2 <= result.worst_case.capacity_bps_hz <= capacity + 1e-6
    assert result.worst_case.is_resolved


def test_an_echos_fades_are_found_over_a_band():
    plan = link(link__distance="20 m", tx__height="2 m", environment__ground="metal", design__band="3 GHz")
    swept = lm.sweep(plan, ["link.frequency=26.5GHz:29.5GHz:121"], frozen=True).figure("capacity_bps_hz")
    assert solved(plan).worst_case.capacity_bps_hz <= swept.min() + 1e-6 < 0.2 * swept.max()


def test_the_worst_k_is_found():
    tower = {"elements": [1, 2], "height": "90 m", "spacing": "9 m"}
    towers = {f"{end}__{key}": value for end in ("tx", "rx") for key, value in tower.items()}
    plan = link(link__frequency="8 GHz", link__distance="25 km", environment__ground="sea-water", **towers)
    by_k = [solved(plan.with_values({"site.k_factor": float(k)})) for k in 1 / np.linspace(0.1, 1, 40)]
    worst = solved(plan.with_values({"site.k_range": [1, 10]})).worst_case
    assert worst.effective_rank <= min(result.effective_rank for result in by_k) + 1e-6
    # Waves may take the echo away, and here the echo only ever adds power.
    no_echo = solved(plan.with_values({"environment.ground": None}))
    assert worst.capacity_bps_hz == pytest.approx(no_echo.capacity_bps_hz, rel=1e-3)
    tx, rx = (array.positions for array in no_echo.layout.arrays)
    scan = Scan(Ranges(plan.with_values({"site.k_range": [1, 10]}).world), tx, rx, Thoroughness(3.0, 8, 10))
    assert scan.dips(metrics.capacity)[0].min() == pytest.approx(
        min(result.capacity_bps_hz for result in by_k), rel=0.01
    )


def test_a_worst_case_counts_the_channel_without_its_echo():
    plan = over_water(site__k_range=[1.33, 1.34], **both(spacing="8 m"))
    result, calm = solved(plan), solved(plan.with_values({"environment.ground": None}))
    assert result.capacity_bps_hz > calm.capacity_bps_hz + 0.5
    assert result.worst_case.capacity_bps_hz == approx(calm.capacity_bps_hz, abs=1e-3)
