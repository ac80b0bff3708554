"""Asks for the end and the paper of a full-size template."""

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from losmimo_core.showing.drilling.template import PAPERS
from losmimo_core.world.ends import END_TITLES
from losmimo_gui.widgets.basics import Combo, Label, configured


class TemplateDialog(QDialog):
    def __init__(self, settings: QSettings, ends: list[str], parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Drilling template")
        self._settings = settings
        self._combos = {name: Combo(name=name) for name in ("end", "paper")}
        is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        end_titles = {end: END_TITLES[end] for end in ends}
        choices = {"end": (end_titles, "rx"), "paper": (PAPERS, "letter" if is_american else "a4")}
        form = QFormLayout(self)
        form.addRow(Label("Full-size pages to tape up and drill through."))
        for name, (titles, default) in choices.items():
            combo = self._combos[name]
            for value, title in titles.items():
                combo.addItem(title.capitalize(), value)
            combo.setCurrentIndex(max(combo.findData(settings.value(f"template/{name}", default)), 0))
            form.addRow(name.capitalize(), combo)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def choices(self) -> tuple[str, str]:
        """Return the end and the paper, and remember them."""
        for name, combo in self._combos.items():
            self._settings.setValue(f"template/{name}", combo.currentData())
        return self._combos["end"].currentData(), self._combos["paper"].currentData()
