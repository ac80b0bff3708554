import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import losmimo_core as lm
from losmimo_core.basics import limits
from losmimo_core.basics.errors import AmbiguityError
from tests.helpers import paper

MILLIMETRES = [
    ("tx", 1, -301, 4, -355),
    ("tx", 2, 322, -9, 361),
    ("rx", 1, -338, 99987, -402),
    ("rx", 2, 349, 100010, 1385),
]
EXPECTED = np.array([row[2:] for row in MILLIMETRES]) / 1000


def text(header, line, metres=True, rows=MILLIMETRES):
    values = (
        {"end": e, "END": e.upper(), "n": n, **{k: v / 1000 if metres else v for k, v in zip("xyz", xyz, strict=True)}}
        for e, n, *xyz in rows
    )
    return "\n".join([*filter(None, [header]), *(line.format(**row) for row in values)]) + "\n"


def workbook(*sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def read(data, **options):
    Path("link.csv").write_bytes(data.encode() if isinstance(data, str) else data)
    return np.concatenate([array.positions for array in lm.read_layout("link.csv", **options).arrays])


CLEAN = text("array,index,x_m,y_m,z_m", "{end},{n},{x},{y},{z}")
NAMED = text("name,x_m,y_m,z_m,note", "{END}{n},{x},{y},{z},")
SHEET = [["Roof"], [], ["Array", "Index", "X (mm)", "Y (mm)", "Z (mm)"], *MILLIMETRES]
FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("-", "−").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "german excel": text(
        "Aufmaß Süd;;;\r\n;;;\r\nArray;X [mm];Y [mm];Z [mm];Bemerkung",
        "{END};{x},0;{y},0;{z},0;geprüft, 2 mal\r",
        False,
    ).encode("cp1252"),
    "cyrillic remarks": text("array,x_m,y_m,z_m,note", "{end},{x},{y},{z},проверено").encode("cp1251"),
    "other order": text("Z (mm)\tY (mm)\tX (mm)\tEnd", "{z}\t{y}\t{x}\t{end}", False).replace("tx", "Transmitter"),
    "aligned": text("# a survey\nname   X (m)   Y (m)   Z (m)", "{END}{n}   {x}   {y}   {z}"),
    "header in a comment": text("# unit: mm\n# array x y z", "{end} {x} {y} {z}", False),
    "quoted": text('"array","x_m","y_m","z_m"', '"{end}","{x}","{y}","{z}"'),
    "units row": text("array,x,y,z\n,mm,mm,mm", "{end},{x},{y},{z}", False),
    "units in cells": text("array;x;y;z", "{end};{x} mm;{y} mm;{z} mm", False),
    "map columns": text("Point,Northing (m),Easting (m),Elevation (m),Code", "{n},{y},{x},{z},{END}"),
    "shuffled": text("array,index,x_m,y_m,z_m", "{end},{n},{x},{y},{z}", rows=MILLIMETRES[::-1]),
    "footer and gaps": CLEAN.replace("\nrx,1", "\n\n,,,,\nrx,1") + "Checked on site\n",
    "title with numbers": "Survey,2026,12\n" + CLEAN,
    "an Excel error first": text("check,name,x_m,y_m,RL (m),sigma x (m)", "#N/A,{END}{n},{x},{y},{z},0.002"),
    "xlsx": workbook([["notes only"]], SHEET),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_reads_as_the_clean_one_does(form):
    np.testing.assert_allclose(read(FORMS[form]), EXPECTED, atol=1e-12)


@pytest.mark.parametrize(
    ("data", "option", "answer"),
    [
        (text("array,x,y,z", "{end},{x},{y},{z}"), "unit", {"unit": "M"}),
        (text("", "{end},{n},{x},{y},{z}"), "unit", {"unit": "m"}),
        (text("", "10{n},{y},{x},{z},{END}{n}"), "format", {"format": "pnezd", "unit": "m"}),
        (text("kind,a,b,c", "{end},{z},{x},{y}"), "columns", {"columns": "array,z,x,y", "unit": "m"}),
        (workbook(SHEET, SHEET), "sheet", {"sheet": "Sheet1"}),
    ],
    ids=range(5),
)
def test_what_is_ambiguous_is_asked_with_the_flag_that_settles_it(data, option, answer):
    with pytest.raises(AmbiguityError, match=f"--{option}"):
        read(data)
    np.testing.assert_allclose(read(data, **answer), EXPECTED, atol=1e-12)


def test_a_lone_comma_before_three_digits_is_never_guessed():
    data = "array;x_mm;y_mm;z_mm\ntx;0;0;0\nrx;1,234;5000;0\n"
    with pytest.raises(AmbiguityError, match="--decimal"):
        read(data)
    assert [read(data, decimal=mark)[1, 0] for mark in ("comma", "point")] == pytest.approx([0.001234, 1.234])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("0.322", "0.3z2"), r"line 3, column 3 \(x\)"),
        (CLEAN.replace("0.322", "nan"), "line 3, column 3"),
        (CLEAN.replace("-0.402", ""), "line 4, column 5 .* empty"),
        (CLEAN.replace("-0.301,0.004,-0.355", ",,"), "line 2, column 3"),
        (CLEAN.replace("0.322", "0,322"), "line 3 has 6 cells"),
        (CLEAN.replace("0.322", "1e30"), "past the limit"),
        (CLEAN.replace("tx,2", "zz,2"), "line 3, column 1"),
        (CLEAN.replace("tx,2", 'tx,"2'), "line 3: a quotation mark"),
        (CLEAN.split("rx")[0], "no antenna marked rx"),
        (CLEAN.replace("x_m", "x (furlong)"), "unknown unit"),
        (CLEAN + "rx,2,0.3,100,1.3\n", "lines 5 and 6 both give rx antenna 2"),
        (NAMED + "RX3,,,,\n", "line 6, column 2 .* empty"),
        (NAMED + "RX mast foot,0,100,-9,\n", "line 6: .* has no number"),
        (NAMED.replace("1.385,", "1,385"), "line 5, column 5: a number seems to have spilled"),
        ("unit: m\n" + NAMED.replace("RX1", "unit: mm\nRX1"), "units m and mm"),
        (NAMED.replace("z_m", "Down (m)"), '"Down .m." may be a coordinate'),
        (text("name,x_m,y_m,z_m,x_measured_m", "{END}{n},0,0,0,{x}"), "x_measured_m.* may be a coordinate"),
        ("101,0.5,0.5\n102,0.5,1.5\n103,1.5,0.5\n", "which are x, y and z"),
        ("0,1\n0.5,0.5\n0.5,1.5\n", "line 1 may be column numbers"),
        ("", "no row holds coordinates"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(1, 200)), "no text file"),
        (b"PK\x03\x04broken", "no readable xlsx"),
    ],
    ids=lambda value: str(value)[-24:] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_says_what_and_where(data, words):
    with pytest.raises(lm.InputError, match=words):
        read(data)


def test_files_past_the_limits_are_refused():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.UNPACKED_XLSX_BYTES + 1))
    many = CLEAN + "rx,,1,2,3\n" * limits.ANTENNAS_PER_END
    for data, words in (
        (stream.getvalue(), "unpacks to more"),
        (b"1" * (limits.FILE_BYTES + 1), "larger than"),
        ("1,2\n" * 60000, "more than"),
        (many, "limit is"),
    ):
        with pytest.raises(lm.InputError, match=words):
            read(data)


@pytest.mark.parametrize(
    "content",
    [
        "u_m,v_m\n-1,-1\n2,-1\n-1,2\n",
        "x_m,y_m,z_m\n0,7,0\n3,7,0\n0,7,3\n",
        "E (m)\tN (m)\tU (m)\n10\t10\t1\n13\t10\t1\n10\t13\t1\n",
        "0,0\n3,0\n0,3\n",
    ],
)
def test_one_arrays_own_layout_keeps_its_shape_and_handedness(content):
    Path("own.txt").write_text(content)
    layout = lm.design(paper(rx__layout="own.txt", rx__layout_unit="m", design__method="auto"))
    np.testing.assert_allclose(layout.rx.face, [[-1, -1], [2, -1], [-1, 2]], atol=1e-12)


@pytest.mark.filterwarnings("ignore:link.csv:UserWarning")
def test_damaged_files_give_nothing_but_clear_errors():
    random = np.random.default_rng(7)
    originals = [form.encode() if isinstance(form, str) else form for form in FORMS.values()]
    scraps = [
        b",",
        b";",
        b"\n",
        b'"',
        b"\t",
        b" ",
        b"\x00",
        b"\xff",
        b"-",
        b"e9",
        b"#",
        b"x",
        b"u",
        b"1,234",
        b"\xc2\xb2",
        b"",
    ]
    outcomes = set()
    for _ in range(1500):
        data = bytearray(originals[random.integers(len(originals))])
        for start in random.integers(len(data), size=random.integers(1, 5)):
            data[start : start + random.integers(0, 12)] = scraps[random.integers(len(scraps))]
        try:
            outcomes.add(bool(np.isfinite(read(bytes(data))).all()))
        except lm.InputError as error:
            outcomes.add("refused" if len(str(error)) > 20 else str(error))
    assert outcomes == {True, "refused"}
