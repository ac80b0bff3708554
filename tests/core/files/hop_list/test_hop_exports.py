import csv
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

import losmimo_core as lm
from losmimo_core.files.hop_list.exports import export_hops
from losmimo_core.files.hop_list.plans import plan_name
from losmimo_core.studies.hop_list.result import HopResult
from tests.support.hop_lists import write_list

ODD = '=SUM(A1) <b>&"Łódź"\x01'
HOP = HopResult(
    2, ODD, "new", "<i>why", 1500.0, None, 2e8, (20.0, 31.5), (9.0,), ODD, "B", (48.0, 11.0), (-1.5, -70.25)
)


def test_a_name_stays_text_in_every_export():
    for suffix in ("csv", "xlsx", "kml"):
        export_hops([HOP, HopResult(3, "Lost", "error", "Row 3: no place.")], f"hops.{suffix}")
    kept = ODD.replace("\x01", " ")
    first, second = csv.DictReader(Path("hops.csv").read_text("utf-8-sig").splitlines())
    assert (first["name"], first["tx_heights_m"], second["after_bps"]) == (f"'{kept}", "20 + 31.5", "")
    cell = load_workbook("hops.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (kept, "s")
    mark, lost, *sites = ElementTree.parse("hops.kml").iterfind(".//{*}Placemark")
    assert (mark.findtext("{*}name"), lost.findtext("{*}name"), len(sites)) == (kept, "Lost", 2)
    assert "&lt;i&gt;why" in mark.findtext("{*}description")
    assert mark.findtext(".//{*}coordinates") == "11.000000000,48.000000000,0 -70.250000000,-1.500000000,0"


def test_plans_have_distinct_names_that_any_system_takes():
    names = ["A/B", "a:b", "CON", "..", "", "東京 – 大阪", "𝒜" * 300]
    files = [plan_name(index, name) for index, name in enumerate(names)]
    assert files[:6] == ["001-A-B.toml", "002-a-b.toml", "003-CON.toml", "004.toml", "005.toml", "006-東京-大阪.toml"]
    assert len(files[6].encode()) < 255


@pytest.mark.slow
def test_the_pdf_has_both_sheets_of_each_hop_and_names_those_with_none():
    from pypdf import PdfReader

    write_list(["First", "Second"])
    hops = lm.plan_hops("list.csv", "template.toml")
    export_hops([*hops, replace(HOP, name="Third", verdict="error")], "all.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader("all.pdf").pages]
    names = [[name for name in ("First", "Second", "Third") if name in page] for page in pages]
    assert names == [["First"], ["First"], ["Second"], ["Second"], ["Third"]]
