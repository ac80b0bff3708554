import errno
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.files.export import FORMATS
from tests.helpers import solved
from tests.support.hops import PLACES, hop
from tests.support.plans import drafts


@pytest.mark.parametrize("name", FORMATS)
def test_a_full_disk_leaves_the_old_file_whole(tilted_link, name, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("old").write_text("old")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(lm.WriteError, match="No space left"):
        lm.export(tilted_link, "old", name)
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"old": "old"}


def test_a_read_only_file_is_not_replaced(tilted_link):
    Path("old.csv").write_text("old")
    Path("old.csv").chmod(0o444)
    with pytest.raises(lm.WriteError, match="read-only"):
        lm.export(tilted_link, "old.csv")
    assert Path("old.csv").read_text() == "old"


@contextmanager
def files_of_at_most(size):
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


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
