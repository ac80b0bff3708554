def test_a_plan_with_no_heights_is_told_what_the_sheet_needs(user):
    user.window.transfers.sheets.ask_sheet(for_rigger=True)
    user.settle()
    assert "heights above the ground" in user.messages()[0]
