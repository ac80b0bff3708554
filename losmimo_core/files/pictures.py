"""A figure or pages to print, as bytes. Qt draws them in a child process, so that the core never imports Qt."""

import pickle
import subprocess
import sys
from pathlib import Path

from losmimo_core.basics.errors import PlannerError, WriteError
from losmimo_core.basics.processes import child_environment
from losmimo_core.files.atomic import scratch_folder

RENDER_FLAG = "--render-figure"
"""A bundle has no Python to hand a module to. Its programs draw when this is their first argument."""


def drawn(figure: object, path: Path, in_feet: bool) -> bytes:
    """Return what the file at `path` is to hold: PNG, SVG or PDF, by its extension. It needs no display."""
    renderer = [RENDER_FLAG] if getattr(sys, "frozen", False) else ["-P", "-m", "losmimo_gui.render"]
    with scratch_folder() as folder:
        source, picture = Path(folder, "figure"), Path(folder, f"picture{path.suffix.lower()}")
        try:
            source.write_bytes(pickle.dumps(figure))
        except OSError as error:
            raise WriteError(f"{path} could not be written: {error.strerror}, in the temporary folder.") from None
        units = ["feet"] if in_feet else []
        child = subprocess.run(
            [sys.executable, *renderer, source, picture, *units], env=child_environment(), capture_output=True
        )
        if child.returncode:
            said = child.stderr.decode(errors="replace").strip().splitlines() or ["Qt stopped"]
            raise PlannerError(f"{path} could not be drawn: {said[-1]}")
        return picture.read_bytes()
