"""Points from KML, GPX and GeoJSON."""

from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.reading.cells import Value
from losmimo_core.reading.coordinates.earth import WGS84
from losmimo_core.reading.coordinates.sources.source import Mark, Source, left_out, sheet_of
from losmimo_core.reading.coordinates.titles import ROLE_OF, end_named

_IN_DEGREES = ("longitude", "latitude", "height_m")
_KML_SHAPES = ("LineString", "Polygon", "Track", "Model")


def tag_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _text(element: Element, tag: str) -> str:
    return (element.findtext(f"{{*}}{tag}") or "").strip()


def _number(text: str) -> Value:
    """XML writes numbers one way only. What is none stays text, for the table's reader to point out."""
    try:
        return float(text)
    except ValueError:
        return text


def _placemarks(parent: Element, folder: str) -> Iterator[tuple[Element, str]]:
    for child in parent:
        if tag_of(child) == "Placemark":
            yield child, folder
        elif tag_of(child) in ("Folder", "Document"):
            is_end = tag_of(child) == "Folder" and not end_named(folder)
            yield from _placemarks(child, _text(child, "name") if is_end else folder)


def kml_source(root: Element, name: str) -> Source:
    marks, modes = [], set()
    others: Counter[str] = Counter()
    for placemark, folder in _placemarks(root, ""):
        title = _text(placemark, "name")
        for point in placemark.iterfind(".//{*}Point"):
            position = [_number(part) for part in _text(point, "coordinates").split(",")]
            marks.append(Mark(title, folder, position))
            modes.add(_text(point, "altitudeMode"))
        if title != "Link":  # the line that the KML export draws
            others.update(tag for tag in map(tag_of, placemark.iter()) if tag in _KML_SHAPES)
    notes = left_out(others)
    if modes & {"relativeToGround", "clampToGround"}:
        message = "its heights are tied to the ground, which is taken to be level. Absolute heights are safer."
        notes += (Doubt(message, code="ground-heights"),)
    return Source(sheet_of(marks, _IN_DEGREES, name), WGS84, notes, above_sea=True)


def gpx_source(root: Element, name: str) -> Source:
    """The waypoints are the antennas; a route's points serve where there are none."""
    found = {tag: root.findall(f".//{{*}}{tag}") for tag in ("wpt", "rtept", "trkpt")}
    marks = []
    for point in found.pop("wpt") or found.pop("rtept"):
        position = [point.get("lon", ""), point.get("lat", ""), *filter(None, [_text(point, "ele")])]
        marks.append(Mark(_text(point, "name"), _text(point, "type"), [_number(part) for part in position]))
    others = {"route point": len(found.get("rtept", ())), "track point": len(found["trkpt"])}
    return Source(sheet_of(marks, _IN_DEGREES, name), WGS84, left_out(others), above_sea=True)


def geojson_source(document: dict[str, Any], name: str) -> Source:
    marks: list[Mark] = []
    others: Counter[str] = Counter()
    try:
        for feature in document.get("features", [document]):
            title, end, height = _described(feature.get("properties") or {})
            geometry = feature.get("geometry", feature) or {"type": "feature with no place"}
            for shape in geometry.get("geometries", [geometry]):
                if shape["type"] not in ("Point", "MultiPoint"):
                    others[str(shape["type"])[:30]] += 1
                    continue
                for position in [shape["coordinates"]] if shape["type"] == "Point" else shape["coordinates"]:
                    marks.append(Mark(title, end, [_json_number(part) for part in [*position, *height][:3]]))
        # GIS programs still write the member `crs` of the format's first edition.
        crs = str(document["crs"]["properties"]["name"]) if document.get("crs") else WGS84
    except (AttributeError, KeyError, TypeError, OverflowError):
        raise InputError(f"{name} is no valid GeoJSON. Export it again, with a Point for each antenna.") from None
    return Source(sheet_of(marks, ("x", "y", "z"), name), crs, left_out(others))


def _described(properties: dict[str, Any]) -> tuple[str, str, list[object]]:
    """Return a feature's name, its end, and the height if a property holds one."""
    by_role: dict[str | None, object] = {}
    for key, value in properties.items():
        if value is not None:
            by_role.setdefault(ROLE_OF.get(key.lower().removesuffix("_m")), value)
    texts = [value for value in properties.values() if isinstance(value, str)]
    title = next((text for text in texts if end_named(text) and text[-1].isdecimal()), by_role.get("name", ""))
    end = by_role.get("array") or next(filter(end_named, texts), "")
    if end_named(str(end)) and not title and "index" in by_role:
        title = f"{end_named(str(end))}{by_role['index']}"
    return str(title), str(end), [by_role["z"]] if "z" in by_role else []


def _json_number(value: object) -> Value:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else str(value)
