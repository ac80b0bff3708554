from losmimo_core.advice.advice import Advice
from losmimo_core.files.hop_list.journal import Journal
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.result import HopResult
from losmimo_core.studies.hop_list.template import HopTemplate


def test_finished_rows_outlive_a_kill_but_not_a_change_of_their_inputs(tmp_path):
    (tmp_path / "radio.csv").write_text("one")
    rows, template = [HopRow(2, "A", {}), HopRow(3, "B", {})], HopTemplate({"radio.data_sheet": "radio.csv"}, tmp_path)
    figures = {"after_bps": 1e9, "tx_heights_m": (30.0, 39.1), "tx_place": (48.0, 11.0), "saved": {"method": "auto"}}
    hop = HopResult(3, "B", "new", "Fine.", warnings=(Advice("one-k", "Mind."),), folder=tmp_path, **figures)
    journal = Journal(rows, template)
    journal.add(1, hop)
    journal.add(0, HopResult(2, "A", "error", "A file is missing."))
    with journal._file.open("a") as file:
        file.write('\n[0, {"number": 2, "na')
    assert Journal(rows, template).finished() == {1: hop}
    assert Journal(rows[:1], template).finished() == {}
    (tmp_path / "radio.csv").write_text("another")
    assert Journal(rows, template).finished() == {}
