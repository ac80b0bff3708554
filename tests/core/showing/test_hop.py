import pytest

from losmimo_core.showing.hop import mode_tables, rate_figures
from losmimo_core.studies.link import study_link
from tests.support.hops import solved_hop

CLIMATE = {"environment.rain_rate_001": "32 mm/h", "environment.dn1": -350, "environment.terrain_roughness": "20 m"}


def test_each_availability_names_its_revision_and_the_causes_add_up():
    result = solved_hop(CLIMATE | {"environment.required_availability": "99.99 %"})
    streams, modes = mode_tables(result)
    assert [row[0] for row in streams.rows] == ["TX1", "TX2"]
    assert list(modes.header[3:]) == ["Rain (P.530-19)", "Multipath (P.530-17)", "Together", "Worst month"]
    for row in modes.rows:
        rain, multipath, both, month = (float(cell.strip("≥≤ %")) for cell in row[3:])
        assert month < both
        assert both == pytest.approx(rain + multipath - 100, abs=2.1e-4)
    (promised,) = [row for row in modes.rows if "promised" in row[0]]
    assert promised == next(row for row in modes.rows if float(row[-2].strip("≥ %")) >= 99.99)
    assert rate_figures(result, result.modes)[1] == (promised[-2], "of the year (P.530-19, -17)")
    assert study_link(result, rain_curve=False).remark == ""
    asked = solved_hop(CLIMATE | {"environment.required_throughput": "500 Mbit/s", "environment.rain_revision": 17})
    assert "rain alone (ITU-R P.530-17)" in study_link(asked, rain_curve=False).remark


def test_no_rate_is_shown_where_none_can_be_promised():
    result = solved_hop(CLIMATE | {"environment.required_availability": "99.9999 %"})
    assert rate_figures(result, result.modes) == [("No rate", "can be promised for 99.9999 %")]
