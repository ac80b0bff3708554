def test_only_the_tabs_that_suit_a_plan_show_and_more_has_the_rest(user):
    tabs = user.window.tabs
    user.tab("Models")
    user.load("microwave-hop")
    assert "Models" not in tabs.shown_names()
    assert tabs.current_name in tabs.shown_names()
    next(action for action in user.find("more tabs").menu().actions() if "Models" in action.text()).trigger()
    user.tab("Streams")
    user.session.document.edit({"radio.snr": "10 dB"}, "")
    assert "Models" in tabs.shown_names()
