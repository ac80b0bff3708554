import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import losmimo_core as lm
from tests.gui.driver import CONTROL, LEFT, PLAIN
from tests.helpers import plain_rank


@pytest.fixture
def before(user):
    return user.load("paper-upa")


def test_a_drag_snaps_follows_live_undoes_in_one_step_and_is_saved(user, before, answers):
    view, start = user.on_face("rx", 5)
    pixels_a_metre = view.frame().scale[0]
    user.drag(view, start, start + QPoint(20, -12))
    after = user.result
    moved = after.layout.rx.face - before.layout.rx.face
    assert moved[5] == pytest.approx(np.array([20, 12]) / pixels_a_metre, abs=1e-3)
    assert not np.delete(moved, 5, axis=0).any()
    assert after.layout.rx.face[5] == pytest.approx(after.layout.rx.face[5].round(3), abs=1e-12)
    assert after.effective_rank == pytest.approx(plain_rank(after.layout.tx.positions, after.layout.rx.positions))
    answers.file = "a.toml"
    user.menu("Save")
    assert np.array_equal(lm.design(lm.load_plan("a.toml")).rx.positions, after.layout.rx.positions)
    user.press(Qt.Key.Key_Z)
    assert (user.result.layout.method, user.result.effective_rank) == ("paraxial", before.effective_rank)


def test_dropping_one_antenna_on_another_shows_the_broken_limit(user, before):
    user.drag(*user.on_face("tx", 0), user.on_face("tx", 5)[1])
    assert np.flatnonzero(user.result.breaks_limits["tx"]).tolist() == [0, 5]
    assert "TX1 and TX6" in user.window.headline.notices[0][0]


def test_a_selection_moves_together_and_two_are_measured(user, before):
    view, first = user.on_face("rx", 0)
    user.drag(view, first + QPoint(-14, 14), user.on_face("rx", 1)[1] + QPoint(14, -14))
    assert "RX1 to RX2: 342.62 mm" in user.window.status.selection.text()
    for _ in range(3):
        QTest.keyClick(view, Qt.Key.Key_Right)
    np.testing.assert_allclose(
        (user.result.layout.rx.face - before.layout.rx.face)[:3], [[0.003, 0], [0.003, 0], [0, 0]]
    )


def test_add_delete_and_type(user, before):
    view, place = user.on_face("rx", 0)
    QTest.mouseDClick(view, LEFT, Qt.KeyboardModifier.ControlModifier, pos=place + QPoint(25, -25))
    assert len(user.result.layout.rx) == 17
    QTest.mouseClick(view, LEFT, pos=user.on_face("rx", 3)[1])
    QTest.mouseClick(view, LEFT, CONTROL, user.on_face("rx", 7)[1])
    QTest.keyClick(view, Qt.Key.Key_Delete)
    assert len(user.result.layout.rx) == 15
    table = user.tab("Places").table
    for column, text, expected in ((2, "-40,5", -0.0405), (4, "-5 cm", -0.05), (2, "junk", -0.05)):
        table.setCurrentIndex(table.model().index(0, column))
        table.setFocus()
        QTest.keyClick(table, Qt.Key.Key_F2)
        editor = table.indexWidget(table.currentIndex())
        QTest.keyClicks(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        assert user.result.layout.tx.face[0, 0] == pytest.approx(expected)
    assert "junk" in user.window.status.currentMessage()


def test_pin_some_and_optimise_the_rest(user, before, short_searches):
    view, start = user.on_face("rx", 0)
    user.drag(view, start, start + QPoint(25, -20))
    user.settle()
    QTest.keyClick(view, Qt.Key.Key_P, PLAIN)
    pinned = user.result
    user.click("Optimise the rest", user.tab("Places"))
    assert user.result.layout.rx.face[0].tolist() == pinned.layout.rx.face[0].tolist()
    assert user.result.effective_rank > pinned.effective_rank
