import numpy as np
import pytest

import losmimo_core as lm
from tests.support.coordinates import LOCAL, XYZ, own, points, table


@pytest.mark.parametrize(
    "text",
    [
        table('"x"\t"y"\t"z"', '"{0}"\t{1}\t{2}\t{3}'),
        table("x y z", "{0} {1} {2} {3}"),
        table("x,y,z", "mast-{0},{1},{2},{3}"),
        table('"name" "x" "y" "z"', '"{0}" "A{0}" {1} {2} {3}', first=7),
        table('"","x","y","z"', '"{0}",{1},{2},{3}'),
        table('"V1" "V2" "V3"', '"{0}" {1} {2} {3}'),
        table("Var1,Var2,Var3"),
        table("V1,V2", "{1},{3}"),
        table(",0,1", "{0},{1},{3}", first=0),
        table("N,x,y,z", "{0}0,{1},{2},{3}"),
        table("name,x,y,z\n,-,-,m", "A{0},{1},{2},{3}"),
        table("Survey\t2026\t12\nx\ty\tz\t", "{0}\t{1}\t{2}\t{3}\t"),
        table("Roof\n,0,1,2,", "{0},{1},{2},{3},", first=0),
        table("x\ty\tz", "{1}\t{2}\t{3}\t0.002"),
        table(",0,1,2", "{0},{1},{2},{3}", first=0),
        table("Unnamed: 0,x,z", "{0},{1},{3}", first=0),
        table("x\ty\tz", "{1}\t{2}\t{3}\tchecked"),
        table("name\tx\ty\tz", "A{0}\t{1}\t{2}\t{3}\tchecked"),
        "x,-0.5,-0.25,0.5,0.25\ny,0,0,0,0\nz,-0.25,0.5,-0.5,0.25",
        "Roof\n,A,B,C,D\nx,-0.5,-0.25,0.5,0.25\nz,-0.25,0.5,-0.5,0.25",
    ],
    ids=lambda text: text[:14],
)
def test_row_names_and_numbered_columns_are_no_coordinates(text):
    np.testing.assert_allclose(own(text, unit="m"), LOCAL)


@pytest.mark.parametrize("count", [2, 3, 4, 9])
def test_a_matrix_with_an_antenna_in_each_column_is_asked_about(count):
    xyz = np.random.default_rng(count).uniform(-1, 1, (count, 3)) * [1, 0, 0.9]
    text = "\n".join(",".join(map(str, row)) for row in xyz.T.tolist())
    with pytest.raises(lm.InputError, match=r"rx.layout_columns=rows:x,y,z"):
        own(text, unit="m")
    np.testing.assert_allclose(own(text, unit="m", columns="rows:x,y,z"), (xyz - xyz.mean(axis=0))[:, [0, 2, 1]])


def test_numbered_titles_leave_a_first_column_of_whole_numbers_alone():
    np.testing.assert_allclose(points(table("V1,V2,V3", rows=(XYZ * 4 + 2).astype(int)), unit="m").xyz, XYZ * 4 + 2)


def test_a_remark_above_a_matrix_still_gives_its_unit():
    found = points("Unit: cm\n0,100,0,50\n0,0,0,0\n0,0,100,50", columns="rows:x,y,z")
    assert (found.xyz[1].tolist(), found.notes) == ([1, 0, 0], ())


def test_few_antennas_in_rows_are_read_where_only_that_is_an_array():
    np.testing.assert_allclose(points(table("", rows=XYZ[:3]), unit="m").xyz, XYZ[:3])
    np.testing.assert_allclose(points("-0.3,0\n0.3,0", unit="m").own[:, 0], [-0.3, 0.3])
    np.testing.assert_allclose(points("0,0,0\n1,0,0\n2,0,0", unit="m").xyz[:, 0], [0, 1, 2])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("x\ty\tz", "1{0}{0}\t{1}\t{2}\t{3}"), "4 cells under 3 titles"),
        (table("u,v,w"), '"w" may be a coordinate'),
        (table("u,v,z"), "z beside u and v"),
        (table("x,y,z,depth", "{1},{2},{3},0.1"), "a depth beside"),
        (table("", "{0},{1},{3}", first=0), "which are x, y and z"),
        (table("u,v,x,y,z", "{0},{0},{1},{2},{3}"), "disagree"),
        (table("x,y,z", "0,{1},{3}"), "faces along x"),
        (",".join(["0.5"] * 250) + "\n" + ",".join(["1.5"] * 250), "a row or a column"),
    ],
    ids=lambda text: text[:14],
)
def test_a_column_that_may_count_is_asked_about(text, words):
    with pytest.raises(lm.InputError, match=words) as raised:
        own(text, unit="m")
    assert raised.value.key == "rx.layout_columns"


def test_columns_past_the_limit_are_not_cut_off():
    with pytest.raises(lm.InputError, match="200 columns or more"):
        points("\n".join([",".join(["0.5"] * 250)] * 3), columns="rows:x,y,z", unit="m")
