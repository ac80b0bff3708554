import numpy as np
import pytest
from pytest import approx

from losmimo_core.world.hop.water import water_conductivity, water_permittivity


def test_water_has_its_measured_properties():
    # Standard sea water conducts 4.2914 S/m at 15 °C, which defines the salinity scale.
    assert water_conductivity(15, 35) == approx(4.2914, abs=2e-4)
    # Pure water at 25 °C has 78.36 at rest, and relaxes towards 5.2 in 8.27 ps.
    for hertz in (1e9, 10e9, 30e9):
        measured = 5.2 + (78.36 - 5.2) / (1 + 2j * np.pi * hertz * 8.27e-12)
        assert water_permittivity(hertz, 298.15, 0) == approx(measured, rel=0.01)
    # The textbook value for the sea at 20 °C, in the radiometers' band.
    assert water_permittivity(1.413e9, 293.15, 35) == approx(72 - 66.4j, rel=0.02)
    assert water_permittivity(10e9, 220, 35) == approx(water_permittivity(10e9, 269.15, 35))


@pytest.mark.parametrize(("celsius", "static", "relaxation_hertz"), [(0, 88.045, 9.002e9), (10, 83.972, 12.614e9)])
def test_cold_water_agrees_with_ulaby_and_longs_single_relaxation(celsius, static, relaxation_hertz):
    for hertz in (3e9, 10e9, 20e9):
        expected = 4.9 + (static - 4.9) / (1 + 1j * hertz / relaxation_hertz)
        assert water_permittivity(hertz, 273.15 + celsius, 0) == approx(expected, rel=0.04)
