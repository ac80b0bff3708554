"""The streams' fields, against plain sums of spherical waves and against the channel itself."""

import importlib

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.studies.maps.field import probing, stream_powers
from tests.helpers import WAVELENGTH, link, plain_channel
from tests.support.rooms import hall

POINT = np.zeros((2, 3))


@pytest.fixture(autouse=True)
def few_pixels(monkeypatch):
    monkeypatch.setattr(importlib.import_module("losmimo_core.studies.maps.beams"), "_PIXELS", 4000)


def gain_at_the_antennas(plan, layout, weights):
    probe = probing(plan.world_for(layout))
    return stream_powers(probe, layout.tx.positions, weights, layout.rx.positions, POINT)


@pytest.mark.parametrize(
    "plan",
    [
        hall(room__material="concrete", room__floor_material="concrete", tx__pattern="cos"),
        hall(radio__polarisation="dual", rx__position=["1.6 m", "5 m", "1.5 m"]),
    ],
    ids=["echoes", "dual in a shadow"],
)
def test_each_stream_brings_its_eigenvalue_to_the_receiver(plan):
    layout = lm.design(plan)
    gains = gain_at_the_antennas(plan, layout, lm.beams(plan, layout, "across").weights)
    unfocused = (abs(plain_channel(layout.tx.positions, layout.rx.positions, WAVELENGTH)) ** 2).mean(axis=1)
    assert unfocused @ gains == pytest.approx(lm.evaluate(plan, layout).eigenvalues, rel=1e-3)


def test_on_a_hop_the_echo_along_the_way_ends_as_the_links_own():
    plan = link(
        link__frequency="7 GHz",
        link__distance="10 km",
        tx__height="30 m",
        rx__height="45 m",
        rx__elements=[1, 6],
        rx__spacing=["1 m", "1.3 m"],
        site__tx_ground="0 m",
        site__rx_ground="0 m",
        environment__ground="sea-water",
        design__method="fixed",
    )
    layout = lm.design(plan)
    assert plan.world.hop
    channel = propagation_of(plan.world_for(layout)).matrix(layout.tx.positions, layout.rx.positions)
    assert np.ptp(abs(channel)) > 0.5
    assert gain_at_the_antennas(plan, layout, np.ones((1, 1))) == pytest.approx(abs(channel) ** 2, abs=2e-3)
    # Half way, the field is that of a shorter hop whose receiver stands as high above the curved sea.
    bulge = 5e3 * 5e3 / (2 * 4 / 3 * 6371e3)
    half = plan.with_values({"link.distance": "5 km", "rx.height": f"{37.5 - bulge} m"})
    short = lm.design(half)
    expected = abs(propagation_of(half.world_for(short)).matrix(short.tx.positions, short.rx.positions)) ** 2
    points = layout.rx.positions - layout.rx.centre / 2
    found = stream_powers(probing(plan.world_for(layout)), layout.tx.positions, np.ones((1, 1)), points, POINT)
    assert found == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("pixel", [0.002, 0.03, 0.3])
def test_a_pixel_is_the_mean_of_a_fine_grid_also_where_an_echo_makes_fringes(pixel):
    plan = link(
        link__distance="20 m", tx__elements=3, tx__spacing="0.7 m", environment__left_wall="1 m", design__method="fixed"
    )
    tx, propagation = lm.design(plan).tx.positions, propagation_of(plan.world)
    weights = np.array([[1], [1j], [-1]]) / np.sqrt(3)
    offsets = np.linspace(-3.2, 3.2, 1601)
    window = np.exp(-((offsets / 0.8) ** 2) / 2)
    centre = np.array([[0.3, 15, 0]])
    line = centre + pixel * offsets[:, None] * (1, 0, 0)
    powers = abs(propagation.matrix(tx, line) @ weights)[:, 0] ** 2
    unfocused = np.mean((20 / np.linalg.norm(centre - tx, axis=1)) ** 2)
    found = stream_powers(probing(plan.world), tx, weights, centre, np.array([[pixel, 0, 0], [0, 0, 0]]))
    assert found[0, 0] == pytest.approx(window @ powers / window.sum() / unfocused, rel=0.02)


def test_a_focused_stream_gains_the_count_of_antennas_and_has_its_grating_lobes():
    plan = link(tx__elements=4, tx__spacing="0.25 m", design__method="fixed")
    found = lm.beams(plan, lm.design(plan))
    at_the_receiver = found.gains_db[0, abs(found.x_m - 100).argmin()]
    is_peak = (at_the_receiver > np.maximum(np.roll(at_the_receiver, 1), np.roll(at_the_receiver, -1))) & (
        at_the_receiver > 0
    )
    assert found.y_m[is_peak] == pytest.approx(np.array([-1, 0, 1]) * WAVELENGTH * 100 / 0.25, abs=0.15)
    assert at_the_receiver[is_peak] == pytest.approx(10 * np.log10(4), abs=0.7)


@pytest.mark.parametrize("plane", ["top", "side"])
def test_in_a_room_the_plane_holds_both_ends(plane):
    plan = hall()
    found = lm.beams(plan, lm.design(plan), plane)
    spots = found.map().spots
    ends = found.view.sheet.points(np.array([(spot.x, spot.y) for spot in spots])) + plan.origin
    assert ends == pytest.approx(np.array([[3, 1, 2], [4, 5, 1.5]]))
    assert (np.isnan(found.gains_db[0]) == (found.unavailable != "")).all()


def test_the_pillar_is_marked_and_casts_its_shadow():
    plan = hall()
    found = lm.beams(plan, lm.design(plan), "top")

    def pixel(x, y):
        return abs(found.x_m - x).argmin(), abs(found.y_m - y).argmin()

    assert found.unavailable[pixel(2, 3)] == "inside Pillar"
    assert found.gains_db[:, *pixel(1.5, 4)].max() < -12 < found.gains_db[:, *pixel(3, 4)].max()
    assert np.isnan(found.map(None).values[pixel(1.5, 4)])


def test_the_command_writes_one_stream_and_refuses_one_that_is_not_there(cli):
    lm.save_plan(hall(), "hall.toml")
    assert cli("beams", "hall.toml", "--stream", "2").out.startswith("x_m,y_m,z_m,plot_x_m,plot_y_m,stream_2_db,unav")
    run = cli("beams", "hall.toml", "--stream", "4")
    assert (run.code, "Use 1 to 3" in run.err) == (2, True)
