from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import parse_points, read_points
from losmimo_core.studies.survey.overlay import survey
from tests.helpers import link, plain_rank, planes, solved
from tests.support.coordinates import L_SHAPE, listing, places, projected


def hop(**keys):
    ends = {
        f"{end}__{key}": value for end in ("tx", "rx") for key, value in (("elements", None), ("positions_m", L_SHAPE))
    }
    return solved(link(**ends | keys))


def surveyed(design, text, fit=True, match="auto", **options):
    return survey(design, parse_points(text.encode(), "a.csv", ReadOptions(**options)), match, fit)


def test_a_grids_scale_is_taken_out_or_named():
    site = {
        "tx_latitude": "47.3",
        "tx_longitude": "9",
        "rx_latitude": str(places(47.3, 9, 1e4)[3, 1]),
        "rx_longitude": "9",
    }
    keys = {f"site__{key}": value for key, value in (site | {"tx_altitude": "0 m", "rx_altitude": "0 m"}).items()}
    design, text = hop(link__distance=None, **keys), listing("name,e_m,n_m,h_m", projected(32632, places(47.3, 9, 1e4)))
    (warning,) = surveyed(design, text).warnings
    assert "scale is 0.9996" in warning.message  # UTM's, on its central meridian
    found = surveyed(design, text, fit=False, crs="EPSG:32632")
    assert np.abs(found.deviations).max() < 2e-3
    assert found.warnings == []
    above_the_sea = listing("name,lon,lat,h", places(47.3, 9, 1e4) - [0, 0, 46])
    assert "46 m from the design" in surveyed(design, above_the_sea, fit=False).warnings[0].message


@pytest.mark.parametrize("match", ["name", "nearest"])
@pytest.mark.parametrize("face", [L_SHAPE, [[-1, 0], [0, 0], [2, 0]]], ids=["planes", "lines"])
def test_a_mirrored_survey_is_named_and_a_true_one_is_not(match, face):
    design = hop(tx__positions_m=face, rx__positions_m=face)
    built = np.concatenate([array.positions for array in design.layout.arrays])
    built = built + np.random.default_rng(0).normal(0, 0.004, built.shape)
    mirrored = surveyed(design, listing("name,y_m,x_m,z_m", built), match=match)
    assert ([note.code for note in mirrored.warnings], mirrored.worth_moving) == (["mirrored"], None)
    assert surveyed(design, listing("name,x_m,y_m,z_m", built), match=match).warnings == []
    with pytest.raises(lm.InputError, match="mirrored"):
        surveyed(design, listing("name,y_m,x_m,z_m", built + np.array([0, 500, 0])), fit=False, match="name")
    with pytest.raises(lm.InputError, match="feet and metres"):
        surveyed(design, listing("name,x_m,y_m,z_m", built / 0.3048), match=match)


def test_a_survey_may_be_in_the_sites_frame_or_in_the_links():
    design = hop(link__distance=None, tx__position=["3 m", "2 m", "2.5 m"], rx__position=["3 m", "22 m", "2.5 m"])
    built = np.concatenate([array.positions for array in design.layout.arrays])
    for origin in ([0, 0, 0], [3, 2, 2.5]):
        found = surveyed(design, listing("name,x_m,y_m,z_m", built + origin), fit=False)
        assert np.abs(found.deviations).max() < 1e-9


@pytest.mark.parametrize("degrees", [50, 90, 200])
def test_an_unnumbered_survey_in_a_turned_frame_is_matched(degrees):
    design = hop()
    built = np.concatenate([array.positions for array in design.layout.arrays])
    turned = Rotation.from_euler("z", degrees, degrees=True).apply(built)[[2, 0, 1, 4, 5, 3]]
    found = surveyed(design, listing("name,x_m,y_m,z_m", turned), match="nearest")
    assert (np.abs(found.deviations).max(), found.warnings) == (pytest.approx(0, abs=1e-6), [])


def as_built(points, names):
    rows = [f"{name},{x!r},{y!r},{z!r}" for name, (x, y, z) in zip(names, points.tolist(), strict=True)]
    Path("survey.csv").write_text("\n".join(["name,x_m,y_m,z_m", *np.random.default_rng(0).permutation(rows)]))
    return read_points(Path("survey.csv"))


@pytest.fixture
def built():
    design = solved(planes())
    points = np.concatenate([array.positions for array in design.layout.arrays])
    points[16 + 6] += (0.08, 0, -0.06)
    return design, points, [f"{end}{number}" for end in ("TX", "RX") for number in range(1, 17)]


@pytest.mark.parametrize("named", [True, False])
def test_a_survey_finds_the_misplaced_antenna(built, named):
    design, points, names = built
    found = survey(design, as_built(points, names if named else [f"P{n}" for n in range(32)]))
    assert (found.matched_by, found.worth_moving) == ("name" if named else "nearness", "RX7")
    assert found.table().rows[22] == ("RX7", 80, -60, 0, 100)
    assert found.as_built.effective_rank == pytest.approx(plain_rank(points[:16], points[16:]))
    assert found.capacity_regained_bps_hz == pytest.approx(design.capacity_bps_hz - found.as_built.capacity_bps_hz)


@pytest.mark.parametrize("match", ["name", "nearest"])
def test_a_survey_in_a_national_grid_needs_the_rigid_fit(built, match):
    design, points, names = built
    elsewhere = as_built(Rotation.from_euler("z", 130, degrees=True).apply(points) + np.array([5e5, 5.4e6, 300]), names)
    with pytest.raises(lm.InputError, match="--fit"):
        survey(design, elsewhere, match)
    found = survey(design, elsewhere, match, fit=True)
    assert found.worth_moving == "RX7"
    assert found.as_built.effective_rank == pytest.approx(plain_rank(points[:16], points[16:]), abs=1e-5)


def test_antennas_missing_from_a_survey_are_named(built):
    design, points, names = built
    found = survey(design, as_built(points[1:], names[1:]))
    assert (found.missing, found.as_built.max_rank) == (["TX1"], 15)
