import os
import subprocess
import sys
import time
from pathlib import Path

from losmimo_core.files.atomic import write_file
from tests.helpers import ROOT
from tests.support.plans import drafts

# Stops when its draft is complete, until it is given a line.
WRITER = """
from pathlib import Path
from losmimo_core.files.atomic import last_check, write_file
last_check.set(lambda: input("waiting\\n"))
write_file(Path("slow.csv"), b"slow")
"""


def test_a_draft_is_removed_once_its_writer_is_killed_and_never_before():
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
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
