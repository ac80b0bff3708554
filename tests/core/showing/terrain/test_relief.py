import numpy as np
from geographiclib.geodesic import Geodesic
from pytest import approx

from losmimo_core.showing.terrain.relief import relief_map
from tests.support.hops import over_tile, write_tile


def test_the_map_has_north_up_and_the_sun_in_the_north_west():
    write_tile(ridge=200)
    relief = relief_map(over_tile(site__rx_name="Mill"))
    figure, line = relief.figure, Geodesic.WGS84.Inverse(48.1, 11.2, 48.2, 11.3)
    mill = figure.spots[1]
    assert mill.label == "Mill" and relief.place_at(mill.x, mill.y) == approx((48.2, 11.3))
    assert (np.hypot(mill.x, mill.y), np.degrees(np.arctan2(mill.x, mill.y))) == approx(
        (line["s12"] / 1e3, line["azi1"])
    )
    column = np.abs(figure.x).argmin()
    crest = figure.values[column].argmax()
    assert figure.y[crest] == approx(5.56, abs=0.3)
    assert figure.shades[column].argmin() <= crest < figure.shades[column].argmax()
