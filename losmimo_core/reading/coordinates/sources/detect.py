"""Tells a file's format from its content, and says what to export instead of one that is not read."""

import io
import json
import re
import zipfile
import zlib

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import say
from losmimo_core.reading.cells import is_numeric, read_sheet
from losmimo_core.reading.coordinates.sources import maps
from losmimo_core.reading.coordinates.sources.drawings import dxf_source
from losmimo_core.reading.coordinates.sources.source import Source, results_source, table_source
from losmimo_core.reading.text import decode

EXTENSIONS = ("csv", "tsv", "txt", "xlsx", "pnezd", "xyz", "dat", "kml", "kmz", "gpx", "geojson", "json", "dxf")
_READ = "Export the points as CSV, xlsx, KML, GPX, GeoJSON or DXF"
_DXF = re.compile(rb"AutoCAD Binary DXF|[\xbb-\xff]*\s*(?:999\s++[^\r\n]*+\s++)*0\s+SECTION\s")

_FROM_SURVEY = "Export the points' coordinates as CSV: name, easting, northing, height"
_FROM_GIS = "Export the points as GeoJSON, KML or CSV"
_FROM_CAD = "Save the points as DXF or CSV"
_FROM_MATRIX = "Write the coordinates as CSV, with an antenna in each row"
_RAW = "a total station's raw file"

# What each is, what to do, how it starts, and the extensions that are its alone.
_FOREIGN = (
    (f"{_RAW} (Leica GSI)", _FROM_SURVEY, rb"(?m)^\*?[14]1\d{4}[+-]\w{8,16} +\d\d[\d.]{4}[+-]", "gsi"),
    (f"{_RAW} (Sokkia SDR)", _FROM_SURVEY, rb"(?m)^\x02?00(?:NM|ED)SDR", "sdr"),
    (f"{_RAW} (TDS or Carlson)", _FROM_SURVEY, rb"(?m)^(?:JB,NM|MO,AD\d|(?:SS|TR|OC|BK),OP)", "rw5"),
    (f"{_RAW} (Zeiss or Trimble M5)", _FROM_SURVEY, rb"(?m)^For[ _]M5\|", "m5"),
    (f"{_RAW} (Nikon)", _FROM_SURVEY, rb"(?mi)^CO,\s*Nikon RAW", ""),
    (f"{_RAW} (Topcon)", _FROM_SURVEY, rb"(?ms)^STN {2,}\S.*^(?:SS|BS) {2,}\S", "gt7 gts7"),
    ("a survey instrument's job", _FROM_SURVEY, rb"<JOBFile\b|<LandXML\b", "job jxl fbk"),
    ("a satellite receiver's log", _FROM_SURVEY, rb"(?m)^\$G[A-Z]{4},|RINEX VERSION", "nmea ubx"),
    ("a DWG drawing", _FROM_CAD, rb"\AAC10\d\d\x00", "dwg"),
    ("a STEP or IFC model", _FROM_CAD, rb"\AISO-10303-21", "dgn rvt skp"),
    ("a shapefile", _FROM_GIS, rb"\A\x00\x00\x27\x0a", "shp shx dbf"),
    ("a GeoPackage or another database", _FROM_GIS, rb"\ASQLite format 3", "gpkg"),
    ("a point cloud", _FROM_SURVEY, rb"\ALASF|\AASTM-E57|\Aply\r?\nformat", "las laz e57"),
    ("a MATLAB file", _FROM_MATRIX, rb"\AMATLAB \d\.\d MAT-file|\A\x89HDF", "mat"),
    ("a NumPy file", _FROM_MATRIX, rb"(?s)\A\x93NUMPY|\APK\x03\x04.{26}\w+\.npy", "npy npz"),
    ("an OpenDocument or Numbers file", "Save it as xlsx or CSV", rb"mimetypeapplication/vnd\.oasis", "ods numbers"),
    ("a document", "Copy its table and paste it, or ask for the points as CSV", rb"\A%PDF-|\A\{\\rtf", "docx"),
)


def read_source(data: bytes, name: str, sheet: str | None = None) -> Source:
    """Return a file of any format that is read as a table. `sheet` picks a workbook's sheet or a drawing's layers."""
    refuse_foreign(data, name)
    try:
        source = _source(data, name, sheet)
    except InputError:
        refuse_foreign(b"", name, by_extension=True)
        raise
    if not any(sum(map(is_numeric, row.cells)) >= 2 for row in source.sheet.rows):
        refuse_foreign(b"", name, by_extension=True)
    return source


def is_dxf(data: bytes) -> bool:
    return _DXF.match(data[:2000].replace(b"\x00", b"")) is not None


def _source(data: bytes, name: str, sheet: str | None) -> Source:
    if data.startswith(b"PK\x03\x04") and (kml := _kml_in_archive(data, name)):
        return _xml_source(decode(kml, name), name)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return table_source(read_sheet(data, name, sheet))
    if is_dxf(data):
        return dxf_source(data, name, sheet)
    text = decode(data, name).lstrip()
    if re.match(r"<[?!]|<[\w:]+[\s>].*</", text[:100_000], re.DOTALL):
        return _xml_source(text, name)
    if re.match(r'\{\s*"|\[\s*[\[{]', text):
        return _json_source(text, name)
    return table_source(read_sheet(data, name, sheet))


def _kml_in_archive(data: bytes, name: str) -> bytes | None:
    """Return the map in a KMZ; None for a workbook, or for what only the workbook's reader can fault."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.namelist()
            if any(member.startswith("xl/") for member in members):
                return None
            found = [member for member in members if member.lower().endswith(".kml")]
            if len(found) != 1:
                raise InputError(f"{name} is an archive, and neither a workbook nor one map. {_READ}, unpacked.")
            with archive.open(found[0]) as file:
                kml = file.read(limits.FILE_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OSError):
        if name.lower().endswith(".kmz"):
            raise InputError(f"{name} is a damaged KMZ file. Save it again, or as KML.") from None
        return None
    if len(kml) > limits.FILE_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of {limits.FILE_BYTES // 10**6} MB.")
    return kml


def _xml_source(text: str, name: str) -> Source:
    from defusedxml import ElementTree

    try:
        root = ElementTree.fromstring(text)
        if maps.tag_of(root) in ("kml", "Document"):
            return maps.kml_source(root, name)
    except (ElementTree.ParseError, ValueError, RecursionError) as error:
        raise InputError(say("{} is no readable XML ({}). {}.", name, str(error)[:80], _READ)) from None
    if maps.tag_of(root) == "gpx":
        return maps.gpx_source(root, name)
    raise InputError(f"{name} is XML of the kind {quoted(maps.tag_of(root))}, a format that is not read. {_READ}.")


def _json_source(text: str, name: str) -> Source:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(say("{} is no readable JSON ({}). {}.", name, str(error)[:80], _READ)) from None
    if isinstance(document, dict) and "type" in document:
        return maps.geojson_source(document, name)
    if isinstance(document, dict) and isinstance(document.get("tx"), dict) and "uv_m" in document["tx"]:
        return results_source(document, name)
    raise InputError(f"{name} is JSON of a kind that is not read: only GeoJSON and the `json` export are. {_READ}.")


def refuse_foreign(data: bytes, name: str, by_extension: bool = False) -> None:
    """Raise if the file starts as a format that is not read does, or, if asked, has such a format's extension."""
    extension = name.lower().rpartition(".")[2]
    for what, advice, start, extensions in _FOREIGN:
        if re.search(start, data[:4000]) or (by_extension and extension in extensions.split()):
            raise InputError(f"{name} is {what}, a format that is not read. {advice}.")
