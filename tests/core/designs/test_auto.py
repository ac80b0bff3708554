import pytest

import losmimo_core as lm
from tests.helpers import link, paper, solved


def test_auto_prefers_the_simple_layout_and_shows_a_closed_form_first(short_searches):
    assert lm.design(lm.load_plan("e-band")).method == "paraxial"
    assert lm.design(paper(design__method="auto", rx__spacing="0.3 m")).method == "fixed"
    seen = []
    layout = lm.design(
        paper(design__method="auto"), lambda progress: progress.partial and seen.append(progress.partial.method)
    )
    assert (seen[0], layout.method) == ("paraxial", "freeform")


@pytest.mark.parametrize("turn", [{"rx.rotation": "89 deg"}, {"link.azimuth": "89 deg"}, {"rx.rotation": "90 deg"}])
@pytest.mark.usefixtures("short_searches")
def test_auto_is_no_worse_than_any_method_nearly_edge_on(turn):
    plan = link(link__frequency="80 GHz", link__distance="20 km", tx__elements=4, rx__elements=4).with_values(turn)
    ranks = [row.evaluation.effective_rank for row in lm.compare(plan) if row.evaluation]
    assert solved(plan).effective_rank >= 0.999 * max(ranks)
