"""Ctrl+C ends a command that is inside a call which Python cannot break off."""

import signal
import subprocess
import sys

import pytest

# Deriving a key takes an hour, lets other threads run and sees no signal, as a large eigenvalue problem does.
_STUCK = """
import hashlib, sys, numpy
from losmimo_core.cli.main import main
def stuck(gram):
    print("stuck", flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2_000_000_000)
numpy.linalg.eigvalsh = stuck
sys.exit(main())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGTERM")
@pytest.mark.parametrize("command", ["design paper-upa", "sweep paper-upa --vary link.distance=2m:4m:5"])
def test_a_stuck_command_ends_on_a_signal(command):
    line = [sys.executable, "-c", _STUCK, *command.split()]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "stuck" in process.stdout.readline()
            process.send_signal(signal.SIGTERM)
            said = process.communicate(timeout=30)[1]
        finally:
            process.kill()
    assert process.returncode == 1
    assert "Traceback" not in said
