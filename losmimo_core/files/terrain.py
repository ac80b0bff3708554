"""Which public tiles a plan lacks, and the change that adds them once they are fetched."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.editing.antennas import Changes
from losmimo_core.files.plans import read_plan_file
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.files.names import SEA, file_names
from losmimo_core.plan.files.terrain import downloaded_name, is_found, named_terrain
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.reading.terrain.download import Download, download_tiles
from losmimo_core.reading.terrain.geodesics import Place
from losmimo_core.reading.terrain.tiles import COPERNICUS, SKADI, MissingTerrainError
from losmimo_core.world.ends import ENDS

SOURCES = {"copernicus": COPERNICUS, "skadi": SKADI}


def missing_tiles(entries: Entries, folder: Path | None) -> tuple[str, ...]:
    """Return the tiles in which the path has no height. The plan may still lack its ground, but nothing else."""
    plan = _plan_with_any_ground(entries, folder)
    return () if plan.site.profile else _lacking(plan, _found_files(entries, folder))


def _lacking(plan: Plan, names: list[str]) -> tuple[str, ...]:
    try:
        named_terrain(names, plan.folder, plan.site.terrain_unit).profile(*_places(plan))
    except MissingTerrainError as error:
        return tuple(dict.fromkeys(error.tiles + error.void_tiles))
    return ()


def asks_for_ground(error: InputError, entries: Entries) -> bool:
    """Whether terrain would mend this error: the plan has a place and both heights, but no altitude."""
    has_heights = all(f"{end}.height" in entries or f"{end}.max_height" in entries for end in ENDS)
    return has_heights and error.key in ("site.tx_altitude", "site.rx_altitude") and error.key not in entries


def _plan_with_any_ground(entries: Entries, folder: Path | None) -> Plan:
    try:
        return make_plan(entries, folder)
    except InputError as error:
        if not asks_for_ground(error, entries):
            raise
    return make_plan(changed(entries, {"site.tx_ground": "0 m"}), folder)


def _places(plan: Plan) -> tuple[Place, ...]:
    if plan.grounds and plan.grounds.places:
        return plan.grounds.places
    if plan.map_frame is None:
        raise InputError("missing. Terrain needs both ends' places, or one with a bearing.", "site.tx_latitude")
    places = np.degrees(plan.map_frame.geodetic(np.array([plan.centre(end) for end in ENDS]))[:, :2]).round(10)
    return tuple((latitude, longitude) for latitude, longitude in places.tolist())


def _named_files(entries: Entries) -> list[str]:
    return [str(name) for name in file_names(entries.get("site.terrain", []))]


def _found_files(entries: Entries, folder: Path | None) -> list[str]:
    return [name for name in _named_files(entries) if is_found(folder, name)]


def terrain_added(entries: Entries, folder: Path | None, names: list[str]) -> Changes:
    """Add files to a plan's terrain. They take the place of files that are not there."""
    return {"site.terrain": list(dict.fromkeys([*_found_files(entries, folder), *names]))} if names else {}


def _entry_of(tile: Path) -> str:
    name = downloaded_name(tile)
    return name if is_found(None, name) else str(tile)  # the second is for a tile outside the cache


@dataclass(frozen=True)
class Fetched:
    """The `download` from the `source` of that name in `SOURCES`, and the tiles that are taken as open `sea`."""

    source: str
    download: Download
    sea: tuple[str, ...] = ()

    @property
    def other_source(self) -> str:
        return next(name for name in SOURCES if name != self.source)

    @property
    def absence(self) -> str:
        """Says which tiles the source does not have, if any."""
        absent, source = self.download.absent, self.download.source
        return f"{source.name} has no {', '.join(absent)}: that is open sea, or withheld land." if absent else ""

    def with_sea(self) -> "Fetched":
        """Return the same with the tiles that the source does not have taken as open sea."""
        return Fetched(self.source, replace(self.download, absent=()), self.sea + self.download.absent)

    def changes(self, entries: Entries, folder: Path | None) -> Changes:
        names = [*map(_entry_of, self.download.paths), *(SEA + tile for tile in self.sea)]
        return terrain_added(entries, folder, names)


def fetch_missing(entries: Entries, folder: Path | None, source: str, callback: Callback = silent) -> Fetched:
    """A plan whose ground is sea-water has said already that a tile which Copernicus lacks is open sea."""
    if source not in SOURCES:
        raise InputError(f"There is no source {quoted(source)}. Use {' or '.join(SOURCES)}.")
    plan = _plan_with_any_ground(entries, folder)
    download = download_tiles(missing_tiles(entries, folder), callback, SOURCES[source])
    if download.paths:
        download = _completed(download, plan, _found_files(entries, folder), callback)
    fetched = Fetched(source, download)
    is_sea = SOURCES[source] is COPERNICUS and plan.environment.ground == "sea-water"
    return fetched.with_sea() if is_sea else fetched


def _completed(download: Download, plan: Plan, names: list[str], callback: Callback) -> Download:
    """Add the tiles whose edges the path runs along. Only those still lacking count as absent."""
    names = [*names, *map(str, download.paths)]
    neighbours = named_terrain(names, plan.folder, plan.site.terrain_unit).neighbour_tiles(*_places(plan))
    paths = download.paths
    if untried := [tile for tile in neighbours if tile not in download.absent]:
        paths += download_tiles(untried, callback, download.source).paths
    lacking = _lacking(plan, names) if download.absent else ()
    return Download(paths, tuple(tile for tile in download.absent if tile in lacking), download.source)


def download_terrain(
    plan: Plan | str | os.PathLike[str],
    source: str = "copernicus",
    changes: Mapping[str, object] | None = None,
    callback: Callback = silent,
    sea: bool = False,
) -> Plan:
    """Fetch the tiles that the path lacks, and return the plan with them in its terrain.

    A plan file may be named that has places and heights but no ground yet. `changes` to the keys come first.
    With `sea`, a tile that the source does not have is taken as open sea at 0 m.
    """
    held = plan if isinstance(plan, Plan) else read_plan_file(plan)
    entries = changed(held.entries, changes or {})
    fetched = fetch_missing(entries, held.folder, source, callback)
    if sea:
        fetched = fetched.with_sea()
    added = {**(changes or {}), **fetched.changes(entries, held.folder)}
    if fetched.absence:
        ways = say(
            "If it is sea, say so with the option sea{}. If not, try the source {}.",
            Either(" (--sea)"),
            fetched.other_source,
        )
        raise InputError(say("{} {}", fetched.absence, ways), "site.terrain")
    return held.with_values(added) if isinstance(held, Plan) else held.plan(added)
