import pytest

from losmimo_gui.dialogs.paper import PaperDialog


def test_the_papers_results_appear_as_they_come(user):
    user.menu("The paper's results")
    dialog = user.window.findChild(PaperDialog)
    user.wait_until(lambda: "table_2" in dialog.figures)
    assert dialog.figures["table_2"].rows[0][2:4] == pytest.approx([63, 20.5])
    dialog.close()
    assert not user.session.jobs.is_busy
