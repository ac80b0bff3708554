import json

import numpy as np
import pytest

from losmimo_core.cli.main import main


def test_two_results_side_by_side(capsys):
    assert main(["versus", "paper-ula", "--then", "radio.snr=30 dB", "--json"]) == 0
    rows = {row["figure"]: row for row in json.loads(capsys.readouterr().out)["rows"]}
    assert rows["Effective rank"]["change"] == 0
    assert rows["Capacity (bit/s/Hz)"]["change"] == pytest.approx(16 * np.log2(10), rel=0.01)
