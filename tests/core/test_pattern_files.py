"""Makers' pattern files: each format's signs and units, and the field between the two cuts."""

import numpy as np
import pytest

from losmimo_core.basics.errors import InputError
from losmimo_core.world.patterns.measured import read_pattern

CIRCLE = np.arange(360.0)
SIGNED = (CIRCLE + 180) % 360 - 180


def loss(degrees, width, centre=0.0):
    """The parabola of 3GPP's antennas: 3 dB at half the width."""
    return np.minimum(12 * ((degrees - centre) / width) ** 2, 40)


def rows(degrees, values, form):
    return "".join(form.format(angle, value) for angle, value in zip(degrees, values, strict=True))


def msi(horizontal, vertical, gain="15 dBi", row="{:.1f} {:.4f}\n"):
    return (
        f"NAME Test 1\nFREQUENCY 2450\nGAIN {gain}\nHORIZONTAL 360\n{rows(CIRCLE, horizontal, row)}"
        f"VERTICAL 360\n{rows(CIRCLE, vertical, row)}"
    )


def cut(plane, ports, degrees, values):
    points = rows(degrees, values, "{:.3f},{:.6f},\n")
    return f"PATCUT:,{plane}\nPOLARI:,{ports}\nNUPOIN:,{len(degrees)}\nFSTLST:,{degrees[0]},{degrees[-1]}\n{points}"


def nsma(body, units="DBI/DBR", gain=15):
    return f"MODNUM:,Test 1\nLOWFRQ:,2000\nHGHFRQ:,3000\nGUNITS:,{units}\nMDGAIN:,{gain}\n{body}ENDFIL:,EOF\n"


@pytest.fixture
def read(read_with_doubts):
    return lambda *given, **named: read_with_doubts(*given, **named).taken


@pytest.fixture
def doubts(read_with_doubts):
    def doubts(*given, code="outside_model_range", **named):
        found = read_with_doubts(*given, **named).doubts
        assert all(doubt.code == code and "antenna.txt" in doubt.message for doubt in found)
        return [doubt.message for doubt in found]

    return doubts


@pytest.fixture
def read_with_doubts(tmp_path):
    def read(text, frequency=2.45e9, polarisation=None, encoding="utf-8"):
        (tmp_path / "antenna.txt").write_bytes(text.encode(encoding))
        return read_pattern(tmp_path / "antenna.txt", frequency, polarisation)

    return read


def level(pattern, azimuth, elevation):
    azimuth, elevation = np.broadcast_arrays(np.radians(azimuth), np.radians(elevation))
    directions = [np.sin(azimuth) * np.cos(elevation), np.sin(elevation), np.cos(azimuth) * np.cos(elevation)]
    return 20 * np.log10(pattern.field(np.stack(directions, axis=-1)))


def lopsided(degrees, width):
    """Twice as wide to the right, or above, as on the other side."""
    return loss(degrees, np.where(degrees > 0, width, width / 2))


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
def test_every_format_has_right_and_up_the_same_way(read, doubts, form):
    pattern = read(FORMS[form], encoding="utf-16" if "commas" in form else "utf-8")
    levels = level(pattern, [0, 40, -40, 0, 0, 40, 180], [0, 0, 0, 10, -10, 0, 0])
    assert levels == pytest.approx([0, -3, -12, -3, -12, -3, -40], abs=1e-3)
    assert pattern.gain_dbi == (None if form == "ant" else pytest.approx(15))
    assert [pattern.horizontal.at(40), pattern.vertical.at(10)] == pytest.approx([-3, -3], abs=1e-3)
    assert doubts(FORMS[form]) == []


def test_a_tilted_panel_peaks_below_the_horizon_and_is_weak_on_it(read):
    pattern = read(msi(loss(SIGNED, 65), loss(SIGNED, 10, centre=10)))
    assert level(pattern, [0, 0, 32.5], [-10, 0, 0]) == pytest.approx([0, -12, -15], abs=0.01)


def test_behind_the_antenna_the_back_of_the_vertical_cut_counts(read):
    horizontal = np.minimum(loss(SIGNED, 65), 20 + loss(CIRCLE, 60, centre=180))
    vertical = np.minimum(loss(SIGNED, 20), 20 + lopsided(CIRCLE - 180, 80))
    assert level(read(msi(horizontal, vertical)), 180, [20, 0, -20]) == pytest.approx([-20.75, -20, -23])


def test_an_omni_is_the_same_all_round(read):
    pattern = read(msi(np.zeros(360), loss(np.degrees(np.arcsin(np.sin(np.radians(CIRCLE)))), 20, centre=2)))
    assert level(pattern, SIGNED, -12) == pytest.approx(np.full(360, -3))


def test_cuts_that_differ_a_little_where_they_cross_are_both_kept(read):
    pattern = read(msi(loss(SIGNED, 60) + 0.3, loss(SIGNED, 20)))
    assert level(pattern, [30, 0], [0, 10]) == pytest.approx([-3.3, -3])


def test_a_dishs_side_lobes_are_rings_even_past_the_end_of_its_cuts(read):
    azimuths = cut("AZ", "H/H", [0, 0.5, 2, 2, 10, 180], [0, -3, -20, -25, -30, -60])
    pattern = read(nsma(azimuths + cut("EL", "H/H", [-1, -0.5, 0, 0.5, 1], [-26 / 3, -3, 0, -3, -26 / 3])))
    rolls = np.radians(np.arange(0, 360, 15))
    for degrees, expected in ((0.5, -3), (1.999, -19.99), (6, -27.5), (95, -45)):
        sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        directions = np.stack([sine * np.cos(rolls), sine * np.sin(rolls), np.full(24, cosine)], axis=-1)
        assert 20 * np.log10(pattern.field(directions)) == pytest.approx(np.full(24, expected), abs=0.01)


def test_an_oval_beam_is_oval_between_its_cuts(read):
    angles = np.arange(-180, 180, 0.1)
    pattern = read(nsma(cut("AZ", "V/V", angles, -loss(angles, 4)) + cut("EL", "V/V", angles, -loss(angles, 8))))
    assert level(pattern, [2, 0, 1], [0, 4, -2]) == pytest.approx([-3, -3, -1.5], abs=0.01)


def test_the_nearest_frequency_and_the_co_polar_cuts_are_chosen(read, doubts):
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
        pattern = read(nsma(body), frequency, polarisation)
        assert (level(pattern, 60, 0), doubts(nsma(body), frequency, polarisation)) == (pytest.approx(expected), [])


def test_cautions(doubts):
    assert "is for 2.45 GHz, but the link is at 5.8 GHz" in doubts(FORMS["msi"], 5.8e9)[0]
    assert "2 GHz to 3 GHz" in doubts(FORMS["nsma"], 3.1e9)[0]
    assert "no cuts for H" in doubts(FORMS["nsma"], polarisation="h")[0]
    assert "steps of 1°, too coarse" in doubts(msi(loss(SIGNED, 1.5), loss(SIGNED, 1.5)))[0]
    assert "steps of 1°, too coarse" in doubts(msi(loss(SIGNED, 65), loss(SIGNED, 1.5, centre=8)))[0]
    one_plane, short = doubts(nsma(cut("AZ", "V/V", [0, 1, 20], [0, -3, -30])))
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
def test_a_faulty_file_is_refused_with_its_cause(read, cause):
    with pytest.raises(InputError, match=f"antenna.txt: .*{cause}"):
        read(FAULTS[cause])


@pytest.mark.parametrize(("right", "down"), [(24, 8), (-30, 3), (20, -6)])
def test_both_cuts_losses_count_for_a_beam_off_both_axes(read, doubts, right, down):
    text = msi(loss(SIGNED, 36, right), loss(SIGNED, 12, down))
    ahead = -12 * ((right / 36) ** 2 + (down / 12) ** 2)
    assert level(read(text), [0, right], [0, -down]) == pytest.approx([ahead, 0], abs=0.01)
    assert doubts(text) == []


def test_an_omni_whose_vertical_cut_starts_at_the_zenith(read, doubts):
    text = msi(np.zeros(360), loss(np.abs(SIGNED), 14, centre=94))
    assert level(read(text), [0, 180, 0], [-4, -4, 3]) == pytest.approx([0, 0, -3], abs=0.01)
    assert "vertical cut" in doubts(text, code="file-doubt")[0]


@pytest.mark.parametrize(
    "typed", ["2.45", "2450000 kHz", "2.45e9 Hz", "2,450,000 kHz", "(GHz) 2,45", "900 MHz - 2.5 GHz"]
)
def test_a_frequency_in_any_unit(doubts, typed):
    assert doubts(FORMS["msi"].replace("2450\n", f"{typed}\nH_WIDTH 60\n", 1).replace("AL 360", "AL 360 0")) == []


@pytest.mark.parametrize(("frequency", "gain"), [(2.1e9, 13.4), (2.75e9, 15.5), (3.2e9, 16)])
@pytest.mark.parametrize("form", ["nsma", "nsma in dBd"])
def test_the_gain_follows_the_band(read, form, frequency, gain):
    offset = 2.15 * ("dBd" in form)
    text = FORMS[form].replace("MDGAIN", f"LWGAIN:,{13 - offset}\nHGGAIN:,{16 - offset}\nMDGAIN")
    measured_over_stated = 0.2 * ("dBd" in form)  # those rows give 15 dBi at 2.45 GHz, where the keys give 14.8
    assert read(text, frequency).gain_dbi == pytest.approx(gain + measured_over_stated)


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
def test_what_is_not_read_is_named(doubts, named):
    assert [named in doubt for doubt in doubts(DOUBTED[named], code="file-doubt")] == [True]
