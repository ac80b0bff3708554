"""Whole commands against those of an earlier release, which is taken from git. Times are the processor's."""

import io
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import losmimo_core as lm
from tests.benchmarks.measure import Line
from tests.helpers import GENERIC_VALLEY

_RELEASE = "255bb53"
_ROOT = Path(__file__).parents[2]
_ROUNDS = 2
_DISHES = {"elements": [1, 2], "height": "75 m", "max_size": ["0 m", "50 m"], "min_spacing": "1.5 m"}
_DISHES |= {"pattern": "dish", "gain": "39 dBi"}
_OVER_WATER = {
    **{f"{end}.{key}": value for end in ("tx", "rx") for key, value in _DISHES.items()},
    **{"link.frequency": "7.5 GHz", "link.distance": "30 km", "site.k_range": [0.6667, 10]},
    **{"radio.snr": "30 dB", "radio.polarisation": "horizontal"},
    **{"environment.ground": "sea-water", "design.objective": "capacity"},
}
_ECHOES = {f"room.{surface}material": "concrete" for surface in ("", "floor_", "ceiling_")}
_FREE_PLACEMENT = {"design.method": "freeform", "design.subarrays": None}


def _unpack_release(folder):
    archive = subprocess.run(["git", "archive", _RELEASE], cwd=_ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")


def _processor_seconds(root, arguments, folder):
    """Both sides get one BLAS thread, and keep their compiled modules."""
    settings = {"PYTHONPATH": str(root), "QT_QPA_PLATFORM": "offscreen", "OPENBLAS_NUM_THREADS": "1"}
    settings |= {"PYTHONPYCACHEPREFIX": str(folder / "compiled"), "PYTHONDONTWRITEBYTECODE": ""}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], cwd=root, env=os.environ | settings, capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def against_release():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        roots = folder / "release", _ROOT
        _unpack_release(roots[0])
        water, hall = str(folder / "water.toml"), str(folder / "echoes.toml")
        lm.save_plan(lm.make_plan(_OVER_WATER), water)
        lm.save_plan(lm.load_plan("hall", _ECHOES | _FREE_PLACEMENT), hall)

        def speed_up(*arguments):
            turns = [[_processor_seconds(root, arguments, folder) for root in roots] for _ in range(_ROUNDS)]
            then, now = map(min, zip(*turns, strict=True))
            return then / now

        for what, plan in (("over 30 km of water", water), ("in a hall with echoes", hall)):
            slower = 1 / speed_up("-m", "losmimo_core", "design", plan)
            yield Line(f"A design as built, {what}: time over that of {_RELEASE}", slower, "×", ("≤", 2))
        faster = speed_up("main.py", "hall", "--report", str(folder / "hall.pdf"))
        yield Line(f"The hall's report against {_RELEASE}", faster, "×", ("≥", 2.5))
        for example, plan in (("paper-ula", "paper-ula"), ("valley-hop", GENERIC_VALLEY)):
            faster = speed_up("-m", "losmimo_core", "options", plan)
            yield Line(f"Options against {_RELEASE}, {example}", faster, "×", ("≥", 3))
