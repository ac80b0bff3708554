from pathlib import Path

import pytest

import losmimo_core as lm
from tests.helpers import codes, link, solved
from tests.support.coordinates import points, table


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x_m,y_m,z_m\n0,0,0\n#1,0,0\n2,0,0", "line 3"),
        ("name,x_m,y_m,z_m\nA,0,0,0\nB,,,\nC,2,0,0", 'line 3 ("B")'),
        ("name,x_m,y_m,z_m\nA,0,0,0\nC,2,0,0\nTotal,2,0,0", 'line 4 ("Total")'),
        ("x_m,y_m,z_m,pole,sigma\n0,0,0,1.5,0.1\n2,0,0,1.5,0.1", 'coordinates: column "pole".'),
        ("x_m,y_m,z_m\n500000,5400000,300\n500001,5400000,300", "--crs"),
    ],
)
def test_what_is_passed_over_is_named(text, words):
    found = points(text)
    assert len(found) == 2
    assert [words in note.message for note in found.notes] == [True]


def test_a_plans_layout_file_has_its_notes_among_the_warnings():
    Path("own.txt").write_text("u_m,v_m\n0,0\n#1,0\n2,0")
    assert "passed-over" in codes(solved(link(rx__elements=None, rx__layout="own.txt")))


def test_a_plain_file_gets_no_note_and_an_unused_unit_does():
    text = table("Roof\n# by tape\nno,x_m,y_m,z_m,serial,note", "{0},{1},{2},{3},77,fine") + "\nChecked"
    assert points(text, unit="m").notes == ()
    assert [note.code for note in points(text, unit="mm").notes] == ["unit-unused"]
    assert points("x_m,y_m,z_m\n3826896.6,460979.1,5064657.9").notes == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,x_m,y_m,z_m\nTX1,0,0,0\nRX1,0,9,0\nCP1,5,5,0", '"CP1" must name tx or rx'),
        ("array,x_m,y_m,z_m\ntx,0,0,0\nfar,0,9,0", '"far" must name tx or rx'),
        (",0,1,2\n,0.5,0,0\n,1.5,0,0\n,2.5,0,0", "may be column numbers or an antenna"),
    ],
)
def test_a_row_that_may_be_no_antenna_is_refused(text, words):
    with pytest.raises(lm.InputError, match=words):
        points(text, unit="m")
