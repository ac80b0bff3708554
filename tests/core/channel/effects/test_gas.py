import pytest

from losmimo_core.channel.effects.gas import water_vapour_density
from tests.helpers import link, solved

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


@pytest.mark.parametrize(("ghz", "db_per_km"), GAS.items())
def test_gas_matches_itu_study_group_3s_validation_values(ghz, db_per_km):
    result = solved(link(link__frequency=f"{ghz} GHz", link__distance="1 km", environment__gas=True))
    assert result.gas_loss_db == pytest.approx(db_per_km, rel=1e-5)
    assert result.reference_snr_db == pytest.approx(20 - db_per_km, abs=1e-4)


def test_saturated_air_at_20_degrees_holds_17_grams():
    assert water_vapour_density(1.0, 1013.25, 293.15) == pytest.approx(17.3, abs=0.1)
