import pytest

from tests.helpers import lam, paper, planes, solved


def test_the_uniform_search_finds_the_best_spacing():
    assert solved(paper(design__method="uniform-search")).effective_rank == pytest.approx(15.43, abs=0.01)
    high = planes(design__method="uniform-search", link__elevation="60 deg", rx__max_size=lam(128, 384))
    assert solved(high).effective_rank >= 9.95
