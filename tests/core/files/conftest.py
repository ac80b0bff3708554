import pytest

from tests.helpers import link, solved
from tests.support.plans import L_SHAPE, NAME, SITE


@pytest.fixture(scope="module")
def tilted_link():
    ends = {
        f"{end}__{key}": value for end in ("tx", "rx") for key, value in (("positions_m", L_SHAPE), ("elements", None))
    }
    angles = {
        "link__azimuth": "20 deg",
        "link__elevation": "10 deg",
        "tx__rotation": "-15 deg",
        "tx__tilt": "5 deg",
        "rx__tilt": "-8 deg",
    }
    return solved(link(**ends, **angles, **SITE, site__bearing="30 deg", project__name=NAME, project__notes=NAME))
