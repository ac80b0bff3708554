import json
import os
import sys
from types import SimpleNamespace

import pytest
from hypothesis import settings

from losmimo_core.cli.main import main
from losmimo_core.designs.search import effort

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["LOSMIMO_DEBUG"] = "1"
os.environ["LOSMIMO_TERRAIN_ADDRESS"] = "off"  # no test can reach the public hosts
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

USER_FOLDERS = ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"]
# On Windows platformdirs asks the system, which heeds no variable, unless these are set.
USER_FOLDERS += ["WIN_PD_OVERRIDE_APPDATA", "WIN_PD_OVERRIDE_LOCAL_APPDATA"]
USER_FOLDERS += {"win32": ["APPDATA", "LOCALAPPDATA"], "darwin": ["HOME"]}.get(sys.platform, [])


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in USER_FOLDERS:
        monkeypatch.setenv(name, str(tmp_path / "home"))


@pytest.fixture
def short_searches(monkeypatch):
    """For tests of what every search must keep, however little time it has."""
    monkeypatch.setattr(effort, "MOST_FREEFORM_STEPS", 60)
    monkeypatch.setattr(effort, "MOST_LAYOUTS", 60)
    monkeypatch.setattr(effort, "SUBARRAY_SECONDS", 0.02)


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        document = json.loads(out, parse_constant=pytest.fail) if "--json" in arguments and out else None
        return SimpleNamespace(code=code, out=out, err=err, json=document)

    return run
