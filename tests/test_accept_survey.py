"""What a survey and a modem's readings say of installations that the tests build."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.basics.errors import InputError
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.plan.plan import make_plan
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.showing.rigging.dishes import rigging
from losmimo_core.studies.acceptance.modem_levels import planned_back_off, planned_levels
from losmimo_core.studies.acceptance.readings import check_readings
from losmimo_core.studies.acceptance.survey import check_survey
from losmimo_core.studies.survey.matching import labels_of
from losmimo_core.world.measurement import Level, Readings
from losmimo_core.world.radio import Modulation

POWER = {"radio.tx_power": "20 dBm", "radio.bandwidth": "56 MHz"}
TOWERS = {"tx.height": "60 m", "rx.height": "60 m", "tx.diameter": "0.6 m", "rx.diameter": "0.6 m"}
LINKS = {
    "line": ("8", 28, 10, 8),
    "short": ("4", 28, 10, 4),
    "plane": ("3 x 3", 60, 20, 3),
    "hop": ("1 x 2", 18, 5e3, 2),
}


@cache
def link(name, has_power=True, receiver="zero-forcing"):
    elements, ghz, distance, count = LINKS[name]
    spacing = f"{np.sqrt(0.299792458 / ghz * distance / count)} m"
    entries = {"link.frequency": f"{ghz} GHz", "link.distance": f"{distance} m", "radio.receiver": receiver}
    entries |= {"tx.elements": elements, "rx.elements": elements, "tx.spacing": spacing, "rx.spacing": spacing}
    plan = make_plan(entries | (POWER if has_power else {}) | (TOWERS if name == "hop" else {}))
    return lm.evaluate(plan, lm.design(plan))


def places(design):
    return np.concatenate([array.positions for array in design.layout.arrays])


def surveyed(design, xyz, rows=slice(None)):
    names = np.array(labels_of(design.layout))[rows].tolist()
    ends, nothing = tuple(name[:2].lower() for name in names), (None,) * len(names)
    return check_survey(design, FilePoints("site.csv", xyz[rows], None, ends, tuple(names), nothing, nothing))


def elsewhere(xyz, turn=1.0):
    return Rotation.from_euler("z", turn).apply(xyz) + np.array([300, -200, 40])


def named(check):
    return [(finding.kind, finding.antennas) for finding in check.findings]


def read(design, losses=None, common=0.0, product=None, rng=None):
    tx, rx = design.layout.arrays
    pairs = [Level(tx.label(t), rx.label(r), 0.0) for t in range(len(tx)) for r in range(len(rx))]
    planned, losses = planned_levels(design, Readings(tuple(pairs), (), "")).dbm, losses or {}
    noise = rng.normal if rng else lambda: 0.0
    levels = [
        replace(pair, dbm=dbm - common - losses.get(pair.sender, 0) - losses.get(pair.hearer, 0) + noise())
        for pair, dbm in zip(pairs, planned, strict=True)
    ]
    streams = []
    if product:
        narrowed = rx.centre + (rx.positions - rx.centre) * product
        snrs = 10 * np.log10(case_of(design.world).streams(tx.positions, narrowed).received)
        streams = [(str(number), snr - common + noise()) for number, snr in enumerate(snrs)]
    return Readings(tuple(levels), tuple(streams), "modem")


@pytest.mark.parametrize("frame", [np.array, elsewhere])
def test_two_outliers_do_not_smear(frame):
    design = link("line")
    xyz = places(design)
    xyz[[14, 15]] += np.outer([0.03, 0.04], design.layout.rx.axes[0])
    check = surveyed(design, frame(xyz))
    offsets = {finding.antennas: finding.offset_m for finding in check.findings}
    assert offsets == {("RX7",): pytest.approx((0.03, 0), abs=1e-4), ("RX8",): pytest.approx((0.04, 0), abs=1e-4)}
    assert "to the left" in check.findings[0].text
    assert any("fitted" in remark for remark in check.remarks) == (frame is elsewhere)


def test_harmless_offsets_and_missing_antennas_are_remarks():
    design = link("line")
    xyz = places(design)
    xyz[8:] += (0.1, 0, 0.05)
    xyz[2] += 0.05 * design.layout.direction
    check = surveyed(design, xyz, np.arange(15))
    assert named(check) == []
    assert all(word in " ".join(check.remarks) for word in ("TX3", "RX8", "as a whole"))
    assert (check.measured.effective_rank, check.missing) == (None, "the survey lacks RX8")


def test_faults_of_the_whole_accuse_no_antenna():
    design = link("plane")
    xyz = places(design)
    for wrong in (xyz[:, [1, 0, 2]], xyz * 1000, xyz * 1.1):
        assert named(surveyed(design, wrong)) == [("unexplained", ())]
    xyz[9:] = design.layout.rx.point(design.layout.rx.face * 0.8)
    assert named(surveyed(design, xyz)) == [("distance", ())]


def test_a_ring_of_labels_is_one_finding():
    xyz = places(link("line"))
    xyz[[0, 1, 4]] = xyz[[1, 4, 0]]
    assert named(surveyed(link("line"), xyz)) == [("swapped", ("TX1", "TX2", "TX5"))]


def test_planned_levels_are_the_riggers():
    design = link("hop")
    both_ways = Readings((Level("TX1", "RX1", 0), Level("RX1", "TX1", 0)), (), "")
    sheet = rigging(design)
    assert planned_levels(design, both_ways).dbm == pytest.approx([sheet.rx[0].level_dbm, sheet.tx[0].level_dbm])


def test_readings_tell_a_dish_from_the_path_and_the_separation():
    design = link("hop")
    assert named(check_readings(design, read(design, product=1))) == []
    assert named(check_readings(design, read(design, {"TX1": 25, "RX2": 8}))) == [
        ("dead", ("TX1",)),
        ("weak", ("RX2",)),
    ]
    assert named(check_readings(design, read(design, common=9, product=1))) == [("unexplained", ())]
    check = check_readings(design, read(design, product=0.3))
    assert named(check) == [("distance", ())]
    assert "0.30 or 1.70" in check.findings[0].text
    assert check.measured.effective_rank is None
    assert check.measured.throughput_bps < check.planned.throughput_bps


def test_only_complete_readings_tell_a_rate():
    design = link("hop")
    whole = read(design, product=1)
    for levels, streams, missing in (
        (whole.levels, (), ""),
        ((), whole.streams, ""),
        (whole.levels[:2], (), "no level was read for TX2"),
        ((), whole.streams[:1], "only 1 of 2 streams have an SNR"),
    ):
        check = check_readings(design, Readings(levels, streams, "modem"))
        assert (check.missing, check.measured.throughput_bps is None) == (missing, bool(missing))
    with pytest.raises(InputError, match="minus sign"):
        check_readings(design, Readings((Level("TX1", "RX1", 35),), (), "modem"))


def test_the_back_off_is_the_planned_modulations_and_is_not_added_to_readings(monkeypatch):
    design = link("hop")
    steps = tuple(Modulation(name="", bits=bits, snr_db=5.0 * bits, back_off_db=bits - 2.0) for bits in (2, 6, 10))
    radio = replace(design.world.radio, modulations=steps)
    assert [planned_back_off(radio, np.array([60, snr])) for snr in (5, 35, 55)] == [0, 4, 8]
    monkeypatch.setattr("losmimo_core.studies.acceptance.readings.planned_back_off", lambda *_: 8.0)
    readings = read(design, common=11, product=1)
    check = check_readings(design, readings)
    assert sorted(check.measured.stream_snrs_db) == sorted(snr for _, snr in readings.streams)
    assert check.measured.stream_snrs_db - check.planned.stream_snrs_db == pytest.approx([-3, -3], abs=0.1)
    assert "8.0 dB under its full power" in check.assumed
    assert "3 dB lower than back-off" in check.assumed


def test_a_survey_given_as_a_channel_is_pointed_out(tmp_path):
    (tmp_path / "site.csv").write_text("name,x_m,y_m,z_m\nTX1,0,0,0\n")
    with pytest.raises(InputError, match="--survey"):
        lm.accept(link("hop"), channel=tmp_path / "site.csv")


def test_readings_say_what_they_cannot_tell():
    design = link("hop")
    readings = read(design, {"RX2": 10})
    assert named(check_readings(design, replace(readings, levels=readings.levels[::3]))) == [("unexplained", ())]
    with pytest.raises(InputError, match="RX9"):
        check_readings(design, Readings((Level("TX1", "RX9", -40),), (), "modem"))
    for receiver, kind in (("zero-forcing", "unexplained"), ("svd", "distance")):
        design = link("hop", False, receiver)
        assert named(check_readings(design, replace(read(design, product=0.3), levels=()))) == [(kind, ())]


@pytest.mark.slow
def test_a_transmitter_alone_in_the_buildings_frame():
    plan = lm.load_plan(Path(__file__).parents[1] / "resources/examples/warehouse.toml")
    design = lm.evaluate(plan, lm.design(plan))
    xyz, count = places(design) + design.world.origin, len(design.layout.tx)
    panel, rows, _ = design.world.tx.by_panel(design.layout.tx.positions)[-1]
    xyz[rows[0]] += np.array([0.06, -0.04]) @ panel.axes[:2]
    (finding,) = surveyed(design, xyz, np.arange(count)).findings
    assert (finding.antennas, finding.offset_m) == ((f"TX{rows[0] + 1}",), pytest.approx((0.06, -0.04), abs=1e-4))


def survey_trial(name, fault, rng):
    design = link(name)
    xyz, labels, count = places(design), labels_of(design.layout), len(design.layout.tx)
    side = rng.integers(2)
    array, pair = design.layout.arrays[side], np.sort(rng.choice(count, 2, replace=False)) + side * count
    wanted, row = [], rng.choice(pair)
    if fault == "moved":
        axis = {"hop": 1, "plane": rng.integers(2)}.get(name, 0)
        xyz[row] += array.axes[axis] * array.closest[0] * rng.uniform(0.15, 0.45) * rng.choice([-1, 1])
        wanted = [(fault, (labels[row],))]
    elif fault == "swapped":
        xyz[pair] = xyz[pair[::-1]]
        wanted = [(fault, tuple(labels[each] for each in pair))]
    elif fault == "distance":
        xyz[count:] += design.layout.direction * design.layout.distance * rng.uniform(0.05, 0.2) * rng.choice([-1, 1])
        wanted = [(fault, ())]
    xyz += rng.normal(0, 0.02 if name == "hop" else rng.uniform(0.001, 0.002), xyz.shape)
    return named(surveyed(design, elsewhere(xyz, rng.uniform(0, 6.28)) if rng.integers(2) else xyz)) == wanted


def readings_trial(name, fault, rng):
    design = link(name)
    label = str(rng.choice(labels_of(design.layout)))
    changes, wanted = {
        "sound": ({"product": 1}, []),
        "weak": ({"losses": {label: rng.uniform(6, 17)}}, [(fault, (label,))]),
        "dead": ({"losses": {label: rng.uniform(23, 40)}}, [(fault, (label,))]),
        "unexplained": ({"common": rng.uniform(6, 20), "product": 1}, [(fault, ())]),
        "distance": ({"product": rng.uniform(0.2, 0.4) if name == "hop" else rng.uniform(0.55, 0.65)}, [(fault, ())]),
    }[fault]
    return named(check_readings(design, read(design, rng=rng, **changes))) == wanted


@pytest.mark.slow
@pytest.mark.parametrize(
    ("trial", "faults"),
    [(survey_trial, ("moved", "swapped", "distance")), (readings_trial, ("weak", "dead", "unexplained", "distance"))],
)
def test_faults_are_named_and_sound_links_pass(trial, faults):
    rng = np.random.default_rng(1)
    right = {(name, fault): np.mean([trial(name, fault, rng) for _ in range(25)]) for name in LINKS for fault in faults}
    sound = {name: np.mean([trial(name, "sound", rng) for _ in range(100)]) for name in LINKS}
    print(right, sound)
    assert np.mean(list(right.values())) >= 0.95
    assert np.mean(list(sound.values())) > 0.98
