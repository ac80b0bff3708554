"""The finished rows of a window's run, kept on disk so that a run that is killed goes on where it stood."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import platformdirs

from losmimo_core import __version__
from losmimo_core.advice.advice import Advice
from losmimo_core.plan.files.names import own_files
from losmimo_core.plan.sections import FIELDS
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.result import HopResult
from losmimo_core.studies.hop_list.template import HopTemplate

_KEPT = [field.name for field in fields(HopResult) if field.name not in ("warnings", "folder", "sheet")]
_TUPLES = ("tx_heights_m", "rx_heights_m", "tx_place", "rx_place")


class Journal:
    """It belongs to these very rows, template and files. Where nothing can be written, a run goes on without it."""

    def __init__(self, rows: Sequence[HopRow], template: HopTemplate) -> None:
        self._folder = template.folder
        tables = [template.entries, *(row.entries for row in rows)]
        named = [(FIELDS[key].kind, raw) for table in tables for key, raw in table.items() if key in FIELDS]
        files = {(template.folder or Path()) / name for kind, raw in named for name in own_files(kind, raw)}
        inputs = [__version__, tables, [(row.number, row.name) for row in rows], sorted(map(_stamp, files))]
        name = hashlib.sha256(json.dumps(inputs, default=str).encode()).hexdigest()[:24]
        self._file = platformdirs.user_cache_path("losmimo", appauthor=False) / "unfinished lists" / f"{name}.jsonl"

    def add(self, index: int, hop: HopResult) -> None:
        if not hop.is_planned:  # its cause may have passed by the next run
            return
        warnings = [(advice.code, advice.message) for advice in hop.warnings]
        line = json.dumps([index, {name: getattr(hop, name) for name in _KEPT}, warnings], default=str)
        with suppress(OSError):
            self._file.parent.mkdir(parents=True, exist_ok=True)
            with self._file.open("a", encoding="utf-8") as file:
                file.write(f"\n{line}")

    def finished(self) -> dict[int, HopResult]:
        """Return the rows by their index. A line that the kill cut short is left out."""
        found = {}
        with suppress(OSError):
            for line in self._file.read_text("utf-8", "replace").splitlines():
                with suppress(ValueError, TypeError, KeyError):
                    index, values, warnings = json.loads(line)
                    advice = tuple(Advice(*each) for each in warnings)
                    found[index] = replace(_hop(values), warnings=advice, folder=self._folder)
        return found

    def remove(self) -> None:
        with suppress(OSError):
            self._file.unlink()


def _hop(values: dict[str, Any]) -> HopResult:
    tuples: dict[str, Any] = {name: tuple(values[name]) for name in _TUPLES if values[name] is not None}
    return HopResult(**values | tuples)


def _stamp(path: Path) -> str:
    with suppress(OSError, ValueError):
        status = path.stat()
        return f"{path} {status.st_size} {status.st_mtime_ns}"
    return str(path)
