from PySide6.QtCore import Qt


def test_the_lowest_towers_are_adopted_and_undone(user):
    user.load("microwave-hop")
    user.click("Lowest towers", user.tab("Profile"))
    assert user.result.plan.tx.max_height < 17
    assert user.result.effective_rank >= 1.95
    user.press(Qt.Key.Key_Z)
    assert user.result.plan.tx.height == 35
