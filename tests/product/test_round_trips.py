"""Every export that can be read comes back with the same figures."""

from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.editing.imported import with_imported_link
from losmimo_core.files.export import FORMATS
from tests.helpers import link, solved

WHOLE_LINKS = ("csv", "site", "xlsx", "json", "dxf", "enu", "wgs84", "kml")
FACES = ("hfss", "cst")
SHAPES = ("row", "column", "plane", "arc", "stand-offs", "single")


def seeded(seed):
    """Off-centre arrays with no symmetry, turned every way, whose patterns make the facing count."""
    random = np.random.default_rng(seed)

    def angle(most):
        return f"{random.uniform(-most, most):.3f} deg"

    keys = {"link__distance": "20 m", "link__azimuth": angle(180), "link__elevation": angle(75)}
    keys |= {"site__tx_latitude": angle(70), "site__tx_longitude": angle(180), "site__tx_altitude": "300 m"}
    for end, shape in (("tx", SHAPES[seed % 6]), ("rx", SHAPES[(seed + 1 + seed // 6) % 6])):
        spread = {"row": [1, 0, 0], "column": [0, 1, 0], "arc": [1, 0, 0.3], "stand-offs": [1, 1, 0.3]}
        local = random.uniform(-0.4, 0.6, (1 if shape == "single" else 5, 3)) * spread.get(shape, [1, 1, 0])
        values = {"elements": None, "positions_m": local.tolist(), "pattern": "3gpp", "face_far_end": True}
        keys |= {f"{end}__{key}": value for key, value in (values | {"rotation": angle(30), "tilt": angle(30)}).items()}
    return solved(link(**keys, site__bearing=angle(180)))


def assert_same(found, original):
    np.testing.assert_allclose(found.eigenvalues, original.eigenvalues, atol=1e-3 * original.eigenvalues[0])
    assert found.capacity_bps_hz == pytest.approx(original.capacity_bps_hz, rel=1e-4)
    for array, expected in zip(found.layout.arrays, original.layout.arrays, strict=True):
        np.testing.assert_allclose(array.local, expected.local, atol=1e-5)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("seed", range(9))
def test_a_whole_link_comes_back(seed):
    original = seeded(seed)
    for name in WHOLE_LINKS:
        options = {"unit": ("m", "mm", "ft")[seed % 3]} if "unit" in FORMATS[name].options else {}
        (path,) = lm.export(original, f"a.{name}", name, dialect=("comma", "semicolon")[seed % 2], **options)
        layout = lm.read_layout(path, plan=original.plan)
        assert_same(lm.evaluate(original.plan, layout), original)
        np.testing.assert_allclose(layout.rx.positions, original.layout.rx.positions, atol=1e-5)
        assert_same(solved(original.plan.with_values(with_imported_link(layout, original.plan))), original)


@pytest.mark.parametrize("seed", range(6))
def test_each_ends_own_layout_comes_back(seed):
    original = seeded(seed)
    for name in (*FACES, "csv"):
        files = lm.export(original, f"a.{name}", name)
        plan = original.plan.with_values({"tx.layout": str(files[0]), "rx.layout": str(files[-1])})
        for end in ("tx", "rx"):
            expected = np.array(original.layout.end(end).local)
            if name == "csv":  # it has no depths, so they count from their mean
                expected[:, 2] -= expected[:, 2].mean()
            np.testing.assert_allclose(plan.end(end).positions_m, expected, atol=1e-9)


@pytest.mark.parametrize("name", sorted(FORMATS.keys() - {*WHOLE_LINKS, *FACES}))
def test_any_other_export_says_that_it_is_not_read(name):
    path = lm.export(seeded(0), "a.out", name)[0]
    with pytest.raises(lm.InputError, match=r"not read.*CSV"):
        lm.read_layout(path)


def test_a_designed_array_keeps_its_centre_only_on_the_plans_own_face():
    plan = link(tx__elements=3, rx__elements=3)
    for y, centre in ((100, 0), (100.1, 0.2)):
        rows = [f"{end},{x},{far},0" for end, far in (("tx", 0), ("rx", y)) for x in (-0.3, 0.2, 0.7)]
        Path("a.csv").write_text("\n".join(["array,x_m,y_m,z_m", *rows]))
        assert lm.read_layout("a.csv", plan=plan).rx.centre == pytest.approx([centre, y, 0])


def test_measured_stand_offs_do_not_tilt_the_plans_face():
    local = np.array([[-0.5, -0.5, 0], [-0.5, 0.5, 0.2], [0.5, -0.5, 0.05], [0.5, 0.5, 0.3]])
    plan = link(rx__elements=None, rx__positions_m=local)
    built = local[:, [0, 2, 1]] + np.random.default_rng(0).normal([0, 100, 0], 0.003, (4, 3))
    Path("a.csv").write_text("array,x_m,y_m,z_m\ntx,0,0,0\n" + "".join(f"rx,{x},{y},{z}\n" for x, y, z in built))
    np.testing.assert_allclose(lm.read_layout("a.csv", plan=plan).rx.axes, plan.axes("rx"), atol=1e-12)


@pytest.mark.parametrize("name", ["csv", "dxf"])
@pytest.mark.parametrize("faces_far_end", [True, False])
def test_a_designed_line_faces_as_its_plan_says_in_any_frame(name, faces_far_end):
    values = {"elements": 4, "pattern": "3gpp", "face_far_end": faces_far_end}
    ends = {f"{end}__{key}": value for end in ("tx", "rx") for key, value in values.items()}
    plan = link(link__distance="20 m", link__elevation="50 deg", design__method="paraxial", **ends)
    original = solved(plan)
    turned = {"link.azimuth": "70 deg"} | (
        {} if faces_far_end else {"tx.rotation": "-70 deg", "rx.rotation": "-70 deg"}
    )
    for exported in (original, solved(plan.with_values(turned))):
        lm.export(exported, f"a.{name}")
        assert_same(lm.evaluate(plan, lm.read_layout(f"a.{name}", plan=plan)), original)
    if faces_far_end:
        assert_same(lm.evaluate(plan, lm.read_layout(f"a.{name}")), original)


@pytest.mark.parametrize(
    "changes", [{}, {"link.distance": "700 m", "link.azimuth": "40 deg", "link.elevation": "2 deg"}]
)
def test_checked_coordinates_are_saved_with_both_ends_on_the_map(changes):
    arrays = {"tx__elements": [2, 2], "rx__elements": [2, 2], "tx__spacing": "2 m", "rx__spacing": "1.5 m"}
    site = {"tx_latitude": "48", "tx_longitude": "11", "rx_latitude": "48.004", "rx_longitude": "11.006"}
    site |= {"tx_altitude": "500 m", "rx_altitude": "520 m"}
    plan = link(link__distance=None, **arrays, **{f"site__{key}": value for key, value in site.items()})
    original = solved(link(**arrays).with_values(changes) if changes else plan)
    lm.save_plan(plan, "plan.toml")
    lm.export(original, "a.csv")
    assert main(["check", "a.csv", "--plan", "plan.toml", "--save", "saved.toml"]) == 0
    saved = lm.load_plan("saved.toml")
    assert_same(solved(saved), original)
    assert saved.site.has_both_places
    assert saved.map_frame.bearing == pytest.approx(plan.map_frame.bearing)
    assert (saved.site == plan.site) == (not changes)
