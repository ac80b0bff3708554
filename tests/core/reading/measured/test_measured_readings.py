import pytest

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.measured.readings import read_readings
from losmimo_core.reading.uses import Use, uses_of
from losmimo_core.world.measurement import Level


@pytest.mark.parametrize(
    "text",
    [
        "from,to,level_dbm\nTX1 V,RX2 V,-45.5\n\nstream,snr_db\n1,30\n",
        "Site A\nTo;From;Pol;Level (dBm)\n2;1;v;\u221245,5\nStream\tSNR [dB]\n1\t30 dB\n",
        "from to level\ntx 1 V  rx 2 V  -45.5 dBm\nstream snr\n1 30",
        "TX1V, RX2V, -45.5\nstream, snr_db\n1, 30",
    ],
)
def test_readings_read_however_they_were_typed(tmp_path, text):
    path = tmp_path / "modem.txt"
    path.write_text(text, encoding="utf-16")
    for read in (read_readings(text), read_readings(path)):
        assert read.taken.levels == (Level("TX1", "RX2", -45.5, "V"),)
        assert read.taken.streams == (("1", 30),)
        assert not read.doubts
    assert uses_of(path) == (Use.READINGS,)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1,1,-45,5", "more cells"),
        ("1,1,-4\n1,1,-5", "another level"),
        ("A,1,-4", "no antenna"),
        ("1,1,x", "no reading"),
    ],
)
def test_a_faulty_row_is_named(rows, words):
    with pytest.raises(InputError, match=words):
        read_readings(f"from,to,level_dbm\n{rows}")


def test_a_blank_is_not_zero():
    read = read_readings("stream,snr_db\n1,30\n2,")
    assert read.taken.streams == (("1", 30),)
    assert "line 3 is left out" in read.doubts[0].message


def test_a_table_of_modulations_is_no_reading(tmp_path):
    path = tmp_path / "modem.csv"
    path.write_text("Modulation,SNR (dB),Bits per stream\nQPSK,8,2\n16QAM,15,4\n", encoding="utf-8")
    assert Use.READINGS not in uses_of(path)
