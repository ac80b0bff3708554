"""A list's results as CSV, XLSX or KML, and all its riggers' sheets as PDF."""

import os
from collections.abc import Sequence
from html import escape
from pathlib import Path
from xml.etree import ElementTree

from losmimo_core.basics.charts import cell_text
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.files.atomic import write_file
from losmimo_core.files.exports.maps import KML_NAMESPACE, child, xml_bytes
from losmimo_core.files.exports.workbook import table_xlsx_bytes
from losmimo_core.files.pictures import drawn
from losmimo_core.files.tables import csv_bytes
from losmimo_core.showing.summary import printable
from losmimo_core.studies.hop_list.result import HopResult, Place
from losmimo_core.studies.hop_list.run import with_all_sheets
from losmimo_core.studies.hop_list.sheets import sheet_bundle
from losmimo_core.studies.hop_list.table import HEADER, data_table, hop_cells, tally

SUFFIXES = (".csv", ".xlsx", ".kml", ".pdf")
VERDICT_COLOURS = {
    "doubles": "009e73",
    "gains": "56b4e9",
    "no-gain": "e69f00",
    "new": "0072b2",
    "error": "d55e00",
    "pending": "999999",
}
"""Red, green and blue, from Okabe and Ito's set for colour-blind readers."""


def suffix_of(path: Path) -> str:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{quoted(path.name)} cannot be written. End it in {', '.join(SUFFIXES)}.")
    return path.suffix.lower()


def export_hops(
    hops: Sequence[HopResult],
    path: str | os.PathLike[str],
    dialect: str = "comma",
    in_feet: bool = False,
    callback: Callback = silent,
) -> None:
    """Write the table, the map or the riggers' sheets, by the file's extension. Sheets take a second or so each."""
    target = Path(path)
    if suffix_of(target) == ".pdf":
        hops = with_all_sheets(hops, callback)
    write_file(target, hops_bytes(hops, target, dialect, in_feet))


def hops_bytes(hops: Sequence[HopResult], path: Path, dialect: str, in_feet: bool) -> bytes:
    match suffix_of(path):
        case ".csv":
            return csv_bytes(data_table(hops), dialect)
        case ".xlsx":
            return table_xlsx_bytes(data_table(hops))
        case ".kml":
            return _kml_bytes(hops)
    return drawn(sheet_bundle(hops), path, in_feet)


def _kml_bytes(hops: Sequence[HopResult]) -> bytes:
    root = ElementTree.Element("kml", xmlns=KML_NAMESPACE)
    document = child(root, "Document")
    child(document, "name", tally(hops))
    for verdict, colour in VERDICT_COLOURS.items():
        style = child(document, "Style")
        style.set("id", verdict)
        line = child(style, "LineStyle")
        child(line, "color", f"ff{colour[4:]}{colour[2:4]}{colour[:2]}")  # KML runs from opacity to red
        child(line, "width", "3")
    links, sites = child(document, "Folder"), child(document, "Folder")
    child(links, "name", "Hops")
    child(sites, "name", "Sites")
    for hop in hops:
        _hop_mark(links, hop)
    ends = [end for hop in hops for end in ((hop.tx_site, hop.tx_place), (hop.rx_site, hop.rx_place))]
    for name, place in dict.fromkeys(ends):
        if place:
            mark = child(sites, "Placemark")
            child(mark, "name", printable(name))
            child(child(mark, "Point"), "coordinates", _coordinates(place))
    return xml_bytes(root)


def _hop_mark(folder: ElementTree.Element, hop: HopResult) -> None:
    """A hop with no places is listed too, with no line."""
    mark = child(folder, "Placemark")
    child(mark, "name", printable(hop.name))
    facts = [f"{title}: {cell_text(cell)}" for title, cell in zip(HEADER, hop_cells(hop), strict=True)]
    # A viewer reads a description as HTML.
    child(mark, "description", "<br>".join(escape(printable(fact)) for fact in facts[1:]))
    child(mark, "styleUrl", f"#{hop.verdict}")
    if hop.tx_place and hop.rx_place:
        line = child(mark, "LineString")
        child(line, "tessellate", "1")  # drawn on the ground, so that no hill hides it
        child(line, "coordinates", f"{_coordinates(hop.tx_place)} {_coordinates(hop.rx_place)}")


def _coordinates(place: Place) -> str:
    latitude, longitude = place
    return f"{longitude:z.9f},{latitude:z.9f},0"
