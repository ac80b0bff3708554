import pytest
from PySide6.QtTest import QTest

from tests.gui.driver import LEFT
from tests.support.window import place_in


@pytest.mark.slow
def test_sizing_and_a_click_on_the_trade_off(user, short_searches):
    user.load("paper-ula", {"tx.spacing": "2 lambda", "design.method": "paraxial"})
    tab = user.tab("Sizing")
    user.type("target", "12.5")
    user.settle()
    user.click("Adopt")
    assert (len(user.result.layout.rx), user.result.effective_rank >= 12.5) == (13, True)
    user.click("Plot against array size")
    user.settle()
    plot, chosen = tab.figures.view(0).plot, tab.outcome.results[4]
    user.window.grab()
    place = place_in(plot, tab.outcome.sizes[4], chosen.effective_rank)
    QTest.mouseMove(plot, place)
    QTest.mouseClick(plot, LEFT, pos=place)
    assert user.result.effective_rank == chosen.effective_rank
    assert user.result.plan.rx.max_size[0] == pytest.approx(tab.outcome.sizes[4], rel=1e-5)
