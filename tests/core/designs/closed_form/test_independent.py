import losmimo_core as lm
from tests.helpers import lam, paper, plain_rank


def test_independent_subarrays_each_carry_all_streams():
    layout = lm.design(
        paper(design__method="independent-subarrays", tx__spacing=lam(20), link__distance="25600 lambda")
    )
    ranks = [plain_rank(layout.tx.positions, layout.rx.positions[layout.rx.groups == group]) for group in (1, 2, 3)]
    assert min(ranks) > 15.98
