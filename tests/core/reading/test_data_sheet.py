import openpyxl
import pytest

from losmimo_core import InputError
from losmimo_core.reading.data_sheet import SheetQuestion, data_sheet_in, read_data_sheet
from losmimo_core.world.radio import SheetRow

MODES = (SheetRow("QPSK", 375.5e6, -88.5, 18), SheetRow("16 QAM", 740e6, -82, 16), SheetRow("64 QAM", 1110e6, -75, 13))
HEAD = "Modulation,Capacity (Mbit/s),Rx threshold (dBm),Tx power (dBm)\n"
BODY = "QPSK,375.5,-88.5,18\n16 QAM,740,-82,16\n64 QAM,1110,-75,13\n"
OTHER = "QPSK,18,-91,18\n16 QAM,37,-85,16\n"
SIDE = "Modulation,QPSK,16 QAM,64 QAM\nRate (Mbps),375.5,740,1110\nSensitivity,-88.5,-82,-75\nPower,18,16,13\n"


def read(text, *answers):
    return data_sheet_in(text.encode(), "radio.csv", answers)


def prefixed(prefix, lines):
    return "".join(f"{prefix},{line}\n" for line in lines.splitlines())


@pytest.mark.parametrize(
    "text",
    [
        HEAD + BODY,
        (HEAD + BODY).replace(",", ";").replace(".", ",").replace("-", "\u2212"),
        (HEAD + BODY).replace(",", "\t").replace("1110", "1,110"),
        (HEAD + BODY).replace(",", " "),
        "Radio X, 56 MHz\n\n" + HEAD + BODY.replace("740", "740¹").replace("-82", "-82*") + "\n* typical, at 25 °C\n",
        "Power,Threshold,Rate,Modulation\n13 dBm,-75 dBm,1.11 Gbit/s,64 QAM\n"
        "18,-88.5,375.5 Mbps,QPSK\n16,-82,740Mb/s,16 QAM",
        "Modulation,Rate,Threshold,Power\n,Mbit/s,dBm,dBm\n" + BODY,
        "name,rate_mbps,threshold_dbm,tx_power_dbm\n" + BODY,
        "Modulation Rate Threshold Power\nQPSK 375,5 Mbit/s -88,5 dBm 18 dBm\n16 QAM 740 Mbit/s -82 dBm 16 dBm\n"
        "64 QAM 1110 Mbit/s -75 dBm 13 dBm",
        prefixed("Model", HEAD) + prefixed("01010210001", BODY),
        HEAD + BODY.replace("64 QAM", HEAD + "64 QAM"),
        "Radio X\n" + SIDE,
        SIDE.replace(",", " "),
    ],
)
def test_a_sheet_reads_the_same_however_it_is_written(text):
    found = read(text)
    assert found.taken == MODES
    assert not found.doubts


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        (f"28 MHz\n{HEAD}{OTHER}\n56 MHz\n{HEAD}{BODY}", "56MHz"),
        (f"{HEAD}56 MHz\n{BODY}28 MHz\n{OTHER}", "56 MHz"),
        (HEAD + OTHER + HEAD + BODY, "table 2"),
        (prefixed("Width (MHz)", HEAD) + prefixed(28, OTHER) + prefixed(56, BODY), "56"),
        (f"28 MHz\n{SIDE.replace('740', '600')}56 MHz\n{SIDE}", "56 MHz"),
        (prefixed("Switching level", HEAD) + prefixed(-60, BODY), "threshold"),
        (prefixed("Threshold BER 1e-3", HEAD.replace("(dBm),T", "BER 1e-6,T")) + prefixed(-90, BODY), "1e-6"),
        (prefixed("Up (dBm)", HEAD) + prefixed(-60, BODY), "threshold"),
        ("Mode,Rate (Mbps),Threshold,Power,\n,,,1,2\n" + BODY.replace("\n", ",9\n"), "Power 1"),
        (HEAD.replace(" (Mbit/s)", "") + BODY, "Mbps"),
    ],
)
def test_what_is_open_is_asked_and_can_be_answered(text, answer):
    with pytest.raises(SheetQuestion, match="--answer") as asked:
        read(text)
    assert read(text, answer).taken == MODES
    assert read(text, asked.value.choices[0]).taken


def test_a_rate_that_may_be_grouped_is_asked_about():
    text = HEAD.replace(",", ";") + "QPSK;1,024;-70;10"
    with pytest.raises(SheetQuestion):
        read(text)
    assert [read(text, mark).taken[0].rate for mark in ("point", "comma")] == [1024e6, 1.024e6]


def test_a_block_with_no_headings_is_told_by_its_numbers():
    found = read("QPSK\t18\t-88.5\t375.5\n16 QAM\t16\t-82\t740", "Mbit/s")
    assert found.taken == MODES[:2]
    assert "modulation, power, threshold, rate" in found.doubts[0].message


@pytest.mark.parametrize(
    ("old", "new", "doubt"),
    [("1110", "11100", "over 8 times"), ("-75", "-83", "threshold is lower"), (",13", ",31", "more power")],
)
def test_a_likely_slip_is_doubted(old, new, doubt):
    assert doubt in read(HEAD + BODY.replace(old, new)).doubts[0].message


@pytest.mark.parametrize("blank", ["", "-", "n/a"])
def test_a_blank_is_not_zero(blank):
    found = read(HEAD + BODY.replace(",13", f",{blank}"))
    assert found.taken == MODES[:2]
    assert '"64 QAM" in line 4 has no power' in found.doubts[0].message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + BODY.replace("-82", "82"), 'line 3: the threshold is "82"'),
        (HEAD + BODY.replace("-75", "-95"), "yet its threshold is lower"),
        (HEAD + BODY.replace("740", "740-90"), "must be one number"),
        (HEAD + BODY.replace("375.5", "375,5"), "more numbers than headings"),
        (HEAD.replace("Mbit/s", "MB/s") + BODY, "bits or bytes"),
        (HEAD.replace("Tx power (dBm)", "Power consumption (W)") + BODY, "no column gives the power"),
        (HEAD + "".join(f"M{n},{n + 1},-80,10\n" for n in range(65)), "The limit is 64"),
        ("", "no table"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_workbook_has_a_sheet_for_each_band(tmp_path):
    workbook = openpyxl.Workbook()
    for band, power in (("18 GHz", 100), ("23 GHz", 10)):
        sheet = workbook.create_sheet(band)
        sheet.append(["Mode", "Rate (Mbit/s)", "Threshold", "Power (mW)", "SNR threshold (dB)"])
        sheet.append([10102100012, 1.024, -80, power, 9])
    workbook.save(path := tmp_path / "radio.xlsx")
    with pytest.raises(SheetQuestion):
        read_data_sheet(path)
    assert read_data_sheet(path, ["18"]).taken == (SheetRow("10102100012", 1.024e6, -80, 20, 9),)
