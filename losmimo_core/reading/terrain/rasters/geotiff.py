"""GeoTIFF in any projection, and DTED, through rasterio."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Reals
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import LENGTH, METRES_PER_UNIT, find_unit
from losmimo_core.reading.terrain.rasters.raster import (
    METRES_PER_DEGREE,
    OPENING_WORK,
    Box,
    Raster,
    WorkLimitError,
    groups,
    is_void,
    wrapped,
)

_SURVEY_FOOT = 1200 / 3937
_CACHE_BYTES = 16 << 20  # GDAL would keep a twentieth of the computer's memory
_WINDOW_SIDES = (64, 2048)
_WINDOW_WORK = 100_000
BLOCK_BYTES = 128_000_000


class PictureError(InputError):
    """The file holds colours, so nothing is lost where a folder's search passes it by."""


class UnplacedPictureError(InputError):
    """The file holds grey levels and no place on Earth, as a scan does."""


class HeightUnitError(InputError):
    """A terrain file does not say whether its heights are metres or feet. `Terrain`'s `height_unit` settles it."""


class GdalRaster(Raster):
    """`driver` is "GTiff" or "DTED". GDAL's other formats could name further files, or addresses on the web."""

    def __init__(self, path: Path, driver: str) -> None:
        import pyproj

        self._path, self._driver, self.name = path, driver, path.name
        with self._opened() as file:
            is_coloured = file.count > 2 and file.dtypes[0] == "uint8"
            if is_coloured or file.colorinterp[0].name in ("palette", "red"):
                raise PictureError(f"{self.name} is a picture. A terrain file has one band, of heights.")
            if file.crs is None or file.transform.is_identity or file.transform.is_degenerate:
                fault = UnplacedPictureError if file.dtypes[0] == "uint8" else InputError
                raise fault(f"{self.name} does not say where on Earth it lies. Export it as a GeoTIFF.")
            if file.count > 2 or "complex" in file.dtypes[0]:
                raise InputError(f"{self.name} is a picture, or has several bands. A terrain file has one, of heights.")
            self.shape = file.shape
            self._take_layout(file)
            self.holds_bytes = file.dtypes[0] == "uint8" and file.scales[0] == 1
            self._to_map = file.transform  # from the first sample's corner, whatever the file's own convention
            self._stated_unit = (file.units[0] or "").strip()
            description = file.crs.to_wkt(version="WKT2_2019")
        try:
            self._crs, self._projection = _projection(description)
        except pyproj.exceptions.ProjError:
            raise InputError(f"{self.name} has a local grid or an unknown projection. Export it in WGS 84.") from None
        self.is_ellipsoidal = any("ellipsoidal" in axis.name.lower() for axis in self._crs.axis_info[2:])
        self._measure()

    def _take_layout(self, file: Any) -> None:
        self._block: tuple[int, int] = file.block_shapes[0]
        self._block_bytes: int = math.prod(self._block) * np.dtype(file.dtypes[0]).itemsize * file.count
        if self._block_bytes > BLOCK_BYTES:
            raise WorkLimitError(
                f"{self.name} is stored in blocks of {self._block_bytes // 10**6} MB, and the limit is "
                f"{BLOCK_BYTES // 10**6} MB. Export it as a tiled GeoTIFF."
            )
        self._block_work = self._block_bytes if file.compression else self._block_bytes // 4
        self._has_alpha = file.count == 2 and file.colorinterp[1].name == "alpha"
        if file.count == 2 and not self._has_alpha:
            self.remarks += (f"{self.name} has a second band, which is left out. The first is taken as the ground.",)
        if file.subdatasets:
            self.remarks += (f"{self.name} holds several pages. Only the first is read.",)

    def _measure(self) -> None:
        rows, columns = self.shape
        unit = self._crs.axis_info[0].unit_conversion_factor  # in radians or metres
        self._turn = 2 * math.pi / unit if self._crs.is_geographic else None
        self._centre_x = _applied(self._to_map, np.array(columns / 2), np.array(rows / 2))[0].item()
        metres_per_unit = math.degrees(unit) * METRES_PER_DEGREE if self._turn else unit
        self.spacing = math.hypot(self._to_map.b, self._to_map.e) * metres_per_unit
        self.margins = (0.5, 0.5)
        if self._turn and self._is_degree_tile():
            self.margins = (0.0, 1.0)
        xs, ys = _applied(self._to_map, np.array([-1, -1, columns + 1, columns + 1]), np.array([-1, rows + 1] * 2))
        self.box = self._box_around(xs.min(), ys.min(), xs.max(), ys.max())

    def _is_degree_tile(self) -> bool:
        """Copernicus tiles start on whole degrees, and leave their south and east edges to their neighbours."""
        xs, ys = _applied(self._to_map, np.array([0, self.shape[1]]) + 0.5, np.array([0, self.shape[0]]) + 0.5)
        return bool(np.allclose([xs, ys], np.round([xs, ys]), rtol=0, atol=1e-8))

    def _box_around(self, *bounds: float) -> Box:
        west, south, east, north = self._projection.transform_bounds(*bounds, direction="INVERSE")
        if not math.isfinite(west + south + east + north):
            return Box(-90, 90, -180, 360)
        pad = 0.01 + 0.02 * (north - south)  # a projected edge bends between the points that were tried
        width = east - west if east > west else east - west + 360
        is_wide = max(self.shape) * self.spacing > 5e6
        return Box(south - pad, north + pad, west - pad, 360 if is_wide else width + 2 * pad)

    def indices(self, latitudes: Reals, longitudes: Reals) -> tuple[Reals, Reals]:
        xs, ys = _projected(self._projection, longitudes, latitudes, "FORWARD")
        if self._turn:
            xs = wrapped(xs, self._centre_x, self._turn)
        columns, rows = _applied(~self._to_map, xs, ys)
        return rows - 0.5, columns - 0.5

    def places(self, rows: Indices, columns: Indices) -> tuple[Reals, Reals]:
        xs, ys = _applied(self._to_map, columns + 0.5, rows + 0.5)
        longitudes, latitudes = _projected(self._projection, xs, ys, "INVERSE")
        return latitudes, longitudes

    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        metres_per_unit = self._metres_per_unit(height_unit)
        stored = np.empty(len(rows))
        with self._opened() as file:
            for group, window in self._windows(rows, columns):
                places = rows[group] - window[0][0], columns[group] - window[1][0]
                stored[group] = file.read(1, window=window, masked=True)[places].astype(float).filled(np.nan)
                # GDAL heeds an alpha band only in 8 or 16 unsigned bits, and the no-data value only without a mask.
                if self._has_alpha:
                    stored[group[~(file.read(2, window=window)[places] > 0)]] = np.nan
            stored[stored == file.nodata] = np.nan
            stored[np.abs(stored) > 1e30] = np.nan
            heights = (stored * file.scales[0] + file.offsets[0]) * metres_per_unit
        return np.where(is_void(stored, heights), np.nan, heights)

    def work(self, rows: Indices, columns: Indices) -> int:
        total = OPENING_WORK
        for _, window in self._windows(rows, columns):
            blocks = [
                (stop - 1) // side - start // side + 1 for (start, stop), side in zip(window, self._block, strict=True)
            ]
            total += max(math.prod(blocks) * self._block_work, _WINDOW_WORK)
        return total

    def _windows(self, rows: Indices, columns: Indices) -> Iterator[tuple[Indices, tuple[tuple[int, int], ...]]]:
        """Yield the samples that are read together, and the ranges of rows and of columns that hold them."""
        tall, wide = np.clip(self._block, *_WINDOW_SIDES)
        for group in groups(rows // tall * self.shape[1] + columns // wide):
            yield group, tuple((int(axis[group].min()), int(axis[group].max()) + 1) for axis in (rows, columns))

    def _metres_per_unit(self, height_unit: str | None) -> float:
        if metres := METRES_PER_UNIT.get(find_unit(self._stated_unit, LENGTH) or ""):
            return metres
        if re.search(r"(?i)f(oo|ee)?t", self._stated_unit):
            return _SURVEY_FOOT if re.search(r"(?i)us|survey", self._stated_unit) else METRES_PER_UNIT["ft"]
        axes = self._crs.axis_info
        if len(axes) > 2:
            return float(axes[2].unit_conversion_factor)
        if height_unit:
            return METRES_PER_UNIT[height_unit]
        if self._stated_unit.lower() not in ("", "unknown", "unspecified"):
            raise HeightUnitError(f"{self.name} gives its heights in {quoted(self._stated_unit)}: is that m or ft?")
        if not self._turn and axes[0].unit_conversion_factor != 1:
            raise HeightUnitError(f"{self.name} is mapped in feet, but names no unit of height: is it m or ft?")
        return 1.0

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        import rasterio

        # Without a listing GDAL asks for each side file by name, which is quicker in a folder of many tiles.
        settings = {"GDAL_CACHEMAX": _CACHE_BYTES, "GTIFF_REPORT_COMPD_CS": True, "GDAL_DISABLE_READDIR_ON_OPEN": True}
        try:
            with rasterio.Env(**settings, DTED_VERIFY_CHECKSUM=True):
                with warnings.catch_warnings(action="ignore", category=rasterio.errors.NotGeoreferencedWarning):
                    file = rasterio.open(self._path.absolute(), driver=self._driver)
                with file:
                    yield file
        except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError):
            kind = "DTED" if self._driver == "DTED" else "GeoTIFF"
            raise InputError(f"{self.name} is damaged, cut short or no {kind} file. Download it again.") from None


@lru_cache(maxsize=32)
def _projection(description: str) -> tuple[Any, Any]:
    """Return a file's reference system, and the transformation from WGS84 longitude and latitude to its map."""
    import pyproj

    crs = pyproj.CRS(description)
    return crs, pyproj.Transformer.from_crs("EPSG:4326", crs.to_2d(), always_xy=True)


def _projected(projection: Any, xs: Reals, ys: Reals, direction: str) -> tuple[Reals, Reals]:
    # Lists, since pyproj takes an array of one value for a number.
    result = np.array(projection.transform(xs.tolist(), ys.tolist(), direction=direction))
    result[~np.isfinite(result)] = np.nan
    return result[0], result[1]


def _applied(affine: Any, xs: Reals, ys: Reals) -> tuple[Reals, Reals]:
    return affine.a * xs + affine.b * ys + affine.c, affine.d * xs + affine.e * ys + affine.f
