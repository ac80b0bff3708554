import openpyxl
import pytest

from losmimo_core.basics import limits
from losmimo_core.basics.errors import AmbiguityError, InputError
from losmimo_core.basics.units import FREQUENCY, GAIN, LENGTH, parse_quantity
from losmimo_core.reading.hop_list.table import read_hop_list
from losmimo_core.reading.uses import Use, uses_of
from losmimo_core.studies.hop_list.template import HopTemplate

KEYS = {"tx.gain": GAIN, "tx.elements": None, "link.distance": LENGTH}
OURS = "name,a_latitude,a_longitude,b_latitude,b_longitude"
PLACES = "47.5,11.25,47.6,11.5"
WEST = ((55 + 50 / 60 + 14 / 3600, -120.5), (55.75, -120.25))


@pytest.fixture
def read(tmp_path):
    def run(*lines, **answers):
        path = tmp_path / "list.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return read_hop_list(path, {topic.replace("_", "-"): answer for topic, answer in answers.items()}, KEYS)

    return run


def metres(row, key):
    return parse_quantity(row.entries[key], LENGTH)


def test_our_headings_and_plan_keys_read_with_no_doubt(read):
    found = read(
        f"{OURS},frequency_ghz,a_site,a_existing_height_m,b_diameter_m,rx.max_height (ft),tx.gain,tx.elements",
        f"007,{PLACES},17.88,Alm,36,0.9,150,38 dBi,2",
        "#12,4.75E+01,11.25,47.6,11.5,,,,,,,",
    )
    full, blank = found.taken
    assert not found.doubts
    assert (full.number, full.name, blank.name) == (2, "007", "#12")
    assert (full.place("tx"), full.place("rx")) == ((47.5, 11.25), (47.6, 11.5))
    assert {key: value for key, value in full.entries.items() if "itude" not in key} == {
        "link.frequency": "17.88 GHz",
        "site.tx_name": "Alm",
        "tx.existing_height": "36 m",
        "rx.diameter": "0.9 m",
        "rx.max_height": "150 ft",
        "tx.gain": "38 dBi",
        "tx.elements": "2",
    }
    assert (len(blank.entries), blank.place("tx")) == (4, full.place("tx"))


@pytest.mark.parametrize(
    "lines",
    [
        (
            "Site name S1,Site name S2,Latitude S1,Latitude S2,Longitude S1,Longitude S2",
            "Hill,Dale,55 50 14.00 N,55 45 00.00 N,120 30 00.00 W,120 15 00.00 W",
        ),
        (
            "Export of links",
            "Site 2 Longitude;Site 2 Latitude;Site 2;Site 1 Longitude;Site 1 Latitude;Site 1",
            "120,25W;55,75;Dale;-120,5;55°50'14\"N;Hill",
        ),
        (
            "tx_site,rx_site,"
            + ",".join(
                f"{end}_{angle}_{part}"
                for end in ("tx", "rx")
                for angle in ("lat", "long")
                for part in ("deg", "min", "sec", "dir")
            ),
            "Hill,Dale,55,50,14,N,120,30,0,W,55,45,0,N,120,15,0,w",
        ),
        ("From\tTo\tFromLat\tFromLon (W)\tToLat\tToLon (W)", "Hill\tDale\t55.8372222222\t120.5\t55.75\t120.25"),
        ("Site A,,,Site B,,", "Name,Lat,Lon,Name,Lat,Lon", "Hill,55.8372222222,-120.5,Dale,55.75,-120.25"),
    ],
)
def test_other_planners_columns_pair_by_heading(read, lines):
    found = read(*lines)
    (row,) = found.taken
    assert (row.name, row.error, found.doubts) == ("Hill – Dale", None, ())
    assert [row.place("tx"), row.place("rx")] == [pytest.approx(place) for place in WEST]


def test_a_coordinators_records(read):
    lines = (
        "site1,latitude1,longitude1,ground1(m),maincenline1(m),maindiameter1(ft),freq1_1,freq1_2,"
        "site2,latitude2,longitude2,freq2_1,pol1,owner",
        "A,40.1,-105.2,1700,30.5,6,6004.5,6063.8,B,40.3,-105.0,6256.54,v,Us",
    )
    with pytest.raises(AmbiguityError, match=r'unit is "freq1_1".*--answer "frequency-unit='):
        read(*lines)
    found = read(*lines, frequency_unit="mhz")
    (row,) = found.taken
    assert [metres(row, key) for key in ("site.tx_ground", "tx.existing_height", "tx.diameter")] == pytest.approx(
        [1700, 30.5, 1.8288]
    )
    assert parse_quantity(row.entries["link.frequency"], FREQUENCY) == 6004.5e6
    assert parse_quantity(row.entries["link.return_frequency"], FREQUENCY) == 6256.54e6
    assert row.entries["radio.polarisation"] == "vertical"
    assert '"freq1_2", "owner"' in found.doubts[0].message


def test_a_limit_with_no_unit_is_asked_about_and_holds_for_both_ends(read):
    lines = (f"{OURS},Maximum Height", f"x,{PLACES},100")
    with pytest.raises(AmbiguityError, match="height-unit"):
        read(*lines)
    (row,) = read(*lines, height_unit="ft").taken
    assert row.entries["tx.max_height"] == row.entries["rx.max_height"] == "100 ft"


@pytest.mark.parametrize("title", ["Height A (m)", "Antenna height A (m)"])
def test_a_height_that_may_be_above_the_sea_is_asked_about(read, title):
    lines = (f"{OURS},Elevation A (ft),{title}", f"x,{PLACES},1000,340", f"y,{PLACES},,340")
    with pytest.raises(AmbiguityError, match="above the sea"):
        read(*lines)
    good, bad = read(*lines, heights="sea").taken
    assert metres(good, "tx.existing_height") == pytest.approx(35.2)
    assert "ground's level" in str(bad.error)
    assert metres(read(*lines, heights="ground").taken[0], "tx.existing_height") == 340


@pytest.mark.parametrize(
    ("title", "cell"), [("Height A AMSL (m)", 535), ("Height above ground A [m]", 35), ("Antenna height A (m)", 35)]
)
def test_a_heading_that_says_which_height_needs_no_question(read, title, cell):
    (row,) = read(f"{OURS},Ground A (m),{title}", f"x,{PLACES},500,{cell}").taken
    assert metres(row, "tx.existing_height") == 35


def test_longitudes_that_may_count_to_the_west(read):
    titles, cells = "Name,Lat A,Lon A,Lat B,Lon B", "x,40.1,105.2,40.3,105.0"
    with pytest.raises(AmbiguityError, match="east or west"):
        read(titles, cells)
    assert read(titles, cells, longitudes="west").taken[0].place("rx") == (40.3, -105)
    assert read(OURS, cells).taken[0].place("rx") == (40.3, 105)
    assert not read(titles, f"x,{PLACES}").doubts
    assert "read as east" in read("Name,Lat S1,Lon S1,Lat S2,Lon S2", f"x,{PLACES}").doubts[0].message


def test_a_bad_row_is_named_and_stops_no_other(read):
    bad = {
        "47.5,11.25,,": "far end has no latitude",
        "97.5,11.25,47.6,11.5": "at most 90",
        "11 E,47 N,47.6,11.5": "swapped",
        "0,0,47.6,11.5": "in the sea",
        "47,5,11,25,47,6,11,5": "more cells",
        "tbd,11.25,47.6,11.5": '"tbd" is no latitude',
    }
    *rows, good = read(OURS, *(f"x,{cells}" for cells in bad), f"y,{PLACES}").taken
    assert all(words in str(row.error) for words, row in zip(bad.values(), rows, strict=True))
    assert good.error is None


def test_one_name_with_two_places_is_doubted(read):
    lines = (f"{OURS},a_site,b_site", f"x,{PLACES},Alm,Berg")
    assert not read(*lines, "y,47.6001,11.5,47.7,11.6,Berg,Dorf").doubts
    assert '"Berg" has two places' in read(*lines, "y,47.65,11.5,47.7,11.6,Berg,Dorf").doubts[0].message


def test_columns_are_never_paired_by_order(read):
    lines = ("Lat,Lon,Lat,Lon", PLACES)
    with pytest.raises(AmbiguityError, match="a_latitude"):
        read(*lines)
    meanings = ("b_latitude", "b_longitude", "a_latitude", "a_longitude")
    answers = {f"column {number}": meaning for number, meaning in enumerate(meanings, 1)}
    assert read(*lines, **answers).taken[0].place("tx") == (47.6, 11.5)
    with pytest.raises(AmbiguityError, match="Which is frequency"):
        read(f"{OURS},Freq (GHz),Frequency (MHz)", f"x,{PLACES},18,17880")


def test_a_mark_that_may_group_thousands_is_asked_about(read):
    lines = ("name;link.distance (km);frequency_mhz", "x;12;17.880")
    with pytest.raises(AmbiguityError, match="decimal mark"):
        read(*lines)
    assert read(*lines, decimal="comma").taken[0].entries["link.frequency"] == "17880 MHz"


def test_a_workbook_with_a_cover_sheet_and_a_row_of_units(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Revision", 3, 2026])
    sheet = book.create_sheet("Links")
    sheet.append([*OURS.split(","), "Dish size"])
    sheet.append(["", "deg", "deg", "deg", "deg", "ft"])
    sheet.append([12345678901, 47.5, 0.00001, 47.6, 0.2, 4])
    book.save(tmp_path / "list.xlsx")
    (row,) = read_hop_list(tmp_path / "list.xlsx").taken
    assert (row.name, row.place("tx"), row.entries["rx.diameter"]) == ("12345678901", (47.5, 0.00001), "4 ft")
    assert uses_of(tmp_path / "list.xlsx") == (Use.HOP_LIST,)


def test_the_limit_on_rows(read):
    with pytest.raises(InputError, match=f"more than {limits.HOPS} hops"):
        read(OURS, *[f"x,{PLACES}"] * 100_000)
    with pytest.raises(InputError, match="no hops"):
        read(OURS)


def test_a_lists_ground_levels_leave_the_templates_terrain(read):
    rows = read(f"{OURS},a_ground_m,b_ground_m", f"x,{PLACES},500,600").taken
    hilly = HopTemplate({"site.terrain": "hills.tif"}, None)
    assert hilly.entries_for(rows[0])["site.terrain"] == "hills.tif"
    assert "ground levels are not used" in hilly.doubts(rows)[0].message
    assert HopTemplate({}, None).entries_for(rows[0])["site.rx_ground"] == "600 m"
