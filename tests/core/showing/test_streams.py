from pytest import approx

from losmimo_core.evaluation import figures
from tests.helpers import both, link, solved


def test_each_cell_of_a_large_arrays_map_is_the_worst_of_its_block(monkeypatch):
    plan = link(**both(elements=6, spacing="30 cm"))
    pairs = solved(plan).orthogonality_db
    monkeypatch.setattr(figures, "_MAP_SIDE", 3)
    assert solved(plan).orthogonality_db == approx(pairs.reshape(3, 2, 3, 2).max(axis=(1, 3)))
