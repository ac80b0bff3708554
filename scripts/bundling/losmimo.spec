# PyInstaller's recipe, run by build.py: two programs that share one folder of libraries.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from losmimo_core import __version__

here = Path(SPECPATH)
root = here.parents[1]
sys.path.insert(0, str(here))
from notices import bundled_packages, notices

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
        (str(root / "docs"), "losmimo_core/docs"),
        *collect_data_files("rasterio", includes=["gdal_data/*", "proj_data/*"]),
    ],
    # What a developer's environment holds besides. A cluster needs the same Python as its workers, so it is left out.
    excludes=["dask", "distributed", "hypothesis", "matplotlib", "mypy", "pandas", "pytest", "tkinter"],
)
# Added here, because a file put into the macOS app afterwards would break its signature.
third_party = root / "build" / "THIRD-PARTY-NOTICES.txt"
third_party.write_text(notices(bundled_packages(name for name, *_ in analysis.pure)), "utf-8")
analysis.datas += [(path.name, str(path), "DATA") for path in (root / "LICENSE", third_party)]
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
