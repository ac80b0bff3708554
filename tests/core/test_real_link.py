import cmath
import math

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_core.channel.effects.gas import water_vapour_density
from losmimo_core.channel.effects.rain import Rain, rain_coefficients
from losmimo_core.evaluation.availability.rain import rain_paths
from losmimo_core.evaluation.figures import rates_of
from losmimo_core.studies.link import study_link
from tests.helpers import WAVELENGTH, codes, link, solved

BUDGET = {
    "radio__tx_power": "20 dBm",
    "radio__bandwidth": "100 MHz",
    "radio__noise_figure": "7 dB",
    "tx__gain": "30 dBi",
    "rx__gain": "25 dBi",
}
GAS = {
    1: 0.00543956,
    22: 0.18733726,
    28: 0.101756,
    57: 10.2058515,
    60: 14.778317,
    80: 0.342368,
    140: 0.923189,
    183: 27.677742,
    300: 5.247089,
    325: 37.8922095,
}


def field(plan):
    """Return the first pair's channel, relative to free space."""
    layout = lm.design(plan)
    length = np.linalg.norm(layout.rx.positions[0] - layout.tx.positions[0])
    return lm.channel_matrix(plan, layout)[0, 0] / (
        plan.wavelength / (4 * np.pi * length) * np.exp(-2j * np.pi * length / plan.wavelength)
    )


@pytest.mark.parametrize(("ghz", "db_per_km"), GAS.items())
def test_gas_matches_itu_study_group_3s_validation_values(ghz, db_per_km):
    result = solved(link(link__frequency=f"{ghz} GHz", link__distance="1 km", environment__gas=True))
    assert result.gas_loss_db == pytest.approx(db_per_km, rel=1e-5)
    assert result.reference_snr_db == pytest.approx(20 - db_per_km, abs=1e-4)


@pytest.mark.parametrize(
    ("elevation", "ghz", "rate", "tilt", "db_per_km"),
    [
        (31.07699124, 14.25, 26.48052, 0, 1.58130839),  # ITU's validation values
        (22.27833468, 29, 50.639304, 0, 9.42430244),
        (20.14335809, 29, 42.91007183, 90, 6.83364556),
        (0, 28, 25, 90, 3.8911),  # from the itur package
        (0, 80, 25, 0, 11.5605),
    ],
)
def test_rain_matches_p838(elevation, ghz, rate, tilt, db_per_km):
    k, alpha = rain_coefficients(ghz * 1e9, math.radians(elevation), math.radians(tilt))
    assert k * rate**alpha == pytest.approx(db_per_km, rel=1e-4)


@pytest.mark.parametrize(
    ("ghz", "km", "percent", "decibels"),
    [(18, 10, 0.01, 16.440616), (80, 1.5, 0.1, 8.377638), (7, 30, 0.001, 6.729048)],
)
def test_rain_outage_matches_the_itur_package(ghz, km, percent, decibels):
    setting = link(link__frequency=f"{ghz} GHz", link__distance=f"{km} km").world.setting
    assert rain_paths(setting, 32, 17)[0].loss_db(percent) == pytest.approx(decibels, rel=1e-4)


def test_saturated_air_at_20_degrees_holds_17_grams():
    assert water_vapour_density(1.0, 1013.25, 293.15) == pytest.approx(17.3, abs=0.1)


def test_one_pair_follows_friis():
    result = solved(link(**BUDGET, tx__feeder_loss="2 dB"))
    received = 20 + 30 + 25 - 2 - (32.4478 + 20 * math.log10(28e3) + 20 * math.log10(0.1))
    snr_db = received - (-173.975 + 80 + 7)
    assert result.reference_snr_db == pytest.approx(snr_db, abs=1e-3)
    assert result.throughput_bps == pytest.approx(1e8 * math.log2(1 + 10 ** (snr_db / 10)), rel=1e-4)


def test_a_modem_has_its_gap_and_its_highest_modulation():
    plan = link(radio__bandwidth="1 MHz", radio__modem_gap="10 dB")
    assert solved(plan).throughput_bps == pytest.approx(1e6 * math.log2(11))
    capped = solved(plan.with_values({"radio.max_bits": 2}))
    assert (capped.throughput_bps, capped.shannon_throughput_bps) == pytest.approx((2e6, 1e6 * math.log2(101)))


@pytest.mark.parametrize("polarisation", ["vertical", "horizontal"])
@pytest.mark.parametrize("surface", ["ground", "wall"])
def test_one_pair_follows_the_two_ray_formula(polarisation, surface):
    room = (
        {"tx__height": "2 m", "environment__ground": "concrete"}
        if surface == "ground"
        else {"environment__right_wall": "2 m"}
    )
    echo = math.hypot(10, 4)
    sine, epsilon = 4 / echo, 5.24 - 17.98j * 0.0462 * 28**0.7822 / 28
    z = cmath.sqrt(epsilon - (1 - sine**2)) / (
        epsilon if (surface, polarisation) in (("ground", "vertical"), ("wall", "horizontal")) else 1
    )
    expected = 1 + (sine - z) / (sine + z) * 10 / echo * cmath.exp(-2j * math.pi * (echo - 10) / WAVELENGTH)
    assert field(link(link__distance="10 m", radio__polarisation=polarisation, **room)) == pytest.approx(
        expected, abs=1e-8
    )


@pytest.mark.parametrize(
    ("values", "decibels"),
    [
        ({"tx__pattern": "cos", "link__azimuth": "60 deg"}, -6.0206),
        ({"rx__pattern": "cos", "rx__pattern_exponent": 1, "link__elevation": "60 deg"}, -3.0103),
        ({"tx__pattern": "3gpp", "link__azimuth": "32.5 deg"}, -3),
        ({"rx__pattern": "3gpp", "link__elevation": "65 deg"}, -12),
        ({"tx__pattern": "3gpp", "link__azimuth": "180 deg"}, -30),
        ({"tx__pattern": "3gpp", "link__azimuth": "50 deg", "tx__aim": "far-end"}, 0),
        ({"tx__pattern": "dish", "tx__gain": "40 dBi", "link__azimuth": "50 deg"}, 0),
        # ITU-R F.699: 39 dBi has a beam of 1.88634°.
        (
            {
                "tx__pattern": "dish",
                "tx__gain": "39 dBi",
                "tx__aim": "normal",
                "link__azimuth": "0.94317 deg",
            },
            -3,
        ),
    ],
)
def test_element_patterns(values, decibels):
    assert 20 * math.log10(abs(field(link(**values)))) == pytest.approx(decibels, abs=0.01)


def test_dual_polarisation_doubles_the_streams_and_shares_the_power():
    plan = link(tx__elements=2, rx__elements=2, radio__polarisation="dual")
    ideal = solved(plan)
    assert (ideal.max_rank, ideal.effective_rank, ideal.capacity_bps_hz) == pytest.approx(
        (4, 4, 4 * math.log2(1 + 100 * 2 / 4)), rel=1e-4
    )
    leaky, single = plan.with_values({"radio.xpd": "10 dB"}), plan.with_values({"radio.polarisation": "vertical"})
    coupling = np.sqrt(np.array([[10, 1], [1, 10]]) / 11)
    np.testing.assert_allclose(
        lm.channel_matrix(leaky, ideal.layout), np.kron(lm.channel_matrix(single, ideal.layout), coupling)
    )


def test_linear_receivers_against_their_textbook_formulas():
    result = solved(link(tx__elements=2, rx__elements=2, tx__spacing="0.5 m", rx__spacing="0.5 m"))
    channel = lm.channel_matrix(result.plan, result.layout) * 4 * np.pi * 100 / WAVELENGTH
    gram = 50 * channel.conj().T @ channel
    rows = {row[0]: row for row in study_link(result).receivers.rows}
    assert rows["Zero-forcing"][1] == pytest.approx(np.log2(1 + 1 / np.linalg.inv(gram).diagonal().real).sum())
    assert rows["MMSE"][1] == pytest.approx(-np.log2(np.linalg.inv(gram + np.eye(2)).diagonal().real).sum())
    ideal = study_link(solved(link(tx__elements=2, rx__elements=2))).receivers.rows[2]
    assert ideal[-2:] == pytest.approx([0, 3.01], abs=0.01)


def test_a_link_that_just_survives_the_stated_rain_is_there_99_99_percent_of_the_year():
    plan = lm.load_plan("e-band-8x8")

    class Fade(Rain):
        def losses(self, setting):
            return np.array([path.loss_db(0.01) for path in rain_paths(setting, 42, 19)])

    in_rain = rates_of(plan.world.with_effects(Fade(0)), lm.design(plan), silent)["throughput"]
    study = study_link(solved(plan.with_values({"environment.required_throughput": f"{in_rain} bit/s"})))
    assert study.availability.percent == pytest.approx(99.99, abs=2e-4)
    assert (np.diff(study.rain.series[0].y) < 0).all()


@pytest.mark.parametrize(
    "values",
    [
        {"link__frequency": "500 MHz", "environment__gas": True},
        {"link__frequency": "140 GHz", "environment__rain_rate_001": "5 mm/h", "radio__bandwidth": "1 GHz"},
        {"tx__height": "9 m", "environment__ground": "wet ground"},
    ],
)
def test_use_outside_a_models_range_is_said(values):
    assert "outside_model_range" in codes(solved(link(**values)))


def test_a_link_lost_in_the_air_still_has_finite_figures():
    result = solved(
        link(
            link__frequency="557 GHz",
            link__distance="20 km",
            environment__gas=True,
            tx__elements=2,
            rx__elements=2,
            **BUDGET,
        )
    )
    assert result.throughput_bps == pytest.approx(0)
    assert 1 <= result.effective_rank <= 2


def test_between_two_places_the_ground_runs_from_one_masts_foot_to_the_other():
    far = {"site.rx_latitude": "48.2 deg", "site.rx_longitude": "11.3 deg", "site.rx_altitude": "400 m"}
    plan = lm.load_plan("microwave-hop", far)
    (ground,) = plan.world.bounds
    assert [ground.clearance(plan.centre(end)) for end in ("tx", "rx")] == pytest.approx([35, 45], abs=0.02)
    assert not solved(plan).warnings
