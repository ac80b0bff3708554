"""Writes made-up terrain files. A tilted plane is the ground that bilinear interpolation must give back exactly."""

import gzip
import zipfile

import numpy as np


def plane(latitude, longitude):
    """Whole metres on a 30″ grid, for the tiles around 10° N, 20° E."""
    return 1000 + 240 * (np.asarray(latitude) - 10) + 120 * (np.asarray(longitude) - 20)


def tile_heights(south, west, ground=plane, side=121):
    latitudes = np.linspace(south + 1, south, side)[:, None]
    return np.round(ground(latitudes, np.linspace(west, west + 1, side)) + np.zeros((side, side)))


def write_hgt(path, heights):
    data = np.asarray(heights).astype(">i2").tobytes()
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(f"inner/{path.name[:7]}.hgt", data)
            archive.writestr(f"__MACOSX/._{path.name[:7]}.hgt", b"junk")
    else:
        path.write_bytes(gzip.compress(data, 1) if path.suffix == ".gz" else data)
    return path


def write_tiff(path, values, crs, first, step, point=False, unit=None, scale=1, offset=0, **options):
    """`first` is x and y of the north-west sample's centre."""
    import rasterio

    transform = rasterio.Affine(step, 0, first[0] - step / 2, 0, -step, first[1] + step / 2)
    bands = values.reshape(-1, *values.shape[-2:])
    count, height, width = bands.shape
    with rasterio.open(path, "w", "GTiff", width, height, count, crs, transform, values.dtype, **options) as file:
        file.update_tags(AREA_OR_POINT="Point" if point else "Area")
        file.scales, file.offsets = [scale] * count, [offset] * count
        if unit:
            file.units = [unit]
        file.write(bands)
    return path


def write_copernicus(path, south, west):
    """Such a tile lacks its south and east edges."""
    heights = tile_heights(south, west)[:-1, :-1].astype("float32")
    return write_tiff(path, heights, "EPSG:4326", (west, south + 1), 1 / 120, point=True)


def write_dted(path, south, west, heights):
    """Level 0, north and east of 0°: a record for each column, from the south, in sign and magnitude."""
    header = f"UHL1{west:03}0000E{south:03}0000N03000300NA  U  {'':12}012101210".ljust(80)
    data = (header + "DSIU".ljust(648) + "ACC".ljust(2700)).encode()
    for number, column in enumerate(heights[::-1].T.astype(int)):
        words = (np.abs(column) | np.where(column < 0, 0x8000, 0)).astype(">u2").tobytes()
        record = b"\xaa" + number.to_bytes(3) + number.to_bytes(2) + bytes(2) + words
        data += record + sum(record).to_bytes(4)
    path.write_bytes(data)
    return path
