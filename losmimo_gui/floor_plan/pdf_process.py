"""Has a PDF's page drawn by a child process, which is ended at a limit: a file's size does not bound that work."""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from PySide6.QtGui import QImage

from losmimo_core import InputError
from losmimo_core.basics import limits

PDF_FLAG = "--draw-pdf-page"  # a bundle has no Python to hand a module to
_PATIENCE = 6  # on a busy machine, the wait may be this many times the processor's time


def pdf_page(path: Path, number: int, longest_side: int) -> tuple[QImage, int]:
    """Return the page, counted from 1, and the number of pages."""
    program = [PDF_FLAG] if getattr(sys, "frozen", False) else ["-P", str(Path(__file__).with_name("pdf_page.py"))]
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        with subprocess.Popen(
            [sys.executable, *program, path, str(number), str(longest_side), folder],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # idle threads would count as work
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as child:
            excess = _watch(child)
        if excess:
            raise InputError(
                f"{path.name}: page {number} is too detailed to draw within the limit of {excess}. "
                "Save it as a PNG picture, and open that."
            )
        if child.returncode:
            raise InputError(f"{path.name}: page {number} could not be drawn. Save it as a PNG picture, and open that.")
        answer = json.loads(Path(folder, "answer").read_text("utf-8"))
        if "fault" in answer:
            raise InputError(f"{path.name} {answer['fault']}")
        pixels = Path(folder, "pixels").read_bytes()
    width, height, stride = answer["shape"]
    image = QImage(pixels, width, height, stride, QImage.Format.Format_RGBX8888)
    return image.convertToFormat(QImage.Format.Format_RGB32), answer["pages"]


def _watch(child: subprocess.Popen[bytes]) -> str:
    """Wait for the child. Return the limit at which it was ended, or "" if it ended by itself."""
    deadline = time.monotonic() + _PATIENCE * limits.PDF_SECONDS
    while child.poll() is None:
        with suppress(psutil.Error):  # it has just ended
            launcher = psutil.Process(child.pid)
            # On Windows, a virtual environment's Python starts the real one.
            process = [launcher, *launcher.children()][-1] if sys.platform == "win32" else launcher
            is_large = process.memory_info().rss > limits.PDF_MEMORY_BYTES
            if is_large or sum(process.cpu_times()[:2]) > limits.PDF_SECONDS or time.monotonic() > deadline:
                process.kill()
                return f"{limits.PDF_MEMORY_BYTES // 10**6} MB of memory" if is_large else f"{limits.PDF_SECONDS} s"
        time.sleep(0.02)
    return ""
