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
from losmimo_core.showing.drilling.holes import NO_HOLES
from losmimo_core.world.frames import Frame, frames_of
from losmimo_core.world.world import World


@dataclass(frozen=True)
class Request:
    result: Evaluation
    unit: str
    dialect: str
    end: str
    frame: Frame


@dataclass(frozen=True)
class Format:
    """`options` names those of "unit", "dialect" and "end" that the writer heeds.

    With "end" it writes a file an end. `frames` are those that it can be asked for; with none it has its own.
    """

    title: str
    suffix: str
    write: Callable[[Request], bytes]
    options: tuple[str, ...] = ()
    frames: tuple[Frame, ...] = ()


FORMATS = {
    "csv": Format(
        "Coordinates (CSV)",
        ".csv",
        lambda r: csv_bytes(antenna_table(r.result, r.unit, r.frame), r.dialect),
        ("unit", "dialect"),
        tuple(Frame),
    ),
    "site": Format(
        "Coordinates in the site's frame (CSV)",
        ".csv",
        lambda r: csv_bytes(antenna_table(r.result, r.unit, Frame.BUILDING), r.dialect),
        ("unit", "dialect"),
    ),
    "xlsx": Format(
        "Excel workbook", ".xlsx", lambda r: workbook.xlsx_bytes(r.result, r.unit, r.frame), ("unit",), tuple(Frame)
    ),
    "dxf": Format(
        "CAD drawing (DXF)",
        ".dxf",
        lambda r: cad.dxf_bytes(r.result, r.unit, r.frame),
        ("unit",),
        (Frame.BUILDING, Frame.LINK),
    ),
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
_ONE_FACING = ("sionna", "hfss", "cst")
_ON_THE_MAP = ("enu", "wgs84", "kml")
_WITH_THE_TERMINAL = ("json", "mat", "npz", "sionna")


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


def refusal(chosen: Format, world: World, end: str | None = None) -> str:
    """Return why a format cannot hold this link, or that end of it, and which can. It is empty if it can."""
    name = next(name for name, each in FORMATS.items() if each is chosen)
    if name in _ONE_FACING and world.tx.surfaces and end != "rx":
        return (
            f"{chosen.title}: this export cannot hold an end on several surfaces, since it faces all antennas one "
            "way. Use MATLAB (mat), NumPy (npz) or CSV, which give each antenna's facing."
        )
    if name in _ON_THE_MAP and world.is_spread:
        return (
            f"{chosen.title}: this export cannot hold a zone or an end on several surfaces, which have no place on "
            "the map. Use CSV or DXF, which are in the building's frame."
        )
    return NO_HOLES if name == "drill" and end == "rx" and world.zone else ""


def remark(chosen: Format, world: World) -> str:
    """Return what to know of a file that holds a zone's terminal."""
    has_terminal = any(FORMATS[name] is chosen for name in _WITH_THE_TERMINAL)
    return simulators.ONE_PLACE if world.zone and has_terminal else ""


def check_frame(chosen: Format, frame: str | None, world: World) -> Frame:
    """Return the frame of that name, if the format and the link have it. With no name it is the link's.

    A zone, and an end on several surfaces, have the building's.
    """
    if frame is None:
        return Frame.BUILDING if world.is_spread else Frame.LINK
    if not chosen.frames:
        raise InputError(f"{chosen.title} has a frame of its own. Leave the frame out.")
    offered = [each for each in frames_of(world) if each in chosen.frames]
    if frame not in offered:
        raise InputError(
            f"{chosen.title} has no frame {quoted(frame)} for this link. Use one of: {', '.join(offered)}."
        )
    return Frame(frame)


def export(
    result: Evaluation,
    path: str | os.PathLike[str],
    format: str | None = None,
    unit: str | None = None,
    dialect: str = "comma",
    end: str | None = None,
    frame: str | None = None,
) -> list[Path]:
    """Write the layout, and return the files written. A format of one end gives NAME-tx and NAME-rx, or `end`.

    `frame` is "link" (the default), "ground" on a hop, "building" in a room, or "face".
    """
    target = Path(path)
    chosen = format_for(target, format)
    if unit and "unit" not in chosen.options:
        raise InputError(f"{chosen.title} has a unit of its own. Leave the unit out.")
    if end not in (None, *(ENDS if "end" in chosen.options else ())):
        raise InputError("Only the formats drill, hfss and cst take an end, which is tx or rx.")
    if reason := refusal(chosen, result.world, end):
        raise InputError(reason)
    if chosen is FORMATS["drill"] and result.world.zone:
        end = "tx"
    targets = {target: end or ""}
    if "end" in chosen.options and end is None:
        targets = {target.with_name(f"{target.stem}-{name}{target.suffix}"): name for name in ENDS}
    in_frame = check_frame(chosen, frame, result.world)
    requests = {file: Request(result, unit or "m", dialect, name, in_frame) for file, name in targets.items()}
    write_files({file: chosen.write(request) for file, request in requests.items()})
    return list(targets)
