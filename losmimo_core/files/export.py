"""The one table of export formats."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Either, say
from losmimo_core.files.atomic import write_files
from losmimo_core.files.exports import cad, maps, simulators, workbook
from losmimo_core.files.exports import drilling as drill
from losmimo_core.files.tables import antenna_table, csv_bytes
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.sections import ENDS


@dataclass(frozen=True)
class Request:
    result: Evaluation
    unit: str
    dialect: str
    end: str


@dataclass(frozen=True)
class Format:
    """`options` names those of "unit", "dialect" and "end" that the writer heeds.

    With "end" it writes a file an end.
    """

    title: str
    suffix: str
    write: Callable[[Request], bytes]
    options: tuple[str, ...] = ()


FORMATS = {
    "csv": Format(
        "Coordinates (CSV)",
        ".csv",
        lambda r: csv_bytes(antenna_table(r.result, r.unit), r.dialect),
        ("unit", "dialect"),
    ),
    "site": Format(
        "Coordinates in the site's frame (CSV)",
        ".csv",
        lambda r: csv_bytes(antenna_table(r.result, r.unit, on_site=True), r.dialect),
        ("unit", "dialect"),
    ),
    "xlsx": Format("Excel workbook", ".xlsx", lambda r: workbook.xlsx_bytes(r.result, r.unit), ("unit",)),
    "dxf": Format("CAD drawing (DXF)", ".dxf", lambda r: cad.dxf_bytes(r.result, r.unit), ("unit",)),
    "drill": Format("Drill sheets (flat DXF)", ".dxf", lambda r: drill.drill_bytes(r.result, r.end), ("end",)),
    "json": Format("Results and coordinates (JSON)", ".json", lambda r: simulators.json_bytes(r.result)),
    "mat": Format("MATLAB", ".mat", lambda r: simulators.mat_bytes(r.result)),
    "npz": Format("NumPy, with the channel matrix", ".npz", lambda r: simulators.npz_bytes(r.result)),
    "sionna": Format("Sionna RT positions", ".json", lambda r: simulators.sionna_bytes(r.result)),
    "hfss": Format(
        "HFSS custom arrays", ".txt", lambda r: simulators.hfss_bytes(r.result, r.result.layout.end(r.end)), ("end",)
    ),
    "cst": Format("CST arrays", ".tsv", lambda r: simulators.cst_bytes(r.result, r.result.layout.end(r.end)), ("end",)),
    "enu": Format(
        "East, north, up (CSV)",
        ".csv",
        lambda r: csv_bytes(maps.enu_table(r.result, r.unit), r.dialect),
        ("unit", "dialect"),
    ),
    "wgs84": Format("WGS84 (CSV)", ".csv", lambda r: csv_bytes(maps.wgs84_table(r.result), r.dialect), ("dialect",)),
    "kml": Format("Map (KML)", ".kml", lambda r: maps.kml_bytes(r.result)),
}


def format_for(path: Path, name: str | None = None) -> Format:
    """Return the format of that name, or else the first whose extension the file has."""
    found = (
        FORMATS.get(name.lower())
        if name
        else next((f for f in FORMATS.values() if f.suffix == path.suffix.lower()), None)
    )
    if found is None:
        fault = (
            f"The format {quoted(name)} is unknown" if name else f"The extension of {quoted(path.name)} names no format"
        )
        raise InputError(
            say("{}. Use one of: {}{}.", fault, ", ".join(FORMATS), Either(" (as the extension, or with --format)"))
        )
    return found


def export(
    result: Evaluation,
    path: str | os.PathLike[str],
    format: str | None = None,
    unit: str | None = None,
    dialect: str = "comma",
    end: str | None = None,
) -> list[Path]:
    """Write the layout, and return the files written. A format of one end gives NAME-tx and NAME-rx, or `end`."""
    target = Path(path)
    chosen = format_for(target, format)
    if unit and "unit" not in chosen.options:
        raise InputError(f"{chosen.title} has a unit of its own. Leave the unit out.")
    if end not in (None, *(ENDS if "end" in chosen.options else ())):
        raise InputError("Only the formats drill, hfss and cst take an end, which is tx or rx.")
    targets = {target: end or ""}
    if "end" in chosen.options and end is None:
        targets = {target.with_name(f"{target.stem}-{name}{target.suffix}"): name for name in ENDS}
    write_files({file: chosen.write(Request(result, unit or "m", dialect, name)) for file, name in targets.items()})
    return list(targets)
