"""Full disks and killed writers."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.files.atomic import write_file
from losmimo_core.files.export import FORMATS
from tests.helpers import solved
from tests.hop.test_planned_hop import PLACES, hop

# Stops when its draft is complete, until it is given a line.
WRITER = """
from pathlib import Path
from losmimo_core.files.atomic import last_check, write_file
last_check.set(lambda: input("waiting\\n"))
write_file(Path("slow.csv"), b"slow")
"""


@contextmanager
def files_of_at_most(size):
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def drafts():
    return sorted(path.name for path in Path().glob(".losmimo-*"))


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_every_export_fails_cleanly_on_a_full_disk():
    result = solved(hop(None, site__tx_ground="500 m", site__rx_ground="500 m", **PLACES))
    for name in FORMATS:
        written = {path: path.read_bytes() for path in lm.export(result, "old", name)}
        with pytest.raises(lm.WriteError, match="File too large"), files_of_at_most(8):
            lm.export(result, "old", name)
        assert {path: path.read_bytes() for path in written} == written and not drafts()


def test_a_figure_fails_cleanly_without_room_for_temporary_files(cli, monkeypatch):
    command = ("profile", "microwave-hop", "-o", "path.svg")
    with files_of_at_most(8):
        full = cli(*command)
    assert full.code == 1 and "path.svg could not be written: File too large" in full.err
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "tempdir", "gone")
        assert "error: No temporary file could be written" in cli(*command).err


def test_a_draft_is_removed_once_its_writer_is_killed_and_never_before():
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WRITER], env=environment, **pipes) as writer:
        writer.stdout.readline()
        (draft,) = drafts()
        os.utime(draft, (0, 0))
        write_file(Path("other.csv"), b"")
        assert drafts() == [draft]
        writer.kill()
    write_file(Path("other.csv"), b"")
    assert not drafts()


def test_another_computers_draft_is_kept_for_a_day_and_other_files_for_ever():
    kept = {".losmimo-00000000-999999999-0123456789ab.tmp": 23, ".losmimo-notes.tmp": 99}
    gone = {".losmimo-00000000-1-0123456789ab-N47E008.hgt": 25, ".losmimo-0123456789ab.tmp": 25}
    for name, hours in (kept | gone).items():
        Path(name).touch()
        os.utime(name, (time.time() - 3600 * hours,) * 2)
    write_file(Path("other.csv"), b"")
    assert drafts() == sorted(kept)
