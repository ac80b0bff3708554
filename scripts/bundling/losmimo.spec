# PyInstaller's recipe, run by build.py: two programs that share one folder of libraries.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from losmimo_core import __version__

here = Path(SPECPATH)
root = here.parents[1]
icon = str(root / "build" / "losmimo.png")
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in root.glob("losmimo_*/**/*.py")
]

analysis = Analysis(
    [str(here / "start_window.py"), str(here / "start_command.py")],
    pathex=[str(root), str(here)],
    # rasterio's compiled modules import each other where PyInstaller cannot see it.
    hiddenimports=[
        *modules,
        "pypdfium2",
        "pyproj",
        "qtawesome",
        *collect_submodules("rasterio", lambda name: ".rio" not in name),
    ],
    datas=[
        (str(root / "resources"), "losmimo_core/resources"),
        # Here, because a file added to the macOS app afterwards would break its signature.
        (str(root / "LICENSE"), "."),
        (str(root / "build" / "THIRD-PARTY-NOTICES.txt"), "."),
        (str(root / "docs"), "losmimo_core/docs"),
        *collect_data_files("rasterio", includes=["gdal_data/*", "proj_data/*"]),
    ],
    # What a developer's environment holds besides. A cluster needs the same Python as its workers, so it is left out.
    excludes=["dask", "distributed", "hypothesis", "matplotlib", "mypy", "pandas", "pytest", "tkinter"],
)
archive = PYZ(analysis.pure)


def program(name, script, has_console):
    scripts = [entry for entry in analysis.scripts if entry[0] == script or not entry[0].startswith("start_")]
    own_icon = None if sys.platform == "linux" else icon
    return EXE(archive, scripts, exclude_binaries=True, name=name, console=has_console, icon=own_icon, upx=False)


folder = COLLECT(
    program("losmimo-gui", "start_window", has_console=False),
    program("losmimo", "start_command", has_console=True),
    analysis.binaries,
    analysis.datas,
    name="losmimo",
    upx=False,
)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="LoS MIMO Planner.app",
        icon=icon,
        version=__version__,
        info_plist={"LSBackgroundOnly": False, "NSHighResolutionCapable": True},
    )
