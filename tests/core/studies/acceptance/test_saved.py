from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import Doubt, Read
from losmimo_core.plan.fields.field import Stage
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import read_points
from losmimo_core.reading.uses import Use, uses_of
from losmimo_core.studies.acceptance.check import Finding
from losmimo_core.studies.acceptance.record import for_the_report, record_of
from losmimo_core.studies.acceptance.saved import (
    Surveyed,
    noted,
    saved_measurement,
    with_measurement,
    without_measurement,
)
from losmimo_core.studies.acceptance.tables import deviation_rows
from losmimo_core.studies.acceptance.verdict import accept
from losmimo_core.world.measurement import Level, MeasuredChannel, Readings
from tests.helpers import both, link, solved

READINGS = Readings((Level("TX1", "RX2", -41.5, "V"),), (("1", 30.25),), "modem")


@pytest.fixture(scope="module")
def design():
    return solved(link(**both(elements=[2, 2], spacing="0.73 m")))


def holding(design, *parts):
    return design.plan.with_values(with_measurement(design, *parts))


def channel_of(design, source="a.s8p"):
    return MeasuredChannel(lm.channel_matrix(design.plan, design.layout), 28e9, source)


def test_a_measurement_comes_back_from_the_file_as_it_was(design):
    lm.export(design, "built.csv")
    points, channel = read_points(Path("built.csv"), ReadOptions()), channel_of(design, 'Łódź\'s "#1" \\\n.s8p')
    plan = holding(design, channel, Surveyed(points, "nearest", True), READINGS)
    lm.save_plan(plan, "plan.toml", design.layout)
    again, survey, readings = saved_measurement(solved(lm.load_plan("plan.toml")))
    assert np.array_equal(again.matrix, channel.matrix)
    assert (again.source, readings, survey.match, survey.fit) == (channel.source, READINGS, "nearest", True)
    assert all(np.array_equal(getattr(survey.points, f.name), getattr(points, f.name)) for f in fields(points))
    assert (plan.fingerprint(), plan.first_outdated(design.plan)) == (design.plan.fingerprint(), Stage.TEXT)
    assert plan.with_values(without_measurement()).entries == design.plan.entries


@pytest.mark.parametrize(
    "change",
    [{"rx.spacing": "0.731 m"}, {"link.distance": "101 m"}, {"link.frequency": "27 GHz"}, {"rx.elements": [3, 2]}],
)
def test_one_for_another_layout_is_never_judged(design, change):
    other = solved(holding(design, READINGS).with_values(change))
    with pytest.raises(lm.InputError, match=r"\(modem\) was taken for another layout"):
        saved_measurement(other)
    assert "another layout" in for_the_report(other).warnings[0]


def test_it_outlasts_a_change_that_moves_nothing(design):
    plan = holding(design, READINGS).with_values({"tolerance.keep": "80 %", "radio.snr": "25 dB"})
    assert saved_measurement(solved(plan)) == [READINGS]


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:200],
        lambda text: text.replace('"real":[[', '"real":[[1,'),
        lambda text: text.replace("28000000000.0", "NaN"),
        lambda text: text.replace("taken_for", "taken"),
        lambda text: "[" * 100_000,
        lambda text: 5,
    ],
)
def test_a_damaged_one_loses_nothing_else(design, damage):
    plan = holding(design, channel_of(design), READINGS)
    plan = plan.with_values({"measurement.channel": damage(plan.measurement.channel)})
    with pytest.raises(lm.InputError, match="damaged: its channel") as error:
        saved_measurement(replace(design, plan=plan))
    assert saved_measurement(replace(design, plan=plan.with_values(error.value.fix.changes))) == [READINGS]


def test_a_readers_doubts_are_saved(design):
    doubts = (Doubt("Two lines were left out.", code="left-out"),)
    assert accept(solved(holding(design, noted(Read(channel_of(design), doubts))))).doubts == doubts
    assert saved_measurement(solved(holding(design, noted(Read(READINGS, doubts)))))[0].notes == doubts


def test_modulations_by_stream_are_no_measurement():
    Path("m.csv").write_text("Modulation,Spatial stream,SNR (dB),bits\nQPSK,1,8,2\n16QAM,2,15,4\n")
    assert uses_of(Path("m.csv")) == (Use.MODULATIONS,)


def test_a_surveys_largest_and_rms_deviation():
    rows = deviation_rows(Table("", ("", "u", "v", "w"), [("TX1", 0, 0, 1), ("RX1", 2, 3, 6)]))
    assert [row[2] for row in rows] == ["7 mm at RX1", "5 mm"]


def test_a_candidate_is_drawn_as_a_question(design):
    finding = Finding("moved", ("RX1", "RX2"), "One of them.", (0.01, 0.0), is_certain=False)
    (face,) = record_of(replace(accept(design, [channel_of(design)]), findings=(finding,))).faces
    assert {"RX1 moved?", "RX2 moved?"} <= {value for spot in face.spots for value in vars(spot).values()}
