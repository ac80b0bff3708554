"""The row of tabs. Each is built when it is first opened, which keeps the start quick."""

from collections.abc import Callable

from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from losmimo_gui.models.session import Session
from losmimo_gui.tabs.antennas import AntennasTab
from losmimo_gui.tabs.compare import CompareTab
from losmimo_gui.tabs.results import BudgetTab, ModelsTab, orthogonality_tab, streams_tab
from losmimo_gui.tabs.sizing import SizingTab
from losmimo_gui.tabs.survey import SurveyTab
from losmimo_gui.tabs.sweep import SweepTab
from losmimo_gui.tabs.tolerance import ToleranceTab
from losmimo_gui.widgets.basics import DOWN, box

TABS: dict[str, Callable[[Session], QWidget]] = {
    "Streams": streams_tab,
    "Orthogonality": orthogonality_tab,
    "Models": ModelsTab,
    "Compare": CompareTab,
    "Sweep": SweepTab,
    "Sizing": SizingTab,
    "Budget": BudgetTab,
    "Tolerance": ToleranceTab,
    "Survey": SurveyTab,
    "Antennas": AntennasTab,
}


class Tabs(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self._session = session
        self._built: dict[str, QWidget] = {}
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(120)
        for name in TABS:
            self.addTab(QWidget(), name)
        self.currentChanged.connect(lambda number: self.open_tab(self.tabText(number)))
        self.open_tab("Streams")

    def open_tab(self, name: str) -> QWidget:
        number = list(TABS).index(name)
        if name not in self._built:
            self._built[name] = TABS[name](self._session)
            box(DOWN, self._built[name], parent=self.widget(number))
        self.setCurrentIndex(number)
        return self._built[name]
