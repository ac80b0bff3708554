"""The entries of `site.terrain`: the user's files, downloaded tiles, and tiles of open sea."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from losmimo_core.basics.errors import InputError
from losmimo_core.plan.files.names import DOWNLOADED, SEA, named_path
from losmimo_core.reading.terrain import download
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.world.map_frame import geoid_heights

# Older plans name a downloaded tile by its path in the cache of the computer that fetched it.
_IN_A_CACHE = re.compile(r"(?i).*/(\.cache/losmimo|Caches/losmimo|losmimo/Cache)/terrain/[^/]+")


def downloaded_name(tile: Path) -> str:
    """The slash keeps a plan's fingerprint, which knows a file by its last part, the same as for the tile's path."""
    return f"{DOWNLOADED}/{tile.name}"


def terrain_path(folder: Path | None, name: str) -> Path:
    """A downloaded tile is looked for beside the plan, and then in this computer's cache."""
    path = named_path(folder, name)
    if name.startswith(DOWNLOADED) or (_IN_A_CACHE.fullmatch(path.as_posix()) and not _exists(path)):
        tile = PurePosixPath(name.removeprefix(DOWNLOADED).replace("\\", "/")).name
        beside = (folder or Path()) / tile
        return beside if _exists(beside) else download.cache_folder() / tile
    return path


def is_found(folder: Path | None, name: str) -> bool:
    return name.startswith(SEA) or _exists(terrain_path(folder, name))


def named_terrain(names: Sequence[str], folder: Path | None, height_unit: str | None) -> Terrain:
    for name in names:
        if name.startswith(DOWNLOADED) and not is_found(folder, name):
            tile = terrain_path(folder, name).name
            raise InputError(f"The tile {tile} is not on this computer. Download it, or put it beside the plan.")
    files = [terrain_path(folder, name) for name in names if not name.startswith(SEA)]
    sea = [name.removeprefix(SEA).strip().upper() for name in names if name.startswith(SEA)]
    return Terrain(files, height_unit, geoid_heights, sea)


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # such as another user's folder
        return False
