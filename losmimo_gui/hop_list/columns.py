"""The columns of a list to confirm, and the questions that it leaves open."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from losmimo_core.reading.hop_list.columns import Column
from losmimo_core.reading.hop_list.headings import MEANINGS, UNUSED
from losmimo_core.reading.hop_list.questions import Question
from losmimo_core.reading.hop_list.table import HopList
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Combo, ElidedLabel, Label, box, configured, plain_tip

_WORDS = {
    UNUSED: "Not used",
    "name": "Name of the hop",
    "site": "site name",
    "existing_height": "height of the existing dish",
    "min_height": "lowest usable height",
    "max_height": "highest usable height",
    "diameter": "dish's diameter",
    "ground": "ground level",
}
_ANSWER_WORDS = {"ground": "above the ground", "sea": "above the sea"}


def meaning_words(meaning: str) -> str:
    if meaning not in MEANINGS:
        return _WORDS.get(meaning, meaning)
    end, what = (meaning[0].upper(), meaning[2:]) if meaning[:2] in ("a_", "b_") else ("", meaning)
    words = _WORDS.get(what, what.replace("_", " "))
    if len(MEANINGS[meaning][0]) > 1:
        return f"Both: {words}"
    return f"{end}: {words}" if end else words.capitalize()


def _elided(text: str, tone: str) -> ElidedLabel:
    label = configured(ElidedLabel(), toolTip=plain_tip(text))
    label.setText(text)
    label.set_tone(tone)
    return label


class ColumnsForm(QScrollArea):
    """`answered` carries a topic and its answer."""

    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        configured(self, frameShape=QFrame.Shape.NoFrame, accessibleName="Columns", minimumWidth=380)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_list(self, found: HopList) -> None:
        focus, scrolled = self.focusWidget(), self.verticalScrollBar().value()
        focused = focus.objectName() if focus and focus.hasFocus() else None
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        for place, title in enumerate(("Column", "First value", "What it holds")):
            grid.addWidget(Label(title, "faint"), 0, place)
        for line, column in enumerate(found.sheet.columns, 1):
            first = next(filter(None, (row.text(column.index) for row in found.sheet.rows)), "")
            grid.addWidget(
                _elided(column.title or column.topic, "warning" if column.meaning == UNUSED else "ink"), line, 0
            )
            grid.addWidget(_elided(first, "faint"), line, 1)
            grid.addWidget(self._meanings(column), line, 2)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(1, 2)
        page = QWidget()
        questions = [box(ACROSS, *self._question(question)) for question in found.questions]
        box(DOWN, *questions, grid, STRETCH, parent=page, margin=4)
        self.setWidget(page)
        page.adjustSize()
        self.verticalScrollBar().setValue(scrolled)
        if focused and (again := page.findChild(QWidget, focused)):
            again.setFocus()

    def _combo(self, topic: str, choices: dict[str, str], chosen: str | None) -> Combo:
        combo = Combo(name=topic)
        for choice, words in choices.items():
            combo.addItem(words, choice)
        combo.setPlaceholderText("Choose…")
        combo.setCurrentIndex(combo.findData(chosen))
        combo.activated.connect(partial(self._answer, topic, list(choices)))
        return combo

    def _answer(self, topic: str, choices: list[str], number: int) -> None:
        self.answered.emit(topic, choices[number])

    def _meanings(self, column: Column) -> Combo:
        meanings = dict.fromkeys([UNUSED, *MEANINGS, column.meaning])
        combo = self._combo(column.topic, {meaning: meaning_words(meaning) for meaning in meanings}, column.meaning)
        combo.setAccessibleName(f"What {column} holds")
        return combo

    def _question(self, question: Question) -> tuple[tuple[Label, int], Combo]:
        """One that the file seems to settle starts on its first choice."""
        chosen = question.answer or (None if question.is_needed else question.choices[0])
        choices = {choice: _ANSWER_WORDS.get(choice, choice) for choice in question.choices}
        combo = self._combo(question.topic, choices, chosen)
        combo.setAccessibleName(question.text)
        return (Label(question.text, "error" if question.is_open else "ink", wrap=True), 1), combo
