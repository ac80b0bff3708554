"""What a user wrote is shown as written, and never read as markup."""

from PySide6.QtCore import Qt
from PySide6.QtGui import Qt as GuiQt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QLabel, QWidget

from losmimo_gui.widgets.basics import button
from tests.support.window import drawn, opened

NAME = "<b>R&amp;D</b>"


def as_seen(tip):
    return QTextDocumentFragment.fromHtml(tip).toPlainText() if GuiQt.mightBeRichText(tip) else tip


def test_a_sites_name_stays_text_in_every_tip_and_label(user, few_installations):
    opened(user, "valley-hop")
    user.window.session.document.edit({"site.tx_name": NAME, "project.name": NAME}, "rename")
    drawn(user)
    tips = [widget.toolTip() for widget in user.window.findChildren(QWidget) if "R&" in widget.toolTip()]
    assert tips and all(NAME in as_seen(tip) for tip in tips)
    labels = [label for label in user.window.findChildren(QLabel) if NAME in label.text()]
    assert labels and all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)


def test_a_name_on_a_button_makes_no_shortcut(qtbot):
    made = button("Move R&D", print, NAME)
    assert made.shortcut().isEmpty() and as_seen(made.toolTip()) == NAME
