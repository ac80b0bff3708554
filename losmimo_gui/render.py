"""The child process that draws a figure for the command line: see `losmimo_core.cli.figures`."""

import os
import pickle
import sys
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from losmimo_gui.drawing.charts import figure_drawing
from losmimo_gui.drawing.page import picture_bytes


def main(source: str, picture: str) -> None:
    if sys.platform == "linux":  # elsewhere Qt needs no display, and its offscreen platform finds no fonts
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QGuiApplication([])
    drawing = figure_drawing(pickle.loads(Path(source).read_bytes()))
    Path(picture).write_bytes(picture_bytes(drawing, Path(picture).suffix))
    application.shutdown()


if __name__ == "__main__":
    main(*sys.argv[1:])
