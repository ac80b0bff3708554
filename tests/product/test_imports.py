import subprocess
import sys

from tests.helpers import ROOT


def test_the_core_imports_without_qt_or_scipy():
    check = "import sys, losmimo_core.cli.parser; sys.exit(any(m in sys.modules for m in ('PySide6', 'scipy')))"
    assert subprocess.run([sys.executable, "-c", check], cwd=ROOT, check=False).returncode == 0
