from PySide6.QtCore import Qt


def test_an_item_is_added_edited_removed_and_brought_back(app):
    assert not app.load("microwave-hop").warnings
    app.click("section.cover")
    app.click("cover.add")
    app.click("cover.add")
    app.type("cover.2.height", "60 m")
    assert "obstructed" in {advice.code for advice in app.result.warnings}
    app.choose("cover.choice", "1")
    app.click("cover.remove")
    assert [cover.height for cover in app.result.plan.lists["cover"]] == [60]
    assert app.find("cover.1.height").text() == "60 m"
    app.press(Qt.Key.Key_Z)
    assert [cover.height for cover in app.result.plan.lists["cover"]] == [15, 60]


def test_a_mistake_in_an_item_shows_that_item(app):
    trees = {"start": "1 km", "height": "5 m"}
    app.load("microwave-hop", {"cover": [trees, trees | {"height": "tall"}]})
    assert app.find("cover.2.height.fault").isVisible()
