import codecs
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import losmimo_core as lm
from losmimo_core.basics import units
from losmimo_core.designs import methods
from losmimo_core.pipeline import designing
from losmimo_core.plan.entries import shown_value
from losmimo_core.plan.sections import FIELDS, METHOD_NAMES
from tests.helpers import keys, link, paper, plain_rank, solved

FIXTURES = Path(__file__).parents[1] / "fixtures"
PLAN = """format = 1
# für den Mast
[link]
frequency = "28 GHz"  # licensed
distance = "256 λ"
[tx]
elements = 16
spacing = "0.5 lambda"
[rx]
elements = 48
[design]
method = "subarrays"
"""


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("28GHz", units.FREQUENCY, 28e9),
        ("28 ghz", units.FREQUENCY, 28e9),
        ("2,5 m", units.LENGTH, 2.5),
        ("0,125 M", units.LENGTH, 0.125),
        ("1 500 m", units.LENGTH, 1500),
        ("1\u202f500,5\u00a0m", units.LENGTH, 1500.5),
        ("1,234.5 mm", units.LENGTH, 1.2345),
        ("1.234,5 mm", units.LENGTH, 1.2345),
        ("0.5 λ", units.LENGTH, 0.005),
        ("λ/2", units.LENGTH, 0.005),
        ("1e-3 km", units.LENGTH, 1),
        ("2 ft", units.LENGTH, 0.6096),
        ("−30°", units.ANGLE, -math.pi / 6),
        ("1 W", units.POWER, 30),
        ("59 °F", units.TEMPERATURE, 288.15),
        ("7.5 g/m³", units.DENSITY, 7.5),
    ],
)
def test_quantities_read_as_people_type_them(text, dimension, value):
    assert units.parse_quantity(text, dimension, 0.01) == pytest.approx(value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (keys(link__distance=100), "link.distance: .* has no unit"),
        (keys(link__distance="1,500 m"), "could mean 1.500 or 1500"),
        (keys(link__distance="-3 m"), "out of range"),
        (keys(link__distance="nan m"), "no length"),
        (keys(link__distance="1e999 m"), "no length"),
        (keys(link__distance="3 GHz"), "unknown unit"),
        (keys(link__distanse="3 m"), "Did you mean link.distance"),
        (keys(radio__frequency="3 GHz"), "Did you mean link.frequency"),
        (keys(link__frequency=None), "link.frequency: missing"),
        (keys(rx__elements=0), "whole number"),
        (keys(rx__elements=2.5), "whole number"),
        (keys(rx__elements=True), "whole number"),
        (keys(rx__elements=[5000, 5000]), "past the limit"),
        (keys(tx__spacing="0 m"), "one spot"),
        (keys(design__method="parraxial"), "Did you mean paraxial"),
        (keys(radio__tx_power="20 dBm"), "radio.bandwidth: missing"),
        (keys(radio__tx_power="20 dBm", radio__snr="3 dB"), "not both"),
        (keys(environment__ground="concrete"), "tx.height: missing"),
        (keys(site__tx_latitude="3 deg"), "site.tx_longitude: missing"),
    ],
)
def test_bad_values_are_named(changes, words):
    with pytest.raises(lm.InputError, match=words):
        paper().with_values(changes)


@given(
    st.text(alphabet="0123456789.,eE+-− 'mkλ°/;x|[]", max_size=14) | st.text(max_size=8),
    st.sampled_from(sorted(FIELDS)),
)
def test_any_text_gives_a_value_or_a_clear_error(text, key):
    try:
        value = FIELDS[key].kind.parse(text, 0.01)
    except lm.InputError as error:
        assert len(str(error)) > 15
    else:
        is_text = all(isinstance(item, str) for item in (value if isinstance(value, tuple) else [value]))
        assert is_text or np.isfinite(np.array(value, float)).all()


def test_values_survive_being_shown_as_text():
    for name in lm.examples():
        plan = lm.load_plan(name)
        retyped = lm.make_plan({key: shown_value(key, value) for key, value in plan.entries.items()})
        for section in ("link", "tx", "rx", "design", "radio", "environment"):
            assert vars(getattr(retyped, section)) == vars(getattr(plan, section))


def test_a_spacing_in_wavelengths_follows_the_frequency_and_one_in_mm_does_not():
    for frequency, millimetres in (("3.5 GHz", 42.827), ("28 GHz", 5.353)):
        plan = paper(link__frequency=frequency, rx__spacing="7 mm")
        assert plan.tx.spacing[0] == pytest.approx(millimetres / 1e3, abs=1e-6)
        assert plan.rx.spacing[0] == 0.007


def test_elevation_counts_from_the_horizontal_and_azimuth_towards_x():
    assert lm.design(link(link__elevation="30 deg")).rx.positions[0, 2] == pytest.approx(50)
    assert lm.design(link(link__azimuth="90 deg")).rx.positions[0] == pytest.approx([100, 0, 0], abs=1e-9)


def test_arrays_turned_to_the_far_end_are_square_to_the_link():
    plan = link(link__azimuth="35 deg", link__elevation="25 deg", tx__face_far_end=True, rx__face_far_end=True)
    layout = lm.design(plan)
    np.testing.assert_allclose([layout.tx.front_axes[2], -layout.rx.front_axes[2]], [plan.direction] * 2, atol=1e-12)


def test_the_plan_and_the_table_of_methods_agree():
    assert tuple(methods.METHODS) == METHOD_NAMES


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + PLAN.encode(),
        PLAN.encode("utf-16"),
        PLAN.replace('"28 GHz"', "“28 GHz”").replace(" = ", "\u00a0= ").encode(),
        PLAN.encode("utf-16-be"),
        PLAN.replace("\n", "\r\n").replace("λ", "LAMBDA").encode("cp1252"),
        PLAN.replace("subarrays", "SubArrays").replace("GHz", "GHZ").replace("[link]", "[Link]").encode(),
    ],
)
def test_plan_files_read_however_they_were_saved(data):
    Path("plan.toml").write_bytes(data)
    assert solved(lm.load_plan("plan.toml")).effective_rank == pytest.approx(15.3968, abs=1e-4)


def test_saving_keeps_comments_and_what_was_typed():
    Path("plan.toml").write_text(PLAN, "utf-8")
    lm.save_plan(
        lm.load_plan("plan.toml", {"link.frequency": "30 GHz", "rx.elements": "6 x 8", "design.method": None}),
        "plan.toml",
    )
    text = Path("plan.toml").read_text("utf-8")
    assert all(part in text for part in ("# für den Mast", '"30 GHz"  # licensed', '"256 λ"', "elements = [6, 8]"))
    assert "method" not in text


@pytest.mark.parametrize("method", ["freeform", "subarrays-search", "uniform-search"])
def test_a_saved_plan_reopens_with_the_same_coordinates_and_no_search(method, short_searches, monkeypatch):
    plan = paper(design__method=method, link__elevation="3 deg")
    layout = lm.design(plan)
    lm.save_plan(plan, "plan.toml", layout)
    monkeypatch.setattr(designing, "solve", lambda *_: "searched")
    site = {"tx_latitude": "1 deg", "tx_longitude": "2 deg", "tx_altitude": "3 m", "bearing": "4 deg"}
    again = lm.design(lm.load_plan("plan.toml", {"project.name": "renamed", "site": site}))
    assert np.array_equal(again.rx.positions, layout.rx.positions)
    assert (again.method, again.rx.subarrays, again.rx.spacing) == (method, layout.rx.subarrays, layout.rx.spacing)
    assert lm.design(lm.load_plan("plan.toml", {"link.distance": "3 m"})) == "searched"


def test_a_layout_file_is_still_found_after_saving_elsewhere():
    Path("sub").mkdir()
    Path("mast.csv").write_text("u_mm,v_mm\n-100,0\n300,20\n")
    lm.save_plan(paper(rx__layout="mast.csv", design__method="fixed"), "sub/plan.toml")
    assert lm.design(lm.load_plan("sub/plan.toml")).rx.face.tolist() == [[-0.1, 0], [0.3, 0.02]]


def test_files_of_format_1_always_open(monkeypatch):
    monkeypatch.setattr(designing, "solve", lambda *_: pytest.fail("the saved layout was not used"))
    plan = lm.load_plan(FIXTURES / "format-1.toml")
    saved, exported = lm.design(plan), lm.read_layout(FIXTURES / "format-1.csv")
    np.testing.assert_allclose(saved.rx.positions, exported.rx.positions, rtol=0, atol=1e-12)
    assert plan.rx.keep_out == ((-0.5, -0.3, 0.7, 0.7),)
    assert plain_rank(exported.tx.positions, exported.rx.positions) == pytest.approx(15.58, abs=0.02)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format = 2\n[future]\nx = 1", "format 2, from a newer"),
        ("[link]\ndistance = 3 m", "line 2"),
        ("link = 3", "must be a table"),
    ],
)
def test_unreadable_plans_say_why(text, words):
    Path("plan.toml").write_text(text)
    with pytest.raises(lm.InputError, match=words):
        lm.load_plan("plan.toml")


def test_a_damaged_saved_result_is_named():
    lm.save_plan(paper(), "plan.toml", lm.design(paper()))
    Path("plan.toml").write_text(Path("plan.toml").read_text("utf-8").replace("[12, 1,", "[13, 1,", 1), "utf-8")
    with pytest.raises(lm.InputError, match=r"\[result\] is damaged"):
        lm.design(lm.load_plan("plan.toml"))
