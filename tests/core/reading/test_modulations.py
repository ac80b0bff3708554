"""A modem's table reads the same however it was saved."""

import openpyxl
import pytest

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.modulations import read_modulations
from losmimo_core.world.radio import Modulation

TABLE = (Modulation("QPSK", 2, 8.5), Modulation("16 QAM", 4, 15.25))
TITLES = "name,bits,snr_db\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        TITLES + "QPSK,2,8.5\n16 QAM,4,15.25",
        "Radio X\r\n\r\nSNR (dB);Modulation;Bits/symbol;Note\r\n15,250;16 QAM;4;\r\n8,5;QPSK;2,0;safe\r\nEnd\r\n",
        TITLES + "QPSK,2,8.5 dB\n# 8PSK,3,12\n16 QAM,4,15.25dB\n",
        'name bits snr_db\nQPSK 2 8.5\n"16 QAM" 4 15.25\n',
        "QPSK\t2\t8.5\n16 QAM\t4\t15.25\n",
    ],
)
def test_a_table_however_saved(tmp_path, text, encoding):
    (tmp_path / "m.csv").write_bytes(text.encode(encoding))
    assert read_modulations(tmp_path / "m.csv").taken == TABLE


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Name", "Bits", "Required SNR [dB]"), ("QPSK", 2, 8.5), ("16 QAM", 4, 15.25)]:
        book.active.append(row)
    book.save(tmp_path / "m.xlsx")
    assert read_modulations(tmp_path / "m.xlsx").taken == TABLE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no row"),
        ("QPSK,9,2\n16QAM,16,4", "must hold the titles"),
        (TITLES + "QPSK,2,8,5", "line 2 has 4 cells"),
        (TITLES + "QPSK,2,8\n16QAM,,", "line 3: bits"),
        (TITLES + "QPSK,2,nan", "no row"),
        (TITLES + "QPSK,2,nan\n16QAM,4,15", "line 2: snr_db"),
        (TITLES + "QPSK,0,8", "line 2: bits"),
        (TITLES + ",2,8", "needs a name"),
        (TITLES + "QPSK,2,8.8\n4096QAM,12,4.01", "needs less SNR"),
        ("name,bits,threshold (dBm)\nQPSK,2,-20", "no SNR in dB"),
        (TITLES + "QPSK,2,8\n" * 201, "limit is 200"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_table_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "m.csv").write_text(text)
    with pytest.raises(InputError, match=rf"m\.csv.*{cause}"):
        read_modulations(tmp_path / "m.csv")


@pytest.mark.parametrize(
    ("text", "bits", "named"),
    [
        ("name,bits,Coding rate,snr\nQPSK,2,1/2,5\n64-QAM,6,3/4,20", [1, 4.5], None),
        ("name;bits;FEC;snr;Mbit/s\nQPSK;2;0,5;5;20\n64-QAM;6;75 %;20;90", [1, 4.5], None),
        ("name,efficiency,code rate,snr\nQPSK,1,1/2,5\n64-QAM,4.5,3/4,20", [1, 4.5], None),
        ("name,bits,code rate,snr\nQPSK,1,1/2,5\n16-QAM,3,3/4,14", [1, 3], None),
        ("name,bits,code rate,snr\n16-QAM,4,7/8,15\n64-QAM,6,1/2,16", [3.5], None),
        ("name,bits,Rendement,snr\nQPSK,2,1/2,5\n64-QAM,6,3/4,20", [2, 6], "Rendement"),
        (TITLES + "QPSK 1/2,2,5\n64-QAM 3/4,6,20", [2, 6], "QPSK 1/2"),
        (TITLES + "A,2,5\nB,~4,~12\nC,6,20", [2, 6], "line 3"),
    ],
)
def test_the_code_counts_once_and_what_is_not_read_is_named(tmp_path, text, bits, named):
    (tmp_path / "m.csv").write_text(text)
    found = read_modulations(tmp_path / "m.csv")
    assert [mode.bits for mode in found.taken] == bits
    assert [named in doubt.message for doubt in found.doubts] == ([True] if named else [])


def test_a_code_rate_in_percent(tmp_path):
    (tmp_path / "m.csv").write_text("name,bits,snr_db,Code rate (%)\nQPSK,2,8,50\n64QAM,6,20,75")
    assert read_modulations(tmp_path / "m.csv").taken == (Modulation("QPSK", 1, 8), Modulation("64QAM", 4.5, 20))
