"""Made-up climate maps."""

import zipfile
from pathlib import Path

import numpy as np

from losmimo_core.reading.climate.maps import DN75, ITU_MAPS, LOG_K, MAPS, RAIN

# Each file's first latitude and longitude, as the sources give them, and a plane's value at 0, 0 and its two slopes.
PLANES = {
    "R001.TXT": (-90, -180, 60, 0.25, 0.125),
    "LogK.csv": (90, -180, -4.5, 0.01, -0.002),
    "dN75.csv": (90, -180, 40, -0.2, 0.05),
    "837/v7_r001.npz": (-90, -180, 70, 0.25, 0.125),
    "453/v12_dn65m_01d00_v1.npz": (90, 0, -400, 1, 0.5),
    "530/v16_gtopo_30.npz": (90, 0, 100, -0.5, 0.25),
}


def plane(name, latitude, longitude):
    _, first_longitude, level, north, east = PLANES[name]
    return level + north * latitude + east * (longitude % 360 if first_longitude == 0 else longitude)


def grid(name, shape):
    first_latitude, first_longitude, level, north, east = PLANES[name]
    latitudes = np.linspace(first_latitude, -first_latitude, shape[0])[:, None]
    return level + north * latitudes + east * np.linspace(first_longitude, first_longitude + 360, shape[1])


def text_of(layout, between=" "):
    return "\n".join(between.join(f"{value:.10g}" for value in row) for row in grid(layout.file, layout.shape)) + "\n"


def write_maps(folder="maps", layouts=ITU_MAPS):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for layout in layouts:
        Path(folder, layout.file).write_text(text_of(layout, " " if layout is RAIN else ","))
    return Path(folder)


def write_zip(path, layouts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for layout in layouts:
            archive.writestr(f"Maps/{layout.file}", text_of(layout))
    return Path(path)


def write_itur(folder):
    for layout in (each for each in MAPS if each.in_itur):
        (folder / layout.in_itur).parent.mkdir(parents=True)
        np.savez(folder / layout.in_itur, grid(layout.in_itur, layout.shape))
    return folder


def write_even_maps(folder):
    """The two maps for multipath at their real size, the same everywhere."""
    folder.mkdir()
    for layout, value in ((LOG_K, "-3"), (DN75, "60")):
        (folder / layout.file).write_text((",".join([value] * 1441) + "\n") * 721)


def places(latitude, longitude):
    """Two places on one meridian, 11 km apart, around this one."""
    ends = (("tx", latitude - 0.05), ("rx", latitude + 0.05))
    pairs = [(f"site.{end}_latitude", north) for end, north in ends]
    pairs += [(f"site.{end}_longitude", longitude) for end, _ in ends]
    return {key: f"{angle:.6f} deg" for key, angle in pairs}


def hop_at(latitude, longitude):
    dishes = {
        f"{end}.{name}": value for end in ("tx", "rx") for name, value in (("elements", [1, 2]), ("height", "60 m"))
    }
    grounds = {"site.tx_ground": "0 m", "site.rx_ground": "0 m"}
    return {"link.frequency": "11 GHz", "radio.bandwidth": "56 MHz"} | dishes | grounds | places(latitude, longitude)
