"""A list's template, and each hop's plan as a file of its own."""

import os
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from losmimo_core.basics.errors import InputError
from losmimo_core.files.atomic import make_folder, write_file
from losmimo_core.files.plan_text import plan_text
from losmimo_core.files.plans import PlanFile, real_folder, relocated
from losmimo_core.plan.entries import changed
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.result import HopResult
from losmimo_core.studies.hop_list.template import HopTemplate

_LONGEST_NAME = 40  # letters, of up to four bytes each


def template_of(file: PlanFile, changes: Mapping[str, object] | None = None) -> HopTemplate:
    """A layout that the file holds is that of another hop, and is left behind."""
    return HopTemplate(changed(file.entries, changes or {}), file.folder)


def seen_from(template: HopTemplate, rows: Sequence[HopRow], list_path: Path) -> list[HopRow]:
    """Return the rows with the files that they name, which lie beside the list, named from the template's folder."""
    old, new = real_folder(list_path), template.folder or Path()
    return [replace(row, entries=dict(relocated(row.entries, old, new))) for row in rows]


def plan_name(index: int, name: str) -> str:
    """The hop's place in the list tells twins apart, and leaves no name that Windows keeps for a device."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name))
    return f"{index + 1:03}-{'-'.join(words)}"[: 4 + _LONGEST_NAME].rstrip("-") + ".toml"


def hop_plan_text(hop: HopResult, folder: Path) -> str:
    """Return the hop's plan with its layout, for a file in `folder`."""
    return plan_text(relocated(hop.entries, hop.folder, folder), hop.saved)


def refuse_to_overwrite(targets: Iterable[Path], sources: Sequence[Path]) -> None:
    for target in filter(os.path.exists, targets):
        if any(source.exists() and target.samefile(source) for source in sources):
            raise InputError(f"{target} is the list or its template, and would be overwritten. Choose another name.")


def save_hop_plan(index: int, hop: HopResult, folder: Path) -> HopResult:
    """Write a planned hop's plan, and return the hop with its `file`."""
    if not hop.is_planned:
        return hop
    name = plan_name(index, hop.name)
    write_file(folder / name, hop_plan_text(hop, folder).encode())
    return replace(hop, file=name)


def save_hop_plans(hops: Sequence[HopResult], folder: Path, sources: Sequence[Path] = ()) -> list[HopResult]:
    """Write every planned hop's plan, but over none of the `sources`."""
    refuse_to_overwrite((folder / plan_name(index, hop.name) for index, hop in enumerate(hops)), sources)
    make_folder(folder)
    return [save_hop_plan(index, hop, folder) for index, hop in enumerate(hops)]
