"""Every dish of both sites in one table of numbers, for the window and for a spreadsheet."""

from dataclasses import asdict

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import titled
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.rigging.dishes import check_heights, rigging
from losmimo_core.showing.rigging.sheet import site_name
from losmimo_core.world.ends import ENDS

_TITLES = {
    "site": "Site",
    "name": "Dish",
    "height_m": titled("Above ground"),
    "right_m": titled("To the right"),
    "forward_m": titled("Ahead"),
    "bearing_deg": "True bearing (°)",
    "elevation_deg": "Elevation (°)",
    "polarisation": "Polarisation",
    "roll_deg": "Turned (°)",
    "level_dbm": "Level (dBm)",
    "partner": "From",
    "port_power_dbm": "Sending (dBm)",
}
_AIMS = (
    *("height_m", "bearing_deg", "elevation_deg", "level_dbm", "partner", "polarisation", "roll_deg"),
    *("port_power_dbm", "right_m", "forward_m"),
)


def has_aims(result: Evaluation) -> bool:
    """Whether the link stands in the open, at known heights."""
    try:
        check_heights(result.plan)
    except InputError:
        return False
    return True


def aim_table(result: Evaluation) -> Table:
    """Return the rigger's columns that a table of places lacks, the most wanted first, and none that is empty."""
    whole = rigging_table(result)
    columns = {name: [row[whole.header.index(name)] for row in whole.rows] for name in _AIMS}
    if result.world.hop:
        del columns["height_m"]
    filled = {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
    return Table(whole.title, [_TITLES[name] for name in filled], list(zip(*filled.values(), strict=True)))


def rigging_table(result: Evaluation) -> Table:
    """The columns have the names of the JSON."""
    rigged = rigging(result)
    ports = "+".join(port[0].upper() for port in result.world.radio.polarisations)
    rows, columns = [], [*_TITLES, *(["state"] if rigged.tx[0].state else [])]
    for end in ENDS:
        shared = {"site": site_name(result, end), "polarisation": ports, "port_power_dbm": rigged.port_power_dbm}
        for dish in rigged.dishes(end):
            cells = asdict(dish) | shared | ({"port_power_dbm": None} if dish.is_silent else {})
            rows.append([_rounded(cells[name], name) for name in columns])
    return Table("Dishes, seen from behind", columns, rows)


def _rounded(cell: Cell, column: str) -> Cell:
    return round(cell, 2 if column.endswith("dbm") else 3) + 0.0 if isinstance(cell, float) else cell
