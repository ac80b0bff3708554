"""Fetches public terrain tiles into a cache. Nothing here runs unless the user asks for it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from losmimo_core.basics.drafts import new_draft
from losmimo_core.basics.errors import InputError, PlannerError, WriteError, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.reading.terrain.terrain import Terrain
from losmimo_core.reading.terrain.tiles import COPERNICUS, MissingTerrainError, TileSource, corner_of

ADDRESS_VARIABLE = "LOSMIMO_TERRAIN_ADDRESS"
TILES_AT_ONCE = 40
TILE_BYTES = 200_000_000
_CHUNK_BYTES = 1 << 18


class DownloadError(PlannerError):
    """The server could not be reached, or sent no tile. The tiles that came before are kept."""


@dataclass(frozen=True)
class Download:
    """The tiles that are now in the cache, and the names of those that the source does not have."""

    paths: tuple[Path, ...]
    absent: tuple[str, ...]
    source: TileSource

    @property
    def message(self) -> str:
        sentences = [f"Terrain from {self.source.name}. {self.source.description}"] if self.paths else []
        if self.absent:
            sentences.append(f"{self.source.name} has no {', '.join(self.absent)}: that is open sea, or withheld land.")
        return " ".join(sentences)


def cache_folder() -> Path:
    """Return the user's folder for downloaded tiles, which need not exist yet."""
    from platformdirs import user_cache_path

    return user_cache_path("losmimo", appauthor=False) / "terrain"


def download_tiles(
    tiles: Sequence[str],
    callback: Callback = silent,
    source: TileSource = COPERNICUS,
    address: str | None = None,
    folder: Path | None = None,
    timeout: float = 15.0,
) -> Download:
    """Fetch tiles such as N37W105, unless the cache has them. `timeout` is in seconds.

    `address`, or else the environment's `ADDRESS_VARIABLE`, names a mirror. If that is "off", only the cache serves.
    """
    wanted = {tile: source.path_of(tile) for tile in tiles}
    if len(wanted) > TILES_AT_ONCE:
        raise InputError(f"That needs {len(wanted)} tiles, and the limit is {TILES_AT_ONCE} at once.")
    base = (os.environ.get(ADDRESS_VARIABLE, source.address) if address is None else address).rstrip("/")
    is_off = base.strip().lower() == "off"
    if not is_off and not base.lower().startswith(("https://", "http://")):
        raise InputError(f"{quoted(base)} is no web address. It must start with https:// or http://.")
    paths, absent = [], []
    for number, (tile, path) in enumerate(wanted.items()):
        text = f"Downloading {tile} ({number + 1} of {len(wanted)}) from {source.name}"
        step = part_of(callback, number / len(wanted), (number + 1) / len(wanted), text)
        step(Progress(0))
        target = (folder or cache_folder()) / path.name
        is_cached = _holds_tile(target, tile)
        if is_off and not is_cached:
            raise InputError(
                f"Downloads are turned off on this computer ({ADDRESS_VARIABLE}=off). "
                f"Add a terrain file that covers {tile}."
            )
        if is_cached or _fetch(f"{base}/{path}", tile, target, step, timeout):
            paths.append(target)
        else:
            absent.append(tile)
    callback(Progress(1))
    return Download(tuple(paths), tuple(absent), source)


def _holds_tile(path: Path, tile: str) -> bool:
    south, west = corner_of(tile)
    try:
        # The south-east comes last in a file, so one that is cut short fails there.
        Terrain(path).heights([south + 0.5, south + 0.01], [west + 0.5, west + 0.99])
    except MissingTerrainError as error:
        return not error.tiles
    except InputError:
        return False
    return True


def _fetch(url: str, tile: str, target: Path, callback: Callback, timeout: float) -> bool:
    """Return whether the server has the tile. It gets its name only when it is whole and can be read."""
    response = _request(url, tile, timeout)
    if response is None:
        return False
    draft = new_draft(target.parent, f"-{target.name}")
    try:
        with closing(response):
            target.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as file:
                file.writelines(_chunks(response, tile, callback))
        if not _holds_tile(draft, tile):
            raise DownloadError(f"What the server sent is not the tile {tile}. Does this network need a login?")
        draft.replace(target)
    except OSError as error:
        raise WriteError(say("{} could not be written: {}.", target, error.strerror or error)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    return True


def _request(url: str, tile: str, timeout: float) -> Any:
    import http.client
    import ssl
    import urllib.error
    import urllib.request

    import certifi

    try:
        context = None
        if url.lower().startswith("https"):
            context = ssl.create_default_context()
            context.load_verify_locations(certifi.where())  # Python on macOS comes with no certificates
        return urllib.request.build_opener(urllib.request.HTTPSHandler(context=context)).open(url, timeout=timeout)
    except urllib.error.HTTPError as error:
        error.close()
        if error.code == 404:
            return None
        raise DownloadError(f"The server refused the tile {tile} (HTTP {error.code}). Try again later.") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        raise DownloadError(
            f"The terrain server cannot be reached ({getattr(cause, 'strerror', None) or cause}). "
            f"Is this computer offline? Try again once it is connected, or fetch {url} elsewhere and add that file."
        ) from None


def _chunks(response: Any, tile: str, callback: Callback) -> Iterator[bytes]:
    import http.client

    broken = DownloadError(f"The connection broke off during the tile {tile}. Try again.")
    announced, received = response.length or 0, 0
    while max(announced, received) <= TILE_BYTES:
        try:
            chunk = response.read1(_CHUNK_BYTES)
        except (OSError, http.client.HTTPException):
            raise broken from None
        if not chunk:
            if received < announced:
                raise broken
            return
        received += len(chunk)
        callback(Progress(received / announced if announced else 0))
        yield chunk
    raise DownloadError(f"The tile {tile} is larger than the limit of {TILE_BYTES // 10**6} MB.")
