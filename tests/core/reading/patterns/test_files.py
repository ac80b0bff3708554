import numpy as np
import pytest

from losmimo_core.basics.errors import InputError
from tests.support.pattern_files import CIRCLE, SIGNED, cut, level, lopsided, loss, msi, nsma


def lopsided_nsma(to_value, **header):
    angles = np.arange(-180.0, 181)
    cuts = [cut(plane, "V/V", angles, to_value(-lopsided(angles, width))) for plane, width in (("AZ", 80), ("EL", 20))]
    return nsma("PATFRE:,2450\n" + "".join(cuts), **header)


LOSSES = lopsided(SIGNED, 80), lopsided(-SIGNED, 20)
ANT = "".join(f"{-v:.4f}\n" for v in [*LOSSES[0], *lopsided((270 - CIRCLE) % 360 - 180, 20)])
FORMS = {
    "msi": msi(*LOSSES),
    "msi in dBd": msi(*LOSSES, gain="12.85"),
    "msi of negative levels": msi(-LOSSES[0], -LOSSES[1], gain="12.85 dBd"),
    "msi with decimal commas": msi(*LOSSES, gain="12.85dBd", row="{:.1f}\t{:.4f}\r\n\r\n").replace(".", ","),
    "nsma": lopsided_nsma(lambda db: db),
    "nsma with semicolons": lopsided_nsma(lambda db: db).replace(",", ";").replace(".", ","),
    "nsma in dBd": lopsided_nsma(lambda db: db + 12.85, units="DBD/DBD", gain=12.85),
    "nsma of field ratios": lopsided_nsma(lambda db: 10 ** (db / 20), units="DBD/LIN", gain=12.85),
    "ant": ANT,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_has_right_and_up_the_same_way(pattern_from, pattern_doubts, form):
    pattern = pattern_from(FORMS[form], encoding="utf-16" if "commas" in form else "utf-8")
    levels = level(pattern, [0, 40, -40, 0, 0, 40, 180], [0, 0, 0, 10, -10, 0, 0])
    assert levels == pytest.approx([0, -3, -12, -3, -12, -3, -40], abs=1e-3)
    assert pattern.gain_dbi == (None if form == "ant" else pytest.approx(15))
    assert [pattern.horizontal.at(40), pattern.vertical.at(10)] == pytest.approx([-3, -3], abs=1e-3)
    assert pattern_doubts(FORMS[form]) == []


def test_the_nearest_frequency_and_the_co_polar_cuts_are_chosen(pattern_from, pattern_doubts):
    body = ""
    for megahertz, extra in ((2100, 0), (2900, 1)):
        body += f"PATFRE:,{megahertz}\n"
        for ports, side in (("H/V", 30), ("H/H", 10), ("V/H", 30), ("V/V", 20)):
            body += "".join(cut(plane, ports, [0, 5, 60, 180], [0, -1, -side - extra, -40]) for plane in ("AZ", "EL"))
    for frequency, polarisation, expected in (
        (2.2e9, "h", -10),
        (2.2e9, "V", -20),
        (2.6e9, "v", -21),
        (3e9, None, -11),
    ):
        pattern = pattern_from(nsma(body), frequency, polarisation)
        assert (level(pattern, 60, 0), pattern_doubts(nsma(body), frequency, polarisation)) == (
            pytest.approx(expected),
            [],
        )


def test_cautions(pattern_doubts):
    assert "is for 2.45 GHz, but the link is at 5.8 GHz" in pattern_doubts(FORMS["msi"], 5.8e9)[0]
    assert "2 GHz to 3 GHz" in pattern_doubts(FORMS["nsma"], 3.1e9)[0]
    assert "no cuts for H" in pattern_doubts(FORMS["nsma"], polarisation="h")[0]
    assert "steps of 1°, too coarse" in pattern_doubts(msi(loss(SIGNED, 1.5), loss(SIGNED, 1.5)))[0]
    assert "steps of 1°, too coarse" in pattern_doubts(msi(loss(SIGNED, 65), loss(SIGNED, 1.5, centre=8)))[0]
    one_plane, short = pattern_doubts(nsma(cut("AZ", "V/V", [0, 1, 20], [0, -3, -30])))
    assert "one plane only" in one_plane and "ends at 20°" in short


FAULTS = {
    "no antenna pattern": "Dear customer",
    "should have 360 points, but has 359": FORMS["msi"].rsplit("\n", 2)[0],
    "no VERTICAL cut": FORMS["msi"].split("VERTICAL")[0],
    "line 6: .* an angle and a level": FORMS["msi"].replace("1.0 0.0019", "1.0 nan", 1),
    "dBi or dBd": msi(*LOSSES, gain="15 dB"),
    "not that of an antenna": msi(*LOSSES, gain="1500"),
    "above the antenna's peak": msi(LOSSES[0] - 15, LOSSES[1]),
    "second horizontal": FORMS["msi"] * 2,
    "cut short": FORMS["nsma"][:3000],
    "GUNITS": FORMS["nsma"].replace("DBI/DBR", "DB"),
    "no co-polar": FORMS["nsma"].replace("V/V", "V/H"),
    "has 719 levels": ANT.split("\n", 1)[1],
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_file_is_refused_with_its_cause(pattern_from, cause):
    with pytest.raises(InputError, match=f"antenna.txt: .*{cause}"):
        pattern_from(FAULTS[cause])


def test_an_omni_whose_vertical_cut_starts_at_the_zenith(pattern_from, pattern_doubts):
    text = msi(np.zeros(360), loss(np.abs(SIGNED), 14, centre=94))
    assert level(pattern_from(text), [0, 180, 0], [-4, -4, 3]) == pytest.approx([0, 0, -3], abs=0.01)
    assert "vertical cut" in pattern_doubts(text, code="file-doubt")[0]


@pytest.mark.parametrize(
    "typed", ["2.45", "2450000 kHz", "2.45e9 Hz", "2,450,000 kHz", "(GHz) 2,45", "900 MHz - 2.5 GHz"]
)
def test_a_frequency_in_any_unit(pattern_doubts, typed):
    assert (
        pattern_doubts(FORMS["msi"].replace("2450\n", f"{typed}\nH_WIDTH 60\n", 1).replace("AL 360", "AL 360 0")) == []
    )


@pytest.mark.parametrize(("frequency", "gain"), [(2.1e9, 13.4), (2.75e9, 15.5), (3.2e9, 16)])
@pytest.mark.parametrize("form", ["nsma", "nsma in dBd"])
def test_the_gain_follows_the_band(pattern_from, form, frequency, gain):
    offset = 2.15 * ("dBd" in form)
    text = FORMS[form].replace("MDGAIN", f"LWGAIN:,{13 - offset}\nHGGAIN:,{16 - offset}\nMDGAIN")
    measured_over_stated = 0.2 * ("dBd" in form)  # those rows give 15 dBi at 2.45 GHz, where the keys give 14.8
    assert pattern_from(text, frequency).gain_dbi == pytest.approx(gain + measured_over_stated)


DOUBTED = {
    "line 4": FORMS["msi"].replace("HORIZONTAL 360", "HORIZONTAL 360 90"),
    "GAIN_DBI": FORMS["msi"].replace("GAIN", "GAIN_DBI"),
    "GAIN again": FORMS["msi"] + "GAIN 3 dBi",
    "straight down": msi(loss(SIGNED, 65), loss(SIGNED, 10, centre=92)),
    "OFFSET": FORMS["nsma"].replace("MDGAIN", "OFFSET:,3\nMDGAIN"),
    "after ENDFIL": FORMS["nsma"] * 2,
    "neither azimuth": FORMS["nsma"].replace("ENDFIL", cut("45", "V/V", [0, 180], [0, -9]) + "ENDFIL"),
}


@pytest.mark.parametrize("named", DOUBTED)
def test_what_is_not_read_is_named(pattern_doubts, named):
    assert [named in doubt for doubt in pattern_doubts(DOUBTED[named], code="file-doubt")] == [True]
