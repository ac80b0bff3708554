"""Gathers the licences of what a bundle carries, from the installed packages' own metadata and files."""

import platform
import re
import sys
import sysconfig
import tomllib
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

HERE = Path(__file__).parent
_LOADER = "pyinstaller"  # a part of it starts each program
_NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
_CODE_SUFFIXES = (".py", ".pyc", ".pyi", ".so", ".pyd", ".dll", ".dylib", ".h", ".qml")
_INTRODUCTION = (
    "LoS MIMO Planner's own licence is in LICENSE. It comes with the software below, each part under its own terms.\n"
    "The shared libraries are separate files, which you may replace. Each project's address leads to its source."
)


def own_requirements() -> list[str]:
    project = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    return list(project["dependencies"])


def needed_packages(requirements: Iterable[str]) -> list[Distribution]:
    """Return the installed packages that these need on this system, directly or through each other."""
    found: dict[str, Distribution] = {}
    waiting = list(requirements)
    while waiting:
        requirement = Requirement(waiting.pop())
        name = canonicalize_name(requirement.name)
        applies = requirement.marker is None or requirement.marker.evaluate({"extra": ""})
        if applies and name not in found:
            found[name] = distribution(name)
            waiting += found[name].requires or []
    return [found[name] for name in sorted(found)]


def bundled_packages(modules: Iterable[str]) -> list[Distribution]:
    """Return what a bundle of these modules carries. A library may draw in more than it says that it needs."""
    owners = packages_distributions()
    tops = {module.partition(".")[0] for module in modules if not module.startswith("losmimo_")}
    names = {name for top in tops for name in owners.get(top, [])}
    needed = needed_packages(own_requirements())
    others = {canonicalize_name(name) for name in (*names, _LOADER)}
    others -= {canonicalize_name(package.name) for package in needed}
    return [*needed, *map(distribution, sorted(others))]


def _section(title: str, lines: Iterable[str], files: dict[str, Path]) -> str:
    texts = [f"--- {name} ---\n\n{path.read_text('utf-8', 'replace').strip()}" for name, path in files.items()]
    return "\n\n".join([f"{'=' * 80}\n{title}", "\n".join(lines), *texts])


def _package_section(package: Distribution) -> str:
    fields = package.metadata
    classes = [each.rpartition(" :: ")[2] for each in fields.get_all("Classifier", []) if each.startswith("License")]
    terms = fields.get_all("License-Expression") or fields.get_all("License") or classes
    listed = [file for file in package.files or [] if file.suffix not in _CODE_SUFFIXES]
    files = {str(file): Path(file.locate()) for file in listed if _NOTICE.search(str(file))}
    if not terms and not files:
        sys.exit(f"{package.name} states no licence, so it cannot be handed out.")
    if not files and "LGPL-3" in " ".join(terms):  # Qt's packages name the licence, which asks for a copy of its text
        files = {path.name: path for path in sorted((HERE / "licences").glob("*.txt"))}
    lines = [f"Licence: {term}" for term in terms] + fields.get_all("Home-page", []) + fields.get_all("Project-URL", [])
    if libraries := [file.name for file in package.files or [] if file.parent.name.endswith((".libs", ".dylibs"))]:
        lines.append(f"It brings: {', '.join(sorted(libraries))}")
    return _section(f"{package.name} {package.version}", lines, files)


def _python_section() -> str:
    places = [Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")]
    files = {path.name: path for path in places if path.is_file()}
    return _section(f"Python {platform.python_version()}", ["Licence: PSF-2.0", "https://www.python.org"], files)


def notices(packages: Iterable[Distribution]) -> str:
    """Return the text that goes with a bundle of Python and these packages."""
    return "\n\n".join([_INTRODUCTION, _python_section(), *map(_package_section, packages)]) + "\n"
