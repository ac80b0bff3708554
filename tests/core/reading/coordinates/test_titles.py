import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.errors import AmbiguityError
from tests.support.coordinates import XYZ, points, table


@pytest.mark.parametrize(
    ("line", "metres"),
    [
        ("Units in mm", 1e-3),
        ("# units: in cm", 1e-2),
        ("All dimensions are in inches", 0.0254),
        ("Unit: in", 0.0254),
        ("Coordinates in US survey feet", 1200 / 3937),
        ("Units = mm (accuracy 1 cm)", 1e-3),
        ("Units in the local grid", None),
        ("Unit: 0.1 mm", None),
    ],
)
def test_a_remark_on_units(line, metres):
    text = table(f"{line}\nx,y,z")
    if metres is None:
        with pytest.raises(AmbiguityError, match="--unit"):
            points(text)
    else:
        np.testing.assert_allclose(points(text).xyz, XYZ * metres)


@pytest.mark.parametrize("header", ["Units: m (heights in ft)\nx,y,z", "Units: mm\nx_m,y_m,z_m"])
def test_units_that_contradict_each_other_are_refused(header):
    with pytest.raises(lm.InputError, match="states the units"):
        points(table(header), unit="m")


@pytest.mark.parametrize(
    ("header", "open_columns", "factors"),
    [("x,y,height (ft)", "x and y", [1, 1, 0.3048]), ("x in mm,y,z", "y and z", [1e-3, 1, 1])],
)
def test_one_columns_unit_does_not_spread(header, open_columns, factors):
    with pytest.raises(AmbiguityError, match=f"{open_columns}.*--unit"):
        points(table(header, rows=XYZ + 1))
    np.testing.assert_allclose(points(table(header, rows=XYZ + 1), unit="m").xyz, (XYZ + 1) * factors)


def test_feet_and_inches_in_cells():
    found = points("name\tx\ty\tz\nA\t12' 6\"\t0 ft\t1' 0\"\nB\t3 ft\t0 ft\t2 ft 6 in\n")
    np.testing.assert_allclose(found.xyz, [[3.81, 0, 0.3048], [0.9144, 0, 0.762]])


def test_titles_and_lists_in_a_surveyors_words():
    found = points(table("Antenna No,x_m,y_m,z_m", "{0},{1},{2},{3}"))
    assert found.indices == (1, 2, 3, 4)
    np.testing.assert_allclose(points(table(""), columns="e,n,u", unit="m").xyz, XYZ)


@pytest.mark.parametrize(
    "title",
    [
        "All coordinates are given in centimetres",
        "# Roof B: the positions of the antennas are measured in cm.",
        "Antenna positions (in cm)",
        "Survey of 3 May. All values are centimeters",
        "Alle Koordinaten in cm",
    ],
)
def test_a_sentence_states_the_unit(title):
    assert points(table(f"{title}\nx,y,z")).xyz == pytest.approx(XYZ / 100)


@pytest.mark.parametrize(
    "title",
    [
        "Cable lengths in m",
        "Positions are 3 m apart",
        "Positions in hall M",
        "The positions are not in mm",
        "Coordinates of antennas whose diameter is in cm",
        "Positions measured with a tape graduated in inches",
        "Coordinates in a hall whose width is in ft",
        "Bolt positions in mm",
    ],
)
def test_a_sentence_on_something_else_states_no_unit(title):
    with pytest.raises(AmbiguityError, match="which unit"):
        points(table(f"{title}\nx,y,z"))
