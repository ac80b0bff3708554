def test_a_plan_with_no_heights_is_told_what_the_sheet_needs(user):
    user.menu("Rigger's sheet")
    user.settle()
    assert "heights above the ground" in user.messages()[0]
