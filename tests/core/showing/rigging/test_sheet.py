from losmimo_core.showing.rigging.sheet import rigger_sheet
from tests.helpers import link, solved


def test_a_site_with_no_name_is_headed_by_its_link():
    names = {"project.name": "Hop 7", "site.tx_name": "Ridge"}
    plan = link(link__distance="10 km", tx__height="60 m", rx__height="60 m").with_values(names)
    assert [site.title for site in rigger_sheet(solved(plan)).sites] == ["Ridge (TX)", "Receiver (RX), Hop 7"]
