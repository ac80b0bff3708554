"""Builds the application for this system in dist, runs the main jobs from it, and packs it."""

import json
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from losmimo_core import __version__

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
BUILD, DIST, ICON = ROOT / "build", ROOT / "dist", ROOT / "resources" / "icons" / "losmimo.svg"
LICENCES = (ROOT / "LICENSE", BUILD / "THIRD-PARTY-NOTICES.txt")
_JOBS = (
    "losmimo --self-test",
    "losmimo design microwave-hop -o layout.dxf",
    "losmimo design microwave-hop -o layout.xlsx",
    "losmimo sweep paper-ula --vary link.distance=2m:4m:9 -o sweep.csv",
    "losmimo sheet valley-hop -o riggers.pdf",
    "losmimo hops valley-hops --plan valley-hops -o hops.xlsx --save-plans hops",
    "losmimo drill warehouse -o holes.pdf",
    "losmimo accept hall --channel example:hall.s16p --tx-ports 1-8 --rx-ports 9-16 -o record.pdf",
    "losmimo-gui microwave-hop --report report.pdf --figure streams.svg --screenshot window.png",
)
_PAPER_RANK = 15.397


def _draw_icon() -> None:
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    BUILD.mkdir(exist_ok=True)
    image.save(str(BUILD / "losmimo.png"))


def build() -> Path:
    """Return the folder to hand out."""
    _draw_icon()
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", str(DIST), "--workpath", str(BUILD)]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "losmimo.spec"], check=True)
    if platform.system() == "Darwin":
        return DIST / "LoS MIMO Planner.app"
    for_menu = [ICON, HERE / "losmimo.desktop", HERE / "add-to-menu"] if platform.system() == "Linux" else []
    for path in [*LICENCES, *for_menu]:
        shutil.copy(path, DIST / "losmimo")
    return DIST / "losmimo"


def try_out(application: Path) -> None:
    """Run the jobs from a copy outside the clone, with no Python on the path."""
    with TemporaryDirectory() as folder:
        copy = shutil.copytree(application, Path(folder, application.name), symlinks=True)
        programs = copy / "Contents" / "MacOS" if copy.suffix == ".app" else copy
        papers = copy / "Contents" / "Resources" if copy.suffix == ".app" else copy
        if missing := [path.name for path in LICENCES if not (papers / path.name).is_file()]:
            sys.exit(f"The bundle lacks {' and '.join(missing)}.")
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}

        def run(job: str) -> bytes:
            print(f"Trying {job}", file=sys.stderr)
            program, *arguments = job.split()
            command = [str(programs / program), *arguments]
            return subprocess.check_output(command, cwd=folder, env=environment | {"PATH": ""}, timeout=600)

        for job in _JOBS:
            run(job)
        rank = json.loads(run("losmimo design paper-ula --json"))["effective_rank"]
        if abs(rank - _PAPER_RANK) > 1e-3:
            sys.exit(f"The bundle gives the paper's link an effective rank of {rank}, not {_PAPER_RANK}.")


def pack(application: Path) -> Path:
    system = platform.system().replace("Darwin", "macOS")
    name = DIST / f"losmimo-{__version__}-{system}-{platform.machine()}".lower()
    kind = "zip" if system == "Windows" else "gztar"  # a zip would lose the links
    return Path(shutil.make_archive(str(name), kind, DIST, application.name))


if __name__ == "__main__":
    built = build()
    try_out(built)
    archive = pack(built)
    size = sum(path.lstat().st_size for path in built.rglob("*"))
    print(f"{built}: {size / 1e6:.0f} MB\n{archive}: {archive.stat().st_size / 1e6:.0f} MB")
