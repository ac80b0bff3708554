"""Fixes in the headline: tried first, and asked about where they change a limit."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QPushButton

LOW_TOWERS = {"site.tx_altitude": None, "site.tx_ground": "0 m", "link.distance": "30 km"} | {
    f"{end}.{key}": value
    for end in ("tx", "rx")
    for key, value in (("height", None), ("min_height", "5 m"), ("max_height", "25 m"))
}


def buttons(user):
    user.settle(with_fixes=True)
    return {button.text(): button for button in user.window.headline.findChildren(QPushButton) if button.isVisible()}


def test_a_limit_changes_only_after_a_question(user, answers):
    user.load("microwave-hop", LOW_TOWERS)
    user.settle(with_fixes=True)
    assert "The fix changes Tx highest place: 25 m → " in user.window.headline.notices[0][0]
    answers.button = QMessageBox.StandardButton.No
    QTest.mouseClick(buttons(user)["Allow taller towers"], Qt.MouseButton.LeftButton)
    assert "Rx highest place: 25 m → " in answers.questions[0] and user.result.plan.tx.max_height == 25
    answers.button = QMessageBox.StandardButton.Yes
    QTest.mouseClick(buttons(user)["Allow taller towers"], Qt.MouseButton.LeftButton)
    assert user.result.path.rules.are_met and user.result.plan.tx.min_height == 5


def test_a_fix_that_does_not_work_has_no_button(user):
    user.load(
        "paper-ula", {"tx.elements": 2, "rx.elements": 2, "rx.max_size": "0.1 m", "design.method": "uniform-search"}
    )
    assert "Use auto" in [advice.fix.label for advice in user.result.warnings if advice.fix]
    assert "Use auto" not in buttons(user)


def test_a_typed_limit_leaves_a_pinned_dish_at_its_height(user):
    placed = {"tx.positions_m": [[0, -4.0], [0, 7.0]], "tx.pinned": [2], "design.method": "freeform"}
    user.load("microwave-hop", LOW_TOWERS | placed | {"link.distance": "5 km"})
    user.type("tx.min_height", "1 m")
    result = user.result
    assert result.plan.tx.min_height == 1
    assert round(result.world.hop.tx.heights(result.layout.tx.positions)[1], 6) == 22
