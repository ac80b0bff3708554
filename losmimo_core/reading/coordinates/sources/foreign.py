"""Knows the formats that are not read, so as to say what to export instead."""

import re

from losmimo_core.basics.errors import InputError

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


def refuse_foreign(data: bytes, name: str, by_extension: bool = False) -> None:
    """Raise if the file starts as a format that is not read does, or, if asked, has such a format's extension."""
    extension = name.lower().rpartition(".")[2]
    for what, advice, start, extensions in _FOREIGN:
        if re.search(start, data[:4000]) or (by_extension and extension in extensions.split()):
            raise InputError(f"{name} is {what}, a format that is not read. {advice}.")
