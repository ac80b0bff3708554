import pytest

import losmimo_core as lm
from tests.helpers import solved


def test_between_two_places_the_ground_runs_from_one_masts_foot_to_the_other():
    far = {"site.rx_latitude": "48.2 deg", "site.rx_longitude": "11.3 deg", "site.rx_altitude": "400 m"}
    plan = lm.load_plan("microwave-hop", far)
    (ground,) = plan.world.bounds
    assert [ground.clearance(plan.centre(end)) for end in ("tx", "rx")] == pytest.approx([35, 45], abs=0.02)
    assert not solved(plan).warnings
