"""The row that chooses a step, one of its views, and a page of that view."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QTabBar, QToolButton, QWidget

from losmimo_gui.models.steps import QUESTIONS, Step
from losmimo_gui.tabs.views import TABS
from losmimo_gui.widgets.basics import ACROSS, Combo, box, configured

_STEP_STYLE = """
QToolButton { font-weight: bold; padding: 3px 9px; border: 1px solid palette(mid); border-radius: 3px; }
QToolButton:checked { background: palette(highlight); color: palette(highlighted-text); }
QToolButton:focus { border-color: palette(text); }
"""


class Header(QWidget):
    step_chosen = Signal(object)
    view_chosen = Signal(str)
    page_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._steps, group = dict[Step, QToolButton](), QButtonGroup(self)
        for number, step in enumerate(Step, 1):
            made = configured(QToolButton(), text=f"{number}  {step.value}", objectName=step.value, checkable=True)
            configured(made, styleSheet=_STEP_STYLE, toolTip=f"{QUESTIONS[step]} (Ctrl+{number})")
            made.clicked.connect(partial(self._choose_step, step))
            made.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # the panel follows once no field has the focus
            group.addButton(made)
            self._steps[step] = made
        self.views = configured(QTabBar(documentMode=True, expanding=False), accessibleName="Views", drawBase=False)
        self.views.currentChanged.connect(lambda number: self.view_chosen.emit(self.views.tabText(number)))
        self.pages = Combo(name="page of the view")
        self.pages.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self.pages.activated.connect(lambda: self.page_chosen.emit(self.pages.currentData()))
        steps = box(ACROSS, *self._steps.values())
        steps.setSpacing(2)
        row = box(ACROSS, steps, (self.views, 1), self.pages, parent=self)
        row.setSpacing(12)
        row.setContentsMargins(4, 0, 4, 0)

    def _choose_step(self, step: Step) -> None:
        self.step_chosen.emit(step)

    def show_pages(self, names: list[str], current: str) -> None:
        """Offer these pages of one step."""
        front = TABS[current]
        self._steps[front.step].setChecked(True)
        views = list(dict.fromkeys(TABS[name].view for name in names))
        with QSignalBlocker(self.views):
            if views != [self.views.tabText(number) for number in range(self.views.count())]:
                while self.views.count():
                    self.views.removeTab(0)
                for view in views:
                    tip = "; ".join(TABS[name].title for name in names if TABS[name].view == view)
                    self.views.setTabToolTip(self.views.addTab(view), tip)
            self.views.setCurrentIndex(views.index(front.view))
        self.pages.clear()
        for name in names:
            if TABS[name].view == front.view:
                self.pages.addItem(TABS[name].title, name)
        self.pages.setCurrentIndex(self.pages.findData(current))
        self.pages.setVisible(self.pages.count() > 1)
