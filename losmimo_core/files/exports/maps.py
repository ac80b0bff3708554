"""Exports on the Earth: east-north-up, WGS84 and KML."""

from xml.etree import ElementTree

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.digits import tidied
from losmimo_core.basics.errors import InputError
from losmimo_core.files.tables import export_unit, place_dust
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.summary import printable
from losmimo_core.world.map_frame import MapFrame, geoid_heights

KML_NAMESPACE = "http://www.opengis.net/kml/2.2"
_MAP_DUST_M = 2e-8  # to which the link is placed on the Earth
_MAP_DUST_DEG = 2e-13


def _frame(result: Evaluation) -> MapFrame:
    if result.plan.map_frame is None:
        raise InputError(
            "missing. This export needs the site: both ends' places, or one with a bearing.", "site.tx_latitude"
        )
    return result.plan.map_frame


def _degrees(result: Evaluation, points: Array) -> Array:
    places = _frame(result).geodetic(points - result.layout.tx.centre)
    return np.column_stack([tidied(np.degrees(places[:, :2]), _MAP_DUST_DEG), tidied(places[:, 2], _MAP_DUST_M)])


def _table(result: Evaluation, titles: list[str], values: list[Array]) -> Table:
    rows: list[list[Cell]] = [
        [array.end, number, *row]
        for array, block in zip(result.layout.arrays, values, strict=True)
        for number, row in enumerate(block.tolist(), 1)
    ]
    return Table("Antennas", ["array", "index", *titles], rows)


def enu_table(result: Evaluation, unit: str) -> Table:
    name, metres = export_unit(result, unit)
    values = [
        _frame(result).east_north_up(array.positions - result.layout.tx.centre) / metres
        for array in result.layout.arrays
    ]
    values = [tidied(block, place_dust(result) / metres) for block in values]
    return _table(result, [f"{axis}_{name}" for axis in ("east", "north", "up")], values)


def wgs84_table(result: Evaluation) -> Table:
    values = [_degrees(result, array.positions) for array in result.layout.arrays]
    return _table(result, ["latitude_deg", "longitude_deg", "ellipsoid_height_m"], values)


def child(parent: ElementTree.Element, tag: str, text: str | None = None) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag)
    element.text = text
    return element


def xml_bytes(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def kml_bytes(result: Evaluation) -> bytes:
    def placemark(parent: ElementTree.Element, name: str, kind: str, places: Array) -> None:
        mark = child(parent, "Placemark")
        child(mark, "name", name)
        shape = child(mark, kind)
        places = places - np.outer(geoid_heights(*places.T[:2]), [0, 0, 1])  # KML counts from sea level
        child(shape, "altitudeMode", "absolute")  # the default would drop the height
        child(shape, "coordinates", " ".join(f"{lon:z.12f},{lat:z.12f},{height:z.6f}" for lat, lon, height in places))

    root = ElementTree.Element("kml", xmlns=KML_NAMESPACE)
    document, layout = child(root, "Document"), result.layout
    child(document, "name", printable(result.plan.project.name) or "LoS MIMO link")
    child(document, "description", "Heights are in metres above sea level (EGM96), not above the ellipsoid.")
    # A viewer reads a description as HTML, so the notes go where they stay text.
    notes = child(child(document, "ExtendedData"), "Data")
    notes.set("name", "notes")
    child(notes, "value", printable(result.plan.project.notes))
    for array in layout.arrays:
        folder = child(document, "Folder")
        child(folder, "name", array.end.upper())
        for row, place in enumerate(_degrees(result, array.positions)):
            placemark(folder, array.label(row), "Point", place[None])
    placemark(document, "Link", "LineString", _degrees(result, np.array([layout.tx.centre, layout.rx.centre])))
    return xml_bytes(root)
