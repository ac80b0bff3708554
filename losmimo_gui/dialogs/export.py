"""Asks for an export's format, unit, dialect and end."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from losmimo_core.files.export import FORMATS
from losmimo_core.files.tables import DIALECTS, UNITS
from losmimo_core.world.ends import END_TITLES
from losmimo_gui.widgets.basics import Combo, configured


class ExportDialog(QDialog):
    def __init__(self, settings: QSettings, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Export")
        self._settings = settings
        self._combos = {name: Combo(name=name) for name in ("format", "unit", "dialect", "end")}
        formats, units = {name: each.title for name, each in FORMATS.items()}, dict(zip(UNITS, UNITS, strict=True))
        choices = (formats, units, DIALECTS, {"": "both, a file each", **END_TITLES})
        form = QFormLayout(self)
        for (name, combo), titles in zip(self._combos.items(), choices, strict=True):
            for value, title in titles.items():
                combo.addItem(title, value)
            combo.setCurrentIndex(max(combo.findData(settings.value(f"export/{name}")), 0))
            form.addRow(name.capitalize(), combo)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)
        self._combos["format"].currentIndexChanged.connect(self._enable_options)
        self._enable_options()

    def _enable_options(self) -> None:
        for name in ("unit", "dialect", "end"):
            self._combos[name].setEnabled(name in FORMATS[self._combos["format"].currentData()].options)

    def choices(self) -> dict[str, str]:
        """Return the arguments for `export`, and remember them."""
        chosen = {name: combo.currentData() for name, combo in self._combos.items() if combo.isEnabled()}
        for name, value in chosen.items():
            self._settings.setValue(f"export/{name}", value)
        return {name: value for name, value in chosen.items() if value}
