import pytest

from tests.helpers import codes, link, solved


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
