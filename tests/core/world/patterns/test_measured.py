import numpy as np
import pytest

from tests.support.pattern_files import CIRCLE, SIGNED, cut, level, lopsided, loss, msi, nsma


def test_a_tilted_panel_peaks_below_the_horizon_and_is_weak_on_it(pattern_from):
    pattern = pattern_from(msi(loss(SIGNED, 65), loss(SIGNED, 10, centre=10)))
    assert level(pattern, [0, 0, 32.5], [-10, 0, 0]) == pytest.approx([0, -12, -15], abs=0.01)


def test_behind_the_antenna_the_back_of_the_vertical_cut_counts(pattern_from):
    horizontal = np.minimum(loss(SIGNED, 65), 20 + loss(CIRCLE, 60, centre=180))
    vertical = np.minimum(loss(SIGNED, 20), 20 + lopsided(CIRCLE - 180, 80))
    assert level(pattern_from(msi(horizontal, vertical)), 180, [20, 0, -20]) == pytest.approx([-20.75, -20, -23])


def test_an_omni_is_the_same_all_round(pattern_from):
    pattern = pattern_from(msi(np.zeros(360), loss(np.degrees(np.arcsin(np.sin(np.radians(CIRCLE)))), 20, centre=2)))
    assert level(pattern, SIGNED, -12) == pytest.approx(np.full(360, -3))


def test_cuts_that_differ_a_little_where_they_cross_are_both_kept(pattern_from):
    pattern = pattern_from(msi(loss(SIGNED, 60) + 0.3, loss(SIGNED, 20)))
    assert level(pattern, [30, 0], [0, 10]) == pytest.approx([-3.3, -3])


def test_a_dishs_side_lobes_are_rings_even_past_the_end_of_its_cuts(pattern_from):
    azimuths = cut("AZ", "H/H", [0, 0.5, 2, 2, 10, 180], [0, -3, -20, -25, -30, -60])
    pattern = pattern_from(nsma(azimuths + cut("EL", "H/H", [-1, -0.5, 0, 0.5, 1], [-26 / 3, -3, 0, -3, -26 / 3])))
    rolls = np.radians(np.arange(0, 360, 15))
    for degrees, expected in ((0.5, -3), (1.999, -19.99), (6, -27.5), (95, -45)):
        sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        directions = np.stack([sine * np.cos(rolls), sine * np.sin(rolls), np.full(24, cosine)], axis=-1)
        assert 20 * np.log10(pattern.field(directions)) == pytest.approx(np.full(24, expected), abs=0.01)


def test_an_oval_beam_is_oval_between_its_cuts(pattern_from):
    angles = np.arange(-180, 180, 0.1)
    pattern = pattern_from(
        nsma(cut("AZ", "V/V", angles, -loss(angles, 4)) + cut("EL", "V/V", angles, -loss(angles, 8)))
    )
    assert level(pattern, [2, 0, 1], [0, 4, -2]) == pytest.approx([-3, -3, -1.5], abs=0.01)


@pytest.mark.parametrize(("right", "down"), [(24, 8), (-30, 3), (20, -6)])
def test_both_cuts_losses_count_for_a_beam_off_both_axes(pattern_from, pattern_doubts, right, down):
    text = msi(loss(SIGNED, 36, right), loss(SIGNED, 12, down))
    ahead = -12 * ((right / 36) ** 2 + (down / 12) ** 2)
    assert level(pattern_from(text), [0, right], [0, -down]) == pytest.approx([ahead, 0], abs=0.01)
    assert pattern_doubts(text) == []
