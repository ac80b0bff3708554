from losmimo_gui.models import fixes


def test_a_trial_that_takes_too_long_is_given_up(user, monkeypatch, short_searches):
    for seconds, is_offered in ((30.0, True), (-1.0, False)):
        monkeypatch.setattr(fixes, "_MOST_SECONDS", seconds)
        advice = next(each for each in user.load("paper-ula", {"design.method": "paraxial"}).warnings if each.fix)
        user.settle(with_fixes=True)
        assert user.session.fixes.works(advice.fix) == is_offered
