"""Two arrays in free space: modules on a bench, or the paper's own points."""

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QStackedWidget, QWidget

from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.guide import Guide
from losmimo_gui.dialogs.guides.questions import Question, Questions
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, configured

TITLE = "A laboratory link or a study"

_BENCH_LINK: dict[str, Question] = {
    "link.frequency": ("Frequency", "60 GHz"),
    "link.distance": ("Distance, or a range", "5 m"),
    "tx.elements": ("Antennas, across × up", [2, 2]),
}
_MODULES: dict[str, Question] = {
    "tx.element_size": ("Size of a module", None),
    "tx.gain": ("Gain, if it is a horn", None),
    "tx.max_size": ("Area for them", ["0.6 m", "0.4 m"]),
    "tx.grid": ("Mounting grid", None),
}
_PAPER_LINK: dict[str, Question] = {
    "link.frequency": ("Frequency", "28 GHz"),
    "link.distance": ("Distance, or a range", "256 lambda"),
    "link.elevation": ("Elevation", "0 deg"),
    "radio.snr": ("Reference SNR", "20 dB"),
}
_PAPER_ARRAYS: dict[str, Question] = {
    "tx.elements": ("Transmit antennas", 16),
    "tx.spacing": ("Their spacing", "0.5 lambda"),
    "rx.elements": ("Receive antennas", 48),
    "design.method": ("How to place them", "subarrays"),
}
_PAGES = {
    "bench": ("Modules on a table or a frame", _BENCH_LINK, "Each end", _MODULES),
    "paper": ("The paper's arrays", _PAPER_LINK, "The arrays", _PAPER_ARRAYS),
}


class StudyGuide(Guide):
    kind = LinkKind.STUDY

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._pages, choices = QStackedWidget(), QButtonGroup(self)
        for number, (name, (words, link, title, arrays)) in enumerate(_PAGES.items()):
            choices.addButton(configured(QRadioButton(words), objectName=name, checked=not number), number)
            page = configured(QWidget(), objectName=f"{name} questions")
            box(
                ACROSS, (Questions("The link", link, "each end"), 1), (Questions(title, arrays), 1), parent=page
            ).setSpacing(24)
            self._pages.addWidget(page)
        choices.idClicked.connect(self._pages.setCurrentIndex)
        choices.idClicked.connect(self.check)
        hint = Label("With a range, such as 10 to 14 m, the layout holds at every distance in it.", "faint")
        body = box(DOWN, box(ACROSS, *choices.buttons(), STRETCH), (self._pages, 1), hint)
        body.setSpacing(12)
        self.build(TITLE, body)
        self.resize(660, 240)

    def values(self) -> dict[str, object]:
        page = self._pages.currentWidget()
        assert page is not None
        parts = page.findChildren(Questions)
        answers = {key: value for part in parts for key, value in part.answers.items()}
        if self._pages.currentIndex():
            return answers
        if "tx.gain" in answers:
            answers["tx.pattern"] = "horn"
        return answers | {f"rx{key[2:]}": value for key, value in answers.items() if key.startswith("tx.")}
