import gc
import json
import os
import sys
import threading
from functools import partial
from http.server import HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.designs.search import effort
from losmimo_core.evaluation import judge
from losmimo_core.evaluation.ensemble.installations import installations
from losmimo_core.reading.climate.maps import MAPS
from losmimo_core.reading.terrain.download import download_tiles
from tests.support.hops import NO_GROUND
from tests.support.terrain import TIFF, Handler
from tests.support.terrain_files import tile_heights, write_copernicus, write_hgt

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["LOSMIMO_DEBUG"] = "1"
os.environ["LOSMIMO_TERRAIN_ADDRESS"] = "off"  # no test can reach the public hosts
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

USER_FOLDERS = ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"]
# On Windows platformdirs asks the system, which heeds no variable, unless these are set.
USER_FOLDERS += ["WIN_PD_OVERRIDE_APPDATA", "WIN_PD_OVERRIDE_LOCAL_APPDATA"]
USER_FOLDERS += {"win32": ["APPDATA", "LOCALAPPDATA"], "darwin": ["HOME"]}.get(sys.platform, [])


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """The modules and the tests live to the end, so Python's collector need not look at them again and again."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in USER_FOLDERS:
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.setattr("losmimo_core.reading.climate.finding.itur_folder", lambda: None)


@pytest.fixture
def coarse_maps():
    """The climate's maps have a row and a column every 10 degrees, and so are written and read at once."""
    shapes = {layout: layout.shape for layout in MAPS}.items()
    for layout, _ in shapes:
        object.__setattr__(layout, "shape", (19, 37))
    yield
    for layout, shape in shapes:
        object.__setattr__(layout, "shape", shape)


@pytest.fixture
def short_searches(monkeypatch):
    """For tests of what every search must keep, however little time it has."""
    monkeypatch.setattr(effort, "MOST_FREEFORM_STEPS", 60)
    monkeypatch.setattr(effort, "MOST_LAYOUTS", 60)
    monkeypatch.setattr(effort, "SUBARRAY_SECONDS", 0.02)


@pytest.fixture
def few_placements(monkeypatch):
    """For tests in which a zone's figures need not be exact."""
    monkeypatch.setattr("losmimo_core.evaluation.zone._TERMINALS", (40, 40))


@pytest.fixture
def few_installations(monkeypatch):
    """For tests in which the figures as built need not be exact."""
    monkeypatch.setattr(
        judge, "installations", lambda world, layout, trials: installations(world, layout, min(trials, 40))
    )


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        document = json.loads(out, parse_constant=pytest.fail) if "--json" in arguments and out else None
        return SimpleNamespace(code=code, out=out, err=err, json=document)

    return run


HGT = "/N10/N10E020.hgt.gz"


@pytest.fixture
def hall_example():
    return lm.load_plan("hall")


@pytest.fixture
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def server(tmp_path, _no_proxy):
    tiff = write_copernicus(tmp_path / "a.tif", 10, 20).read_bytes()
    hgt = write_hgt(tmp_path / "a.gz", tile_heights(10, 20)).read_bytes()
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answers = [], {TIFF: (200, tiff, len(tiff)), HGT: (200, hgt, None)}
        server.cache = tmp_path / "cache"
        server.fetch = partial(download_tiles, address=f"http://127.0.0.1:{server.server_port}", folder=server.cache)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def mirror(server, monkeypatch):
    monkeypatch.setenv("LOSMIMO_TERRAIN_ADDRESS", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr("losmimo_core.reading.terrain.download.cache_folder", lambda: server.cache)
    Path("plan.toml").write_text(NO_GROUND)
    return server
