"""The third-party notices that go into every bundle."""

from scripts.bundling.notices import bundled_packages, needed_packages, notices, own_requirements


def test_the_notices_cover_what_is_needed_directly_or_not_with_each_licences_text():
    packages = needed_packages(own_requirements())
    names = {package.name.lower() for package in packages}
    assert {"numpy", "shiboken6", "et_xmlfile"} <= names and not {"pytest", "dask"} & names
    text = notices(packages)
    sections = {section.split()[0].lower(): section for section in text.split("=" * 80 + "\n") if section.strip()}
    assert names <= set(sections)
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in sections["pyside6_essentials"]
    assert "GDAL" in sections["rasterio"] and "GEOS" in sections["shapely"] and "PSF" in sections["python"]


def test_a_package_that_is_drawn_in_without_being_needed_is_covered_too(monkeypatch):
    monkeypatch.setattr("scripts.bundling.notices._LOADER", "pluggy")  # PyInstaller is there only for a build
    monkeypatch.setattr("scripts.bundling.notices.packages_distributions", lambda: {"psutil": ["psutil"]})
    names = [package.name for package in bundled_packages(["psutil._common", "json", "losmimo_core"])]
    assert {"psutil", "pluggy", "numpy"} <= set(names) and len(names) == len(set(names))
