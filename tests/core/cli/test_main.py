import subprocess
import sys

import pytest

from tests.helpers import ROOT


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["design", "paper-ula", "--set", "rx.elements=24"], 0, "warning: rx.elements"),
        (["design", "paper-ula", "-o", "nowhere/a.csv"], 1, "could not be written"),
        (["design", "paper-ule"], 2, "Did you mean paper-ula"),
        (["design", "paper-ula", "--set", "link.distance=3"], 2, "link.distance"),
        (["design", "paper-ula", "--set", "link.distance"], 2, "KEY=VALUE"),
        (["design", "paper-ula", "-o", "a.doc"], 2, "names no format"),
        (["design", "paper-ula", "--set", "tx.spacing=0.4 λ"], 3, "endlessly far"),
        (["check", "absent.csv", "--frequency", "28GHz"], 2, "cannot be read"),
        (["check", "absent.csv"], 2, "--frequency"),
        (["tolerance", "paper-ula", "--position", "-1mm"], 2, "out of range"),
        (["tolerance", "paper-ula", "--trials", "99999999"], 2, "1000000"),
        (["size", "paper-ula", "--rank", "17"], 3, "16 streams at most"),
        (["size", "paper-ula", "--rank", "nan"], 2, "above zero"),
        (["edit", "paper-ula", "--delete", "RX49"], 2, "RX1 to RX48"),
    ],
)
def test_exit_codes_and_messages(cli, arguments, code, words):
    run = cli(*arguments)
    assert (run.code, words in run.err, bool(run.out)) == (code, True, code == 0)


@pytest.mark.skipif(sys.platform != "linux", reason="uses ulimit")
def test_running_out_of_memory_is_a_clear_error(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    command = (
        f"ulimit -v 900000; '{sys.executable}' -m losmimo_core design sub-thz-indoor "
        "--set tx.elements=90x90 --set rx.elements=90x90"
    )
    run = subprocess.run(["bash", "-c", command], cwd=ROOT, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr.startswith("error: there is not enough memory")) == (1, True)
