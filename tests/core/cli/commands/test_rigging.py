import csv
from pathlib import Path

import pytest


def test_the_commands(cli):
    answer = cli("sheet", "microwave-hop", "--set", "site.tx_name==Hill", "-o", "a.csv", "--json").json
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [row["site"] for row in rows] == ["'=Hill", "'=Hill", "Receiver", "Receiver"]
    assert float(rows[3]["level_dbm"]) == pytest.approx(answer["rx"][1]["level_dbm"], abs=0.005)
    assert cli("pattern", "microwave-hop", "--json").json["elevation_beamwidth_deg"] == pytest.approx(1.89, abs=0.01)
    assert "Fade margin (dB)" in cli("design", "microwave-hop").out
    for arguments, cause in ((["paper-ula"], "heights"), (["microwave-hop", "-o", "a.png"], ".pdf")):
        refusal = cli("sheet", *arguments)
        assert refusal.code == 2 and cause in refusal.err
