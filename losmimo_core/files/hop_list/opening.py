"""Opens a list of hops and its template, from files or among the examples."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from losmimo_core.basics.assets import bundled
from losmimo_core.basics.errors import Doubt
from losmimo_core.files.hop_list.plans import seen_from, template_of
from losmimo_core.files.plans import read_plan_file
from losmimo_core.plan.sections import FIELDS
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.reading.hop_list.table import read_hop_list
from losmimo_core.studies.hop_list.template import HopTemplate

Name = str | os.PathLike[str]
PLAN_KEYS = {key: getattr(field.kind, "dimension", None) for key, field in FIELDS.items()}
"""The keys that may head a column, each with the dimension of its value."""

EXAMPLE_LISTS = {"valley-hops": "A list of hops and its template: losmimo hops valley-hops --plan valley-hops"}


@dataclass(frozen=True)
class OpenedList:
    """`sources` are the files of the list and of the template."""

    rows: list[HopRow]
    template: HopTemplate
    sources: tuple[Path, Path]
    doubts: list[Doubt]


def example_or_file(name: Name, suffix: str) -> Path:
    """Return the file, or else the example's list (".csv") or template (".toml") of that name."""
    is_example = str(name).lower() in EXAMPLE_LISTS and not Path(name).is_file()
    return bundled("resources", "examples", "lists", f"{str(name).lower()}{suffix}") if is_example else Path(name)


def open_template(name: Name, changes: Mapping[str, object] | None = None) -> tuple[HopTemplate, Path]:
    """Return a template and its file. An example's files are looked for where the user is."""
    path = example_or_file(name, ".toml")
    file = read_plan_file(name if path == Path(name) else path)
    template = template_of(file, changes)
    return template if path == Path(name) else replace(template, folder=Path.cwd()), file.path


def open_list(
    name: Name,
    template_name: Name,
    changes: Mapping[str, object] | None = None,
    answers: Mapping[str, str] | None = None,
) -> OpenedList:
    template, template_path = open_template(template_name, changes)
    path = example_or_file(name, ".csv")
    read = read_hop_list(path, answers, PLAN_KEYS)
    rows = seen_from(template, read.taken, path)
    return OpenedList(rows, template, (path, template_path), [*read.doubts, *template.doubts(rows)])
