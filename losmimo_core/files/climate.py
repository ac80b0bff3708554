"""Takes ITU's climate maps in, once for every later hop."""

import os
from pathlib import Path

from losmimo_core.reading.climate.library import keep_maps
from losmimo_core.showing.climate import own_sources


def import_climate(*paths: str | os.PathLike[str]) -> str:
    """Keep the maps in these ZIPs, files or folders on this computer. Return what was taken, and what still lacks."""
    kept = keep_maps([Path(path) for path in paths])
    done = f"Kept {', '.join(each.file for each in kept)} for every later hop."
    lacking = [cause for cause, source in own_sources().items() if source is None]
    return f"{done} The maps for {' and '.join(lacking)} are still missing." if lacking else done
