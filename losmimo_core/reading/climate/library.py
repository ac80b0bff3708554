"""This computer's maps, and a figure read from one."""

from collections.abc import Sequence
from pathlib import Path

from losmimo_core.basics.errors import InputError, WriteError
from losmimo_core.reading.climate.finding import Found, find_maps, itur_maps, stamped
from losmimo_core.reading.climate.grids import grid_of, store
from losmimo_core.reading.climate.maps import ITU_MAPS, LOG_K, Map, value_at


def _kept_path(layout: Map) -> Path:
    from platformdirs import user_data_path

    return user_data_path("losmimo", appauthor=False) / "climate" / f"{layout.figure}.npy"


def keep_maps(paths: Sequence[Path]) -> list[Map]:
    """Keep the maps in these files for every later hop. They are copied, so the downloads may then be deleted."""
    grids = {layout: grid_of(layout, copies) for layout, copies in find_maps(paths).items()}
    for layout, grid in grids.items():
        lowest, highest = layout.limits
        if ((grid >= lowest) & (grid <= highest)).mean() < 0.5:
            raise InputError(f"{layout.file} is another map: most of it is not from {lowest:g} to {highest:g}.")
    for layout, grid in grids.items():
        try:
            store(grid, _kept_path(layout))
        except OSError as error:
            raise WriteError(f"The maps cannot be kept in {_kept_path(layout).parent}: {error.strerror}.") from None
    return [layout for layout in ITU_MAPS if layout in grids]


def own_maps() -> Found:
    """Return the maps that the user has imported, and for the rest those of the itur package."""
    kept = {layout: _kept_path(layout) for layout in ITU_MAPS}
    return itur_maps() | {layout: (stamped(path),) for layout, path in kept.items() if path.is_file()}


def source_of(layout: Map, maps: Found) -> str:
    is_of_itur = maps[layout][0].path.suffix == ".npz"
    return f"ITU-R {layout.recommendation}, {'itur package' if is_of_itur else layout.file}"


def figure_at(layout: Map, maps: Found, latitude: float, longitude: float) -> float:
    """Return the figure at a place in degrees, in mm/h, m or N-units. K is itself, and not its logarithm."""
    value = value_at(layout, grid_of(layout, maps[layout]), latitude, longitude)
    lowest, highest = layout.limits
    if not lowest <= value <= highest:
        holds = "no value" if value != value else f"{value:g}, and not a value from {lowest:g} to {highest:g},"
        raise InputError(f"The map ({source_of(layout, maps)}) holds {holds} at the path's middle. It may be damaged.")
    return 10**value if layout is LOG_K else value
