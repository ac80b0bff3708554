import numpy as np
import pytest

from losmimo_core.designs.closed_form.paraxial import link_factors
from tests.helpers import planes, solved
from tests.support.plans import TURNED


def test_the_skewed_lattice():
    plan = planes(**TURNED)
    np.testing.assert_allclose(
        link_factors(plan.world), [[0.81775465, -0.09913345], [-0.24678858, 0.52636237]], atol=1e-8
    )
    assert solved(plan).effective_rank == pytest.approx(15.2930, abs=1e-4)
    assert solved(plan.with_values({"design.method": "skewed"})).effective_rank == pytest.approx(15.9903, abs=1e-4)
    assert (
        solved(
            plan.with_values({"design.method": "skewed", "tx.spacing": None, "rx.spacing": "80 lambda"})
        ).effective_rank
        > 15.98
    )
