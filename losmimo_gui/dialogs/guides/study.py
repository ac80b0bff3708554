"""Two arrays in free space. The answers offered are the paper's own."""

from PySide6.QtWidgets import QWidget

from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.guide import Guide
from losmimo_gui.dialogs.guides.questions import Question, Questions
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, box

_LINK: dict[str, Question] = {
    "link.frequency": ("Frequency", "28 GHz"),
    "link.distance": ("Distance", "256 lambda"),
    "link.elevation": ("Elevation", "0 deg"),
    "radio.snr": ("Reference SNR", "20 dB"),
}
_ARRAYS: dict[str, Question] = {
    "tx.elements": ("Transmit antennas", 16),
    "tx.spacing": ("Their spacing", "0.5 lambda"),
    "rx.elements": ("Receive antennas", 48),
    "design.method": ("How to place them", "subarrays"),
}


class StudyGuide(Guide):
    kind = LinkKind.STUDY

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        body = box(ACROSS, (Questions("The link", _LINK), 1), (Questions("The arrays", _ARRAYS), 1))
        body.setSpacing(24)
        self.build("A study like the paper's", body)
        self.resize(640, 200)

    def values(self) -> dict[str, object]:
        return self.answers()
