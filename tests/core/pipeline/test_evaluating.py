import losmimo_core as lm
from tests.helpers import paper


def test_judging_a_layout_never_asks_the_formula_for_a_design():
    assert lm.evaluate(paper(link__frequency="27 GHz", tx__spacing="5.353 mm"), lm.design(paper())).effective_rank > 15
