from dataclasses import replace

import pytest

import losmimo_core as lm
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.tasks import silent
from losmimo_core.designs.methods import METHODS
from losmimo_core.designs.rivals import best_of_rivals
from losmimo_core.designs.search.problem import Problem
from tests.helpers import both, link


def huddled(problem, callback):
    """In so weak a signal, one strong stream carries more than two."""
    formula = problem.faces_of(METHODS["paraxial"].solver(problem, callback))
    return problem.layout({end: face / 4 for end, face in formula.items()}, "freeform")


def finds_nothing(problem, callback):
    raise NoDesignError("nothing was found.")


@pytest.mark.parametrize("search", [huddled, finds_nothing])
def test_the_formula_is_kept_where_only_it_meets_the_minimum(search):
    aim = {"design__objective": "capacity", "design__robust": True, "design__min_rank": 1.9}
    plan = link(**both(elements=2), **aim, radio__snr="-10 dB", tolerance__position="1 mm")
    layout = best_of_rivals(Problem(plan.world), replace(METHODS["freeform"], solver=search), silent)
    assert lm.evaluate(plan, layout).as_built.effective_rank >= 1.9
