from PySide6.QtCore import Qt


def test_an_item_is_added_edited_removed_and_brought_back(user, short_searches, few_installations):
    assert not user.load("microwave-hop").warnings
    user.click("section.cover")
    for number, height in ((1, "15 m"), (2, "60 m")):
        user.click("cover.add")
        assert user.window.headline.state.text() == "Waiting for a value"
        assert user.find(f"cover.{number}.start.fault").text().startswith("Still needed")
        for name, text in (("start", "1"), ("stop", "1.2"), ("height", height)):
            user.type(f"cover.{number}.{name}", text)
    assert "obstructed" in {advice.code for advice in user.result.warnings}
    user.choose("cover.choice", "1")
    user.click("cover.remove")
    assert [cover.height for cover in user.result.plan.lists["cover"]] == [60]
    assert user.find("cover.1.height").text() == "60 m"
    user.press(Qt.Key.Key_Z)
    assert [cover.height for cover in user.result.plan.lists["cover"]] == [15, 60]


def test_a_mistake_in_an_item_shows_that_item(user):
    trees = {"start": "1 km", "height": "5 m"}
    user.load("microwave-hop", {"cover": [trees, trees | {"height": "tall"}]})
    assert user.find("cover.2.height.fault").isVisible()
