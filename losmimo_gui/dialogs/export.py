"""Asks for an export's format, frame, unit, dialect and end."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from losmimo_core.files.export import FORMATS, refusal, remark
from losmimo_core.files.tables import DIALECTS, UNITS
from losmimo_core.world.ends import END_TITLES
from losmimo_core.world.frames import FRAME_TITLES, frames_of
from losmimo_core.world.world import World
from losmimo_gui.widgets.basics import Combo, Label, configured


class ExportDialog(QDialog):
    def __init__(self, settings: QSettings, world: World, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Export")
        self._settings, self._world, self._frames = settings, world, frames_of(world)
        self._combos = {name: Combo(name=name) for name in ("format", "unit", "dialect", "end")}
        # The format "site" is the CSV in the building's frame.
        formats = {name: each.title for name, each in FORMATS.items() if name != "site"}
        units = dict(zip(UNITS, UNITS, strict=True))
        choices = (formats, units, DIALECTS, {"": "both", **END_TITLES})
        form = QFormLayout(self)
        for (name, combo), titles in zip(self._combos.items(), choices, strict=True):
            for value, title in titles.items():
                combo.addItem(title, value)
            combo.setCurrentIndex(max(combo.findData(settings.value(f"export/{name}")), 0))
            form.addRow(name.capitalize(), combo)
        self._frame = Combo(name="frame")
        self._frame.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        form.insertRow(1, "Frame", self._frame)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._remark = configured(Label(""), objectName="export remark", wordWrap=True)
        form.addRow(self._remark)
        form.addRow(buttons)
        self._combos["end"].currentIndexChanged.connect(self._show_remark)
        self._combos["format"].currentIndexChanged.connect(self._enable_options)
        self._enable_options()

    def _enable_options(self) -> None:
        chosen = FORMATS[self._combos["format"].currentData()]
        for name in ("unit", "dialect", "end"):
            self._combos[name].setEnabled(name in chosen.options)
        self._combos["end"].setItemText(0, "both, a file each" if "end" in chosen.options else "both")
        titles = {frame.value: FRAME_TITLES[frame] for frame in self._frames if frame in chosen.frames}
        before = self._frame.currentData() if self._frame.currentIndex() > 0 else None
        self._frame.clear()
        for value, title in (titles or {"": "The format's own"}).items():
            self._frame.addItem(title, value)
        self._frame.setCurrentIndex(max(self._frame.findData(before), 0))
        self._frame.setEnabled(bool(titles))
        self._show_remark()

    def _show_remark(self) -> None:
        chosen = FORMATS[self._combos["format"].currentData()]
        end = self._combos["end"].currentData() if "end" in chosen.options else None
        reason = refusal(chosen, self._world, end)
        self._ok.setEnabled(not reason)
        self._remark.setText(reason or remark(chosen, self._world))
        self._remark.setVisible(bool(self._remark.text()))
        self.adjustSize()

    def choices(self) -> dict[str, str]:
        """Return the arguments for `export`, and remember all but the frame, which depends on the link."""
        chosen = {name: combo.currentData() for name, combo in self._combos.items() if combo.isEnabled()}
        for name, value in chosen.items():
            self._settings.setValue(f"export/{name}", value)
        chosen["frame"] = self._frame.currentData()
        return {name: value for name, value in chosen.items() if value}
