import pytest

import losmimo_core as lm
from tests.helpers import WAVELENGTH, paper, solved
from tests.support.plans import PRODUCT, hop


def test_the_default_gives_up_nothing_worth_having_for_half_the_size():
    result = solved(paper(design__method="auto", rx__min_spacing="2 lambda"))
    assert result.effective_rank >= 15.98
    assert result.capacity_bps_hz >= 110
    assert result.layout.rx.size[0] <= 1700 * WAVELENGTH
    assert "large-array" in [advice.code for advice in result.warnings]


@pytest.mark.parametrize("objective", ["rank", "capacity"])
@pytest.mark.parametrize(("rain", "kilometres"), [(None, 18), ("30 mm/h", 18), (None, 18.2)])
def test_a_limited_end_is_used_whole_and_small_changes_flip_nothing(short_searches, objective, rain, kilometres):
    changes = {"environment.rain_rate": rain, "link.distance": f"{kilometres} km", "radio.snr": "50 dB"}
    layout = lm.design(hop(changes, tx__max_size="6 m", design__objective=objective))
    assert layout.tx.size[0] == pytest.approx(6)
    assert layout.rx.size[0] == pytest.approx(PRODUCT / 6 * kilometres / 18, abs=0.1)  # each antenna on a 0.1 m step
