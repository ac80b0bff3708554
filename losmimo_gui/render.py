"""The child process that draws a figure for the command line: see `losmimo_core.files.pictures`."""

import os
import pickle
import sys
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from losmimo_core.studies.acceptance.record import Record
from losmimo_core.studies.hop_list.sheets import SheetBundle
from losmimo_core.studies.sheets import InstallerSheet
from losmimo_gui.drawing.charts import figure_drawing
from losmimo_gui.drawing.page import picture_bytes
from losmimo_gui.report.acceptance import record_bytes
from losmimo_gui.report.drilling.template import template_bytes
from losmimo_gui.report.installer import bundle_bytes, sheet_bytes
from losmimo_gui.wording.shown import (
    set_feet,
)


def main(source: str, picture: str, units: str = "") -> None:
    set_feet(units == "feet")
    if sys.platform == "linux":  # elsewhere Qt needs no display, and its offscreen platform finds no fonts
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QGuiApplication([])
    figure = pickle.loads(Path(source).read_bytes())
    if isinstance(figure, InstallerSheet):
        data = sheet_bytes(figure)
    elif isinstance(figure, SheetBundle):
        data = bundle_bytes(figure)
    elif isinstance(figure, Record):
        data = record_bytes(figure)
    elif isinstance(figure, list):
        data = template_bytes(figure)
    else:
        data = picture_bytes(figure_drawing(figure), Path(picture).suffix)
    application.shutdown()
    try:
        Path(picture).write_bytes(data)
    except OSError as error:
        sys.exit(f"{error.strerror}, in the temporary folder.")


if __name__ == "__main__":
    main(*sys.argv[1:])
