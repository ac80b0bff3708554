import pytest

import losmimo_core as lm
from tests.helpers import codes, link, solved
from tests.support.hops import hop, over_tile, write_tile


def test_the_sea_s_floor_is_not_taken_for_the_ground_in_silence():
    write_tile(level=5, ridge=-60)
    (warning,) = [advice for advice in solved(over_tile()).warnings if advice.code == "below-sea-level"]
    assert "55 m under sea level" in warning.message
    assert "below-sea-level" not in codes(solved(over_tile().with_values(warning.fix.changes)))


def test_the_fix_for_an_obstruction_clears_it_and_no_more():
    plan = hop(20, (20, 20), 11, cover=[{"name": "Oaks", "start": "9 km", "stop": "9.1 km", "height": "25 m"}])
    (advice,) = solved(plan).warnings
    assert "“Oaks” at 9" in advice.message
    assert -0.51 < solved(plan.with_values(advice.fix.changes)).path.rules.shortfall <= 0


def test_a_lost_minus_is_refused_and_a_hop_just_past_the_horizon_is_warned_of():
    def between(longitude, altitude):
        places = {"site__tx_latitude": "39.7", "site__rx_latitude": "39.8", "site__tx_longitude": "-105"}
        altitudes = {"site__tx_altitude": altitude, "site__rx_altitude": altitude}
        return link(link__distance=None, site__rx_longitude=longitude, **places, **altitudes)

    with pytest.raises(lm.InputError, match=r"no line of sight.*longitude's sign"):
        between("104.9", "1650 m")
    assert "obstructed" in codes(solved(between("-104.3", "15 m")))
    assert not codes(solved(between("-104.3", "1650 m")))


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"environment__dn1": -300}, "environment.terrain_roughness"),
        ({"environment__rain_revision": 18}, "environment.rain_revision"),
        ({"radio__modulations": "generic"}, "radio.bandwidth"),
        ({"radio__bandwidth": "1 MHz", "environment__required_availability": "99 %"}, "environment.rain_rate_001"),
        ({"site__terrain": "tiles"}, "site.tx_latitude"),
        ({"tx__min_height": "90 m"}, "tx.height"),
        ({"tx__pattern_file": "lost.msi"}, "tx.pattern_file"),
        ({"site__tx_latitude": "48", "site__tx_longitude": "11", "site__bearing": "1 deg"}, "site.tx_altitude"),
    ],
)
def test_what_a_hop_lacks_is_named(values, key):
    with pytest.raises(lm.InputError) as refusal:
        hop(**values)
    assert refusal.value.key == key
