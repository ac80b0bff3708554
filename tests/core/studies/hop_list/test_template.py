import pytest

from losmimo_core import InputError
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.template import HopTemplate

PLACES = {"site.tx_latitude": "48 deg", "site.tx_longitude": "11 deg"}
PLACES |= {"site.rx_latitude": "48.1 deg", "site.rx_longitude": "11 deg"}


def row(entries):
    return HopRow(2, "Hop", entries)


def test_a_name_stays_with_its_place_and_a_gain_with_its_dish():
    own = {"site.tx_name": "Hub", "site.rx_name": "Old", "tx.diameter": "0.6 m", "rx.diameter": "0.6 m"}
    template = HopTemplate(PLACES | own | {"tx.gain": "40 dBi", "rx.gain": "40 dBi"}, None)
    given = {
        "site.tx_latitude": "48.0 deg",
        "site.rx_latitude": "48.2 deg",
        "tx.diameter": "60 cm",
        "rx.diameter": "1 m",
    }
    entries = template.entries_for(row(given))
    assert [key for key in template.entries if key not in entries] == ["site.rx_name", "rx.gain"]


def test_places_and_a_distance_replace_each_other():
    assert "link.distance" not in HopTemplate({"link.distance": "3 km"}, None).entries_for(row(PLACES))
    assert not PLACES.keys() & HopTemplate(PLACES, None).entries_for(row({"link.distance": "3 km"})).keys()


def test_a_return_frequency_is_doubted_only_for_rows_of_different_carriers():
    template = HopTemplate({"link.return_frequency": "19 GHz", "environment.gas": True}, None)
    low, high = row({"link.frequency": "18 GHz"}), row({"link.frequency": "38 GHz"})
    assert template.doubts([low, low]) == []
    assert "link.return_frequency" in template.doubts([low, high])[0].message


def test_a_bad_value_is_refused_unless_the_rows_replace_it():
    template = HopTemplate({"radio.bandwidth": "wide"}, None)
    template.check([row({"radio.bandwidth": "28 MHz"})])
    with pytest.raises(InputError, match=r"radio\.bandwidth"):
        template.check([row({})])


def test_a_row_elsewhere_takes_no_existing_dish_or_return_frequency_and_is_told_of_the_trees():
    own = {"link.frequency": "18 GHz", "link.return_frequency": "19 GHz", "cover.1.start": "1 km"}
    template = HopTemplate(PLACES | own | {"tx.existing_height": "30 m", "rx.existing_height": "31 m"}, None)
    other = row({"link.frequency": "13 GHz", "site.rx_latitude": "48.2 deg"})
    entries = template.entries_for(other)
    assert [key for key in template.entries if key not in entries] == ["link.return_frequency", "rx.existing_height"]
    trees, one_way, no_gas = (doubt.message for doubt in template.doubts([other]))
    assert "trees" in trees and "environment.gas" in no_gas and "one way" in one_way


def test_with_no_terrain_the_ground_is_assumed_at_sea_level():
    bare, known = HopTemplate({}, None), HopTemplate({"site.terrain": "example:valley.tif"}, None)
    assert bare.assumes_the_ground(row(PLACES)) and bare.entries_for(row(PLACES))["site.rx_ground"] == "0 m"
    assert not known.assumes_the_ground(row(PLACES)) and "site.rx_ground" not in known.entries_for(row(PLACES))
