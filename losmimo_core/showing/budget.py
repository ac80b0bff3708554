"""The link budget as a table. A link with modes has a planner's: for one transmitter, in each direction."""

from typing import Any

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.evaluation.figures import Figures
from losmimo_core.evaluation.radio.direction import Direction, sway_loss_db
from losmimo_core.world.radio import Modulation

_ARROWS = {"tx": "Tx → Rx", "rx": "Rx → Tx"}
_ALWAYS_LISTED = ("Gas", "MIMO gain", "Fade margin")
Line = tuple[str, float, str]


def budget_table(figures: Figures) -> Table:
    modes = figures.modes
    if modes is None or figures.world.radio.tx_power is None:
        rows = [(line.label, _rounded(line.value), line.unit) for line in figures.budget]
        return Table("Link budget", ("Item", "Value", "Unit"), rows)
    columns = [_lines(direction, modes.budgeted) for direction in modes.directions]
    kept: list[list[Cell]] = []
    for lines in zip(*columns, strict=True):
        label, _, unit = lines[0]
        values = [round(value, 5) if unit == "GHz" else _rounded(value) for _, value, _ in lines]
        if any(values) or unit != "dB" or label in _ALWAYS_LISTED:
            kept.append([label, *values, unit])
    header = ("Item", *(_ARROWS[direction.ends[0]] for direction in modes.directions), "Unit")
    return Table(f"Link budget for {modes.budgeted.name}, one transmitter", header, kept)


def _rounded(value: float) -> float:
    return round(value, 2) + 0.0


def _lines(direction: Direction, modulation: Modulation) -> list[Line]:
    """Down to the level each line adds to the one before. A rigger finds the level at the highest power."""
    world = direction.world
    sender, hearer = (world.end(name).element for name in direction.ends)
    power, eirp, level = (
        read(modulation) or 0.0 for read in (direction.power_dbm, direction.eirp_dbm, direction.level_dbm)
    )
    lines = [
        ("Frequency", world.frequency / 1e9, "GHz"),
        ("Power", power, "dBm"),
        ("Transmit feeder", -sender.feeder_loss_db, "dB"),
        ("Transmit gain", sender.gain_db, "dBi"),
        ("EIRP", eirp, "dBm"),
        *((name, -loss, "dB") for name, loss in ({"Free space": 0.0, "Gas": 0.0} | direction.losses).items()),
        ("Receive gain", hearer.gain_db, "dBi"),
        ("Receive feeder", -hearer.feeder_loss_db, "dB"),
        ("Level, weakest pair", level, "dBm"),
        ("MIMO gain", direction.mimo_gain_db(modulation), "dB"),
        ("Threshold", direction.threshold_dbm(modulation), "dBm"),
        ("Field margin", -world.radio.field_margin, "dB"),
        ("Fade margin", direction.margins[modulation], "dB"),
        ("Loss in the wind", sway_loss_db(world), "dB"),
    ]
    if modulation.back_off_db:
        lines.append(("Level at full power", level + modulation.back_off_db, "dBm"))
    return lines


def directions_document(figures: Figures) -> dict[str, Any]:
    """Return what the budget adds to the JSON of a design. Powers and levels are at the transmitter's highest."""
    if (modes := figures.modes) is None:
        return {}
    directions = [
        {
            "from": direction.ends[0],
            "frequency_hz": direction.world.frequency,
            "power_dbm": direction.power_dbm(),
            "eirp_dbm": direction.eirp_dbm(),
            "free_space_loss_db": direction.losses["Free space"],
            "level_dbm": direction.level_dbm(),
            "mimo_gain_db": direction.mimo_gain_db(modes.budgeted),
            "sway_loss_db": sway_loss_db(direction.world),
        }
        for direction in modes.directions
    ]
    return {"eirp_dbm": directions[0]["eirp_dbm"], "mimo_gain_db": modes.mimo_gain_db, "directions": directions}


def data_sheet_table(figures: Figures) -> Table | None:
    rows = [(row.name, round(row.rate / 1e6, 3), row.threshold, row.power) for row in figures.world.radio.sheet]
    header = ("Modulation", "One stream (Mbit/s)", "Threshold (dBm)", "One transmitter (dBm)")
    return Table("The radio's data sheet", header, rows) if rows else None
