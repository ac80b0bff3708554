"""Which page of the manual belongs to a control, and the way to the log."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from losmimo_core.basics.log import log_path
from losmimo_core.plan.sections import FIELDS, ITEM_FIELDS
from losmimo_gui.tabs.bar import Tabs
from losmimo_gui.tabs.views import TABS
from losmimo_gui.widgets.basics import show_error
from losmimo_gui.widgets.panes import ancestry, slot_of


def topic_for(focused: QWidget | None) -> tuple[str, str]:
    """Return a page with its #heading, and the words to mark there."""
    if focused is None:
        return "index.md", ""
    for widget in ancestry(focused):
        section, name = widget.objectName().split(".")[0], widget.objectName().split(".")[-1]
        if widget.objectName() in FIELDS or name in ITEM_FIELDS.get(section, ()):
            return f"keys.md#{'tx' if section == 'rx' else section}", name
    if slot := slot_of(focused):
        return (TABS[slot.objectName()].help if slot.objectName() in TABS else "window.md#views"), ""
    for widget in ancestry(focused):
        if isinstance(widget, Tabs):
            return TABS[widget.current_name].help, ""
    is_on_start_page = any(widget.objectName() == "start page" for widget in ancestry(focused))
    return ("index.md" if is_on_start_page else "window.md"), ""


def open_log(window: QWidget) -> None:
    path = log_path()
    if not path.is_file():
        show_error(window, f"There is no log: {path} could not be written.")
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
        show_error(window, f"No program offered to open the log. It is the text file {path}")
