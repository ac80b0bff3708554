from dataclasses import replace

import pytest

import losmimo_core as lm
from losmimo_core.basics.messages import MethodName
from losmimo_core.showing.layouts import Row, layouts_chart, layouts_table, one_line, ranked
from losmimo_core.showing.trades import options_table
from losmimo_core.studies.compare import Candidate, comparison_table
from tests.helpers import solved

LINK = {"link.frequency": "140 GHz", "link.distance": "12 m", "tx.elements": 4, "rx.elements": 4}
RANGE = {"design.distance_range": ["11 m", "24 m"]}
ERRORS = {"tolerance.position": "1 mm"}


def spaced(spacing, extra):
    return solved(lm.make_plan(LINK | extra | {"tx.spacing": spacing, "rx.spacing": spacing}))


@pytest.mark.parametrize(
    ("extra", "order", "columns"),
    [
        ({}, ["textbook", "wider"], ["Rank"]),
        (RANGE, ["wider", "textbook"], ["Rank worst", "Rank drawn"]),
        (RANGE | ERRORS, ["wider", "textbook"], ["Rank as built", "Rank drawn", "Rank worst"]),
    ],
)
def test_layouts_are_ranked_and_plotted_by_what_holds(extra, order, columns):
    textbook, wider = spaced("80.14 mm", extra), spaced("90 mm", extra)
    assert textbook.effective_rank > wider.effective_rank
    rows = ranked([Row(("textbook",), textbook), Row(("wider",), wider)], "rank")
    table = layouts_table(rows, "rank")
    assert [row[0] for row in table.rows] == order
    assert list(layouts_chart(rows, "rank").series[0].y) == [row[1] for row in table.rows]
    others = comparison_table([Candidate("fixed", wider), Candidate("skewed", None, "no")]), options_table([wider], [])
    assert table.header[1] == columns[0]
    for each in (table, *others):
        assert {title for title in each.header if title.startswith("Rank")} == set(columns)
        assert {len(row) for row in each.rows} == {len(each.header)}


def test_the_same_places_in_any_order_are_one_row_unless_the_link_differs():
    def placed(places, extra=None):
        ends = {"tx.spacing": "80 mm", "rx.positions_m": [[u, 0.0] for u in places]}
        return solved(lm.make_plan(LINK | ends | (extra or {})))

    places = [-0.1, -0.03, 0.04, 0.1]
    rows = [Row(("one",), placed(places)), Row(("other",), placed(places[::-1]))]
    rows.append(Row(("moved",), placed([-0.1, -0.03, 0.0401, 0.1])))
    rows.append(Row(("kept",), placed(places, {"radio.snr": "3 dB"}), is_foreign=True))
    rows.append(replace(rows[0], names=("same",), is_foreign=True))
    assert {row.name for row in ranked(rows, "rank")} == {"one = other = same", "moved", "kept"}


def test_a_layout_that_breaks_a_limit_never_wins():
    area = {"rx.max_size": ["0.2 m", "0.1 m"]}
    rows = ranked([Row(("large",), spaced("80 mm", area)), Row(("fits",), spaced("60 mm", area))], "rank")
    table = layouts_table(rows, "rank")
    assert [(row[0], row[table.header.index("Limits broken")]) for row in table.rows] == [
        ("fits", "none"),
        ("large", "mounting area"),
    ]


def test_a_row_has_a_short_name_and_its_line_has_the_rest():
    result = spaced("80.14 mm", {"rx.grid": "25 mm", "tx.min_spacing": "90 mm"})
    row = Row(("Now", MethodName("skewed"), "Design 4", "Fewest"), result)
    table = layouts_table([row], "rank")
    cells = dict(zip(table.header, table.rows[0], strict=True))
    assert (cells["Layout"], cells["Diagonal (m)"], cells["All its names"]) == ("Now = Design 4", "0.240", row.name)
    assert one_line(row).startswith(row.name)
    assert one_line(row).endswith("diagonal 240 mm. Limits broken: least gap, grid")
