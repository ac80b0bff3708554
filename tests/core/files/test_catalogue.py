import pytest

import losmimo_core as lm
from losmimo_core.basics.units import BIT_RATE, FREQUENCY, POWER, parse_quantity
from losmimo_core.files import catalogue
from losmimo_core.files.importing import import_file
from losmimo_core.plan.lists import items_in

SHEET = "Modulation;Rate;Threshold;Power\nQPSK;80;-85,5;20\n16-QAM;160;-79;18\n"
MODES = [
    {"name": "QPSK", "rate": "80 Mbit/s", "threshold": "-85.5 dBm", "power": "20 dBm"},
    {"name": "16-QAM", "rate": "160 Mbit/s", "threshold": "-79 dBm", "power": "18 dBm"},
]


def test_generic_radios_have_real_rates_and_a_falling_power():
    for radio in (item for item in catalogue.generic_items() if item.kind == "radio"):
        width, modes = parse_quantity(radio.values["bandwidth"], FREQUENCY), radio.values["mode"]
        for step, mode in enumerate(modes, 1):
            assert 0.72 <= parse_quantity(mode["rate"], BIT_RATE) / (2 * step * width) <= 0.80
        powers = [parse_quantity(mode["power"], POWER) for mode in modes]
        assert powers == sorted(set(powers), reverse=True)


def test_an_import_copies_the_rows_in_place_of_the_total_power(tmp_path):
    (tmp_path / "radio.csv").write_text(SHEET.replace("Rate", "Rate (Mbit/s)"))
    plan, _ = import_file(lm.load_plan("microwave-hop"), tmp_path / "radio.csv")
    assert items_in(plan.entries, "mode") == MODES
    assert not {"radio.tx_power", "radio.data_sheet", "radio.noise_figure"} & plan.entries.keys()


def test_a_radio_is_read_kept_picked_and_removed(cli, tmp_path):
    (tmp_path / "radio.csv").write_text(SHEET)
    name = 'Nörd "1.2" <b>'
    keeping = ("catalogue", "--read", "radio.csv", "--keep-radio", name, "--set", "radio.bandwidth=40 MHz")
    assert "--answer" in cli(*keeping).err
    assert not catalogue.catalogue_path().exists()
    cli(*keeping, "--answer", "Mbit/s")
    cli(
        "catalogue", "valley-hop", "--radio", name.upper(), "--dish", "generic 1.2 m", "--end", "rx", "--save", "a.toml"
    )
    cli("catalogue", "--remove-radio", name)
    assert catalogue.own_items() == []
    plan = lm.load_plan("a.toml")
    assert items_in(plan.entries, "mode") == MODES
    assert (plan.radio.bandwidth, plan.tx.diameter, plan.rx.diameter) == (40e6, 0.9, 1.2)


def test_keeping_replaces_a_namesake_and_spares_the_comments(tmp_path):
    path = catalogue.catalogue_path()
    path.parent.mkdir(parents=True)
    path.write_text('# mine\n[dish.Small]\ndiameter = "1 ft"\n')
    entries = {"rx.diameter": "2 ft", "rx.gain": "39 dBi", "link.frequency": "18 GHz"}
    catalogue.keep_item(catalogue.item_of_plan("dish", "small", entries, tmp_path, "rx"))
    [dish] = catalogue.own_items()
    assert path.read_text().startswith("# mine")
    gains = [catalogue.picked(dish, {"link.frequency": band})[0]["tx.gain"] for band in ("19 GHz", "23 GHz")]
    assert gains == ["39 dBi", None]


@pytest.mark.parametrize(
    "text",
    ["[radio", "dish = 3", "[dish.a]\ndiameter = 'wide'", "[radio.a]\nmode = [{name = 'x'}]", "[radio.a]\nmode=1"],
)
def test_a_damaged_catalogue_is_reported_and_left_alone(text):
    path = catalogue.catalogue_path()
    path.parent.mkdir(parents=True)
    path.write_text(text)
    with pytest.raises(lm.InputError, match="is damaged"):
        catalogue.keep_item(catalogue.Item("dish", "b", {"diameter": "1 m"}))
    assert path.read_text() == text
    assert catalogue.find_item("dish", "Generic 0.6 m").values == {"diameter": "0.6 m"}
