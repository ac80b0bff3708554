"""What both of the bundle's programs do first."""

import importlib
import multiprocessing
import os
import pkgutil
import sys
from pathlib import Path

import numpy as np

from losmimo_core.basics.charts import Chart, Series
from losmimo_core.basics.processes import WORKER_FLAG, serve
from losmimo_core.cli.figures import save_figure
from losmimo_core.files.pictures import RENDER_FLAG

SELF_TEST_FLAG = "--self-test"


def _free_the_children() -> None:
    """Programs that this one starts, such as the log's viewer, must not load the bundle's libraries."""
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original


def _self_test() -> None:
    """Use what is loaded only on demand, and would otherwise be missed only by a user. It writes in this folder."""
    for package in map(importlib.import_module, ("losmimo_core", "losmimo_gui")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)
    pyproj, rasterio = map(importlib.import_module, ("pyproj", "rasterio"))
    # The equator meets zone 31's central meridian at the false easting.
    easting, _ = pyproj.Transformer.from_crs(4326, 32631).transform(0, 3)
    assert abs(easting - 500_000) < 1e-3
    grid = {"width": 2, "height": 2, "count": 1, "dtype": "int16", "transform": rasterio.Affine.scale(30, -30)}
    with rasterio.open("heights.tif", "w", driver="GTiff", crs="EPSG:32631", **grid) as raster:
        raster.write(np.full((1, 2, 2), 412, np.int16))
    with rasterio.open("heights.tif") as raster:
        assert (raster.crs.to_epsg(), raster.read(1)[0, 0]) == (32631, 412)
    save_figure(Chart("Test", "x", "y", [Series("", np.arange(3.0), np.arange(3.0))]), Path("chart.pdf"))
    assert importlib.import_module("losmimo_gui.floor_plan.underlay").read_underlay(Path("chart.pdf")).pages == 1


def prepare() -> None:
    """Return, unless this process was started as a worker or to test the bundle."""
    multiprocessing.freeze_support()
    _free_the_children()
    if sys.argv[1:] == [WORKER_FLAG]:
        serve()
        sys.exit()
    if sys.argv[1:2] == [RENDER_FLAG]:
        from losmimo_gui.render import main

        main(*sys.argv[2:])
        sys.exit()
    if sys.argv[1:2] == ["--draw-pdf-page"]:  # pdf_process.PDF_FLAG, whose module would load Qt
        importlib.import_module("losmimo_gui.floor_plan.pdf_page").main(*sys.argv[2:])
        sys.exit()
    if sys.argv[1:] == [SELF_TEST_FLAG]:
        _self_test()
        sys.exit()
